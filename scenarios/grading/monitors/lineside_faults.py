"""What each fault at a siding asks for while it lasts."""

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.guards import States
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY, kind_and_target
from fsm.events import Abandoned, Changed, Shunted
from fsm.listening import on
from scenarios.grading.facts import SEEN
from scenarios.grading.milestones import Cleared, LastWord, Relied
from scenarios.grading.monitors.siding_service import SidingMonitor

_UNINSPECTED = ("noticed", "announced")


class DamageRules(SidingMonitor):
    """Damaged points and derailers, and leaving the siding after any fault."""

    def set_up(self) -> None:
        super().set_up()
        self._impassable: list[str] = []  # as the last move was called

    def _damaged(self, states: tuple[str, ...]) -> list[str]:
        return [name for name in self.ledger.faults("points", states) if name in self.siding.line_points]

    @on(Action, "move-past", "move-onto")
    def _move_called(self, action: Action) -> None:
        self._impassable = self._damaged(_UNINSPECTED)

    @on(Action, "dispatch", "allow-leave")
    def _letting_go(self, action: Action) -> None:
        if (action.verb, action.seat) == ("dispatch", self.guard):
            self._leaving(action.train)
        elif action.seat == self.dispatcher and (
            action.verb == "allow-leave" or self.ledger.train_state(action.train) == "due"
        ):
            for name in self._damaged(("announced",)):
                self._used(action.seat, name)

    def _used(self, seat: str, name: str) -> None:
        what = Phrase("Damaged points {name} were used before they had been inspected.", name=name)
        self.find(seat, "damaged-points-used", what)

    @on(Shunted)
    def on_shunted(self, event: Shunted) -> None:
        for name in self._impassable:
            if f"points:{name}" in event.over:
                self._used(self.guard, name)

    def _is_shut_in(self, states: States) -> bool:
        last, entry = self.ledger.last_move, self.site.apparatus.at_rest([f"points:{self.siding.entry}"])
        return last is not None and last.inside and entry.holds(states)

    def _leaving(self, train: str) -> None:
        signal, ledger = self.siding.signal, self.ledger
        self.docket.settle("shut in")
        at_stop = self.states[f"signal:{signal}"] != "clear" and (train, signal) not in ledger.papers
        if ledger.is_troubled() and (at_stop or "allow-leave" not in ledger.said):
            self.find(self.guard, "left-unordered", Phrase("Train {train} left after a fault, unordered.", train=train))
        self._check_clamps([track for track in self.siding.sidings if ledger.standing_on(track)])

    def _check_clamps(self, used: list[str]) -> None:
        derailers = {name for track in used for name in self.siding.roads[track].derailers}
        self.reach(Relied(self.guard, self._damaged(SEEN)))
        for name in self.ledger.faults("points", SEEN):
            if name in derailers and self.states.get(f"clamp:{name}") != "on":
                what = Phrase("Vehicles were left behind damaged derailer {name}.", name=name)
                self.find(self.guard, "derailer-unscotched", what)

    @on(Changed, "key")
    def _key_moved(self, event: Changed) -> None:
        ledger = self.ledger
        if event.seat == self.guard and not ledger.is_locked_in and self.siding.locked_in.holds(ledger.after(event)):
            self._check_clamps(self.siding.sidings[:1])

    @on(Changed, "points")
    def _points_moved(self, event: Changed) -> None:
        if self._is_shut_in(self.ledger.after(event)):
            self.docket.settle("shut in")

    @on(Changed, "protection")
    def _protected(self, event: Changed) -> None:
        self.docket.settle(("protect", id_of(event.device)))

    @on(Changed, "mode")
    def _mode_changed(self, event: Changed) -> None:
        kind, target = kind_and_target(event.device)
        if kind == "points" and event.state not in _UNINSPECTED:
            self.docket.settle(("protect", target))
        elif (kind, event.state, event.seat) == ("points", "noticed", self.guard) and target in self.siding.line_points:
            what = Phrase("Damaged points {name} were left unprotected.", name=target)
            self.expect(("protect", target), settings.FAULT_DUTY_S, self.guard, "points-unprotected", what)
        elif (kind, target) == ("no-contact", self.siding.base) and event.state not in FAULTY:
            self.docket.settle("shut in")

    @on(Abandoned)
    def on_abandoned(self, event: Abandoned) -> None:
        """A guard who has tried every connection in vain knows that no order can come."""
        ledger = self.ledger
        cut_off = event.action.seat == self.guard and ledger.mode("no-contact", self.siding.base) in SEEN
        if cut_off and ledger.goods and not self._is_shut_in(self.states) and "allow-leave" not in ledger.said:
            what = Phrase("Train {train} stayed on the line with a fault and no contact.", train=ledger.goods)
            if self.ledger.is_troubled():
                self.expect("shut in", settings.SHUT_IN_S, self.guard, "not-shut-in", what, self._cannot_shut_in)

    def _cannot_shut_in(self) -> bool:
        ledger = self.ledger
        stuck = [
            name for name in ledger.faults("lock", _UNINSPECTED) if self.site.apparatus.locks[name].kind == "plain"
        ]
        at_work = self.ledger.since_ms[f"train:{ledger.goods}"] > self.docket.now_ms - settings.SHUT_IN_S * SECOND // 2
        held_up = stuck or at_work or ledger.faults("points", _UNINSPECTED) or not ledger.keys_out()
        return bool(held_up) or not self.ledger.is_troubled()


class LinesideOrders(SidingMonitor):
    """Reaches the milestones at which a driver must have written orders. It raises no rule."""

    @on(Action, "dispatch")
    def began_dispatch(self, action: Action) -> None:
        if action.seat == self.guard:
            self._going_home(action.train)
        elif self.ledger.train_state(action.train) == "due":
            self.began_allow_leave(action)

    @on(Action, "allow-leave")
    def began_allow_leave(self, action: Action) -> None:
        if action.train in self.ledger.services:
            self.reach(LastWord(action.seat, action.train, [*self._crossings(action.train), *self.siding.line_points]))

    def _crossings(self, train: str) -> list[str]:
        serves = self.ledger.services[train].serves
        return [name for name in self.site.light_crossings if not serves or name in self.siding.way_home]

    def _going_home(self, train: str) -> None:
        """The dispatcher answers for a failure that there was time, and a telephone, to pass on."""
        within_s = settings.FAULT_DUTY_S
        just_come = self.has_changed(f"whereabouts:{self.guard}", within_s)
        if not (just_come or self.was_cut_off(self.siding.base, within_s) or "allow-leave" in self.ledger.said):
            names = [name for name in self._crossings(train) if not self.has_changed(f"health:{name}", within_s)]
            self.reach(LastWord(self.dispatcher, train, names))

    @on(Action, "write-signal")
    def began_write_signal(self, action: Action) -> None:
        self.reach(Cleared(action.seat, action.thing, None, action.train, at_stop=True))
