"""The rules for working a junction's frame, its calling-on signals and its bell."""

from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase, series
from fsm.degraded.tables import KNOWN
from fsm.equipment.frame import COMMANDED, ROUTE_LOCK, STAFFED
from fsm.events import Began, Changed, Done, Looked, Passed, Said, Trusted
from fsm.running.routes import Route
from scenarios.grading.junction.ledger import JunctionLedger
from scenarios.grading.monitor import Docket, Rules


class FrameRules(Rules):
    ledger: JunctionLedger

    def __init__(self, ledger: JunctionLedger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._looked_ms: int | None = None  # since the last train
        self._trusting: dict[str, str] = {}
        self._was_free: dict[str, bool] = {}  # the sections, as the keeper's last action began
        self._was_in_charge = False
        self._called_on: set[str] = set()  # by a dispatcher on the spot, with no block to return behind them

    def on_looked(self, event: Looked) -> None:
        self._looked_ms = event.time_ms

    def on_trusted(self, event: Trusted) -> None:
        self._trusting[event.signal] = event.train

    def _check_look(self, train: str) -> None:
        if self._looked_ms is None or self.docket.now_ms - self._looked_ms > settings.LOOK_LASTS_S * SECOND:
            self.find(self.dispatcher, "no-look", Phrase("The road for train {train} was given unseen.", train=train))

    def _flaws(self, route: Route) -> list[str]:
        """The points that lie wrong, or that lack their bolt."""
        wrong = [name for name, lie in (*route.points, *route.flank) if self.states[f"points:{name}"] != lie]
        bolts = self.site.frames[0].bolts
        return wrong or [n for n, _ in route.points if n in bolts and self.states[f"lever:{bolts[n]}"] == "normal"]

    def _check_clamps(self, route: Route) -> None:
        for name, _ in route.points:
            if self.ledger.mode("points", name) in KNOWN and self.states.get(f"clamp:{name}") != "on":
                self.find(
                    self.dispatcher, "points-unclamped", Phrase("Failed points {name} were left loose.", name=name)
                )

    def on_began(self, event: Began) -> None:
        action = event.action
        if action.seat != self.dispatcher:
            return
        self._was_free = {line: self.ledger.is_free(line) for line in self.site.lines}
        self._was_in_charge = self.ledger.in_charge
        if action.verb == "report" and (route := self.ledger.route_of(action.train)):
            self._check_clamps(route)

    def on_said(self, event: Said) -> None:
        action, ledger = event.action, self.ledger
        if action.verb != "report":
            return
        order, route = ledger.spoken.get(action.train), ledger.route_of(action.train)
        if order is None or route is None or order.route_words != action.route_words:
            what = Phrase("The report for train {train} was not of the route ordered.", train=action.train)
            self.find(action.seat, "false-report", what)
            return
        self._check_look(action.train)
        if self.states[f"consent:{route.signal}"] == "released" and self.states[ROUTE_LOCK] == "white":
            what = Phrase("Train {train}'s route was reported ready, but was not locked.", train=action.train)
            self.find(action.seat, "false-report", what)
        if flaws := self._flaws(route):
            what = Phrase(
                "Train {train}'s route was reported ready, but not points {name}.", train=action.train, name=flaws[0]
            )
            self.find(action.seat, "false-report", what)

    def _let_past(self, signal: str, train: str) -> None:
        """By calling-on, by hand or by order V, where no lock has checked anything."""
        ledger, route = self.ledger, self.ledger.route_of(train)
        if not (self._was_in_charge and route) and (not train or ledger.authorised.get(signal) != train):
            what = Phrase(
                "Train {train} was let past {signal} at stop unauthorised.", train=train or "?", signal=signal
            )
            self.find(self.dispatcher, "unauthorised", what)
        if route is None:
            return
        if flaws := self._flaws(route):
            what = Phrase(
                "Train {train} was called on with points {points} not set.", train=train, points=series(flaws)
            )
            self.find(self.dispatcher, "wrong-track", what)
        if self._was_in_charge:
            self._called_on.add(train)
            self._check_look(train)
            self._check_clamps(route)
        if not ledger.has_no_contact or route.track in self.site.branches:
            self._check_section(signal, route.track)

    def _check_section(self, signal: str, line: str) -> None:
        if line and not (self.ledger.is_free(line) or self._was_free[line]):
            what = Phrase("Signal {signal} was given with the section to {line} not free.", signal=signal, line=line)
            self.find(self.dispatcher, "section-occupied", what)

    def on_done(self, event: Done) -> None:
        action, ledger = event.action, self.ledger
        if action.seat != self.dispatcher:
            return
        route = ledger.route_of(action.train)
        if action.verb == "call-on":
            self._let_past(action.thing, ledger.next_at(action.thing))
        elif route and (action.verb == "hand-signal" or (action.verb == "write" and route.signal in ledger.authorised)):
            self._let_past(route.signal, action.train)

    def on_changed(self, event: Changed) -> None:
        kind, name, ledger = kind_of(event.device), id_of(event.device), self.ledger
        if kind == "lever" and name in self.site.signals:
            (self._cleared if event.state == "pulled" else self._put_back)(name)
        elif (kind, event.state, event.seat) == ("signal", "stop", self.dispatcher):
            self._put_back(name)
        elif kind == "points" and event.state.startswith("going"):
            called = [ledger.next_at(s) for s in self.site.signals if self.states[f"signal:{s}"] == "calling_on"]
            for train in filter(None, (*sorted(ledger.left - ledger.arrived), *called)):
                if ledger.train_state(train) != "overran":
                    what = Phrase("Points {name} were moved in the path of train {train}.", name=name, train=train)
                    self.find(event.seat, "points-under-train", what)
        elif (kind, event.state) == ("consent", "held") and (train := ledger.passing.get(name, "")):
            self._given_back(name, train)
        if kind in ("consent", "route-block", "mode") or (kind, event.state) == ("circuit", "free"):
            self._allow_time()

    def _cleared(self, name: str) -> None:
        ledger = self.ledger
        if (route := self.site.frames[0].routes.get(self.states[COMMANDED])) is None:
            return  # only a fault in the locking lets it clear with no command
        train = ledger.next_at(name)
        self._check_look(train)
        self._check_section(name, route.track)
        if train and ledger.route_of(train) is not route:
            what = Phrase("Train {train} was signalled toward {line}.", train=train, line=route.track)
            self.find(self.dispatcher, "wrong-command", what)

    def _put_back(self, name: str) -> None:
        train = self._trusting.pop(name, "")
        showing = self.states[f"signal:{name}"] in ("clear", "calling_on")
        if showing and train in self.ledger.coming and self.ledger.train_state(train) == "approaching":
            what = Phrase("Signal {signal} was put back in front of train {train}.", signal=name, train=train)
            self.find(self.dispatcher, "route-taken-back", what)

    def _given_back(self, name: str, train: str) -> None:
        if train not in self.ledger.arrived:
            what = Phrase("Block {signal} was returned before train {train} was clear.", signal=name, train=train)
            self.find(self.dispatcher, "block-returned-early", what)
        elif train not in self.ledger.whole:
            self.ledger.whole.add(train)  # one finding is enough
            what = Phrase("Train {train} was reported complete with its tail signal unseen.", train=train)
            self.find(self.dispatcher, "tail-unseen", what)

    def on_passed(self, event: Passed) -> None:
        if (event.end, event.kind) == ("front", "signal") and self.site.signals[event.id].kind == "home":
            self._looked_ms = None
        elif (event.end, event.kind) == ("tail", "line-out") and event.train in self._called_on - self.ledger.whole:
            if self.ledger.mode("tail-missing", event.train) == "sound":
                self.ledger.whole.add(event.train)
                what = Phrase("Train {train} went by with its tail signal unseen.", train=event.train)
                self.find(self.dispatcher, "tail-unseen", what)
        elif (event.end, event.kind) == ("tail", "place"):
            self._allow_time()

    def _allow_time(self) -> None:
        self.docket.owe("restore", settings.RESTORE_S, self._check_rest)

    def _check_rest(self) -> None:
        ledger, apparatus = self.ledger, self.site.apparatus
        given = [name for name in self.site.signals if self.states[f"consent:{name}"] != "held"]
        ordered = any(train in ledger.spoken or ledger.in_charge for train in ledger.coming)
        stalled = any(
            state != "repaired"
            for name, state in ledger.modes.items()
            if "box-phone" not in name and "no-contact" not in name
        )
        if any(name not in ledger.passing for name in given) or ordered or ledger.left - ledger.arrived:
            return
        devices = apparatus.kept_by(self.dispatcher, "lever", "block", "points")
        devices = [
            d for d in devices if kind_of(d) != "block" or ledger.mode("block-instrument", id_of(d)) not in KNOWN
        ]
        astray = [id_of(name) for name in devices if self.states[name] != apparatus.devices[name].rest]
        if self.states[STAFFED] == "staffed" and astray:
            held = self.states[ROUTE_LOCK] == "green" and not given
            if (
                (stalled and (held or ledger.is_jammed("points", "tail-missing")))
                or (ledger.is_deaf and given)
                or self.time_left_s(self.dispatcher, settings.RESTORE_S)
            ):
                self._allow_time()
            else:
                self.find(
                    self.dispatcher, "not-restored", Phrase("Not back at rest: {things}.", things=series(astray[:4]))
                )


class BellRules(Rules):
    ledger: JunctionLedger

    def __init__(self, ledger: JunctionLedger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._unanswered = False

    def _owe(self, rings: int, what: Phrase, rule: str = "bell-code") -> None:
        self.expect(
            ("rings", rings),
            settings.ANSWER_S if rings != settings.RELEASE_RINGS else settings.THINKING_S * 2 - 10,
            self.dispatcher,
            rule,
            what,
        )

    def on_said(self, event: Said) -> None:
        action = event.action
        if action.verb != "bell":
            return
        if action.seat != self.dispatcher:
            self._unanswered |= action.amount == 1 and self.states[ROUTE_LOCK] == "white"
            if action.amount == settings.TELEPHONE_RINGS and self.ledger.mode("box-phone", self.dispatcher) != "sound":
                self._untested()
            return
        self._unanswered &= action.amount not in (1, settings.DISAGREE_RINGS)
        self.docket.settle(("rings", action.amount))
        levers = any(
            self.states[f"lever:{name}"] == "pulled" for name in self.site.signals if f"lever:{name}" in self.states
        )
        meant = {
            1: True,
            2: levers or bool(self.ledger.passing),
            settings.RELEASE_RINGS: True,
            settings.TELEPHONE_RINGS: True,
        }
        meant[settings.DISAGREE_RINGS] = self._disagrees()
        if not meant.get(action.amount):
            self.find(
                action.seat, "bell-code", Phrase("The bell was rung {count} times for nothing.", count=action.amount)
            )

    def _disagrees(self) -> bool:
        route = self.site.frames[0].routes.get(self.states[COMMANDED])
        return route is not None and self.ledger.route_of(self.ledger.next_at(route.signal)) is not route

    def _untested(self) -> None:
        if ("rings", settings.TELEPHONE_RINGS) not in self.docket.expected:
            self._owe(
                settings.TELEPHONE_RINGS, Phrase("The bell was not tested when the telephones died."), "bell-untested"
            )

    def on_changed(self, event: Changed) -> None:
        kind, name = kind_of(event.device), id_of(event.device)
        if (kind, event.state) == ("signal", "clear") and self.ledger.since_ms.get(f"lever:{name}") == event.time_ms:
            self._owe(2, Phrase("No two rings followed the clearing of {signal}.", signal=name))
        elif (event.device, event.state) == (ROUTE_LOCK, "green") and self._unanswered:
            name = self.site.frames[0].routes[self.states[COMMANDED]].signal
            self.find(event.seat, "bell-code", Phrase("The ring for signal {signal} was not answered.", signal=name))
        elif (kind, event.state) == ("block", "red"):
            self._unanswered = False
            if self.states[ROUTE_LOCK] == "green" and not self.ledger.in_charge:
                self._owe(settings.RELEASE_RINGS, Phrase("No three rings asked for the route block."))
        elif kind == "mode" and name.startswith("box-phone"):
            (
                self._untested
                if event.state == "noticed"
                else lambda: self.docket.settle(("rings", settings.TELEPHONE_RINGS))
            )()
        elif (kind, event.state) == ("mode", "failed") and name.startswith("signal"):
            if self.states.get(f"lever:{name.partition(' ')[2]}") == "pulled":
                self.docket.settle(("rings", 2))
        elif (kind, event.state) == ("charge", "dispatcher"):
            self.docket.settle(("rings", settings.RELEASE_RINGS))
