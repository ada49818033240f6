"""The station dispatcher's plan: which train has which track, and which order is to be given next."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.core.clock import SECOND
from fsm.core.phrase import Phrase
from fsm.events import Event, Halted, Passed, Ready
from fsm.hub.layout import Journey
from fsm.hub.messages import FOOTWAY_DEVICE
from fsm.railway import Railway
from fsm.timetable import Service
from scenarios.colleagues.colleague import Advice
from scenarios.colleagues.hub.notes import HubColleague
from scenarios.hub_trains import Passage, ends_here, passage, passages

_ORDER_AHEAD_MS = 100 * SECOND  # of a departure's time


class TrackPlanner(HubColleague):
    """No train is accepted until a track is kept for it, and no route is ordered until it can be run to its end."""

    def __init__(self, seat: str, railway: Railway) -> None:
        super().__init__(seat, railway)
        self.kept: dict[str, Passage] = {}
        self.places: dict[str, str] = {}  # where each train stands
        self.consented: dict[str, None] = {}
        self._headshunts: dict[str, str] = {}  # each with its engine
        self._offered: dict[str, str] = {}  # by line, until it is answered
        self._coming: dict[str, None] = {}  # in the order in which they set out, until they are ordered in
        self._engines: dict[str, None] = {}  # with shunting to do
        self._ready_ms: dict[str, int] = {}

    def hear(self, action: Action) -> None:
        verb, train, theirs = action.verb, action.train, action.seat in self.site.lines
        service = self.services.get(train)
        if service is None:
            return
        if (verb == "offer" and theirs) or verb == "expect":
            self._offered[service.origin] = train
        elif verb in ("assign", "no-room"):
            self._offered = {line: other for line, other in self._offered.items() if other != train}
            self._keep(service, action.thing)
            if (way := self.kept.get(train)) and self.places.get(train) == self.hub.depot:
                self._headshunts[way.headshunt] = train
        elif verb == "departed" and theirs:
            self._sets_out(train)
        elif verb == "consent":
            self.consented[train] = None
        elif verb == "order" and action.origin:
            self._coming.pop(train, None)
            self._keep(service, action.track.partition("/")[0])
        elif verb == "withdraw" and self.states[f"train:{train}"] in ("approaching", "waiting"):
            self._sets_out(train)
        elif verb == "shunt" and self.hub.stands[action.target].role == "headshunt":
            self._headshunts[action.target] = train

    def _keep(self, service: Service, track: str) -> None:
        if track in self.hub.stands and (way := passage(self.hub, service, track)):
            self.kept[service.number] = way

    def _sets_out(self, train: str) -> None:
        if (
            (train, "arrival") not in self.orders
            and train not in self.places
            and self.states[f"train:{train}"] in ("approaching", "waiting")
        ):
            self._coming[train] = None

    def _passed(self, event: Passed) -> bool:
        if (event.kind, event.end) == ("boundary", "tail"):
            self.kept.pop(event.train, None)
            self.places.pop(event.train, None)
            self.consented.pop(event.train, None)
        elif event.kind == "signal" and self.site.signals[event.id].kind == "distant":
            self._sets_out(event.train)
            return event.train in self._coming
        elif event.kind == "track-out":
            self.places.setdefault(event.train, event.id)
        return super()._passed(event)

    def _halted(self, event: Halted) -> bool:
        service, role = self.services[event.train], self.hub.stands[event.track].role if event.track else ""
        if event.track:
            self.places[event.train] = event.track
            if role != "headshunt":
                self._headshunts = {track: train for track, train in self._headshunts.items() if train != event.train}
            if service.depot and not service.destination and role:
                self.kept.pop(event.train, None)
            elif role != "headshunt":
                self._keep(service, event.track)
            if service.depot and not (role == "depot" if service.origin else role in ("", "engines")):
                self._engines[event.train] = None
            else:
                self._engines.pop(event.train, None)
        return super()._halted(event)

    def other(self, event: Event) -> bool:
        if type(event) is not Ready or self.states[f"train:{event.train}"] == "due":
            return False
        service = self.services[event.train]
        if service.depot and not service.origin and event.train not in self.places:
            self._engines[event.train], self.places[event.train] = None, self.hub.depot
        return True

    def is_dead(self, service: Service, tracks: frozenset[str]) -> bool:
        """Whether the train would find no power there."""
        if not (service.electric and self.faults) or self.states[f"pilot:{service.number}"] == "coupled":
            return False
        return any(
            self.knows("overhead", name) and not tracks.isdisjoint(dead) for name, dead in self.hub.overhead.items()
        )

    def pilot(self, train: str) -> Iterator[Advice]:
        if self.states[f"pilot:{train}"] == "none":
            yield self.act("haul", Phrase("Its way lies under the dead overhead line."), "dead-section", train=train)
        self.blocked = True
        self.await_(Phrase("A diesel pilot is on its way to train {train}.", train=train))

    def _free_way(self, service: Service) -> Passage | None:
        taken = {track for train, way in self.kept.items() if train != service.number for track in way.tracks}
        ways = passages(self.hub, service)[: 1 if ends_here(service) else None]
        if service.electric and self.faults:
            live = [w for w in ways if not any(self.is_dead(service, j.tracks) for j in (w.arrival, w.departure) if j)]
            ways = tuple(live) or ways
        if self.states.get(f"permit:{service.origin}", "stored") != "stored":  # nobody could warn the driver
            ways = tuple(way for way in ways if self.hub.stands[way.track].role != "engines")
        usable = (way for way in ways if service.origin or way.headshunt not in self._headshunts)
        return next((way for way in usable if taken.isdisjoint(way.tracks)), None)

    def name_tracks(self) -> Iterator[Advice]:
        why = Phrase("A train is accepted only once a track is kept for it.")
        for train in self._offered.values():
            if way := self.kept.get(train) or self._free_way(self.services[train]):
                yield self.act("assign", why, "no-room", train=train, thing=way.track)
            else:
                yield self.act("no-room", why, "no-room", train=train)
        for train in (*self._coming, *self._engines):
            service = self.services[train]
            if train not in self.kept and (train in self._coming or service.destination):
                if way := self._free_way(service):
                    yield self.act("assign", why, "no-room", train=train, thing=way.track)
                self.await_(Phrase("No track is free for train {train}.", train=train))

    def _is_free_for(self, train: str, journey: Journey) -> bool:
        for order in self.orders.values():
            if order.journey.clashes(journey):
                self.await_(Phrase("Train {train} must wait for the route of {other}.", train=train, other=order.train))
                return False
        if journey.over_footway and self.states[FOOTWAY_DEVICE] != "idle":
            self.await_(Phrase("An escort is crossing the tracks."))
            return False
        return True

    def give_orders(self) -> Iterator[Advice]:
        yield from self._arrivals()
        for train in self.consented:
            if (train, "departure") not in self.orders and (way := self.kept.get(train)) and way.departure:
                yield from self._departure(self.services[train], way, way.departure)
        for train in self._engines:
            service, place, way = self.services[train], self.places[train], self.kept.get(train)
            if (train, "shunt") in self.orders or (train, "arrival") in self.orders:
                continue
            if self.hub.stands[place].role == "headshunt":
                to = way.track if way and service.destination else self.hub.depot
            else:
                to = way.headshunt if way and self._headshunts.get(way.headshunt, train) == train else ""
            if (journey := self.hub.journeys.get(("shunt", place, to))) and self._is_free_for(train, journey):
                why = Phrase("Engines reach the depot and leave it by way of a headshunt.")
                yield self.act("shunt", why, "shunt-against-train", train=train, thing=place, target=to)

    def _arrivals(self) -> Iterator[Advice]:
        first = {self.services[train].origin: train for train in reversed(self._coming)}
        preferred = self.kept.get(first.get(self.site.priority, ""))
        in_turn = [*reversed(first.items())]
        for line, train in sorted(in_turn, key=lambda item: item[0] != self.site.priority):
            way = self.kept.get(train)
            if not (way and way.arrival):
                continue
            if self.is_dead(self.services[train], way.arrival.tracks):
                yield from self.pilot(train)
            elif way is not preferred and preferred and preferred.arrival and preferred.arrival.clashes(way.arrival):
                self.await_(Phrase("The train from {line} goes first.", line=self.site.priority))
            elif self._is_free_for(train, way.arrival):
                why = Phrase("Train {train} is on its way.", train=train)
                yield self.act("order", why, "delay", train=train, origin=line, track=way.arrival.label)

    def _departure(self, service: Service, way: Passage, journey: Journey) -> Iterator[Advice]:
        train, state = service.number, self.states[f"train:{service.number}"]
        arrival = self.orders.get((train, "arrival"))
        standing = state in ("standing", "started") and self.places.get(train) == way.track
        if not (standing or (arrival and not self.hub.reverses(service))):
            return
        if self.is_dead(service, journey.tracks | way.tracks):
            yield from self.pilot(train)
        elif (not service.stops or self.due(service.depart_ms - _ORDER_AHEAD_MS)) and self._is_free_for(train, journey):
            why = Phrase("The line dispatcher has consented, and its time is near.")
            yield self.act("order", why, "no-consent", train=train, destination=journey.line, track=journey.label)
