"""A place's railway that has another beyond some of its lines. They share one clock."""

from collections.abc import Iterable, Mapping
from functools import partial

from fsm.actions import VERBS, Action
from fsm.capabilities.base import PendingAction
from fsm.core.clock import Clock
from fsm.core.machine import id_of, kind_of
from fsm.degraded.tables import kind_and_target, mode
from fsm.events import Accident, Changed, Done, Event, Halted, Passed, Ready, Said, Stray
from fsm.joined.border import Border
from fsm.joined.calls import makes_sense, meant_for
from fsm.joined.carrying import JoinedTraffic
from fsm.joined.counting import JoinedHubTraffic
from fsm.place_layout import PlaceLayout
from fsm.railway import Railway
from fsm.timetable import Service

_BUTTONS = ("ask-", "grant-", "consent-", "clear-back-")


class JoinedRailway(Railway):
    """One place's railway in a line of several."""

    _traffic: JoinedTraffic

    def __init__(
        self, site: PlaceLayout, timetable: Iterable[Service], clock: Clock, borders: tuple[Border, ...]
    ) -> None:
        self.borders = {border.line: border for border in borders}
        self._beyond: dict[str, JoinedRailway] = {}
        super().__init__(site, timetable, clock.now_ms, clock)

    def _make_traffic(self) -> JoinedTraffic:
        parts = self._board, self._clock, self._emit
        if self.site.has("route-panel"):
            return JoinedHubTraffic(self.site, self.services.values(), *parts, self.borders.values())
        return JoinedTraffic(self.site, self.services.values(), *parts, self.borders.values())

    def meet(self, own_id: str, places: Mapping[str, "JoinedRailway"]) -> None:
        for line, border in self.borders.items():
            other = self._beyond[line] = places[border.beyond]
            back = next(name for name, theirs in other.borders.items() if theirs.beyond == own_id)
            self._traffic.beyond[line] = other._traffic, back
            if line in self.site.line_blocks and border.yields:  # only one end can begin with the direction
                self._clock.at(self.now_ms, partial(self._board.fire, f"direction:{line}", "grant"))

    def _emit(self, event: Event) -> None:
        super()._emit(event)
        if isinstance(event, Said) and VERBS[event.action.verb].group == "line":
            self._echo(event.action)
        elif isinstance(event, Done) and event.action.verb == "press":
            self._press_at_both_ends(event.action)
        elif isinstance(event, Passed | Halted):
            self._moved(event)
        elif isinstance(event, Changed):
            self._pass_on(event)
        elif isinstance(event, Ready):
            self._wait_ahead(event)
        elif isinstance(event, Accident):
            self._share(event)

    def _echo(self, action: Action) -> None:
        """At once, so that both ends agree on which of two crossing messages came first."""
        for line, border in self.borders.items():
            other, names = self._beyond[line], border.names
            if not {action.seat, action.target} <= names.keys() or action.seat in border.absent:
                continue
            target = meant_for(action, self.site, line)
            if target in border.absent or action.train in other.services:
                other._overhear(action._replace(seat=names[action.seat], target=names[target]))

    def _press_at_both_ends(self, action: Action) -> None:
        """A line block has two instruments, and a button on one is the neighbour's button to the other."""
        for line, block in self.site.line_blocks.items():
            button = action.thing.removesuffix(block.short)
            if line in self._beyond and action.thing == f"{button}{block.short}" and button in _BUTTONS:
                other, back = self._beyond[line], self._traffic.beyond[line][1]
                press = Action(back, "press", f"{button}{other.site.line_blocks[back].short}")
                if isinstance(pending := other._hooks.answer(press), PendingAction):
                    pending.effect()

    def _overhear(self, action: Action) -> None:
        line, dispatcher = self.site.line_of(action.seat), self.site.dispatcher
        unanswered = action.target == dispatcher and not self.site.on_open_line and self.faults.dead_line(line)
        if unanswered and action.verb != "substitute":  # so the call is put through by a substitute connection
            self._overhear(Action(line, "substitute", target=dispatcher))
        if not makes_sense(action, self):
            self._emit(Stray(self.now_ms, action, (dispatcher,)))
        elif isinstance(pending := self._hooks.answer(action), PendingAction):
            pending.effect()

    def _moved(self, event: Passed | Halted) -> None:
        train = self._traffic.trains[event.train]
        if isinstance(event, Halted):
            if event.track:
                self._traffic.drop_behind(train)
        elif (event.end, event.kind) == ("tail", self.orders.IN_AT):
            self._traffic.drop_behind(train)
        elif (event.end, event.kind) == ("front", "signal"):
            signal = self.site.signals[event.id]
            if signal.kind == "starter" and signal.line in ("", train.service.destination):
                self._traffic.show_ahead(train)

    def _pass_on(self, event: Changed) -> None:
        kind, name = kind_of(event.device), id_of(event.device)
        if kind == "brake":
            self._traffic.pass_on_call(self._traffic.trains[name])
        elif kind == "mode":
            self._share_fault(event.device)
        elif (kind, event.state) == ("train", "approaching") and self.site.on_open_line:
            # A place on the open line lies within the next station's line, so that one has the train from the start.
            self._traffic.show_ahead(self._traffic.trains[name])

    def _share_fault(self, name: str) -> None:
        """A train's tail is the same at every place, and so are the wires between two stations."""
        kind, target = kind_and_target(name)
        for line, other in self._beyond.items():
            if kind == "tail-missing":
                other.faults.match(name, faulty=self.faults.is_faulty(name))
            elif (
                kind in ("line-phone", "line-block")
                and target == line
                and self.site.on_open_line == other.site.on_open_line
            ):
                other.faults.match(mode(kind, self._traffic.beyond[line][1]), faulty=self.faults.is_faulty(name))

    def _wait_ahead(self, event: Ready) -> None:
        """A train that is ready to leave for the next place waits for that one too."""
        other, device = self._beyond.get(self.services[event.train].destination), f"train:{event.train}"
        can_leave = self.states[device] != "due" or self.site.on_open_line
        if other and can_leave and other.states.get(device) == "due":
            other._emit(event)

    def _share(self, accident: Accident) -> None:
        for other in self._beyond.values():
            if not other.wrecked:
                other._traffic.share(accident)
                other._share(accident)
