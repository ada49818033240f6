"""What the events tell of a goods siding on the open line: its train, its wagons, and the other trains there."""

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.machine import id_of, kind_of
from fsm.equipment.tables import with_seat
from fsm.events import Changed, Done, Event, Halted, Passed, Shunted
from fsm.siding.tables import COUPLED, on_track
from scenarios.grading.facts import SEEN
from scenarios.grading.ledger import Ledger


class SidingLedger(Ledger):
    """The ledger of a place with a siding service. Its signals are automatic, so it has no orders."""

    def set_up(self) -> None:
        site, timetable = self.site, self.services.values()
        self.siding = site.goods_siding
        self.block = site.line_blocks[self.siding.far_end]
        self.states |= {f"wagon:{s.number}": on_track(s.track) for s in timetable if s.kind == "wagons"}
        self.states |= {f"wagon:{s.number}": COUPLED for s in timetable if s.kind == "set-down"}
        self.goods = ""  # the goods train that is out
        self.through: list[str] = []  # the other trains on the line, the first in first
        self.at_signal: dict[str, str] = {}
        self.last_move: Shunted | None = None
        self.said: set[str] = set()  # about the goods train, since it last moved
        self.emptied_ms = 0  # when the last of them left it

    def is_stuck(self, states: tuple[str, ...]) -> bool:
        """Whether the central lock is jammed."""
        return any(self.site.apparatus.locks[name].kind == "opened" for name in self.faults("lock", states))

    def standing_on(self, track: str) -> list[str]:
        return [id_of(name) for name, state in self.states.items() if state == on_track(track)]

    def after(self, event: Changed) -> dict[str, str]:
        """The states once this change has been taken in."""
        return self.states | {event.device: event.state}

    def guard_is(self, where: str) -> bool:
        return self.siding.guard_is(where).holds(self.states)

    def keys_out(self) -> list[str]:
        """The keys for serving the siding that the guard has, or has left there."""
        apparatus, guard = self.site.apparatus, self.siding.guard
        places = {key: self.states[f"key:{key}"] for key in self.siding.keys.values()}
        there = [with_seat(guard), *(f"in:{id_of(lock)}" for lock in apparatus.kept_by(guard, "lock"))]
        return [key for key, place in places.items() if place in there]

    @property
    def is_held(self) -> bool:
        return bool(self.goods) and not self.siding.line_released.holds(self.states)

    @property
    def is_locked_in(self) -> bool:
        return self.siding.locked_in.holds(self.states)

    @property
    def by_telephone(self) -> bool:
        return self.block.by_telephone.holds(self.states)

    def agrees_trains(self, line: str) -> bool:
        return self.by_telephone

    def line_called(self, action: Action) -> str:
        return self.block.line  # the dispatcher sits at the other neighbour

    def line_in(self, train: str) -> str:
        """A train that serves the siding is cleared back by the station that sent it."""
        service = self.services.get(train)
        return self.block.line if service and (service.serves or service.origin == self.block.line) else ""

    def line_out(self, train: str) -> str:
        return self.block.line if train in self.services and self.services[train].origin == self.siding.base else ""

    def waits_to_leave(self, train: str, line: str) -> bool:
        """A train that is locked in is offered again."""
        return bool(self.line_out(train)) and (self.train_state(train) == "due" or train == self.goods)

    def other_on_line(self, line: str, train: str) -> str:
        return next(iter(self.through), self.goods if self.is_held and train != self.goods else "")

    def is_expected(self, train: str) -> bool:
        return train in self.inbound or train in self.outbound or train == self.goods

    def is_in(self, train: str) -> bool:
        return self.train_state(train) == "gone" or (train == self.goods and self.is_locked_in)

    def is_working(self, line: str) -> bool:
        return bool(self.through)

    def was_in_use(self, line: str, now_ms: int) -> bool:
        return bool(self.through) or now_ms < self.emptied_ms + settings.ANSWER_S * SECOND

    def cuts_off(self, kind: str, target: str) -> bool:
        return (kind, target) == ("no-contact", self.siding.base)

    def cannot_tell(self, seat: str, kind: str, now_ms: int) -> bool:
        """The guard has no telephone while riding, and the one at the siding can fail."""
        is_guard, base = seat == self.siding.guard, self.siding.base
        riding = is_guard and not (self.guard_is("at_siding") or self.guard_is("at_base"))
        cut_off = self.is_cut_off(base) or self.cut_ms[base] > now_ms - settings.FAULT_DUTY_S * SECOND
        return riding or (cut_off and kind != "line-phone" and (is_guard or kind == "lock"))

    def needs_warning(self, name: str) -> bool:
        """The dispatcher's own lamps show a dark crossing."""
        return self.states.get(f"health:{name}") == "failed" or self.is_known("points", name)

    def is_troubled(self) -> bool:
        """Whether a fault has been found after which the train may leave only on the dispatcher's order."""
        faults = self.faults
        return bool(faults("points", SEEN) or faults("lock", SEEN) or self.siding.signal in faults("signal", SEEN))

    def starter_of(self, action: Action) -> str | None:
        return self.siding.signal if action.seat == self.siding.guard and not self.is_troubled() else None

    def beyond(self, signal: str, train: str) -> list[str]:
        if train not in self.through:
            return []
        return self.through[: self.through.index(train)] + [self.goods] * self.is_held

    def take(self, event: Event) -> None:
        super().take(event)
        if type(event) is Shunted:
            self.last_move, self.said = event, set()
        elif type(event) is Done and event.action.verb in ("write-signal", "write-points"):
            self.papers.add((event.action.train, event.action.thing))

    def _passed(self, event: Passed) -> None:
        """No mark here begins or ends a run."""

    def _halted(self, event: Halted) -> None:
        if event.signal:
            self.at_signal[event.train] = event.signal

    def _said(self, action: Action) -> None:
        if action.train == self.goods:
            self.said.add(action.verb)

    def _changed(self, event: Changed) -> None:
        if kind_of(event.device) == "train":
            self._train_changed(id_of(event.device), event.state, event.time_ms)

    def _train_changed(self, train: str, state: str, now_ms: int) -> None:
        self.at_signal.pop(train, None)
        service = self.services[train]
        if service.serves:
            self.inbound.pop(train, None)  # it is on the line as one of ours
        if service.serves and (state == "gone" or train != self.goods):
            self.goods, self.last_move, self.said = "" if state == "gone" else train, None, set()
        elif state == "gone" and train in self.through:
            self.through.remove(train)
            self.emptied_ms = now_ms
        elif state == "approaching" and not service.serves and train not in self.through:
            self.through.append(train)
