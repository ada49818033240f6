"""What a hub's forms offer first. It comes from what the seat has heard and sees, and may be wrong."""

from collections.abc import Iterable, Iterator
from functools import cache

from fsm.actions import Action
from fsm.core.clock import DAY, MINUTE, round_up
from fsm.degraded.tables import kind_and_target
from fsm.hub.layout import Journey
from fsm.place_layout import PlaceLayout
from fsm.timetable import Service
from tui.hub.notes import HubKnowledge, Order

_COMING = ("due", "approaching", "waiting")


def first(preferred: Iterable[str], options: Iterable[str]) -> list[str]:
    options = dict.fromkeys(options)
    return list(dict.fromkeys([*(option for option in preferred if option in options), *options]))


@cache
def things_worked(site: PlaceLayout, seat: str, verb: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(move.thing for move in site.apparatus.moves if (move.seat, move.verb) == (seat, verb)))


class Guesses:
    def __init__(self, knowledge: HubKnowledge, seat: str) -> None:
        self._knowledge, self._seat = knowledge, seat
        self._view, self._states, self._hub = knowledge.view_of(seat), knowledge.states, knowledge.hub
        self._site, self._services = knowledge.site, knowledge.services
        self._faults = knowledge.faults[seat]

    def _booked(self, *states: str, inbound: bool) -> list[str]:
        sections = (f"section:{line}" for line in self._hub.lines)
        bookings = (self._view.booking(name) for name in sections if self._states[name] in states)
        return [b.train for b in sorted(filter(None, bookings), key=lambda b: b.time_ms) if b.inbound == inbound]

    def _lacking(self, verb: str, trains: Iterable[str]) -> list[str]:
        return sorted(trains, key=lambda train: (train, verb) in self._knowledge.steps)

    def _orders_for(self, verb: str) -> list[Order]:
        """The oldest first, of those for which the seat has yet to say this."""
        seat, orders = self._seat, self._knowledge.live_orders(self._seat)
        if verb in ("tail", "complete", "train-in"):
            heard = [order for order in self._knowledge.orders.values() if seat in order.hearers]
            orders = [order for order in [*(o for o in reversed(heard) if o.over), *orders] if order.journey.box]
            orders = [o for o in orders if (o.journey.kind == "arrival" if verb == "tail" else o.by_hand)]
            orders = [
                order for order in orders if (order.train, verb) not in self._knowledge.steps or verb == "complete"
            ]
        if self._site.seats[seat].role == "signaller":
            orders = [order for order in orders if (order.journey.box == seat) != (verb == "understood")]
        spoken = ("authorise", "report")  # they are for the routes that no signal is cleared for at once
        return sorted(
            orders, key=lambda o: ((seat, verb) in o.said, verb in spoken and not (o.by_hand or o.journey.spoken))
        )

    def _unordered(self) -> Iterator[str]:
        knowledge = self._knowledge
        for train in knowledge.in_hand:
            on_its_way = self._states[f"train:{train}"] in _COMING[1:] and (train, "arrival") not in knowledge.orders
            if on_its_way or ((train, "consent") in knowledge.steps and (train, "departure") not in knowledge.orders):
                yield train

    def _likely_trains(self, verb: str) -> list[str]:
        knowledge, offered = self._knowledge, self._booked("offered", inbound=True)
        in_hand = [self._services[train] for train in knowledge.in_hand]
        match verb:
            case "accept" | "refuse" | "expect" | "assign" | "no-room":
                return self._lacking(verb, [*offered, *(s.number for s in in_hand if s.number not in knowledge.tracks)])
            case "offer":
                leaving = (s for s in in_hand if s.destination and (s.number, "consent") not in knowledge.steps)
                return [service.number for service in sorted(leaving, key=lambda service: service.depart_ms)]
            case "consent" | "departed" | "cancel" | "write" | "hand-permit":
                return [*self._lacking(verb, self._booked("accepted", "occupied", inbound=False)), *offered]
            case "clear-back":
                coming = self._booked("accepted", "occupied", inbound=True)
                return sorted(coming, key=lambda train: self._states[f"train:{train}"] in _COMING)
            case "confirm":
                return [said.train] if (said := knowledge.last_heard.get("clear-back")) else []
            case "order":
                return list(self._unordered())
            case "shunt":
                engines = [service.number for service in knowledge.next_trains(self._seat) if service.depot]
                sets = [
                    t for t in knowledge.standing if self._services[t].is_set and self._states[f"train:{t}"] != "gone"
                ]
                halfway = [train for train in sets if self._hub.stands[knowledge.standing[train]].role == "headshunt"]
                named = [train for train in sets if knowledge.tracks.get(train) != knowledge.standing[train]]
                return [*halfway, *named, *engines, *sets]
            case "examine":
                return [name for kind, name in map(kind_and_target, self._faults) if kind == "tail-missing"]
            case "dispatch" | "move-onto":
                kind = "departure" if verb == "dispatch" else "shunt"
                trains = (order.train for order in knowledge.live_orders(self._seat) if order.journey.kind == kind)
                return sorted(trains, key=lambda train: self._states[f"train:{train}"] not in ("standing", "shunting"))
        return [order.train for order in self._orders_for(verb)]

    def trains(self, verb: str) -> list[str]:
        known = (*self._knowledge.next_trains(self._seat), *self._knowledge.timetable(self._seat))
        return first(self._likely_trains(verb), (service.number for service in known))

    def journey(self, action: Action) -> Journey | None:
        """The one that a message about this train is likely to name."""
        orders = [] if action.verb == "order" else self._orders_for(action.verb)
        if order := next((o for o in orders if o.train == action.train and o.journey.box), None):
            return order.journey
        if (service := self._services.get(action.train)) is None:
            return None
        coming = self._states[f"train:{action.train}"] in _COMING
        ordered_in = (action.train, "arrival") in self._knowledge.orders and service.destination
        kind, line = ("arrival", service.origin) if coming and not ordered_in else ("departure", service.destination)
        track = self.track(service)
        return self._hub.journeys.get((kind, line, f"{track}/{service.via}")) or self._hub.journeys.get(
            (kind, line, track)
        )

    def track(self, service: Service) -> str:
        return self._knowledge.tracks.get(service.number) or service.track

    def time_ms(self, action: Action) -> int:
        now_ms, line = self._view.now_ms, action.target or action.origin
        booking = self._view.booking(f"section:{line}") if line in self._hub.lines else None
        entry = self._knowledge.register.get((action.train, False))
        if action.verb == "offer" and (service := self._services.get(action.train)):
            return max(service.depart_ms, round_up(now_ms + MINUTE, MINUTE)) % DAY
        if action.verb in ("accept", "expect") and booking and booking.train == action.train:
            return booking.time_ms % DAY
        if action.verb == "departed" and entry:
            now_ms = entry.times_ms.get("here", now_ms)
        return now_ms // MINUTE * MINUTE % DAY

    def wanted_lies(self) -> dict[str, str]:
        """Of the points that lie wrong for an order, the oldest order first."""
        wanted: dict[str, str] = {}
        for order in self._knowledge.live_orders(self._seat):
            for name, lie in (*order.journey.settings, *order.journey.pins):
                if self._states[f"points:{name}"] != lie:
                    wanted.setdefault(name, lie)
        return wanted

    def _of_note(self) -> Iterator[str]:
        yield from self.wanted_lies()
        yield from (kind_and_target(fault)[1] for fault in reversed(self._faults))
        for order in sorted(self._knowledge.live_orders(self._seat), key=lambda order: not order.by_hand):
            journey = order.journey
            yield from (*(part.name for part in journey.parts), *journey.signals, *journey.tied, *dict(journey.pins))
            yield from (*journey.guarded, *([self._hub.lines[journey.line].home] if journey.box else ()))

    def things(self, verb: str) -> list[str]:
        """What the seat can do this to. What could be done now, for an order or a fault, comes first."""
        apparatus, noted = self._site.apparatus, {name: rank for rank, name in reversed([*enumerate(self._of_note())])}

        def rank(name: str) -> tuple[bool, bool, bool, int]:
            targets = ("normal", "reverse") if verb in ("throw", "crank") else ("",)
            moves = (apparatus.move_for(self._seat, verb, name, target, self._states) for target in targets)
            move = next(filter(None, moves), None)
            held = name in noted and not (move and move.guard.holds(self._states))
            return move is None, name not in noted, held, noted.get(name, 0)

        return sorted(things_worked(self._site, self._seat, verb), key=rank)

    def faults(self, verb: str) -> list[str]:
        awaited = "repaired" if verb == "resume" else "noticed"
        return first((fault for fault, state in self._faults.items() if state == awaited), reversed(self._faults))

    def struck(self) -> list[str]:
        return [kind_and_target(fault)[1] for fault in reversed(self._faults)]
