"""What each of a hub's routes holds. A panel route lets go of its points one section at a time, behind the train."""

from fsm.core.guards import Is, Not
from fsm.equipment.panel import on
from fsm.equipment.parts import Part
from fsm.hub.layout import Hub
from stations.building.hub.ground import Ground
from stations.building.hub.journeys import Journeys
from stations.building.moves import Hold, LockingBuilder


class HubBuilder(LockingBuilder):
    """A locking builder that knows a hub's track circuits."""

    def __init__(self, hub: Hub, ground: Ground, journeys: Journeys) -> None:
        super().__init__([hub.panel])
        self.hub, self.ground, self._journeys = hub, ground, journeys
        self.seat_of = journeys.seat_of
        for part in (*hub.parts.values(), *hub.shunts.values()):
            if part.locked.state == "locked":
                self.hold(part, "setting")
                self._hold_by_sections(part)
            else:
                self.hold(part)

    def sections(self, part: Part) -> list[str]:
        """Of a panel route: the track circuits that are released one by one behind a train."""
        return [name for name in part.circuits if name in self.ground.points_circuit.values()] or [*part.circuits[:1]]

    def _hold_by_sections(self, part: Part) -> None:
        protection, path, sections = self._journeys.protection, self._journeys.paths[part], self.sections(part)
        beside = list(protection.beside(path))
        for index, section in enumerate(sections):
            ahead = [lie for lie in part.points if self.hub.points[lie[0]].circuit not in sections[:index]]
            lie = protection.coupled((*ahead, *((node, at) for name, node, at in beside if name in dict(ahead))))
            from_km = next(mark.km for mark in path.marks("on") if mark.id == section)
            footprint = protection.footprint(path.cut(from_km, path.to_km), lie)
            self.holds.append(Hold(Not(Is(part.locked.device, on(index))), footprint, frozenset(dict(lie))))
