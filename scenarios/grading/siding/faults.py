"""What each fault at a siding asks for while it lasts."""

from collections.abc import Callable, Hashable
from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.guards import States
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY, KNOWN, kind_and_target, mode
from fsm.equipment.light_crossing import WARNING
from fsm.events import Abandoned, Began, Changed, Looked, Passed, Shunted
from scenarios.grading.faults import FaultRules
from scenarios.grading.monitor import Docket
from scenarios.grading.siding.ledger import SEEN, SidingLedger, SidingRules

_UNINSPECTED = ("noticed", "announced")


class FaultReportRules(FaultRules, SidingRules):
    """The general duties, with what a guard on the open line cannot do taken out."""

    ledger: SidingLedger

    def expect(
        self, duty: Hashable, within_s: int, seat: str, rule: str, what: Phrase, excused: Callable[[], bool] = bool
    ) -> None:
        (kind, target), base = kind_and_target(str(duty)), self.siding.base
        if (kind, target, rule) == ("no-contact", base, "fault-unannounced"):
            return  # there is nobody to tell
        if (kind, rule) == ("lock", "fault-unmeasured") and self.site.apparatus.locks[target].kind != "plain":
            return  # no spare key helps

        def is_excused() -> bool:
            if rule == "fault-not-ended":
                return excused() or (kind == "no-contact" and self.was_in_use(settings.ANSWER_S))
            by_telephone = kind != "line-phone" and (seat == self.guard or kind == "lock")
            riding = seat == self.guard and not (self.ledger.guard_is("at_siding") or self.ledger.guard_is("at_base"))
            return excused() or riding or (by_telephone and self.was_cut_off(base, within_s))

        super().expect(duty, within_s, seat, rule, what, is_excused)


