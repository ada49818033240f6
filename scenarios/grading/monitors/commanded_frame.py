"""The rules of a frame that a neighbouring station commands: checking the command, and the keeper's hours."""

from fsm.core import settings
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.equipment.frame import COMMANDED, IN_CHARGE, STAFFED
from fsm.events import Changed, Notice, Said
from fsm.listening import on
from scenarios.grading.ledgers.block_post import PostLedger
from scenarios.grading.milestones import Cleared, Given, TakenBack
from scenarios.grading.monitor import Monitor


class FrameWorking(Monitor):
    """The keeper holds each command against the train, and answers for the signal as a dispatcher would."""

    ledger: PostLedger

    @on(Cleared)
    def on_cleared(self, event: Cleared) -> None:
        ledger, route = self.ledger, self.site.frames[0].routes.get(self.states[COMMANDED])
        if not event.at_stop or ledger.is_own(event.signal):
            self.reach(Given(event.seat, event.signal, event.order, event.train, event.at_stop))
        if route and event.train and not event.at_stop and ledger.route_of(event.train) is not route:
            what = Phrase("Train {train} was signalled toward {line}.", train=event.train, line=route.track)
            self.find(event.seat, "wrong-command", what)

    @on(Changed, "signal", "mode")
    def on_changed(self, event: Changed) -> None:
        if (event.state, event.seat) == ("stop", self.dispatcher):  # as when calling-on is put out
            self.reach(TakenBack(event.seat, id_of(event.device)))
        elif id_of(event.device).startswith("box-phone"):
            if event.state == "noticed":
                self._owe_test()
            else:
                self.docket.settle("bell test")

    @on(Said, "bell")
    def on_said(self, event: Said) -> None:
        if event.action.amount != settings.TELEPHONE_RINGS:
            return
        if event.action.seat == self.dispatcher:
            self.docket.settle("bell test")
        elif self.ledger.mode("box-phone", self.dispatcher) != "sound":
            self._owe_test()

    def _owe_test(self) -> None:
        if "bell test" not in self.docket.expected:
            what = Phrase("The bell was not tested when the telephones died.")
            self.expect("bell test", settings.ANSWER_S, self.dispatcher, "bell-untested", what)


class HoursRules(Monitor):
    """The keeper signs off and on at the set hours, between trains."""

    ledger: PostLedger

    def set_up(self) -> None:
        self._wanted = "staffed"

    @on(Notice, "sign-off", "sign-on")
    def on_notice(self, event: Notice) -> None:
        self._wanted = "unstaffed" if event.kind == "sign-off" else "staffed"
        self._owe_hours(self.states[STAFFED])

    def _owe_hours(self, state: str) -> None:
        self.docket.settle(STAFFED)
        if state != self._wanted:
            late = Phrase("The junction was not staffed in time."), Phrase("The junction was not closed at its hour.")
            what = late[self._wanted == "unstaffed"]
            self.expect(STAFFED, settings.ENTRY_DUE_S, self.dispatcher, "unstaffed-hours", what, self._is_busy)

    def _is_busy(self) -> bool:
        sections = (f"section:{line}" for line in self.site.lines)
        taken = any(self.states[name] != "free" or self.has_changed(name, settings.ANSWER_S) for name in sections)
        return taken or bool(self.ledger.modes) or self.states[IN_CHARGE] != "keeper"

    @on(Changed, "service")
    def on_changed(self, event: Changed) -> None:
        running = [train for train in self.ledger.coming if self.ledger.train_state(train) == "approaching"]
        if running:
            what = Phrase("The signals were changed over with train {train} on its way.", train=running[0])
            self.find(event.seat, "unstaffed-hours", what)
        elif event.state == "unstaffed" != self._wanted:
            self.find(event.seat, "unstaffed-hours", Phrase("The junction was left within its hours."))
        self._owe_hours(event.state)
