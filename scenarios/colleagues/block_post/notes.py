"""A junction keeper's notes: each train, the signal in hand, and the answers that are owed."""

from dataclasses import dataclass

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import nearest
from fsm.core.machine import id_of, kind_of
from fsm.degraded.tables import kind_and_target
from fsm.equipment.frame import ROUTE_LOCK
from fsm.events import Changed, Done, Event, Halted, Looked, Notice, Overran, Passed, Said, TailSeen
from fsm.live_view import LiveView
from fsm.running.routes import Route
from fsm.running.timings import running_time_ms
from fsm.timetable import Service


@dataclass
class PassingTrain:
    """A train that is to pass the post, until it has been cleared back."""

    service: Service
    route: Route
    order: Action | None = None
    due_ms: int = 0  # by the time that was agreed for it
    reported: bool = False
    said_free: bool = False
    authorised: bool = False
    let_past: bool = False  # by a hand signal or order V
    papers: tuple[str, ...] = ()
    waiting: bool = False
    entered: bool = False
    past: bool = False
    whole: bool = False
    asked_after: bool = False

    @property
    def train(self) -> str:
        return self.service.number


@dataclass
class Release:
    """One release of a signal block."""

    signal: str
    since_ms: int
    rung: bool = False
    answered: bool = False
    announced: bool = False
    disputed: bool = False
    used: bool = False


class Notes:
    """What a keeper has seen and been told."""

    def __init__(self, view: LiveView) -> None:
        self._seat, self._view, self._site = view.seat, view, view.site
        self.passages: dict[str, PassingTrain] = {}  # in the order in which they became known
        self._entered: set[str] = set()
        self.release: Release | None = None
        self.read_back: Action | None = None  # that is owed
        self.looked_ms: int | None = None  # since the last train
        self.release_asked = self.bell_tested = self.hours_over = False
        self.left_ms: dict[str, int] = {}  # when the last train entered each line

    def passage(self, train: str) -> PassingTrain | None:
        service = self._view.services.get(train)
        if service and train not in self.passages and train not in self._entered:
            route = self._site.routes.get(("through", service.origin, service.destination))
            if route:
                self.passages[train] = PassingTrain(service, route)
        return self.passages.get(train)

    def note(self, event: Event) -> None:
        if isinstance(event, Said):
            (self._spoke if event.action.seat == self._seat else self._heard)(event.action)
        elif isinstance(event, Changed):
            self._changed(event)
        elif isinstance(event, Looked):
            self.looked_ms = event.time_ms
        elif isinstance(event, Notice) and event.kind in ("sign-off", "sign-on"):
            self.hours_over = event.kind == "sign-off"
        elif isinstance(event, Done) and (passage := self.passages.get(event.action.train)):
            action = event.action
            passage.papers += (action.verb,)
            passage.let_past |= action.verb == "hand-signal" or (
                action.verb == "write" and not action.thing and passage.authorised
            )
        elif isinstance(event, Passed | Halted | TailSeen | Overran) and (passage := self.passage(event.train)):
            self._seen(passage, event)

    def _seen(self, passage: PassingTrain, event: Passed | Halted | TailSeen | Overran) -> None:
        if isinstance(event, TailSeen):
            passage.whole = True
        elif isinstance(event, Halted):
            passage.waiting = not event.track
            passage.past = passage.whole = bool(event.track)
        elif isinstance(event, Passed) and (event.end, event.kind, event.id) == (
            "front",
            "signal",
            passage.route.signal,
        ):
            passage.entered, passage.waiting, self.looked_ms = True, False, None
            self._entered.add(passage.train)
            self.left_ms[passage.route.track] = event.time_ms
            if self.release and self.release.signal == event.id:
                self.release.used = True
        elif isinstance(event, Passed) and event.end == "tail":
            passage.past |= passage.route.ends_at(event.kind, event.id)

    def _heard(self, action: Action) -> None:
        verb = action.verb
        passage = (self.passage if verb in ("accept", "expect", "order") else self.passages.get)(action.train)
        if verb in ("accept", "expect") and passage and action.time_ms is not None:
            passage.due_ms = nearest(action.time_ms, self._view.now_ms) + running_time_ms(self._site, passage.service)
        if verb in ("refuse", "cancel") and passage and self._view.states[f"train:{passage.train}"] == "due":
            del self.passages[passage.train]
        elif verb == "query" and passage:
            passage.asked_after = True
        elif verb == "order" and passage:
            passage.order, passage.reported = action, False
            self.read_back = action._replace(seat=self._seat, verb="read-back")
        elif verb == "authorise" and passage:
            passage.authorised = True
        elif (verb, action.amount) == ("bell", settings.TELEPHONE_RINGS):
            self.bell_tested = False
        elif verb == "bell" and self.release:
            self.release.rung = True

    def _spoke(self, action: Action) -> None:
        self.read_back = None if action == self.read_back else self.read_back
        if passage := self.passages.get(action.train):
            ordered = passage.order is not None and passage.order.route_words == action.route_words
            passage.reported |= action.verb == "report" and ordered
            passage.said_free |= action.verb == "section-free"
            passage.asked_after &= action.verb != "passed"
        elif action.verb == "bell":
            self.release_asked |= action.amount == settings.RELEASE_RINGS
            self.bell_tested |= action.amount == settings.TELEPHONE_RINGS
            if release := self.release:
                release.answered |= action.amount == 1
                release.announced |= action.amount == 2
                release.disputed |= action.amount == settings.DISAGREE_RINGS

    def _changed(self, event: Changed) -> None:
        kind, name = kind_of(event.device), id_of(event.device)
        if kind == "block":
            self.release = Release(name, event.time_ms) if event.state == "white" else None
        elif (kind, event.state) == ("consent", "held"):
            for passage in self.passages.values():
                if passage.route.signal == name and not passage.entered:
                    passage.order, passage.reported, passage.authorised = None, False, False
        elif event.device == ROUTE_LOCK:
            self.release_asked = False
        elif kind == "mode" and event.state in ("repaired", "ended"):
            fault, target = kind_and_target(name)
            self.bell_tested &= fault != "box-phone"
            if (fault, event.state) == ("no-contact", "ended"):  # whatever was agreed before is void
                self.passages = {train: passage for train, passage in self.passages.items() if passage.entered}
            if fault == "tail-missing" and target in self.passages:
                self.passages[target].whole = True
