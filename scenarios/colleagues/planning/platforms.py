"""The station dispatcher's plan: which train has which track."""

from collections.abc import Iterator, Sequence

from fsm.core.clock import MINUTE
from fsm.core.phrase import Phrase
from fsm.events import Changed, Halted, Notice, Passed, Ready, Renumbered, Said
from fsm.listening import on
from fsm.timetable import Service
from scenarios.colleagues.colleague import Steps, Urgency, step
from scenarios.colleagues.duties.overhead_line import OverheadLine
from scenarios.colleagues.duties.route_panel.points import PanelDuty
from scenarios.colleagues.notes.closures import Closures
from scenarios.colleagues.planning.sets import PlatformPlan, SetPlanner
from scenarios.hub_trains import Passage, passage, passages, reached_from
from scenarios.timetable.tracks import can_leave_from, fit_tracks

_SET_MOVE_MS = 8 * MINUTE  # into a headshunt and out of it


class PlatformPlanner(PanelDuty):
    """No train is accepted until a track is kept for it."""

    def set_up(self) -> None:
        super().set_up()
        self.kept: dict[str, Passage] = {}
        self.places: dict[str, str] = {}  # where each train stands
        self.coming: dict[str, None] = {}  # in the order in which they set out, until they are ordered in
        self.set_out_ms: dict[str, int] = {}  # when each was first known to be on its way
        self.to_shunt: dict[str, None] = {}  # engines of the depot, sets, and trains on a track that leads them nowhere
        self._offered: dict[str, str] = {}  # by line, until it is answered
        self.closures, self._wires = self.uses(Closures), self.uses(OverheadLine)
        self.sets = SetPlanner(self.view, _SET_MOVE_MS)

    @property
    def platform_plan(self) -> PlatformPlan:
        standing = {train: track for train, track in self.places.items() if track != self.hub.depot}
        return self.sets.plan(standing, {train: way.track for train, way in self.kept.items()}, self.closures.tracks)

    @on(Said, "offer", "expect", "assign", "no-room", "refuse", "departed", "order", "by-hand", "withdraw")
    def _said(self, event: Said) -> None:
        action = event.action
        verb, train, theirs = action.verb, action.train, action.seat in self.site.lines
        service = self.services.get(train)
        if service is None:
            return
        if ((verb == "offer" and theirs) or verb == "expect") and self.states[f"train:{train}"] == "due":
            self._offered[service.origin] = train
        elif verb in ("assign", "no-room"):
            self._offered = {line: other for line, other in self._offered.items() if other != train}
            self._assign(service, action.thing)
        elif verb == "refuse" and self.states[f"train:{train}"] == "due":
            self.kept.pop(train, None)
        elif verb == "departed" and theirs:
            self._sets_out(train)
        elif verb in ("order", "by-hand") and action.origin == service.origin and self.is_outside(train):
            self.coming.pop(train, None)
            if way := self.usable(service, action.track.partition("/")[0]):
                self._keep(train, way)
        elif verb == "withdraw":
            self._sets_out(train)

    def is_outside(self, train: str) -> bool:
        return train not in self.places and self.states[f"train:{train}"] not in ("gone", "stabled")

    def _assign(self, service: Service, track: str) -> None:
        """A track that will not do is not kept, so a better one is named in time."""
        train = service.number
        if service.is_set and train in self.places:
            if not self._is_under_orders(train) and (way := self.way_for_set(service, track)):
                self.kept[train], self.to_shunt[train] = way, None
        elif train in self.to_shunt or (self.is_outside(train) and (train, "arrival") not in self.orders):
            self.kept.pop(train, None)
            if way := next((way for way in self._free_ways(service) if way.track == track), None):
                self.kept[train] = way

    def _is_under_orders(self, train: str) -> bool:
        return any(key[0] == train and not order.over for key, order in self.orders.items())

    def way_for_set(self, service: Service, track: str) -> Passage | None:
        """The way for a standing set to another track, if that is free."""
        train, stand = service.number, self.hub.stands.get(track)
        headshunt = self.hub.headshunt_between(self.places[train], track, service.length_m)
        if not (stand and headshunt and track != self.places[train]) or not self.taken(train).isdisjoint(stand.tracks):
            return None
        return Passage(track, None, None, headshunt, stand.tracks)

    def taken(self, besides: str) -> set[str]:
        """The tracks that are stood on, kept for another train, or closed."""
        kept = (way.tracks for other, way in self.kept.items() if other != besides)
        return self._stood_on(besides).union(*kept, *map(self.site.edges_of, self.closures.tracks))

    @on(Notice, "closure")
    @on(Changed, "mode")
    def _closed(self, event: Notice | Changed) -> None:
        """Whoever was only promised a track that is to be closed must be found another."""
        closed = set[str]().union(*map(self.site.edges_of, self.closures.tracks))
        for train, way in list(self.kept.items()):
            if not (closed.isdisjoint(way.tracks) or self._is_bound(train)):
                del self.kept[train]

    def _keep(self, train: str, way: Passage) -> None:
        """Whoever was only promised one of its tracks must be found another."""
        for other, theirs in list(self.kept.items()):
            promised = self.places.get(other) != theirs.track and (other, "arrival") not in self.orders
            if promised and not theirs.tracks.isdisjoint(way.tracks):
                del self.kept[other]
        self.kept[train] = way

    def usable(self, service: Service, track: str) -> Passage | None:
        """The way over this track, if the train fits it and no other stands there or is ordered in."""
        ways = passages(self.hub, service if service.track == track else service._replace(track=track, via=""))
        if not ways or ways[0].track != track:
            return None
        ordered = (way.tracks for train, way in self.kept.items() if train != service.number and self._is_bound(train))
        return ways[0] if self._stood_on(service.number).union(*ordered).isdisjoint(ways[0].tracks) else None

    def _is_bound(self, train: str) -> bool:
        return self.places.get(train) == self.kept[train].track or any(key[0] == train for key in self.orders)

    def _stood_on(self, besides: str) -> set[str]:
        stands = (self.hub.stands[place] for train, place in self.places.items() if train != besides)
        return {track for stand in stands if stand.role != "depot" for track in stand.tracks}

    def _sets_out(self, train: str) -> None:
        under_way = self.states[f"train:{train}"] in ("approaching", "waiting")
        if under_way and (train, "arrival") not in self.orders and train not in self.places:
            self.coming[train] = None
            self.set_out_ms.setdefault(train, self.now_ms)

    @on(Passed, "boundary tail", "signal", "track-out")
    def _passed(self, event: Passed) -> None:
        if event.kind == "boundary":
            self.kept.pop(event.train, None)
            self.places.pop(event.train, None)
        elif event.kind == "signal" and self.site.signals[event.id].kind == "distant":
            self._sets_out(event.train)
        elif event.kind == "track-out" and self.train_state(event.train) == "leaving":
            self.places.setdefault(event.train, event.id)

    @on(Halted)
    def _halted(self, event: Halted) -> None:
        train, service = event.train, self.services[event.train]
        if not event.track:
            self._sets_out(train)
            return
        role, self.places[train] = self.hub.stands[event.track].role, event.track
        self.coming.pop(train, None)
        if service.is_set:
            self._set_halted(service, event.track)
            return
        self.to_shunt.pop(train, None)
        way = None if role in ("headshunt", "depot") else self._way_on(service, event.track)
        if way:
            self._keep(train, way)
        elif role != "headshunt" or not service.destination:
            self.kept.pop(train, None)
        bound_for_depot = service.depot and not service.destination
        if (role != "depot" and bound_for_depot) or (service.destination and not way):
            self.to_shunt[train] = None
        elif role == "depot":
            del self.places[train]

    def _set_halted(self, service: Service, track: str) -> None:
        """In a headshunt it goes on to the track that is kept for it. Elsewhere it stays until the plan moves it."""
        train, kept = service.number, self.kept.get(service.number)
        if kept and train in self.to_shunt and kept.headshunt == track:
            return
        self.to_shunt.pop(train, None)
        self.kept.pop(train, None)
        if service.destination and can_leave_from(self.site, service, track) and (way := self._way_on(service, track)):
            self._keep(train, way)
        elif self.site.tracks[track] == "running":
            self._keep(train, Passage(track, None, None, "", self.hub.stands[track].tracks))

    def _way_on(self, service: Service, track: str) -> Passage | None:
        """However it got there."""
        way = passage(self.hub, service, track)
        return (
            way
            if way or not service.destination
            else passage(self.hub, service._replace(origin="", depot=False), track)
        )

    @on(Renumbered)
    def _renumbered(self, event: Renumbered) -> None:
        """The new train is reported standing next."""
        self.kept.pop(event.train, None)
        del self.places[event.train]

    @on(Ready)
    def _engine_ready(self, event: Ready) -> None:
        service = self.services[train := event.train]
        if service.depot and not service.origin and train not in self.places and self.train_state(train) != "due":
            self.to_shunt[train], self.places[train] = None, self.hub.depot

    def _free_ways(self, service: Service) -> Iterator[Passage]:
        train, place = service.number, self.places.get(service.number)
        others = [(other, way) for other, way in self.kept.items() if other != train]
        taken = self.taken(train)
        # An engine leaves the depot only with its headshunt kept for it, or two could meet head on.
        taken.update(way.headshunt for other, way in others if self.places.get(other) == self.hub.depot)
        for way in passages(self.hub, service):
            found = reached_from(self.hub, service, way, place) if place else way
            if found and taken.isdisjoint(found.tracks) and not (place and found.headshunt in taken):
                yield found

    def _best_way(self, service: Service) -> Passage | None:
        fit, planned = self.fit_tracks(service), self.platform_plan.tracks.get(service.number)
        ways = sorted((way for way in self._free_ways(service) if way.track in fit), key=lambda w: w.track != planned)
        if service.becomes:  # its set should be able to leave from where it arrives
            onward = fit_tracks(self.site, self.services[service.becomes])
            ways = [way for way in ways if way.track in onward or set(fit).isdisjoint(onward)]
        if self.states.get(f"permit:{service.origin}", "stored") != "stored":  # nobody could warn the driver
            ways = [way for way in ways if self.hub.stands[way.track].role != "engines"]
        live = (
            w for w in ways if not any(self._wires.is_dead(service, j.tracks) for j in (w.arrival, w.departure) if j)
        )
        return next(live, ways[0] if ways else None)

    def fit_tracks(self, service: Service) -> Sequence[str]:
        """With all of them closed, the emergency platforms."""
        fit = fit_tracks(self.site, service)
        if self.closures.tracks.issuperset(fit):
            uses = self.site.uses.items()
            return [t for t, use in uses if use.passengers == "emergency" and use.platform_m >= service.length_m]
        return fit

    @step(Urgency.LINE)
    def name_tracks(self) -> Steps:
        why = Phrase("A train is accepted only once a track is kept for it.")
        for train in self._offered.values():
            if way := self.kept.get(train) or self._best_way(self.services[train]):
                yield self.act("assign", why, "no-room", train=train, thing=way.track)
            else:
                yield self.act("no-room", why, "no-room", train=train)
        for train in (*self.coming, *(train for train in self.to_shunt if not self.services[train].is_set)):
            if train not in self.kept and ("shunt", self.places.get(train), self.goal(train)) not in self.hub.journeys:
                if way := self._best_way(self.services[train]):
                    yield self.act("assign", why, "no-room", train=train, thing=way.track)
                self.await_(Phrase("No track is free for train {train}.", train=train))

    @step(Urgency.TIDY)
    def move_sets(self) -> Steps:
        """Name the track that a set is to go to. The shunting orders follow from that."""
        for train, move in self.platform_plan.moves.items():
            service, place = self.services[train], self.places[train]
            if (train in self.to_shunt and train in self.kept) or self._is_under_orders(train):
                continue
            if not (self.due(move.from_ms) and (way := self.way_for_set(service, move.to))):
                continue
            in_use = (self.kept[other].headshunt for other in self.to_shunt if other in self.kept)
            if place != way.headshunt and (way.headshunt in in_use or way.headshunt in self.places.values()):
                continue
            northward = self.hub.stands[way.headshunt].low_km > self.site.km
            lines = [name for name, line in self.hub.lines.items() if line.rising == northward]
            if place == way.headshunt or self.sets.is_lull(_SET_MOVE_MS, lines, train) or self.due(move.by_ms):
                yield self.act("assign", move.why, "delay", train=train, thing=move.to)

    def goal(self, train: str) -> str:
        """Where its next shunting move should end."""
        place, way = self.places.get(train), self.kept.get(train)
        if place and self.hub.stands[place].role == "headshunt":
            return way.track if way else self.hub.depot * (not self.services[train].destination)
        return way.headshunt if way else ""
