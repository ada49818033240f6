"""What the builders of a place's locking share: its devices, its moves, and what each locked route holds."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from fsm.core import settings
from fsm.core.guards import ALWAYS, AllOf, Guard, Is, Not, all_of
from fsm.core.machine import Table, id_of
from fsm.equipment.apparatus import Device, Move, Step
from fsm.equipment.parts import Footprint, Lie, Part


class Hold(NamedTuple):
    """While a route's machine is in one state, it holds this track and these points."""

    absent: Not
    footprint: Footprint
    points: frozenset[str]


def vacant(circuits: Iterable[str]) -> AllOf:
    return all_of(*(Is(f"circuit:{name}", "free") for name in circuits))


class LockingBuilder:
    """The devices and moves that have been built so far. Seats in `panels` have buttons, and others levers."""

    def __init__(self, panels: Collection[str]) -> None:
        self._panels = panels
        self.devices: dict[str, Device] = {}
        self.moves: list[Move] = []
        self.holds: list[Hold] = []

    def hold(self, part: Part, *states: str) -> None:
        """Have a route hold all of its track and points while it is locked, and in these other states too."""
        for state in (part.locked.state, *states):
            self.holds.append(Hold(Not(Is(part.locked.device, state)), part.footprint, frozenset(dict(part.held))))

    def unheld(self, points: Iterable[str]) -> list[Not]:
        """What holds while no route holds any of these points."""
        return [hold.absent for hold in self.holds if not hold.points.isdisjoint(points)]

    def unopposed(self, part: Part) -> AllOf:
        """Holds while no other route has any of its track, or wants its points the other way."""
        device, clashes = part.locked.device, part.footprint.clashes
        return AllOf(tuple(h.absent for h in self.holds if clashes(h.footprint) and h.absent.term.device != device))

    def lying(self, lie: Lie) -> AllOf:
        """Holds while these points and derailers lie so."""
        kinds = ("points" if f"points:{name}" in self.devices else "derailer" for name, _ in lie)
        return all_of(*(Is(f"{kind}:{name}", position) for kind, (name, position) in zip(kinds, lie, strict=True)))

    def proved(self, part: Part) -> AllOf:
        """Holds while its points lie right, and those that have detection are detected there."""
        detected = (device for name, _ in part.held if (device := f"detection:{name}") in self.devices)
        return all_of(self.lying(part.held), *(Is(device, "detected") for device in detected))

    def add(self, device: str, rows: Table, *seats: str) -> str:
        self.devices[device] = Device(rows, rows.states[0], seats)
        return device

    def step(self, device: str, trigger: str, source: str) -> Step:
        dest = self.devices[device].table.dest(trigger, source)
        assert dest, (device, trigger, source)
        return Step(device, trigger, source, dest)

    def by(self, seat: str, verb: str, step: Step, guard: Guard = ALWAYS, *more: Step, thing: str = "") -> None:
        """Add a move that a person makes at their desk."""
        seconds = settings.BUTTON_S if seat in self._panels else settings.LEVER_S
        self.moves.append(Move(seat, verb, thing or id_of(step.device), "", (step, *more), guard, seconds))

    def itself(self, device: str, trigger: str, source: str, guard: Guard, seconds: int = 0) -> None:
        """Add a move that the equipment makes whenever its guard holds."""
        step = self.step(device, trigger, source)
        self.moves.append(Move("", trigger, id_of(device), "", (step,), guard, seconds))
