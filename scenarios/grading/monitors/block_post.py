"""The rules of a block post: confirming trains, and keeping one in each section."""

from fsm.actions import Action
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY
from fsm.events import Began, Changed, Passed, Said
from fsm.listening import on
from scenarios.grading.ledgers.block_post import PostLedger
from scenarios.grading.milestones import Authorised, BlockLapsed, Cleared, ClearedBack, Complete, Sent
from scenarios.grading.monitor import Monitor


class BlockPostRules(Monitor):
    """It also says what a keeper's signals and words mean for the lines."""

    ledger: PostLedger

    def set_up(self) -> None:
        self._asked: set[str] = set()  # trains from a branch whose passing the dispatcher wants to hear of
        self._passed: list[str] = []
        self._was_free: set[str] = set()  # the sections, as the keeper began to give a signal

    @on(Began, "pull", "set-route", "call-on", "hand-signal", "write")
    def on_began(self, event: Began) -> None:
        if event.action.seat == self.dispatcher:
            self._was_free = set(filter(self.ledger.is_free, self.site.lines))

    @on(Cleared)
    def on_cleared(self, event: Cleared) -> None:
        ledger, unlocked = self.ledger, event.at_stop and bool(self.site.frames)
        route = ledger.route_of(event.train) if unlocked else ledger.route_as_set(event.signal)
        if route is None or not (line := route.track) or line in self._was_free or ledger.is_free(line):
            return
        on_sight = unlocked and ledger.has_no_contact and line not in self.site.branches
        if not on_sight:
            what = Phrase(
                "Signal {signal} was given with the section to {line} not free.", signal=event.signal, line=line
            )
            self.find(event.seat, "section-occupied", what)

    @on(Said)
    def on_said(self, event: Said) -> None:
        action, train = event.action, event.action.train
        if action.seat == self.dispatcher:
            self._spoke(action)
        elif self.dispatcher not in event.hearers:
            return
        elif action.verb in ("accept", "expect"):
            what = Phrase("Train {train} was not confirmed.", train=train)
            self.expect_word(("noted", train), self.dispatcher, "offer-unconfirmed", what, train)
        elif action.verb == "query" and self.ledger.services[train].origin in self.site.branches:
            self._asked.add(train)
            if train in self.ledger.arrived:
                self._owe_clear_back(train)

    def _spoke(self, action: Action) -> None:
        train, verb, ledger = action.train, action.verb, self.ledger
        if verb in ("noted", "understood"):
            self.docket.settle(("noted", train))
        elif verb == "section-free" and (route := ledger.route_of(train)) and route.track in ledger.ahead:
            what = Phrase("The section to {line} was said to be free before its clear-back.", line=route.track)
            self.find(action.seat, "section-occupied", what)
        elif verb == "complete" and train not in ledger.left:
            self.wrong_message(action.seat, Phrase("Train {train} had not passed.", train=train))
        elif verb == "passed":  # which stands for the clear-back of a train from the branch
            self.reach(ClearedBack(train, ledger.line_in(train) or self.site.commanded_from, action.seat))

    @on(Action, "press")
    def began_press(self, action: Action) -> None:
        ledger = self.ledger
        for line, block in self.site.line_blocks.items():
            passed = [train for train in self._passed if ledger.line_in(train) == line]
            if action.thing == f"clear-back-{block.short}" and passed:
                self.reach(ClearedBack(passed[-1], line, action.seat))

    def _owe_clear_back(self, train: str) -> None:
        self.reach(Complete(train, self.ledger.line_in(train), self.dispatcher))

    @on(Passed, "signal", "points", "place")
    def on_passed(self, event: Passed) -> None:
        train, route = event.train, self.ledger.route_of(event.train)
        if not (route and route.track):
            return
        if (event.end, event.kind, event.id) == ("front", "signal", route.signal):
            self._passed.append(train)
            self.reach(Authorised(train, route.track, self.dispatcher), Sent(train, route.track))
        wanted = route.neighbour not in self.site.branches or train in self._asked
        if wanted and event.end == "tail" and route.ends_at(event.kind, event.id):
            self._owe_clear_back(train)

    @on(Changed, "mode", "service")
    def on_changed(self, event: Changed) -> None:
        dies = id_of(event.device).startswith(("box-phone", "no-contact")) and event.state in FAULTY
        if dies or event.state == "unstaffed":
            self.reach(*map(BlockLapsed, self.site.lines))
