"""Serving a siding out on the line: the guard's journeys there and back, and sending trains over the line block."""

from copy import copy
from functools import partial
from typing import TYPE_CHECKING

from fsm.actions import Action
from fsm.capabilities.base import Answer, Capability, PendingAction
from fsm.core import settings
from fsm.core.guards import Guard, Is, all_of, any_of, devices_in
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.equipment.tables import with_seat
from fsm.events import Changed
from fsm.running.track import Mark
from fsm.running.train import Train

if TYPE_CHECKING:
    from fsm.siding.traffic import SidingTraffic

_DONE_AT_THE_SIDING = ("clamp", "unclamp", "protect", "secure", "unsecure", "brake", "unbrake")
# What the guard's whereabouts do when his train reaches each state.
_RIDING = {"approaching": "board", "started": "board", "standing": "reach_siding", "gone": "reach_base"}


class SidingService(Capability):
    traffic: "SidingTraffic"

    def set_up(self) -> None:
        self._siding = self.site.goods_siding
        self._block = self.site.line_blocks[self._siding.far_end]
        self._whereabouts = f"whereabouts:{self._siding.guard}"
        self.on_train_action("dispatch", self._dispatch)
        self.hooks.on_action("travel", self._travel)
        self.hooks.on_action(("take", "insert", "give", "throw"), self._go_there_first)
        self.hooks.on_action(_DONE_AT_THE_SIDING, self._why_not_from_here)
        self.hooks.on_change("train", self._ride)
        self.hooks.on_change("key", self._lock_in)

    def _why_not_from_here(self, action: Action) -> Phrase | None:
        if action.seat == self._siding.guard and self.states[self._whereabouts] != "at_siding":
            return Phrase("You are not at {place}.", place=self.site.name)
        return None

    def _dispatch(self, action: Action, train: Train) -> Answer | None:
        if action.seat == self._siding.guard:
            return self._start_home(train)
        return self._why_not_send(train) if self.traffic.is_sent_by(train, action.seat) else None

    def _why_not_send(self, train: Train) -> Phrase | None:
        block, siding = self._block, self._siding
        if train.service.serves and not siding.guard_is("at_base").holds(self.states):
            return Phrase("Train {train} cannot leave without its guard.", train=train.number)
        needs: Guard = block.may_send("outbound" if train.service.origin == siding.base else "inbound")
        if train.service.serves and not block.keys_home.holds(self.states):
            has_key = any_of(*(Is(f"key:{key}", with_seat(siding.guard)) for key in siding.keys.values()))
            needs = all_of(block.healthy, block.set_for("outbound"), block.line_free, has_key)
        if block.by_telephone.holds(self.states) or needs.holds(self.states):
            return None
        causes = self.explainer.unmet(needs)
        return Phrase("The line block keeps the starting signal at stop: {causes}.", causes=causes)

    def _start_home(self, train: Train) -> Answer:
        if not train.service.serves or self.states[train.device] != "standing":
            return Phrase(
                "Train {train} is not standing at {place} to be started.", train=train.number, place=self.site.name
            )
        turned = copy(train)
        self.traffic.face(turned, home=True)
        marks = (item for _, item in self.traffic.driver.road(turned) if isinstance(item, Mark))
        on_the_line = not set(self.traffic.tracks_under(train)) & set(self._siding.sidings)
        if not (on_the_line and any(mark.kind == "line-out" for mark in marks)):
            return Phrase("The train must stand on the line, with the points set for {base}.", base=self._siding.base)
        return PendingAction(None, settings.START_S, partial(self.traffic.start, train, self._siding.guard))

    def _ride(self, event: Changed) -> None:
        if self.traffic.trains[id_of(event.device)].service.serves and event.state in _RIDING:
            self.board.fire_if_able(self._whereabouts, _RIDING[event.state])

    def _travel(self, action: Action) -> Answer:
        if train := self.traffic.serving():
            return Phrase("You cannot leave train {train}.", train=train)
        set_off = partial(self.board.fire, self._whereabouts, "travel")
        return PendingAction(None, settings.BY_ROAD_S, set_off, self._whereabouts)

    def _go_there_first(self, action: Action) -> PendingAction | None:
        """With no train to take him to a lock, the guard goes by road as he would otherwise walk."""
        move = self.site.apparatus.move_for(action.seat, action.verb, action.thing, action.target, self.states)
        if not move or move.needs.holds(self.states) or any(t.service.serves for t in self.traffic.trains.values()):
            return None
        for place in ("siding", "base"):
            if move.needs.holds(self.states | {self._whereabouts: f"at_{place}"}):
                return PendingAction(None, settings.BY_ROAD_S, partial(self._arrive_and_do, place, action))
        return None

    def _arrive_and_do(self, place: str, action: Action) -> object:
        if not self.board.fire_if_able(self._whereabouts, f"reach_{place}", seat=self._siding.guard):
            return Phrase("The guard is still on the road.")
        if isinstance(pending := self.hooks.answer(action), Phrase):
            return pending
        failure = pending.effect()
        if pending.settles:
            self.board.fire_if_able(pending.settles, "settle", seat=action.seat)
        return failure

    def _lock_in(self, event: Changed) -> None:
        """A train that is locked in needs fresh consent to come out."""
        locked_in = self._siding.locked_in
        locks_in = event.seat == self._siding.guard and event.device in devices_in(locked_in)
        if locks_in and locked_in.holds(self.states) and (train := self.traffic.serving()):
            self.board.fire_if_able(f"shunt:{train}", "shunt_done")
