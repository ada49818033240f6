"""Route orders: the machine of each, and what has been said and done for it.

An order locks nothing, and the railway refuses nothing for the lack of one. It is what everybody on the boxes'
circuit has heard, so its changes are not events.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Generic, Protocol, TypeVar

from fsm.actions import Action
from fsm.block_sections import Booking
from fsm.core.guards import States
from fsm.core.machine import Board, table
from fsm.events import Done, Looked, Said, TailSeen
from fsm.listening import Handlers, on
from fsm.orders.progress import TrainProgress
from fsm.place_layout import PlaceLayout
from fsm.timetable import Service

ORDER = table(
    "route order",
    ("withdraw", "ordered", "withdrawn"),
    ("renew", "withdrawn", "ordered"),
    ("enter", "ordered|withdrawn", "entered"),
    ("overrun", "entered", "ordered"),
    ("clear_the_points", "ordered|withdrawn|entered", "through"),
    ("finish", "ordered|entered|through", "over"),
)
ANSWERS = ("read-back", "understood", "report")


class _Way(Protocol):
    @property
    def kind(self) -> str: ...


RouteT = TypeVar("RouteT", bound=_Way)


@dataclass(eq=False)
class Order(Generic[RouteT]):
    """One route for one train. An order for both ends of a place is two of these, with the same words."""

    words: Action
    route: RouteT
    heard_ms: int  # when it last made progress, or was spoken of
    state: str = "ordered"
    box: str = ""  # the seat that works its signal, where one does
    spoken: bool = True  # else a signal was given with no order, and stands for this train
    by_hand: bool = False  # the train is to pass its signals at stop
    misheard: bool = False  # it has been answered in other words
    given_ms: int | None = None  # since when its box has had the consent for it
    cleared_ms: int | None = None  # since when its signal has been clear
    steps: set[tuple[str, str]] = field(default_factory=set)  # seats, each with a verb that it has said or done
    passed: set[str] = field(default_factory=set)  # signals

    @property
    def train(self) -> str:
        return self.words.train

    @property
    def entered(self) -> bool:
        return self.state not in ("ordered", "withdrawn")

    @property
    def through(self) -> bool:
        """Whether the whole train has left the box's points behind."""
        return self.state in ("through", "over")

    @property
    def over(self) -> bool:
        """Whether the train has also stopped on its track, or gone on from there."""
        return self.state == "over"

    @property
    def given(self) -> bool:
        return self.given_ms is not None

    def has(self, seat: str, verb: str) -> bool:
        return (seat, verb) in self.steps

    def is_answered_by(self, seat: str) -> bool:
        return any((seat, verb) in self.steps for verb in ANSWERS)

    def forget(self, *verbs: str) -> None:
        self.steps = {step for step in self.steps if step[1] not in verbs}


class OrderBook(TrainProgress, Generic[RouteT]):
    """The orders that stand, oldest first. A subclass knows the routes that they name, and when each is spent."""

    def __init__(
        self,
        site: PlaceLayout,
        states: States,
        services: Mapping[str, Service],
        booking: Callable[[str], Booking | None],
    ) -> None:
        super().__init__(site)
        self.states, self.services, self._booking = states, services, booking
        self.commander = site.commanded_from or site.track_keeper  # who gives the orders
        self.orders: dict[tuple[str, str], Order[RouteT]] = {}  # by train and kind
        self._board = Board(self._moved)
        self.take = Handlers([self]).take

    def routes_named(self, words: Action) -> list[RouteT]:
        raise NotImplementedError

    def _meant_by(self, action: Action) -> Iterable[Order[RouteT]]:
        """The orders that a message which names no route is about."""
        return self.of(action.train)

    def of(self, train: str) -> list[Order[RouteT]]:
        return [order for order in self.orders.values() if order.train == train]

    def get(self, train: str, kind: str) -> Order[RouteT] | None:
        """The train's order of this kind, while it counts."""
        return self.orders.get((train, kind))

    def at_box(self, box: str) -> list[Order[RouteT]]:
        """The orders that this box has in hand."""
        raise NotImplementedError

    def coming(self, line: str) -> list[str]:
        """The trains that are yet to pass this line's home signal: those on their way, and then those accepted."""
        trains = [train for train in self.approaching if self.services[train].origin == line]
        for section in self.site.lines[line].sections:
            agreed = self._booking(section) if self.states[section] != "offered" else None
            if agreed and agreed.inbound and self.states.get(f"train:{agreed.train}") == "due":
                trains += [agreed.train] * (self.services[agreed.train].origin == line)
        return trains

    def _open(self, words: Action, route: RouteT, now_ms: int) -> Order[RouteT]:
        if old := self.orders.get(key := (words.train, route.kind)):
            self._close(old)
        self._board.add(f"{route.kind}:{words.train}", ORDER, "ordered")
        order = self.orders[key] = Order(words, route, now_ms)
        return order

    def _close(self, order: Order[RouteT]) -> None:
        self._board.remove(f"{order.route.kind}:{order.train}")
        del self.orders[order.train, order.route.kind]

    def _fire(self, order: Order[RouteT], trigger: str) -> None:
        self._board.fire_if_able(f"{order.route.kind}:{order.train}", trigger)

    def _moved(self, device: str, state: str, seat: str) -> None:
        kind, _, train = device.partition(":")
        self.orders[train, kind].state = state

    @on(Said, *ANSWERS, "authorise", "complete", "object", "section-free")
    def _answered(self, event: Said) -> None:
        action, orders = event.action, self.of(event.action.train)
        if action.verb in ("read-back", "report"):
            meant = [order for order in orders if order.spoken and order.words.route_words == action.route_words]
            for order in () if meant else orders:
                # An answer that names only the other end is late, not wrong.
                same_end = bool(action.origin) == bool(order.words.origin) or len(orders) > 1
                order.misheard |= same_end and not order.has(action.seat, "report")
        else:
            meant = list(self._meant_by(action))
        for order in meant:
            order.steps.add((action.seat, action.verb))
        for order in orders:
            order.heard_ms = event.time_ms

    @on(Looked)
    def _looked(self, event: Looked) -> None:
        for order in self.orders.values():
            order.steps.add((event.seat, "look"))

    @on(Done, "hand-signal", "move-onto")
    def _called(self, event: Done) -> None:
        for order in self.of(event.action.train):
            order.steps.add((event.action.seat, event.action.verb))

    @on(TailSeen)
    def _tail_seen(self, event: TailSeen) -> None:
        self._is_whole(event.train, event.seat)

    def _is_whole(self, train: str, seat: str) -> None:
        for order in self.of(train):
            if order.entered:
                order.steps.add((seat, "tail"))
