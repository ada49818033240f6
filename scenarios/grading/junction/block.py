"""A keeper's part in working the lines: what his signals mean for them, and his answers to the stations."""

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY, KNOWN, mode
from fsm.events import Changed, Passed, Said
from scenarios.grading.junction.ledger import JunctionLedger
from scenarios.grading.milestones import Authorised, BlockLapsed, ClearedBack, Complete, Sent
from scenarios.grading.monitor import Docket, Rules


class BlockRules(Rules):
    ledger: JunctionLedger

    def __init__(self, ledger: JunctionLedger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._asked: set[str] = set()

    def _owe(self, verb: str, train: str, rule: str, what: Phrase) -> None:
        """A message that could not have been heard lapses."""
        since_ms = self.docket.now_ms

        def lapse() -> None:
            if self.ledger.is_deaf or self.ledger.deaf_ms >= since_ms:
                return
            examined_ms = self._changed_ms(mode("tail-missing", train)) + settings.ANSWER_S * SECOND
            in_doubt = self.ledger.mode("tail-missing", train) != "sound" or since_ms < examined_ms > self.docket.now_ms
            if in_doubt or self.time_left_s(self.dispatcher, settings.ANSWER_S):
                self.docket.owe((verb, train), settings.ANSWER_S, lapse)
            else:
                self.find(self.dispatcher, rule, what)

        self.docket.owe((verb, train), settings.ANSWER_S, lapse)
        self.docket.expected.add((verb, train))

    def _changed_ms(self, device: str) -> int:
        return self.ledger.since_ms.get(device, 0)

    def on_said(self, event: Said) -> None:
        action, train = event.action, event.action.train
        if action.seat == self.dispatcher:
            self._spoke(action)
        elif self.dispatcher not in event.hearers:
            return
        elif action.verb in ("accept", "expect"):
            self._owe("noted", train, "offer-unconfirmed", Phrase("Train {train} was not confirmed.", train=train))
        elif action.verb == "order":
            self._owe(
                "read-back", train, "read-back", Phrase("The order for train {train} was not answered.", train=train)
            )
        elif action.verb == "query" and self.ledger.services[train].origin in self.site.branches:
            self._asked.add(train)
            if train in self.ledger.arrived:
                self._owe_clear_back(train)

    def _spoke(self, action: Action) -> None:
        train, verb, ledger = action.train, action.verb, self.ledger
        if verb in ("noted", "understood"):
            self.docket.settle(("noted", train))
        elif verb == "read-back":
            self.docket.settle(("read-back", train))
            if train not in ledger.spoken or ledger.spoken[train].route_words != action.route_words:
                what = Phrase("The read-back for train {train} was not what had been ordered.", train=train)
                self.find(action.seat, "read-back", what)
        elif verb == "section-free" and (route := ledger.route_of(train)) and route.track in ledger.ahead:
            what = Phrase("The section to {line} was said to be free before its clear-back.", line=route.track)
            self.find(action.seat, "section-occupied", what)
        elif verb == "complete":
            self.docket.settle(("complete", train))
            if train not in ledger.left:
                self.wrong_message(action.seat, Phrase("Train {train} had not passed.", train=train))
        elif verb in ("clear-back", "passed"):
            self._cleared_back(action)

    def _cleared_back(self, action: Action) -> None:
        ledger, train = self.ledger, action.train
        if action.verb == "passed":  # which stands for the clear-back of a train from the branch
            self.docket.reach(ClearedBack(train, ledger.line_in(train) or self.site.commanded_from, action.seat))
        if train not in ledger.arrived or action.target not in ("", ledger.line_in(train)):
            return
        if ledger.mode("tail-missing", train) in ("noticed", *KNOWN):
            what = Phrase("Train {train} was taken for complete before it had been examined.", train=train)
            self.find(action.seat, "incomplete-train", what)
        elif train not in ledger.whole:
            self.find(
                action.seat,
                "tail-unseen",
                Phrase("Train {train} was reported complete with its tail signal unseen.", train=train),
            )

    def _owe_clear_back(self, train: str) -> None:
        self.docket.reach(Complete(train, self.ledger.line_in(train), self.dispatcher))

    def on_passed(self, event: Passed) -> None:
        ledger, train, route = self.ledger, event.train, self.ledger.route_of(event.train)
        if route and route.track and (event.end, event.kind, event.id) == ("front", "signal", route.signal):
            self.docket.reach(Authorised(train, route.track, self.dispatcher), Sent(train, route.track))
        if not (route and route.track and event.end == "tail" and route.ends_at(event.kind, event.id)):
            return
        if route.neighbour not in self.site.branches or train in self._asked:
            self._owe_clear_back(train)
        unmarked = ledger.services[train].unmarked and not (ledger.in_charge or ledger.is_own(route.signal))
        if ledger.authorised.get(route.signal) == train or unmarked:
            self._owe_complete(train)

    def _owe_complete(self, train: str) -> None:
        self._owe(
            "complete", train, "complete-unreported", Phrase("Train {train} was not reported complete.", train=train)
        )

    def on_changed(self, event: Changed) -> None:
        kind, name, ledger = kind_of(event.device), id_of(event.device), self.ledger
        signal = name.partition(" ")[2]
        given = kind == "consent" and self.states[event.device] == "held" and ledger.is_own(name)
        if given and (route := ledger.route_as_set(name)) and not ledger.is_free(route.track):
            what = Phrase(
                "Signal {signal} was given with the section to {line} not free.", signal=name, line=route.track
            )
            self.find(self.dispatcher, "section-occupied", what)
        dies = kind == "mode" and name.startswith(("box-phone", "no-contact")) and event.state in FAULTY
        if dies or (kind, event.state) == ("service", "unstaffed"):
            self.docket.reach(*map(BlockLapsed, self.site.lines))
        if (kind, event.state) == ("mode", "noticed") and name.startswith("block-") and signal in ledger.passing:
            if not ledger.in_charge:
                self._owe_complete(ledger.passing[signal])
        elif (kind, event.state) == ("consent", "held"):
            self.docket.settle(("complete", ledger.passing.get(name)))
        elif (kind, event.state) == ("train", "stabled") and name in ledger.authorised.values():
            self._owe_complete(name)
