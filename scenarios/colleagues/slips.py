"""The mistakes that a scenario can give a colleague, who works properly otherwise."""

from typing import Any

from fsm.actions import Action
from fsm.core.clock import DAY, MINUTE, round_up
from fsm.events import Changed, Event, Said
from fsm.listening import on, subjects
from fsm.orders.book import OrderBook
from scenarios.colleagues.colleague import Duty, Steps


def _for_another_track(words: Action, book: OrderBook[Any]) -> Action:
    """One that a route leads to, if there is any."""
    others = (words._replace(track=track) for track in book.site.running_tracks if track != words.track)
    return min(others, key=lambda other: not book.routes_named(other), default=words)


class Mishearing:
    """Fills a box's own order book. The first order for each of these trains goes in as for another track."""

    def __init__(self, book: OrderBook[Any], trains: set[str]) -> None:
        self._book, self._trains = book, trains

    def take(self, event: Event) -> None:
        if isinstance(event, Said) and event.action.verb == "order" and event.action.train in self._trains:
            self._trains.remove(event.action.train)
            event = event._replace(action=_for_another_track(event.action, self._book))
        self._book.take(event)


class _Slip(Duty):
    KIND = ""

    def set_up(self) -> None:
        self.to_make = {mistake.train for mistake in self.me.mistakes if mistake.kind == self.KIND}
        self.made: set[str] = set()  # and not yet put right


class Misordering(_Slip):
    """Orders the wrong track, and does not think again until the box has answered."""

    KIND = "wrong-track"

    @on(Said, "order", "object", "report", "read-back")
    def _said(self, event: Said) -> None:
        seat, verb, train = event.action.seat, event.action.verb, event.action.train
        if verb == "order" and train in self.to_make:
            self.to_make.remove(train)
            self.made.add(train)
        elif train in self.made:
            service, last_word = self.services[train], "read-back" if self.site.has("route-panel") else "report"
            box = self.site.lines[service.origin or service.destination].box
            self.made -= {train} if verb in ("order", "object") or (seat, verb) == (box, last_word) else set()

    def spoil(self, steps: Steps) -> Steps:
        for advice in steps:
            action = advice.action
            if action.verb == "order" and action.train in self.to_make:
                yield advice._replace(action=_for_another_track(action, self.view.orders))
            elif action.verb != "withdraw" or action.train not in self.made:
                yield advice


class RashOffering(_Slip):
    """Offers its train while ours has the line, and sends it if it is accepted."""

    KIND = "offer-line-busy"
    WAKES_FOR = subjects(Changed, "section occupied")

    @on(Said)
    def _said(self, event: Said) -> None:
        action = event.action
        if (action.seat, action.verb) == (self.seat, "offer"):
            self.to_make.discard(action.train)
        accepted = action.verb == "accept" and any(mistake.train == action.train for mistake in self.me.mistakes)
        (self.made.add if accepted and self._line_is_theirs() else self.made.discard)(action.train)

    def _line_is_theirs(self) -> bool:
        bookings = map(self.view.booking, self.site.lines[self.seat].sections)
        return any(booking and not booking.inbound for booking in bookings)

    def spoil(self, steps: Steps) -> Steps:
        yield from steps
        in_use = self.states[self.site.lines[self.seat].sections[0]] == "occupied" and self._line_is_theirs()
        for train in (train for train in sorted(self.made | self.to_make) if self.train_state(train) == "due"):
            if train in self.made:
                yield self.act("dispatch", train=train)
            elif in_use:
                time_ms = round_up(self.now_ms + 2 * MINUTE, MINUTE) % DAY
                yield self.act("offer", train=train, target=self.site.dispatcher, time_ms=time_ms)


class Miscommanding(_Slip):
    """Commands the other route from the same signal, until it has rung for it."""

    KIND = "wrong-command"

    @on(Said, "bell")
    def _rung(self, event: Said) -> None:
        if event.action.seat == self.seat:
            self.to_make -= self.made

    def spoil(self, steps: Steps) -> Steps:
        routes = self.site.frames[0].routes
        for advice in steps:
            action, booking = advice.action, self.view.booking(f"section:{self.seat}")
            if action.verb == "command" and booking and booking.train in self.to_make:
                others = (name for name, route in routes.items() if route.neighbour == self.seat)
                if routes[action.thing].neighbour == self.seat:
                    self.made.add(booking.train)
                    action = action._replace(thing=next((n for n in others if n != action.thing), action.thing))
            yield advice._replace(action=action)


SLIPS: dict[str, type[Duty]] = {slip.KIND: slip for slip in (Misordering, RashOffering, Miscommanding)}
