"""The rules for a junction's part in the telephone block, and for its permits."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY, KNOWN, mode
from fsm.events import Changed, Passed, Ready, Said
from scenarios.grading.junction.ledger import JunctionLedger
from scenarios.grading.monitor import Docket, Rules


class BlockRules(Rules):
    ledger: JunctionLedger

    def __init__(self, ledger: JunctionLedger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._cleared_to_us: set[str] = set()
        self._asked: set[str] = set()

    def _owe(self, verb: str, train: str, rule: str, what: Phrase) -> None:
        """A message that could not have been heard lapses."""
        since_ms = self.docket.now_ms

        def lapse() -> None:
            freed = (
                verb == "clear-back" and self._changed_ms(f"section:{self.ledger.services[train].origin}") > since_ms
            )
            if freed or self.ledger.is_deaf or self.ledger.deaf_ms >= since_ms:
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
        elif action.verb == "clear-back" and train not in self._cleared_to_us:
            self._cleared_to_us.add(train)
            what = Phrase("The clear-back for train {train} was not repeated.", train=train)
            self._owe("confirm", train, "clear-back-unconfirmed", what)
        elif action.verb == "order":
            self._owe(
                "read-back", train, "read-back", Phrase("The order for train {train} was not answered.", train=train)
            )
        elif action.verb == "query" and self.ledger.services[train].origin in self.ledger.frame.branches:
            self._asked.add(train)
            if train in self.ledger.past:
                self._owe_clear_back(train)

    def _wrong(self, what: Phrase) -> None:
        self.find(self.dispatcher, "wrong-message", what)

    def _spoke(self, action: Action) -> None:
        train, verb, ledger = action.train, action.verb, self.ledger
        if verb in ("noted", "understood"):
            self.docket.settle(("noted", train))
        elif verb == "confirm":
            self.docket.settle(("confirm", train))
            if train not in self._cleared_to_us:
                self._wrong(Phrase("No clear-back had been given for train {train}.", train=train))
        elif verb == "read-back":
            self.docket.settle(("read-back", train))
            if train not in ledger.orders or ledger.orders[train].route_words != action.route_words:
                what = Phrase("The read-back for train {train} was not what had been ordered.", train=train)
                self.find(action.seat, "read-back", what)
        elif verb == "section-free" and (route := ledger.route_of(train)) and route.track in ledger.ahead:
            what = Phrase("The section to {line} was said to be free before its clear-back.", line=route.track)
            self.find(action.seat, "section-occupied", what)
        elif verb == "complete":
            self.docket.settle(("complete", train))
            if train not in ledger.entered:
                self._wrong(Phrase("Train {train} had not passed.", train=train))
        elif verb in ("clear-back", "passed"):
            self._cleared_back(action)

    def _cleared_back(self, action: Action) -> None:
        ledger, train = self.ledger, action.train
        service = ledger.services.get(train)
        if service is None or (action.target or service.origin) != service.origin or not ledger.route_of(train):
            self._wrong(Phrase("Train {train} had not come from {line}.", train=train, line=action.target))
            return
        self.docket.settle(("clear-back", train))
        if train not in ledger.past:
            what = Phrase("The clear-back was given for train {train} before it was in.", train=train)
            self.find(action.seat, "false-clear-back", what)
        elif ledger.mode("tail-missing", train) in ("noticed", *KNOWN):
            what = Phrase("Train {train} was taken for complete before it had been examined.", train=train)
            self.find(action.seat, "incomplete-train", what)
        elif train not in ledger.whole:
            ledger.whole.add(train)
            self.find(
                action.seat,
                "tail-unseen",
                Phrase("Train {train} was reported complete with its tail signal unseen.", train=train),
            )
        elif train in ledger.passing.values():
            what = Phrase("The clear-back for train {train} came before its signal had been given back.", train=train)
            self.find(action.seat, "clear-back-early", what)

    def _owe_clear_back(self, train: str) -> None:
        if self.states[f"section:{self.ledger.services[train].origin}"] != "free":
            self._owe(
                "clear-back",
                train,
                "clear-back-missing",
                Phrase("No clear-back was given for train {train}.", train=train),
            )

    def on_passed(self, event: Passed) -> None:
        ledger, train, route = self.ledger, event.train, self.ledger.route_of(event.train)
        if not (route and route.track and event.end == "tail" and route.ends_at(event.kind, event.id)):
            return
        if route.neighbour not in ledger.frame.branches or train in self._asked:
            self._owe_clear_back(train)
        if ledger.authorised.get(route.signal) == train or (ledger.services[train].unmarked and not ledger.in_charge):
            self._owe_complete(train)

    def _owe_complete(self, train: str) -> None:
        self._owe(
            "complete", train, "complete-unreported", Phrase("Train {train} was not reported complete.", train=train)
        )

    def on_changed(self, event: Changed) -> None:
        kind, name, ledger = kind_of(event.device), id_of(event.device), self.ledger
        signal = name.partition(" ")[2]
        if (kind, event.state) == ("mode", "noticed") and name.startswith("block-") and signal in ledger.passing:
            if not ledger.in_charge:
                self._owe_complete(ledger.passing[signal])
        elif (kind, event.state) == ("consent", "held"):
            self.docket.settle(("complete", ledger.passing.get(name)))
        elif (kind, event.state) == ("train", "stabled") and name in ledger.authorised.values():
            self._owe_complete(name)
        elif (kind, event.state) == ("section", "free") and name in ledger.frame.branches:
            for train in self._asked & ledger.past:
                self.docket.settle(("clear-back", train))


class PermitRules(Rules):
    ledger: JunctionLedger

    def __init__(self, ledger: JunctionLedger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._left_ms: dict[str, int] = {}
        self._ready: set[str] = set()

    def on_ready(self, event: Ready) -> None:
        self._ready.add(event.train)

    def on_passed(self, event: Passed) -> None:
        ledger, train, route = self.ledger, event.train, self.ledger.route_of(event.train)
        if not route or (event.end, event.kind, event.id) != ("front", "signal", route.signal):
            return
        line, left_ms = route.track, self._left_ms.get(route.track)
        self._left_ms[line] = event.time_ms
        by_frame = self.states[f"signal:{event.id}"] == "clear" or event.id in ledger.authorised
        cut_off = ledger.mode("no-contact", ledger.frame.command) == "worked_under"
        called_ms = (
            ledger.since_ms.get(f"signal:{event.id}", 0)
            if self.states[f"signal:{event.id}"] == "calling_on"
            else event.time_ms
        )
        if by_frame or not cut_off or line in ("", *ledger.frame.branches):
            return
        if called_ms < ledger.since_ms[f"mode:no-contact {ledger.frame.command}"]:
            return
        permit = self.states[f"permit:{line}"]
        if permit != "here" and not (permit == "going" and (train, "permit") in ledger.papers):
            what = Phrase("Train {train} left for {line} with the permit elsewhere.", train=train, line=line)
            self.find(self.dispatcher, "no-permit", what)
        if (train, "V") not in ledger.papers:
            self.find(
                self.dispatcher,
                "no-written-order",
                Phrase("Train {train} left without order {form}.", train=train, form="V"),
            )
        if left_ms is not None and event.time_ms - left_ms < settings.FOLLOWING_S * SECOND:
            what = Phrase("Train {train} followed too soon after the last.", train=train)
            self.find(self.dispatcher, "following-too-close", what)

    def on_changed(self, event: Changed) -> None:
        kind, name = kind_of(event.device), id_of(event.device)
        if kind == "permit":
            self.docket.settle(event.device)
            if event.state == "here":
                self._watch(name, idle=False)
        elif kind == "mode" and name.startswith("no-contact") and event.state == "ended":
            for line in (line for line in self.site.lines if self.states[f"permit:{line}"] == "here"):
                what = Phrase("The permit for the line to {line} was not sent home.", line=line)
                self.expect(f"permit:{line}", settings.FAULT_DUTY_S, self.dispatcher, "permit-kept", what)

    def _watch(self, line: str, *, idle: bool) -> None:
        self.docket.owe(f"permit:{line}", settings.FAULT_DUTY_S, partial(self._check, line, idle))

    def _check(self, line: str, was_idle: bool) -> None:
        """The permit lies idle while the timetable's next train over that line waits for it at the other end."""
        ledger = self.ledger
        users = [
            s for s in ledger.services.values() if line in (s.origin, s.destination) and s.number not in ledger.entered
        ]
        moving = any(ledger.train_state(s.number) != "due" or s.kind == "pmd" for s in users)
        first = min(users, key=lambda service: service.arrive_ms, default=None)
        waits = first is not None and first.origin == line and first.number in self._ready
        idle = waits and not moving and ledger.mode("no-contact", ledger.frame.command) in FAULTY
        if first and idle and was_idle:
            what = Phrase("The permit lay here while train {train} waited for it.", train=first.number)
            self.find(self.dispatcher, "permit-kept", what)
        else:
            self._watch(line, idle=idle)
