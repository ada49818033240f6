"""An order, the way that it names, and the train's run along it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fsm.actions import Action
from fsm.equipment.parts import Lie
from fsm.hub.layout import Journey
from fsm.place_layout import PlaceLayout
from fsm.running.routes import Route


class Way(NamedTuple):
    """What a route and a route panel's journey share."""

    plan: Route | Journey
    kind: str  # arrival, departure, through or shunt
    line: str
    box: str
    signals: tuple[str, ...]
    tracks: frozenset[str]  # those that must be free of standing trains
    points: Lie  # all that must lie right
    held: Lie  # those that need a portable lock if they have failed
    answers: dict[str, str]  # each box that must answer the order, with its verb
    crossings: tuple[str, ...]

    @property
    def signal(self) -> str:
        return self.signals[0]

    @property
    def track(self) -> str:
        return self.plan.track

    @property
    def journey(self) -> Journey:
        assert isinstance(self.plan, Journey)
        return self.plan


def way_of(site: PlaceLayout, plan: Route | Journey) -> Way:
    if isinstance(plan, Journey):
        answers = {plan.box: "report" if plan.spoken else "read-back"} | dict.fromkeys(plan.far_boxes, "understood")
        tracks = plan.tracks if plan.kind == "arrival" else frozenset()
        points = plan.settings + plan.pins
        barriers = tuple(name for name, each in site.crossings.items() if each.line == plan.line and plan.box)
        return Way(plan, plan.kind, plan.line, plan.box, plan.signals, tracks, points, plan.settings, answers, barriers)
    answers = dict.fromkeys(site.reporters(plan), "report")
    tracks = site.edges_of(plan.track) if plan.kind == "arrival" else frozenset()
    points = plan.points + plan.flank if plan.kind == "through" else plan.points
    return Way(
        plan,
        plan.kind,
        plan.neighbour,
        site.box_of(plan),
        (plan.signal,),
        tracks,
        points,
        plan.points,
        answers,
        plan.crossings,
    )


@dataclass(eq=False)
class Ordered:
    """A way that has been ordered and not yet given up."""

    train: str
    way: Way
    words: Action
    time_ms: int
    by_hand: bool = False  # it was ordered for calling-on, so no locking proves it
    steps: set[tuple[str, str]] = field(default_factory=set)  # the seats' looks and answers, each with its verb
    withdrawn: bool = False
    authorised: bool = False
    passed: set[str] = field(default_factory=set)  # of a journey's signals
    complete: bool = False  # the whole train has run the journey

    @property
    def route(self) -> Route:
        assert isinstance(self.way.plan, Route)
        return self.way.plan

    @property
    def journey(self) -> Journey:
        return self.way.journey

    def has(self, seat: str, verb: str) -> bool:
        return (seat, verb) in self.steps

    def unanswered(self) -> list[str]:
        """The boxes whose word the dispatcher still needs."""
        owed = self.way.answers | {self.way.box: "report"} if self.by_hand else self.way.answers
        return [seat for seat, verb in owed.items() if not self.has(seat, verb)]


@dataclass
class Running:
    """A train that has passed a home signal or a starter, until that signal's block is returned."""

    train: str
    line: str
    past_signal: bool = False
    complete: bool = False
    tail_seen: bool = False
    returned_by: str = ""  # whoever returned the block before the train was complete
    order: Ordered | None = None  # kept where no consent shows how the train was let go
