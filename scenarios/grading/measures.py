"""What each kind of fault asks of a station while it lasts."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY, KNOWN, SAFETY_TAG, kind_and_target, mode
from fsm.events import Began, Changed, Passed, Said
from scenarios.grading.ledger import Ledger, Ordered
from scenarios.grading.monitor import Docket, Monitor, actions_of, changes_of


class MeasureRules(Monitor):
    def __init__(self, ledger: Ledger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._said_complete: set[tuple[str, str]] = set()  # boxes, each with a train

    def _known_before(self, order: Ordered, kind: str, target: str = "") -> bool:
        known = self.ledger.mode(kind, target) in KNOWN
        return known and self.ledger.since_ms[mode(kind, target)] < order.time_ms

    @actions_of("report", "clear-back", "dispatch")
    def on_began(self, event: Began) -> None:
        action, ledger = event.action, self.ledger
        if action.verb == "report" and ledger.modes:
            self._reporting(action)
        held = ledger.mode("tail-missing", action.train) in KNOWN
        if held and action.seat == self.dispatcher and action.verb in ("clear-back", "dispatch"):
            what = Phrase("Train {train} was taken for complete before it had been examined.", train=action.train)
            self.find(action.seat, "incomplete-train", what)

    def _reporting(self, action: Action) -> None:
        seat, train, ledger = action.seat, action.train, self.ledger
        if not action.remark and any(ledger.mode("box-phone", end) in KNOWN for end in (seat, self.dispatcher)):
            self.find(seat, "report-not-in-person", Phrase("Train {train} was reported from the box.", train=train))
        for order in ledger.orders.values():
            if order.words.route_words == action.route_words and self.site.box_of(order.route) == seat:
                self._check_the_road(seat, order)

    def _check_the_road(self, seat: str, order: Ordered) -> None:
        ledger, train = self.ledger, order.train
        if (
            self._known_before(order, "power")
            and not self.site.signals[order.route.signal].light
            and self.states.get(f"lamps:{seat}") != "on"
        ):
            self.docket.settle(("lamps", seat))
            self.find(seat, "signals-unlit", Phrase("Train {train} was to run by dark signals.", train=train))
        for name, _ in order.route.points:
            own = self.site.apparatus.keeper(f"points:{name}") == seat
            if own and ledger.mode("points", name) in KNOWN and self.states.get(f"clamp:{name}") != "on":
                self.find(seat, "points-unclamped", Phrase("Failed points {name} were left loose.", name=name))

    def on_said(self, event: Said) -> None:
        if event.action.verb == "complete":
            self._said_complete.add((event.action.seat, event.action.train))

    def on_passed(self, event: Passed) -> None:
        for name, running in self.ledger.running.items() if self.ledger.modes or self.ledger.authorised else ():
            if running.train == event.train and not running.complete:
                self.docket.owe(("complete", name), settings.ANSWER_S, partial(self._check_complete, name, event.train))

    def _check_complete(self, name: str, train: str) -> None:
        ledger, box = self.ledger, self.site.signals[name].seat
        running, consent = ledger.running.get(name), self.states[f"consent:{name}"]
        if not running or running.train != train or not running.complete or ledger.is_own(name):
            return
        if ledger.mode("tail-missing", train) != "sound" or self.time_left_s(box, settings.ANSWER_S):
            self.docket.owe(("complete", name), settings.ANSWER_S, partial(self._check_complete, name, train))
        elif consent == "by_hand" or ledger.mode("block-instrument", self._block_of(name, running.line)) in KNOWN:
            self._unreported(box, train)

    def _block_of(self, signal: str, line: str) -> str:
        return next((r.block for r in self.site.routes.values() if (r.signal, r.neighbour) == (signal, line)), "")

    def _unreported(self, box: str, train: str) -> None:
        self.find(box, "complete-unreported", Phrase("Train {train} was not reported complete.", train=train))

    @changes_of("mode", "lamps", "tag", "consent")
    def on_changed(self, event: Changed) -> None:
        kind, name = kind_of(event.device), id_of(event.device)
        if kind == "mode":
            self._mode_changed(event)
        elif kind == "lamps":
            self.docket.settle(("lamps", name))
        elif kind == "tag":
            self._tag_moved(event)
        elif kind == "consent" and self.ledger.is_own(name):
            if self.states[event.device] == "held" and (order := self.ledger.implied_order(name)):
                self._check_the_road(self.dispatcher, order)
        elif (kind, event.state) == ("consent", "held") and (running := self.ledger.running.get(name)):
            is_pmd = self.ledger.services[running.train].kind == "pmd"
            if is_pmd and (event.seat, running.train) not in self._said_complete:
                self._unreported(event.seat, running.train)

    def _mode_changed(self, event: Changed) -> None:
        kind = kind_and_target(event.device)[0]
        if kind in ("block-instrument", "points") and self.site.has("tags"):
            self._review_tags(self.ledger.modes | {event.device: event.state})
        for box in self.site.lamp_boxes if kind == "power" else ():
            if event.state == "announced" and self.states.get(f"lamps:{box}") != "on":
                what = Phrase("The signals stayed dark.")
                self.expect(
                    ("lamps", box), settings.LAMPS_DUE_S, box, "signals-unlit", what, partial(self._is_busy, box)
                )
            elif event.state not in FAULTY:
                self.docket.settle(("lamps", box))

    def _is_busy(self, box: str) -> bool:
        return any(self.site.box_of(order.route) == box for order in self.ledger.orders.values())

    def _wanted_tags(self, modes: dict[str, str]) -> set[str]:
        wanted = set()
        for kind, target in (kind_and_target(name) for name, state in modes.items() if state in KNOWN):
            if kind == "block-instrument":
                wanted |= {f"tag:{seat} {target}" for seat in (self.dispatcher, self.site.signals[target].seat)}
            elif kind == "points" and (points := f"points:{target}") in self.site.apparatus.devices:
                wanted |= {f"tag:{seat} {SAFETY_TAG}" for seat in (self.dispatcher, self.site.apparatus.keeper(points))}
        return wanted

    def _review_tags(self, modes: dict[str, str]) -> None:
        wanted, before = self._wanted_tags(modes), self._wanted_tags(self.ledger.modes)
        for tag in sorted(wanted ^ before):
            self._owe_tag(tag, up=tag in wanted, is_up=self.states.get(tag) == "on")

    def _tag_moved(self, event: Changed) -> None:
        self._owe_tag(event.device, up=event.device in self._wanted_tags(self.ledger.modes), is_up=event.state == "on")

    def _owe_tag(self, tag: str, *, up: bool, is_up: bool) -> None:
        seat, _, name = id_of(tag).partition(" ")
        self.docket.settle(tag)
        if up != is_up:
            missing, stale = Phrase("Tag {name} was missing.", name=name), Phrase("Tag {name} was left up.", name=name)
            excused = partial(self._is_busy, seat)
            self.expect(tag, settings.FAULT_DUTY_S, seat, "tags", missing if up else stale, excused)
