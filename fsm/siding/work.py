"""What the groups of verbs at a siding share."""

from fsm.actions import SIDING_ROLES, Action
from fsm.core.phrase import Phrase, series
from fsm.siding.traffic import SidingTraffic
from fsm.working.work import Parts, Working


class AtSiding(Working):
    traffic: SidingTraffic

    def __init__(self, parts: Parts) -> None:
        super().__init__(parts)
        self.siding = self.site.goods_siding
        self.block = self.site.line_blocks[self.siding.far_end]
        self.whereabouts = f"whereabouts:{self.siding.guard}"

    def refuses(self, action: Action) -> Phrase | None:
        role, seat = SIDING_ROLES[action.verb], self.site.seats.get(action.seat)
        if role and role != (seat.role if seat else "dispatcher"):
            seats = series(map(self.site.name_of, self.site.with_role(role)))
            return Phrase("That is not yours to do. It falls to: {seats}.", seats=seats)
        return None

    def away(self) -> Phrase | None:
        """Why the guard can do nothing at the siding."""
        if self.states[self.whereabouts] == "at_siding":
            return None
        return Phrase("You are not at {place}.", place=self.site.name)

    def service_out(self) -> str:
        trains = (train for train in self.traffic.on_track if train.service.serves)
        return next((train.number for train in trains), "")
