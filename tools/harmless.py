"""The kinds of action that a model run can do without, and how each is told from the run's events."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from fsm.actions import VERBS, Action
from fsm.core.clock import DAY, MINUTE, SECOND
from fsm.events import Abandoned, Began, Changed, Event, Passed, Said
from scenarios import Scenario

_ASKING = ("remind", "request-shunt")


class Step(NamedTuple):
    """One action of a model run, with the rule that the colleague had in mind."""

    action: Action
    time_ms: int
    rule: str
    events: list[Event]
    scenario: Scenario

    def between(self, from_ms: int, to_ms: int) -> list[Event]:
        return [event for event in self.events if from_ms <= event.time_ms - self.time_ms <= to_ms]

    def concerns_its_box(self, event: Event, verb: str) -> bool:
        """Whether the event is this message, about the end of the station where the action was done."""
        if not isinstance(event, Said) or event.action.verb != verb:
            return False
        site, said = self.scenario.station.site, event.action
        lines = [site.signals[said.thing].line] if said.thing else [said.origin, said.destination]
        return any(self.action.seat in (site.dispatcher, site.lines[line].box) for line in lines if line)


def _permit_not_needed(step: Step) -> bool:
    if step.action.verb != "hand-permit":
        return False
    line = next(service.destination for service in step.scenario.timetable if service.number == step.action.train)
    later = (e.state for e in step.between(0, DAY) if isinstance(e, Changed) and e.device == f"permit:{line}")
    return "coming" not in later


def _came_to_nothing(step: Step) -> bool:
    until_ms = next(e.until_ms for e in step.between(0, 0) if isinstance(e, Began) and e.action == step.action)
    return any(isinstance(e, Abandoned) and e.action == step.action for e in step.between(0, until_ms - step.time_ms))


def _signal_then_failed(step: Step) -> bool:
    keys = step.action.verb in ("take", "insert", "release", "pull")
    return keys and any(step.concerns_its_box(event, "authorise") for event in step.between(0, 5 * MINUTE))


def _between_two_trains(step: Step) -> bool:
    def does(verb: str, within_ms: int, thing: str = "") -> bool:
        later = (event.action for event in step.between(0, within_ms) if isinstance(event, Began))
        return any((a.seat, a.verb) == (step.action.seat, verb) and thing in ("", a.thing) for a in later)

    if step.action.verb == "inspect":
        return does("lower", 20 * MINUTE)
    opens_road = step.action.verb in ("take", "insert", "raise") and does("raise", 20 * SECOND)
    redone_by = {"take": "insert", "replace": "pull"}.get(step.action.verb, "") if step.rule == "not-restored" else ""
    return does("lower", 10 * MINUTE) if opens_road else does(redone_by, 10 * MINUTE, step.action.thing)


def _distant_already_passed(step: Step) -> bool:
    signal = step.scenario.station.site.signals.get(step.action.thing)
    passing = (e for e in step.between(-10 * MINUTE, 30 * SECOND) if isinstance(e, Passed) and e.kind == "signal")
    is_distant = step.action.verb == "pull" and signal is not None and signal.kind == "distant"
    return is_distant and any(event.id == step.action.thing for event in passing)


def _driver_was_warned(step: Step) -> bool:
    orders = (e.action for e in step.between(-20 * MINUTE, 0) if isinstance(e, Began) and e.action.verb == "write")
    return step.action.verb == "lower" and any(order.thing == step.action.thing for order in orders)


def _scripted_mistake(step: Step) -> bool:
    """From the mistaken words until they have been put right."""
    trains = {mistake.train for mistake in step.scenario.planned_mistakes}
    said = (e.action for e in step.between(-MINUTE, 2 * MINUTE) if isinstance(e, Said) and e.action.train in trains)
    verbs = [action.verb for action in said]
    talk = VERBS[step.action.verb].group in ("box", "line") or step.action.verb == "look"
    return talk and (verbs.count("order") > 1 or "refuse" in verbs)


def _undone_by_a_fault(step: Step) -> bool:
    siding = step.scenario.station.site.siding
    if siding is None or step.action.seat != siding.guard:
        return False
    later = step.between(0, 10 * MINUTE)
    found = [e.time_ms for e in later if isinstance(e, Changed) and (e.state, e.seat) == ("noticed", siding.guard)]
    thrown = (e for e in later if isinstance(e, Began) and (e.action.verb, e.action.target) == ("throw", "reverse"))
    return any(e.action.thing == siding.entry and e.time_ms > found[0] for e in thrown) if found else False


def _needs_no_acceptance(step: Step) -> bool:
    since = (e.action for e in step.between(0, 10 * MINUTE) if isinstance(e, Said))
    return step.action.verb == "assign" and not any(
        (a.verb, a.train, a.seat) == ("accept", step.action.train, step.scenario.station.site.dispatcher) for a in since
    )


def _undone_again(verb: str, opposite: str, step: Step) -> bool:
    later = (event.action for event in step.between(0, 30 * MINUTE) if isinstance(event, Began))
    return step.action.verb == verb and step.action._replace(verb=opposite) in later


def _waits_in_the_headshunt(step: Step) -> bool:
    earlier = (event.action for event in step.between(-5 * MINUTE, 0) if isinstance(event, Began))
    order = next((action for action in reversed([*earlier]) if action.verb == "shunt"), None)
    return order is not None and order.target in step.scenario.station.site.stabling.sidings


class Kind(NamedTuple):
    name: str
    reason: str
    fits: Callable[[Step], bool]


KINDS = (
    Kind("Asking", "A reminder or a request; the other seat may act unasked", lambda s: s.action.verb in _ASKING),
    Kind("A try that met a fault", "It changed nothing, and the fault is announced all the same", _came_to_nothing),
    Kind("Key work for a signal that then failed", "The train is let past by hand", _signal_then_failed),
    Kind(
        "Opening the road, or putting something to rest, between two trains",
        "The next route undoes it within minutes",
        _between_two_trains,
    ),
    Kind(
        "Sending the permit that the other end never needs",
        "Its holder may send trains, and contact returns first",
        _permit_not_needed,
    ),
    Kind("A distant that the train has passed", "No driver sees it", _distant_already_passed),
    Kind("Barriers for a warned train", "Its driver crosses at a crawl", _driver_was_warned),
    Kind(
        "Locking a siding just before a fault is found", "The fault makes the guard unlock it again", _undone_by_a_fault
    ),
    Kind("Naming a track for a train that nobody has to accept", "The order names it too", _needs_no_acceptance),
    Kind(
        "Sealing hand cranks between two faults",
        "They are issued again",
        partial(_undone_again, "seal-cranks", "issue-cranks"),
    ),
    Kind(
        "Taking a pin out between two routes that need it",
        "No train needs the points meanwhile",
        partial(_undone_again, "unpin", "pin"),
    ),
    Kind("A set's move from the headshunt into a siding", "It can wait in the headshunt", _waits_in_the_headshunt),
    Kind("A scripted mistake, and the talk about it", "The right words follow either way", _scripted_mistake),
)


def harmless_kind(step: Step) -> str:
    return next((kind.name for kind in KINDS if kind.fits(step)), "")
