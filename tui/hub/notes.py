"""What a hub's screens keep beside the railway's states: the orders given, the counters, and the register."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from fsm.actions import Action
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FAULTY, mode
from fsm.events import Changed, Done, Event, Halted, Notice, Passed, Renumbered, Said, TailSeen
from fsm.hub.layout import Journey
from fsm.timetable import Service
from fsm.view import PlaceState
from tui.knowledge import Knowledge, Notification

COUNTED = ("call-on", "force-release", "force", "free-stop", "hold-open")
_ORDERS_KEPT = 40  # a box still speaks of a train that has come in


@dataclass(eq=False)
class Order:
    train: str
    journey: Journey
    by_hand: bool
    hearers: tuple[str, ...]
    said: set[tuple[str, str]] = field(default_factory=set)  # seats, each with a verb
    begun: bool = False  # the train has passed one of its signals
    over: bool = False

    def __copy__(self) -> "Order":
        return replace(self, said=set(self.said))


class RegisterRow(NamedTuple):
    """A line of the electronic register: one train on one line."""

    train: str
    line: str
    inbound: bool
    times_ms: Mapping[str, int]  # expected, agreed, left, here and cleared
    track: str = ""
    refused: bool = False


class HubKnowledge(Knowledge):
    def __init__(self, place: PlaceState, notices: Iterable[Notice], tell: Callable[[Notification], None]) -> None:
        self.hub = place.site.as_hub
        self.events = 0
        self.orders: dict[tuple[str, str], Order] = {}  # by train and kind, the oldest first
        self.tracks: dict[str, str] = {}  # as named for each train, or else where it stands
        self.standing: dict[str, str] = {}  # the track on which each last stopped
        self.steps: set[tuple[str, str]] = set()  # trains, each with a verb that has been said or done for it
        self.in_hand: dict[str, None] = {}  # the trains that have been spoken of and have not gone
        self.register: dict[tuple[str, bool], RegisterRow] = {}
        self.counters: Counter[tuple[str, str]] = Counter()  # by seat and verb
        self.last_heard: dict[str, Action] = {}  # from a neighbour, by verb
        self._agreed: dict[str, RegisterRow] = {}  # by line
        self._register_works = True  # it stops taking entries whether or not anybody has noticed
        super().__init__(place, notices, tell)

    def live_orders(self, seat: str) -> list[Order]:
        return [order for order in self.orders.values() if not order.over and seat in order.hearers]

    def next_trains(self, seat: str) -> list[Service]:
        """Those in hand, and then the rest by their times."""
        return sorted(self.to_come(seat), key=lambda service: (service.number not in self.in_hand, service.arrive_ms))

    def lit(self, seat: str) -> Iterator[tuple[str, Action]]:
        """The seat's signals that show calling-on or allow shunting, each with what puts it out."""
        states = self.states
        for name in (name for name, signal in self.site.signals.items() if signal.seat == seat):
            if states.get(f"signal:{name}") == "calling_on":
                yield f"{name}*", Action(seat, "end-call", name)
            if (route := states.get(f"shunting:{name}", "none")) != "none":
                yield f"{route}▷", Action(seat, "end-shunt", route)

    def see(self, event: Event) -> None:
        self.events += 1
        if type(event) is Passed:
            self._passed(event)
            return
        super().see(event)
        if type(event) is Said:
            self._heard(event)
        elif type(event) is Renumbered:
            del self.standing[event.train]
            self.in_hand.pop(event.train, None)
        elif type(event) is TailSeen:
            self.steps.add((event.train, "tail"))
        elif type(event) is Halted and event.track:
            self.in_hand[event.train], self.standing[event.train] = None, event.track
            if self.hub.stands[event.track].role not in ("headshunt", "depot"):
                self.tracks[event.train] = event.track
            self._close(event.train, "arrival", "shunt")
            self._enter(event.train, "here", inbound=True, track=event.track)
        elif type(event) is Halted:
            text = Phrase("Train {train} stands at signal {signal}.", train=event.train, signal=event.signal)
            self._say(Phrase("Driver"), text, self.hub.panel)

    def _passed(self, event: Passed) -> None:
        for own in self._standing_orders(event.train) if event.kind == "signal" else ():
            own.begun |= event.id in own.journey.signals
        if (event.end, event.kind) == ("tail", "boundary"):
            self._close(event.train, "departure")
        elif event.kind == "track-out" and (order := self.orders.get((event.train, "arrival"))):
            if order.journey.track == event.id:
                self._close(event.train, "arrival")
                self._enter(event.train, "here", inbound=True, track=event.id)
        elif event.kind == "signal" and self.site.signals[event.id].kind == "starter":
            self._enter(event.train, "here", inbound=False, track=self.tracks.get(event.train, ""))
        elif event.kind == "signal":
            self.in_hand[event.train] = None

    def _standing_orders(self, train: str) -> list[Order]:
        return [order for order in self.orders.values() if order.train == train and not order.over]

    def _close(self, train: str, *kinds: str) -> None:
        for kind in kinds:
            if order := self.orders.get((train, kind)):
                order.over = True
        for key in [key for key, order in self.orders.items() if order.over][:-_ORDERS_KEPT]:
            del self.orders[key]

    def _heard(self, said: Said) -> None:
        action, train = said.action, said.action.train
        if train in self.services and self.states[f"train:{train}"] not in ("gone", "stabled"):
            self.in_hand[train] = None
        if action.seat in self.site.lines:
            self.last_heard[action.verb] = action
        else:
            self.steps.add((train, action.verb))
        if action.verb in ("order", "by-hand", "shunt"):
            self._ordered(said)
        elif action.verb == "withdraw":
            if unbegun := [order for order in self._standing_orders(train) if not order.begun]:
                del self.orders[train, unbegun[-1].journey.kind]
        elif action.verb == "assign":
            self.tracks[train] = action.thing
        elif action.seat in self.site.lines or action.target in self.site.lines:
            self._on_the_line(action)
        else:
            named = self.hub.journey_for(*action.route_words[1:]) if action.track else None
            for order in self.orders.values():
                if order.train == train and named in (None, order.journey):
                    order.said.add((action.seat, action.verb))

    def _ordered(self, said: Said) -> None:
        action = said.action
        journey = self.hub.journeys.get(("shunt", action.thing, action.target))
        if journey := journey or self.hub.journey_for(*action.route_words[1:]):
            before = self.orders.pop((action.train, journey.kind), None)
            by_hand = action.verb == "by-hand" or journey.unsignalled
            order = self.orders[action.train, journey.kind] = Order(action.train, journey, by_hand, said.hearers)
            order.begun = bool(before and before.begun and before.journey is journey and not before.over)
            if before and action.verb == "by-hand":
                order.said = {said for said in before.said if said[1] != "report"}
            if journey.kind == "arrival":
                self.tracks[action.train] = journey.track

    def _on_the_line(self, action: Action) -> None:
        theirs = action.seat in self.site.lines
        line = action.seat if theirs else action.target
        inbound = theirs == (action.verb in ("offer", "departed", "cancel"))
        if action.verb == "offer" and self._register_works:
            self.register.pop((action.train, inbound), None)
            self.register[action.train, inbound] = RegisterRow(
                action.train, line, inbound, {"expected": action.time_ms or 0}
            )
        elif not (entry := self.register.get((action.train, inbound))):
            return
        elif action.verb == "accept":
            self._agreed[line] = entry
            self._enter(action.train, "agreed", inbound=inbound)
        elif action.verb in ("refuse", "cancel") and self._register_works:
            self.register[action.train, inbound] = entry._replace(refused=True)
            self._agreed.pop(line, None)
        elif action.verb == "departed" and inbound and self._register_works:
            self.register[action.train, inbound] = entry._replace(
                times_ms={**entry.times_ms, "left": action.time_ms or 0}
            )

    def _enter(self, train: str, matter: str, *, inbound: bool, track: str = "") -> None:
        if self._register_works and (entry := self.register.get((train, inbound))) and matter not in entry.times_ms:
            times_ms = {**entry.times_ms, matter: self.place.now_ms}
            self.register[train, inbound] = entry._replace(times_ms=times_ms, track=track or entry.track)

    def _noticed(self, notice: Notice) -> None:
        if notice.kind != "escort":  # the footway's own machine tells of that
            super()._noticed(notice)
            self._learn_of(notice.train, [self.hub.panel])

    def _done(self, event: Done) -> None:
        super()._done(event)
        action = event.action
        if action.verb in COUNTED:
            self.counters[action.seat, action.verb] += 1

    def _changed(self, event: Changed) -> None:
        kind, _, name = event.device.partition(":")
        if event.device == mode("register"):
            self._register_works = event.state not in FAULTY
        if kind == "request":
            if event.state == "asked" and event.seat == name:
                self._say("", Phrase("The buzzer sounds: {name} asks for the direction.", name=name), self.hub.panel)
        elif kind in ("mode", "permit"):
            super()._changed(event)
        elif (kind, event.state) == ("footway", "asked"):
            self._say(Phrase("Escort"), Phrase("May I take a passenger across the tracks?"), self.hub.panel)
        elif kind == "alarm" and event.state.startswith("ringing"):
            text = Phrase("The bell of crossing {name} is ringing.", name=name)
            self._say("", text, self.site.light_crossings[name].seat)
        elif kind == "train" and event.state in ("gone", "stabled"):
            self.in_hand.pop(name, None)
        elif (kind, event.state) == ("section", "free") and (entry := self._agreed.pop(name, None)):
            self._enter(entry.train, "cleared", inbound=entry.inbound)

    def _word_of_help(self, fault: str) -> Phrase | None:
        return None  # no runner is sent: the cranks and the portable locks are at hand
