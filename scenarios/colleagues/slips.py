"""Colleagues who make the one mistake that the scenario gives them, and work properly otherwise."""

from collections.abc import Iterator

from fsm.core.clock import DAY, MINUTE, round_up
from fsm.events import Event, Said
from scenarios.colleagues.colleague import Advice, Colleague
from scenarios.fault_parser import Mistake


class Slipping(Colleague):
    """A sound colleague, made to commit one of the scenario's mistakes."""

    def __init__(self, colleague: Colleague, mistake: Mistake) -> None:
        super().__init__(colleague.view)
        self.sound = colleague
        self.train = mistake.train
        self.made = False

    def notice(self, event: Event) -> bool:
        return self.sound.notice(event)

    def advise(self) -> Advice | None:
        self.sound.advise()  # for its alarm
        self.alarm_ms, self.waiting_for = self.sound.alarm_ms, self.sound.waiting_for
        advice = next(self.duties(), None)
        self.alarm_ms = min(self.alarm_ms, self.sound.alarm_ms)
        return advice

    def duties(self) -> Iterator[Advice]:
        return self.sound.duties()

    def other_track(self, track: str) -> str:
        return next((other for other in self.site.running_tracks if other != track), track)


class Mishearing(Slipping):
    """Takes the first order for the train to be for another track, and goes by that until it is repeated."""

    def notice(self, event: Event) -> bool:
        if (
            isinstance(event, Said)
            and (event.action.verb, event.action.train) == ("order", self.train)
            and not self.made
        ):
            self.made = True
            event = event._replace(action=event.action._replace(track=self.other_track(event.action.track)))
        return super().notice(event)


class Misordering(Slipping):
    """Orders the wrong track, and does not think again until the box has answered."""

    unanswered = False

    def notice(self, event: Event) -> bool:
        if isinstance(event, Said) and event.action.train == self.train:
            if event.action.verb == "order":
                self.made, self.unanswered = True, not self.made
            elif event.action.verb in ("object", "report"):
                self.unanswered &= event.action.seat != self._box and event.action.verb != "object"
        return super().notice(event)

    @property
    def _box(self) -> str:
        service = self.services[self.train]
        return self.site.lines[service.origin or service.destination].box

    def duties(self) -> Iterator[Advice]:
        for advice in super().duties():
            action = advice.action
            if (action.verb, action.train) == ("order", self.train) and not self.made:
                yield advice._replace(action=action._replace(track=self.other_track(action.track)))
            elif (action.verb, action.train) != ("withdraw", self.train) or not self.unanswered:
                yield advice


class RashOffering(Slipping):
    """Offers its train while ours has the line, and sends it if it is accepted."""

    accepted = False

    def notice(self, event: Event) -> bool:
        if isinstance(event, Said) and event.action.train == self.train:
            if (event.action.seat, event.action.verb) == (self.seat, "offer"):
                self.made = True
            self.accepted = event.action.verb == "accept" and self._line_is_theirs()
        return super().notice(event)

    def _line_is_theirs(self) -> bool:
        bookings = map(self.view.booking, self.site.lines[self.seat].sections)
        return any(booking and not booking.inbound for booking in bookings)

    def duties(self) -> Iterator[Advice]:
        yield from super().duties()
        if self.states[f"train:{self.train}"] != "due":
            return
        if self.accepted:
            yield self.act("dispatch", train=self.train)
        elif (
            not self.made
            and self.states[self.site.lines[self.seat].sections[0]] == "occupied"
            and self._line_is_theirs()
        ):
            time_ms = round_up(self.now_ms + 2 * MINUTE, MINUTE) % DAY
            yield self.act("offer", train=self.train, target=self.site.dispatcher, time_ms=time_ms)


class Miscommanding(Slipping):
    """Commands the other route from the same signal, until the keeper disputes it."""

    def notice(self, event: Event) -> bool:
        self.made |= (
            isinstance(event, Said) and (event.action.verb, event.action.seat) == ("bell", self.seat) and self._erred
        )
        return super().notice(event)

    _erred = False

    def duties(self) -> Iterator[Advice]:
        frame, service = self.site.frames[0], self.services[self.train]
        right = frame.name_of(service.origin, service.destination)
        others = [name for name, route in frame.routes.items() if route.neighbour == service.origin and name != right]
        booking = self.view.booking(f"section:{service.origin}")
        for advice in super().duties():
            action = advice.action
            if (
                (action.verb, action.thing) == ("command", right)
                and not self.made
                and booking
                and booking.train == self.train
            ):
                self._erred, action = True, action._replace(thing=next(iter(others), right))
            yield advice._replace(action=action)


SLIPS: dict[str, type[Slipping]] = {
    "wrong-read-back": Mishearing,
    "wrong-track": Misordering,
    "offer-line-busy": RashOffering,
    "wrong-command": Miscommanding,
}
