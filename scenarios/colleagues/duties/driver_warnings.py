"""Warning drivers of crossings that do not work, and stopping and restarting trains for such errands."""

from collections.abc import Iterator

from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.events import Changed, Done, Event
from fsm.timetable import Service
from scenarios.colleagues.colleague import Advice
from scenarios.colleagues.local import LocalColleague


class DriverWarnings:
    def __init__(self, me: LocalColleague) -> None:
        self._me = me
        self._warned: set[tuple[str, str]] = set()  # trains, each with a crossing
        self.stopped: list[str] = []  # by an emergency call

    def note(self, event: Event) -> None:
        if type(event) is Done and event.action.verb == "write" and event.action.thing:
            self._warned.add((event.action.train, event.action.thing))
        elif type(event) is Changed and event.device.startswith("brake:"):
            (self.stopped.append if event.state == "stopped" else self.stopped.remove)(id_of(event.device))

    def unwarned(self, train: str, line: str) -> list[str]:
        """The crossings on this line that the train has yet to be warned of."""
        faults = self._me.known_faults
        return (
            [n for n in faults.open_crossings(line) if (train, n) not in self._warned] if faults.modes and line else []
        )

    def at_a_stand(self, advice: Advice) -> Iterator[Advice]:
        """The advice if the train stands; else the call that stops it."""
        me, train = self._me, advice.action.train
        yield from me.possible(advice)
        if train not in self.stopped:
            yield me.act("stop", advice.why, advice.rule, train=train)
        me.look_again(3)

    def warn(self, service: Service, name: str, *, is_here: bool, cut_off: bool) -> Iterator[Advice]:
        """A train that no signal keeps from the crossing is stopped for its order."""
        me, train = self._me, service.number
        why = Phrase("Barriers {km} cannot be lowered. Train {train} must cross at a crawl.", km=name, train=train)
        if lights := name in me.site.light_crossings:
            why = Phrase("Crossing {name} will not warn the road. The driver must cross it at a crawl.", name=name)
        advice = me.act(
            "write", why, "driver-unwarned" if lights else "crossing-open", train=train, remark="Op", thing=name
        )
        on_its_way_in = bool(service.origin) and name in me.site.crossings_of(service.origin)
        if me.states[f"train:{train}"] == "due" and service.kind == "train" and cut_off:
            me.look_again(10)  # the radio will reach it once it is on its way
        elif on_its_way_in and not (me.site.is_inside(name, service.origin) or is_here or me.sighting(train)):
            yield from self.at_a_stand(advice)
        else:
            yield from me.possible(advice)

    def let_go(self, train: str) -> Advice:
        why = Phrase("The driver stopped at the emergency call, and waits for your word.")
        return self._me.act("dispatch", why, "delay", train=train)
