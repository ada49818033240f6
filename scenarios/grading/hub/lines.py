"""A hub's part in working its lines: what its consents and buttons mean for them, warning drivers, and the register."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import DAY, MINUTE
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.events import Changed, Done, Passed, Said
from scenarios.grading.hub.ledger import HubLedger, HubRules
from scenarios.grading.milestones import Authorised, ClearedBack, Complete, Sent
from scenarios.grading.monitor import Docket, changes_of, marks_of


class LineRules(HubRules):
    def __init__(self, ledger: HubLedger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._times: dict[tuple[str, str], int] = {}  # that the paper register should show
        self._unwarned: set[tuple[str, str]] = set()  # trains, each with a crossing, that have been found already
        self._known_in: set[str] = set()

    def began_accept(self, action: Action) -> None:
        ledger, train, line = self.ledger, action.train, action.target
        if not (track := ledger.tracks.get(train)):
            self.find(
                action.seat, "no-room", Phrase("Train {train} was accepted with no track named for it.", train=train)
            )
        elif (
            track in self.hub.stands and self.hub.stands[track].role == "engines" and (train, "V") not in ledger.papers
        ):
            what = Phrase(
                "The driver of {train} was not told that track {track} is a dead end.", train=train, track=track
            )
            self.find(action.seat, "dead-end-unwarned", what)
        self._check_warned(train, line)

    def began_consent(self, action: Action) -> None:
        line = self.ledger.line_out(action.train)
        self.docket.reach(Authorised(action.train, line, action.seat))
        self._check_warned(action.train, line)

    def began_dispatch(self, action: Action) -> None:
        """Only of a crossing that has failed since the consent."""
        if self.ledger.train_state(action.train) == "standing":
            self._check_warned(action.train, self.ledger.services[action.train].destination, action.seat)

    def _check_warned(self, train: str, line: str, seat: str = "") -> None:
        for name in self.hub.lines[line].crossings if self.ledger.modes and line in self.hub.lines else ():
            told = (train, name) in self.ledger.papers or (train, name) in self._unwarned
            if self.ledger.is_known("crossing", name) and not told:
                self._unwarned.add((train, name))
                what = Phrase("The driver of {train} was not warned of crossing {name}.", train=train, name=name)
                self.find(seat or self.dispatcher, "driver-unwarned", what)

    def began_press(self, action: Action) -> None:
        for name, line in self.hub.lines.items():
            train = self.ledger.coming_by(name)
            if action.thing == f"clear-back-{line.short}" and train and self.ledger.train_state(train) != "due":
                self.docket.reach(ClearedBack(train, name, action.seat))

    def _owe(self, duty: tuple[str, ...], line: str, rule: str, what: Phrase) -> None:
        cut_off = partial(self.was_cut_off, line, settings.ANSWER_S)
        self.expect(duty, settings.ANSWER_S, self.dispatcher, rule, what, cut_off)

    def on_said(self, event: Said) -> None:
        action, ledger = event.action, self.ledger
        verb, train, ours = action.verb, action.train, action.seat == self.dispatcher
        if verb == "inform" and ours:
            self.docket.settle((verb, action.target))
        elif verb == "expect":
            self.docket.settle((verb, train))
        elif verb == "offer" and not ours and self.panel not in event.hearers:
            if self.ledger.since_ms.get(f"section:{action.seat}") == event.time_ms:
                what = Phrase("The station dispatcher was not told of train {train}.", train=train)
                self._owe(("expect", train), action.seat, "expected-untold", what)
        elif verb == "train-in":
            self._is_in(train)
        elif (verb == "accept" and ledger.is_known("register")) or (verb == "report" and ledger.is_known("recorder")):
            matter, seat = (
                ("set", action.seat) if verb == "report" else ("expected" if ours else "announced", self.dispatcher)
            )
            self._times[train, matter] = event.time_ms % DAY if action.time_ms is None else action.time_ms
            what = Phrase("Train {train} was not entered on paper.", train=train)
            self.expect((train, matter), settings.ENTRY_DUE_S, seat, "entry-missing", what)

    def on_done(self, event: Done) -> None:
        action = event.action
        if action.verb != "enter":
            return
        self.docket.settle((action.train, action.remark))
        true_ms = self._times.get((action.train, action.remark)) if action.remark != "set" else None
        if true_ms is not None and abs((true_ms - (action.time_ms or 0) + DAY // 2) % DAY - DAY // 2) > 2 * MINUTE:
            self.find(
                action.seat, "entry-wrong", Phrase("The time entered for train {train} is wrong.", train=action.train)
            )

    @marks_of("signal")
    def on_passed(self, event: Passed) -> None:
        line = self.ledger.line_out(event.train)
        if self.site.signals[event.id].kind == "starter" and self.ledger.waits_to_leave(event.train, line) and line:
            self.docket.reach(Sent(event.train, line))

    def _is_in(self, train: str) -> None:
        line = self.ledger.services[train].origin
        if not line or train in self._known_in or self.ledger.coming_by(line) != train:
            return
        self._known_in.add(train)
        by_block = line in self.site.line_blocks and self.ledger.mode("line-block", line) == "sound"
        self.docket.reach(Complete(train, line, self.panel if by_block else self.dispatcher))

    @changes_of("section", "permit", "block", "mode")
    def on_changed(self, event: Changed) -> None:
        kind, name = kind_of(event.device), id_of(event.device)
        if (kind, event.state) == ("section", "free") or kind == "permit":
            train = self.ledger.offered.get(name, "")
            if kind == "permit" or train not in self.ledger.arrived:  # or the offer has been refused
                self.docket.settle(("expect", train))
        elif (kind, event.state) == ("block", "red"):
            if (run := self.ledger.last_run.get(self.hub.line_at[name])) and run.journey.kind == "arrival":
                self._is_in(run.train)
        elif event.device == mode("recorder") and event.state != "worked_under":
            for line in self.hub.told_of_recorder:
                self.docket.settle(("inform", line))
                if event.state == "announced":
                    self._owe(
                        ("inform", line),
                        line,
                        "recorder-untold",
                        Phrase("{line} was not told of the recorder.", line=line),
                    )
