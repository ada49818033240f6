"""What the builders of a hub's locking share: its devices, its moves, and what each locked route holds."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fsm.core import settings
from fsm.core.guards import ALWAYS, AllOf, Guard, Is, Not, all_of
from fsm.core.machine import Table, id_of
from fsm.equipment.apparatus import Device, Move, Step
from fsm.hub.layout import Footprint, Hub, Lie, Part
from fsm.hub.tables import on
from stations.building.hub.ground import Ground
from stations.building.hub.journeys import Journeys


class Hold(NamedTuple):
    """While a route's machine is in one state, it holds this track and these points."""

    absent: Not
    footprint: Footprint
    points: frozenset[str]


def lying(lie: Lie) -> AllOf:
    return all_of(*(Is(f"points:{name}", position) for name, position in lie))


def vacant(circuits: Iterable[str]) -> AllOf:
    return all_of(*(Is(f"circuit:{name}", "free") for name in circuits))


class LockingBuilder:
    def __init__(self, hub: Hub, ground: Ground, journeys: Journeys) -> None:
        self.hub, self.ground, self._journeys = hub, ground, journeys
        self.seat_of = journeys.seat_of
        self.devices: dict[str, Device] = {}
        self.moves: list[Move] = []
        self.holds = [hold for part in (*hub.parts.values(), *hub.shunts.values()) for hold in self._holds(part)]

    def sections(self, part: Part) -> list[str]:
        """Of a panel route: the track circuits that are released one by one behind a train."""
        return [name for name in part.circuits if name in self.ground.points_circuit.values()] or [*part.circuits[:1]]

    def _holds(self, part: Part) -> Iterator[Hold]:
        yield Hold(Not(part.locked), part.footprint, frozenset(dict(part.held)))
        if part.locked.state != "locked":
            return
        yield Hold(Not(Is(part.locked.device, "setting")), part.footprint, frozenset(dict(part.held)))
        protection, path, sections = self._journeys.protection, self._journeys.paths[part], self.sections(part)
        beside = list(protection.beside(path))
        for index, section in enumerate(sections):
            ahead = [lie for lie in part.points if self.hub.points[lie[0]].circuit not in sections[:index]]
            lie = protection.coupled((*ahead, *((node, at) for name, node, at in beside if name in dict(ahead))))
            from_km = next(mark.km for mark in path.marks("on") if mark.id == section)
            footprint = protection.footprint(path.cut(from_km, path.to_km), lie)
            yield Hold(Not(Is(part.locked.device, on(index))), footprint, frozenset(dict(lie)))

    def unopposed(self, part: Part) -> AllOf:
        """Holds while no other route has any of its track, or wants its points the other way."""
        device, clashes = part.locked.device, part.footprint.clashes
        return AllOf(tuple(h.absent for h in self.holds if clashes(h.footprint) and h.absent.term.device != device))

    def proved(self, part: Part) -> AllOf:
        """Holds while its points lie right, and those with motors are detected there."""
        motors = [name for name, _ in part.held if self.hub.points[name].works == "motor"]
        return all_of(lying(part.held), *(Is(f"detection:{name}", "detected") for name in motors))

    def add(self, device: str, rows: Table, *seats: str) -> str:
        self.devices[device] = Device(rows, rows.states[0], seats)
        return device

    def step(self, device: str, trigger: str, source: str) -> Step:
        dest = self.devices[device].table.dest(trigger, source)
        assert dest, (device, trigger, source)
        return Step(device, trigger, source, dest)

    def by(self, seat: str, verb: str, step: Step, guard: Guard = ALWAYS, *more: Step, thing: str = "") -> None:
        """A move that a person makes at their desk."""
        seconds = settings.BUTTON_S if seat == self.hub.panel else settings.LEVER_S
        self.moves.append(Move(seat, verb, thing or id_of(step.device), "", (step, *more), guard, seconds))

    def itself(self, device: str, trigger: str, source: str, guard: Guard, seconds: int = 0) -> None:
        step = self.step(device, trigger, source)
        self.moves.append(Move("", trigger, id_of(device), "", (step,), guard, seconds))