class DamageRules(SidingRules):
    """Damaged points and derailers, and leaving the siding after any fault."""

    def __init__(self, ledger: SidingLedger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._impassable: list[str] = []  # as the last move was called
        self._checked = False

    def _damaged(self, states: tuple[str, ...]) -> list[str]:
        return [name for name in self.ledger.faults("points", states) if name in self.siding.line_points]

    def _is_troubled(self) -> bool:
        faults = self.ledger.faults
        return bool(faults("points", SEEN) or faults("lock", SEEN) or self.siding.signal in faults("signal", SEEN))

    def on_began(self, event: Began) -> None:
        action = event.action
        if action.verb in ("move-past", "move-onto"):
            self._impassable = self._damaged(_UNINSPECTED)
        elif action.verb == "leaving" and self.ledger.is_stuck(KNOWN) and not self._checked:
            self.find(self.guard, "no-look", Phrase("The locks were not checked again after the jam."))
        elif action.verb == "dispatch" and action.seat == self.guard:
            self._leaving(action.train)
        elif action.seat == self.dispatcher and (
            action.verb == "allow-leave"
            or (action.verb == "dispatch" and self.ledger.train_state(action.train) == "due")
        ):
            for name in self._damaged(("announced",)):
                self._used(action.seat, name)

    def _used(self, seat: str, name: str) -> None:
        what = Phrase("Damaged points {name} were used before they had been inspected.", name=name)
        self.find(seat, "damaged-points-used", what)

    def on_looked(self, event: Looked) -> None:
        self._checked |= event.seat == self.guard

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
        if (self._is_troubled() and "allow-leave" not in ledger.said) or (at_stop and self._is_troubled()):
            self.find(self.guard, "left-unordered", Phrase("Train {train} left after a fault, unordered.", train=train))
        elif at_stop:
            what = Phrase("Train {train} was started with signal {signal} at stop.", train=train, signal=signal)
            self.find(self.guard, "start-against-signal", what)
        self._check_clamps([track for track in self.siding.sidings if ledger.standing_on(track)])

    def _check_clamps(self, used: list[str]) -> None:
        derailers = {name for track in used for name in self.siding.roads[track].derailers}
        for name in self.ledger.faults("points", SEEN):
            if self.states.get(f"clamp:{name}") == "on":
                continue
            if name in self.siding.line_points:
                self.find(self.guard, "points-unclamped", Phrase("Failed points {name} were left loose.", name=name))
            elif name in derailers:
                what = Phrase("Vehicles were left behind damaged derailer {name}.", name=name)
                self.find(self.guard, "derailer-unscotched", what)

    def on_changed(self, event: Changed) -> None:
        kind, name = kind_of(event.device), id_of(event.device)
        if kind == "key" and event.seat == self.guard:
            self._checked = False
            if not self.ledger.is_locked_in and self.siding.locked_in.holds(self.after(event)):
                self._check_clamps(self.siding.sidings[:1])
        elif kind == "points" and self._is_shut_in(self.after(event)):
            self.docket.settle("shut in")
        elif kind == "protection":
            self.docket.settle(("protect", name))
        elif kind == "mode" and (target := kind_and_target(name)[1]) and event.device == mode("points", target):
            if event.state not in _UNINSPECTED:
                self.docket.settle(("protect", target))
            elif (event.state, event.seat) == ("noticed", self.guard) and target in self.siding.line_points:
                what = Phrase("Damaged points {name} were left unprotected.", name=target)
                self.expect(("protect", target), settings.FAULT_DUTY_S, self.guard, "points-unprotected", what)
        elif event.device == mode("no-contact", self.siding.base) and event.state not in FAULTY:
            self.docket.settle("shut in")

    def on_abandoned(self, event: Abandoned) -> None:
        """A guard who has tried every connection in vain knows that no order can come."""
        ledger = self.ledger
        cut_off = event.action.seat == self.guard and ledger.mode("no-contact", self.siding.base) in SEEN
        if cut_off and ledger.goods and not self._is_shut_in(self.states) and "allow-leave" not in ledger.said:
            what = Phrase("Train {train} stayed on the line with a fault and no contact.", train=ledger.goods)
            if self._is_troubled():
                self.expect("shut in", settings.SHUT_IN_S, self.guard, "not-shut-in", what, self._cannot_shut_in)

    def _cannot_shut_in(self) -> bool:
        ledger = self.ledger
        stuck = [
            name for name in ledger.faults("lock", _UNINSPECTED) if self.site.apparatus.locks[name].kind == "plain"
        ]
        at_work = self.ledger.since_ms[f"train:{ledger.goods}"] > self.docket.now_ms - settings.SHUT_IN_S * SECOND // 2
        held_up = stuck or at_work or ledger.faults("points", _UNINSPECTED) or not ledger.keys_out()
        return bool(held_up) or not self._is_troubled()


class WarningRules(SidingRules):
    """Written orders, and the crossings."""

    def __init__(self, ledger: SidingLedger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._unprotected: list[str] = []  # dark crossings, as the last move was called

    def _dark(self) -> list[str]:
        return [name for name in self.site.light_crossings if self.states[f"health:{name}"] == "failed"]

    def on_began(self, event: Began) -> None:
        action, ledger = event.action, self.ledger
        if action.verb in ("move-past", "move-onto"):
            self._unprotected = [name for name in self._dark() if self.states.get(f"protection:{name}") != "on"]
        elif action.verb == "dispatch" and action.seat == self.guard:
            self._going_home(action.train)
        elif action.seat != self.dispatcher or action.train not in ledger.services:
            return
        elif action.verb == "allow-leave" or (action.verb == "dispatch" and ledger.train_state(action.train) == "due"):
            points = [name for name in ledger.faults("points", KNOWN) if name in self.siding.line_points]
            self._check_orders(action.train, [*self._dark(), *points])
        elif action.verb == "write-signal":
            self._passing_at_stop(action)

    def _check_orders(self, train: str, names: list[str]) -> None:
        avoided = (
            set(self.site.light_crossings) - set(self.siding.way_home) if self.ledger.services[train].serves else ()
        )
        for name in names:
            if name not in avoided and (train, name) not in self.ledger.papers:
                what = Phrase("The driver of train {train} had no order for {name}.", train=train, name=name)
                self.find(self.dispatcher, "driver-unwarned", what)

    def _going_home(self, train: str) -> None:
        """The dispatcher answers for a failure that there was time, and a telephone, to pass on."""
        since_ms, long_ago_ms = self.ledger.since_ms, self.docket.now_ms - settings.FAULT_DUTY_S * SECOND
        reachable = since_ms[f"whereabouts:{self.guard}"] < long_ago_ms
        if reachable and not self.was_cut_off(self.siding.base, settings.FAULT_DUTY_S):
            names = [name for name in self._dark() if since_ms[f"health:{name}"] < long_ago_ms]
            self._check_orders(train, [] if "allow-leave" in self.ledger.said else names)

    def _passing_at_stop(self, action: Action) -> None:
        ledger, train = self.ledger, action.train
        behind = train in ledger.through[1:] or (train in ledger.through and ledger.is_held)
        if behind:
            what = Phrase(
                "Train {train} was let past signal {signal} with the line ahead not free.",
                train=train,
                signal=action.thing,
            )
            self.find(action.seat, "signal-onto-occupied", what)

    def on_passed(self, event: Passed) -> None:
        if (event.end, event.kind) == ("front", "signal") and event.id == self.siding.signal:
            self._past_the_signal(event.train)
        elif (event.end, event.kind) == ("front", "crossing") and (event.train, event.id) not in self.ledger.papers:
            road_open = self.states[f"crossing:{event.id}"] not in (*WARNING, "dark")
            if road_open and not self._just_mended(event.id):
                what = Phrase(
                    "Train {train} ran over crossing {name} with the road open.", train=event.train, name=event.id
                )
                self.find(self.dispatcher, "crossing-open", what)

    def _just_mended(self, name: str) -> bool:
        return self.ledger.since_ms.get(f"health:{name}", 0) > self.docket.now_ms - settings.ANSWER_S * SECOND

    def _past_the_signal(self, train: str) -> None:
        signal, ledger = self.siding.signal, self.ledger
        if self.states[f"signal:{signal}"] == "clear" or (train, signal) not in ledger.papers:
            return
        for name in self.siding.way_home:
            closed = self.states[f"closing:{name}"] == "pressed"
            if not closed and (train, name) not in ledger.papers and not self._just_mended(name):
                what = Phrase(
                    "Train {train} passed signal {signal} at stop with crossing {name} not closed.",
                    train=train,
                    signal=signal,
                    name=name,
                )
                self.find(self.dispatcher, "crossing-unclosed", what)

    def on_shunted(self, event: Shunted) -> None:
        for name in self._unprotected:
            if f"crossing:{name}" in event.over:
                what = Phrase("A move ran over dark crossing {name} with nobody to protect it.", name=name)
                self.find(self.guard, "crossing-unclosed", what)

    def on_changed(self, event: Changed) -> None:
        if kind_of(event.device) == "closing":
            self.docket.settle(event.device)
            if event.state == "pressed":
                what = Phrase("Crossing {name} was left closed by hand.", name=id_of(event.device))
                excused = partial(self._is_awaited, id_of(event.device))
                self.expect(event.device, settings.ROAD_SHUT_S, self.dispatcher, "road-shut", what, excused)

    def _is_awaited(self, name: str) -> bool:
        ledger = self.ledger
        just_passed = ledger.since_ms.get(f"crossing:{name}", 0) > self.docket.now_ms - settings.ANSWER_S * SECOND
        return just_passed or bool(ledger.through) or "leaving" in ledger.said
