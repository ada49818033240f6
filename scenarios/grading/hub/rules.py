"""A hub's restoring, its faults and its delays, and the whole of its rules."""

from collections import Counter
from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import kind_and_target
from fsm.equipment.refusals import device_name
from fsm.equipment.tables import PROCEED
from fsm.events import Changed, Done, Event, Halted, Passed, Ready, Said
from fsm.running.train import MOVING
from scenarios.grading.delays import DelayRules
from scenarios.grading.facts import Facts
from scenarios.grading.faults import FaultRules
from scenarios.grading.hub.boxes import BoxRules
from scenarios.grading.hub.ledger import HubLedger, HubRules, Ordered
from scenarios.grading.hub.lines import LineRules
from scenarios.grading.hub.orders import OrderRules
from scenarios.grading.monitor import Docket, Rules, changes_of
from scenarios.scenario import Scenario
from scenarios.timetable.tracks import can_leave_from, fit_tracks

_COUNTED = ("call-on", "force", "free-stop", "force-release")
_FRAME = ("block", "route-block", "command", "route-lever")
_LOOSE = ("lever", "pin", "clamp", "closing", "watch", "shunting", "route", "cranks")
_LATELY_MS = 2 * settings.THINKING_S * SECOND


class _Duties(HubRules):
    """What is owed afterwards: restoring, reports of a whole train, counters, alarms and escorts."""

    def __init__(self, ledger: HubLedger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._passed_ms = -_LATELY_MS  # when a train last ran its route, or an order was withdrawn
        self._relayed: set[str] = set()

    def _is_needed(self, device: str) -> bool:
        """Whether an order still stands that could need it, or another seat has to move first."""
        kind, name, ledger = kind_of(device), id_of(device), self.ledger
        if ledger.is_jammed("tail-missing") or (kind == "cranks" and ledger.is_jammed("points", "track-circuit")):
            return True
        if kind == "route" and self.states[device].startswith("on_"):
            standing = ((ledger.services[train], place) for train, place in ledger.places.items())
            if any(self.hub.runs_on_over(service, place, self.hub.parts[name]) for service, place in standing):
                return True
        if kind in _FRAME:
            waits_for = {"block": ("block-stop", "white"), "route-lever": ("route-block", "white")}.get(
                kind, ("block", "red")
            )
            ordered = any(
                order.journey.line == self.hub.line_at[name] and not order.through for order in ledger.routes()
            )
            return ordered or self.states[f"{waits_for[0]}:{name}"] != waits_for[1]
        for journey in (order.journey for order in ledger.orders.values()):
            names = (
                *journey.signals,
                *journey.tied,
                *dict(journey.pins),
                *dict(journey.settings),
                *(p.name for p in journey.parts),
            )
            if name in names or (kind == "watch" and journey.guarded) or kind == "cranks":
                return True
        return False

    @changes_of(*_FRAME, *_LOOSE, "alarm", "footway", "mode")
    def on_changed(self, event: Changed) -> None:
        device, kind, name = event.device, kind_of(event.device), id_of(event.device)
        self.docket.settle(("duty", device))
        if kind == "mode":
            self._measure(device, event.state)
        elif kind == "footway" and event.state == "asked":
            what = Phrase("The escort was kept waiting.")
            self.expect(("duty", device), settings.FAULT_DUTY_S, self.panel, "escort", what, self._is_footway_busy)
        elif kind == "alarm" and event.state.startswith("ringing"):
            what = Phrase("The alarm of crossing {name} was left ringing.", name=name)
            self.expect(
                ("duty", device), settings.FAULT_DUTY_S, self.site.light_crossings[name].seat, "alarm-ignored", what
            )
        elif kind in (*_FRAME, *_LOOSE) and event.state != self.site.apparatus.devices[device].rest:
            seat = self.panel if kind in ("route-block", "route") else event.seat or self.site.apparatus.keeper(device)
            seat = self.site.apparatus.keeper(device) if kind == "block" else seat
            what = Phrase("{thing} was not put back.", thing=device_name(device))
            self.expect(
                ("duty", device),
                settings.RESTORE_S,
                seat,
                "not-restored",
                what,
                partial(self._is_or_was_needed, device),
            )

    def _is_or_was_needed(self, device: str) -> bool:
        """The time runs from the last train's passing, whenever the device was moved."""
        frame = (f"{kind}:{id_of(device)}" for kind in (*_FRAME, "block-stop"))
        moved_ms = max(self.ledger.since_ms.get(name, 0) for name in frame) if kind_of(device) in _FRAME else 0
        return self._is_needed(device) or max(moved_ms, self._passed_ms) > self.docket.now_ms - _LATELY_MS

    def _measure(self, device: str, state: str) -> None:
        kind, target = kind_and_target(device)
        if (kind, state) == ("overhead", "announced"):
            what = Phrase("Nothing was done about fault “{fault}”.", fault=id_of(device))
            self.expect(("duty", device), settings.FAULT_DUTY_S, self.panel, "fault-unmeasured", what)
        elif (kind, state) == ("crossing-stuck", "announced"):
            what, box = (
                Phrase("Crossing {name} stayed shut with no train near.", name=target),
                self.site.light_crossings[target].seat,
            )
            self.expect(
                ("duty", device),
                settings.ROAD_SHUT_S,
                box,
                "road-shut",
                what,
                partial(self._is_busy, self.hub.crossings[target][0]),
            )

    def _is_footway_busy(self) -> bool:
        ordered = any(order.journey.over_footway for order in self.ledger.orders.values())
        return ordered or self._passed_ms > self.docket.now_ms - _LATELY_MS

    def _is_busy(self, line: str) -> bool:
        lately = self.ledger.since_ms.get(f"section:{line}", 0) > self.docket.now_ms - _LATELY_MS
        return lately or self.states[f"section:{line}"] != "free" or not self.ledger.has_block(line)

    def on_halted(self, event: Halted) -> None:
        if event.track:
            self._passed_ms = event.time_ms

    def on_passed(self, event: Passed) -> None:
        if event.end != "tail" or event.kind not in ("platform", "boundary"):
            return
        self._passed_ms = event.time_ms
        order = self.ledger.orders.get((event.train, "arrival" if event.kind == "platform" else "departure"))
        if order and order.by_hand and not order.through:
            what = Phrase("Train {train} was not reported complete.", train=event.train)
            excused = partial(self.ledger.is_jammed, "tail-missing", "box-phone")
            self.expect(
                ("complete", event.train, order.journey.box),
                settings.ANSWER_S,
                order.journey.box,
                "complete-unreported",
                what,
                excused,
            )

    def on_said(self, event: Said) -> None:
        action = event.action
        if action.verb == "withdraw":
            self._passed_ms = event.time_ms
        elif action.verb in ("complete", "train-in"):
            self.docket.settle((action.verb, action.train, action.seat))
        if action.verb == "complete" and self._is_news(action):
            self._relayed.add(action.train)
            what = Phrase("The line dispatcher was not told that train {train} is in.", train=action.train)
            self.expect(
                ("train-in", action.train, self.panel), settings.ANSWER_S, self.panel, "complete-unreported", what
            )

    def _is_news(self, complete: Action) -> bool:
        """The first word that a train has come in on calling-on."""
        train = complete.train
        run = self.ledger.last_run.get(self.ledger.services[train].origin)
        if run is None or (run.train, run.journey.kind, run.journey.box) != (train, "arrival", complete.seat):
            return False
        return run.by_hand and self.ledger.train_state(train) != "gone" and train not in self._relayed

    def on_done(self, event: Done) -> None:
        if event.action.verb in _COUNTED:
            what = Phrase("A counter's new number was not noted.")
            self.expect("counter", settings.ENTRY_DUE_S, self.panel, "counter-unnoted", what)
        elif event.action.verb == "note-counter":
            self.docket.settle("counter")


class _Faults(FaultRules):
    ledger: HubLedger

    @changes_of("mode")
    def on_changed(self, event: Changed) -> None:
        kind, target = kind_and_target(event.device)
        if (kind, event.state) == ("points", "announced"):
            self.docket.settle(event.device)  # nothing more is owed until a train needs them
        elif (kind, event.state) == ("tail-missing", "announced"):
            what = Phrase("Nothing was done about fault “{fault}”.", fault=id_of(event.device))
            moving = partial(self._is_or_was_moving, target)
            self.expect(event.device, settings.FAULT_DUTY_S, self.dispatcher, "fault-unmeasured", what, moving)
        else:
            super().on_changed(event)

    def _is_or_was_moving(self, train: str) -> bool:
        lately = self.ledger.since_ms.get(f"train:{train}", 0) > self.docket.now_ms - _LATELY_MS
        return lately or self.ledger.train_state(train) in MOVING

    def _cannot_end(self, kind: str, line: str) -> bool:
        if kind not in ("line-block", "no-contact"):
            return kind == "line-phone" and super()._cannot_end(kind, line)
        changes = (self.ledger.since_ms.get(f"{device}:{line}", 0) for device in ("section", "permit"))
        lately = max(*changes, self.ledger.since_ms.get(f"circuit:{self.ledger.hub.lines[line].short}", 0))
        busy = self.states[f"section:{line}"] != "free" or not self.ledger.has_block(line)
        return lately > self.docket.now_ms - _LATELY_MS or (
            busy if kind == "line-block" else super()._cannot_end(kind, line)
        )

    def _had_cause(self, action: Action, modes: dict[str, str]) -> bool:
        return action.verb == "authorise" or super()._had_cause(action, modes)


class _Delays(DelayRules):
    ledger: HubLedger

    def review(self, event: Event) -> None:
        if type(event) in (Done, Halted, Ready) or (type(event) is Changed and event.device.startswith("mode:")):
            super().review(event)

    def on_passed(self, event: Passed) -> None:
        if event.kind == "track-out" and not self.ledger.services[event.train].stops:
            self.tracks[event.train] = self.ledger.tracks.get(event.train) or event.id
            self._time(event.train, event.time_ms)

    def on_halted(self, event: Halted) -> None:
        service = self.ledger.services[event.train]
        if event.track and service.depot and not service.destination:
            self.delays_ms.setdefault(event.train, max(0, event.time_ms - service.arrive_ms))
        if not event.track or self.ledger.hub.stands[event.track].role not in ("headshunt", "depot"):
            super().on_halted(event)

    @changes_of("train")
    def on_changed(self, event: Changed) -> None:
        super().on_changed(event)
        if event.state == "stabled" and self._waiting.pop(train := id_of(event.device), None) is not None:
            self.docket.findings += self._findings(train, self._charged.pop(train, Counter()))

    def _time(self, train: str, time_ms: int) -> None:
        """An engine for the depot is timed where it arrives."""
        if self.ledger.services[train].destination or train not in self.delays_ms:
            super()._time(train, time_ms)

    def _awaited(self, train: str) -> list[str]:
        ledger, service, state = self.ledger, self.ledger.services[train], self.ledger.train_state(train)
        panel = [ledger.hub.panel]
        if ledger.modes or self.states.get(f"pilot:{train}") == "awaited":
            return []
        if state == "due":
            return self._for_line(train, service.origin)
        arriving = train not in ledger.places
        if order := ledger.orders.get((train, "shunt")):
            unset = [part.seat for part in order.journey.parts if not part.locked.holds(self.states)]
            boxes = [seat for seat in unset if seat != ledger.hub.panel]
            return [] if state == "shunt_move" else (boxes or unset or [order.journey.parts[0].seat])[:1]
        if order := ledger.orders.get((train, "arrival")) or ledger.orders.get((train, "departure")):
            return self._for_route(order)
        idle = not ledger.orders and self.states["footway:"] == "idle" and not self._awaits_a_box()
        if arriving:
            return panel * (idle and state == "waiting" and bool(ledger.tracks.get(train)))
        if not service.destination or self.docket.now_ms < service.depart_ms:
            return []
        if service.is_set and not can_leave_from(self.site, service, ledger.places[train]):
            spare = set(fit_tracks(self.site, service)) - {*ledger.places.values(), *self._kept_tracks()}
            return panel * (idle and bool(spare))
        if state != "standing":
            return []
        agreed = train in ledger.outbound
        if train in ledger.consented and agreed:
            return panel * idle
        free = self.states[f"section:{service.destination}"] == "free"
        return [self.dispatcher] * (free or agreed)

    def _kept_tracks(self) -> list[str]:
        ledger = self.ledger
        coming = (ledger.coming_by(line) for line in ledger.hub.lines)
        return [ledger.tracks.get(train, "") for train in coming if train not in ledger.arrived]

    def _awaits_a_box(self) -> bool:
        """To put something back, or to say that a train is through."""
        ledger = self.ledger
        unreported = any(
            run.by_hand and (run.journey.box, "complete") not in run.answers for run in ledger.last_run.values()
        )
        released = any(self.states[f"block:{home}"] == "white" for home in ledger.hub.line_at)
        return unreported or released or any(part.locked.holds(self.states) for part in ledger.hub.shunts.values())

    def _for_line(self, train: str, line: str) -> list[str]:
        ledger, section = self.ledger, self.states[f"section:{line}"]
        if ledger.coming_by(line) != train:
            return []
        if section == "offered":
            return [self.dispatcher if train in ledger.tracks else ledger.hub.panel]
        unblocked = self.states.get(f"direction:{line}") == "outbound"
        return [ledger.hub.panel] * (
            section == "accepted" and unblocked and self.states[f"route-lever:{ledger.hub.lines[line].home}"] == "none"
        )

    def _for_route(self, order: Ordered) -> list[str]:
        ledger, journey, panel = self.ledger, order.journey, self.ledger.hub.panel
        if seats := ledger.unanswered(order):
            return seats
        at_stop = [n for n in journey.signals if n not in order.passed and self.states[f"signal:{n}"] not in PROCEED]
        if order.by_hand:
            seats = [
                self.dispatcher if name in ledger.hub.without_calling_on else self.site.signals[name].seat
                for name in at_stop
            ]
            return seats[:1] if order.authorised and seats else [panel]
        part = journey.box_part
        assert part
        released = self.states[f"block:{ledger.hub.lines[journey.line].home}"] == "white"
        return [journey.box if released and self.states[f"lever:{part.signal}"] == "normal" else panel]


def at_a_hub(scenario: Scenario, docket: Docket) -> tuple[Facts, DelayRules, list[Rules]]:
    ledger = HubLedger(scenario.station.site, scenario.timetable)
    rules: list[Rules] = [group(ledger, docket) for group in (LineRules, OrderRules, BoxRules, _Duties, _Faults)]
    return ledger, _Delays(ledger, docket), rules
