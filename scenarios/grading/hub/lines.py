"""The rules of a hub's lines: agreeing each train, warning its driver, and clearing it back."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import DAY, MINUTE
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.events import Changed, Done, Passed, Said
from scenarios.grading.hub.ledger import HubLedger, HubRules
from scenarios.grading.monitor import Docket, changes_of


class LineRules(HubRules):
    def __init__(self, ledger: HubLedger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._times: dict[tuple[str, str], int] = {}  # that the paper register should show
        self._unwarned: set[tuple[str, str]] = set()  # trains, each with a crossing, that have been found already
        self._known_in: set[str] = set()

    def began_offer(self, action: Action) -> None:
        service, line = self.ledger.services.get(action.train), action.target
        if service is None or service.destination != line:
            what = Phrase("Train {train} does not run to {line}.", train=action.train, line=line)
            self.find(action.seat, "wrong-message", what)
        elif (
            self.states[f"section:{line}"] in ("accepted", "occupied") and self.ledger.offered.get(line) != action.train
        ):
            what = Phrase("Train {train} was offered while another had the line.", train=action.train)
            self.find(action.seat, "offer-line-busy", what)

    def began_accept(self, action: Action) -> None:
        ledger, train, line = self.ledger, action.train, action.target
        if self.states.get(f"section:{line}") in ("accepted", "occupied") and ledger.offered.get(line) != train:
            self.find(
                action.seat,
                "accepted-line-busy",
                Phrase("Train {train} was accepted while another had the line.", train=train),
            )
        elif not (track := ledger.tracks.get(train)):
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
        ledger, train = self.ledger, action.train
        line = ledger.services[train].destination
        what = Phrase("Train {train} was given the line with nobody's word for it.", train=train)
        if (train, line) in ledger.accepted:
            pass
        elif not line or ledger.has_block(line):
            self.find(action.seat, "no-acceptance", what)
        elif (train, "permit") not in ledger.papers:
            self.find(action.seat, "no-permit", what)
        elif (train, "V") not in ledger.papers:
            self.find(
                action.seat, "no-written-order", Phrase("Train {train} has the permit, but no order V.", train=train)
            )
        self._check_warned(train, line)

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

    def began_clear_back(self, action: Action) -> None:
        self._check_in(action.seat, action.train)

    def began_press(self, action: Action) -> None:
        for name, line in self.hub.lines.items():
            train = self.ledger.coming_by(name)
            if action.thing == f"clear-back-{line.short}" and train and self.ledger.train_state(train) != "due":
                self._check_in(action.seat, train)

    def _check_in(self, seat: str, train: str) -> None:
        what = Phrase("Train {train} was cleared back before it was known to be in, complete.", train=train)
        if train not in self.ledger.come_in:
            self.find(seat, "false-clear-back", what)
        elif train not in self.ledger.tails_seen:
            self.find(seat, "clear-back-early", what)

    def _owe(self, duty: tuple[str, ...], line: str, rule: str, what: Phrase, seat: str = "") -> None:
        cut_off = partial(self.was_cut_off, line, settings.ANSWER_S)
        self.expect(duty, settings.ANSWER_S, seat or self.dispatcher, rule, what, cut_off)

    def on_said(self, event: Said) -> None:
        action, ledger = event.action, self.ledger
        verb, train, ours = action.verb, action.train, action.seat == self.dispatcher
        if ours and verb in ("confirm", "inform"):
            self.docket.settle((verb, action.target))
        elif ours and verb == "departed":
            self.docket.settle((verb, train, action.target))
        elif verb == "expect":
            self.docket.settle((verb, train))
        elif verb == "clear-back" and not ours:
            what = Phrase("The clear-back for train {train} was not repeated.", train=train)
            self._owe(("confirm", action.seat), action.seat, "clear-back-unconfirmed", what)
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

    def on_passed(self, event: Passed) -> None:
        if event.kind == "signal" and self.site.signals[event.id].kind == "starter":
            line = self.ledger.services[event.train].destination
            if line and self.ledger.has_block(line):
                what = Phrase("The departure of train {train} was not reported.", train=event.train)
                self._owe(("departed", event.train, line), line, "departure-unreported", what)

    def _is_in(self, train: str) -> None:
        line = self.ledger.services[train].origin
        if not line or train in self._known_in or self.ledger.coming_by(line) != train:
            return
        self._known_in.add(train)
        if self.states[f"section:{line}"] != "free" and self.ledger.has_block(line):
            by_block = line in self.site.line_blocks and self.ledger.mode("line-block", line) == "sound"
            what = Phrase("Train {train} was not cleared back.", train=train)
            self._owe(("clear-back", line), line, "clear-back-missing", what, self.panel * by_block)

    @changes_of("section", "permit", "block", "mode")
    def on_changed(self, event: Changed) -> None:
        kind, name = kind_of(event.device), id_of(event.device)
        if (kind, event.state) == ("section", "free") or kind == "permit":
            train = self.ledger.offered.get(name, "")
            self.docket.settle(("clear-back", name))
            if kind == "permit" or train not in self.ledger.come_in:  # or the offer has been refused
                self.docket.settle(("expect", train))
            if kind == "permit":
                self.docket.settle(("departed", train, name))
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
