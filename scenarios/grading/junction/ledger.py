"""What has really happened at a junction."""

from fsm.actions import Action
from fsm.core.machine import id_of, kind_of
from fsm.degraded.tables import FAULTY, KNOWN, mode
from fsm.equipment.frame import IN_CHARGE, STAFFED, is_unstaffed
from fsm.events import Changed, Event, Halted, Passed, Said
from fsm.place_layout import PlaceLayout
from fsm.running.routes import Route
from fsm.timetable import Service
from scenarios.grading.ledger import Ledger


class JunctionLedger(Ledger):
    def __init__(self, site: PlaceLayout, timetable: tuple[Service, ...]) -> None:
        super().__init__(site, timetable)
        self.keeper = site.dispatcher
        self.coming: list[str] = []  # agreed or on their way, and not yet past a signal
        self.passing: dict[str, str] = {}  # the last train past each signal, until the signal is given back
        self.ahead: dict[str, str] = {}  # by line, the last train sent into it, until it is known to be out
        self.spoken: dict[str, Action] = {}  # the orders given by telephone, by train
        self.deaf_ms = 0  # when the keeper last could hear nothing

    @property
    def in_charge(self) -> bool:
        return self.states.get(IN_CHARGE) == "dispatcher"

    @property
    def has_no_contact(self) -> bool:
        return self.mode("no-contact", self.site.commanded_from) in FAULTY

    @property
    def is_deaf(self) -> bool:
        return self.has_no_contact or self.mode("box-phone", self.keeper) in FAULTY or is_unstaffed(self.states)

    def agrees_trains(self, line: str) -> bool:
        return False  # the stations on each side agree them with each other

    def speaks_on(self, line: str) -> bool:
        return not self.is_deaf

    def is_cut_off(self, line: str) -> bool:
        return self.is_deaf

    def is_expected(self, train: str) -> bool:
        return train in self.coming or train in self.left

    def awaits_box(self, train: str) -> bool:
        in_doubt = self.mode("tail-missing", train) in ("noticed", *KNOWN)
        return train in self.whole and not in_doubt and train in self.passing.values()

    def runs_on_permit(self, train: str, line: str) -> bool:
        """Only a train that the relief dispatcher lets go, on a call given since contact was lost."""
        route, contact = self.route_of(train), mode("no-contact", self.site.commanded_from)
        if not route or self.modes.get(contact) != "worked_under" or line in self.site.branches:
            return False
        aspect = self.states[signal := f"signal:{route.signal}"]
        called_before = aspect == "calling_on" and self.since_ms.get(signal, 0) < self.since_ms[contact]
        return not (aspect == "clear" or route.signal in self.authorised or called_before)

    def route_of(self, train: str) -> Route | None:
        service = self.services.get(train)
        return self.site.routes.get(("through", service.origin, service.destination)) if service else None

    def next_at(self, signal: str) -> str:
        """The train that this signal would let pass."""
        trains = [t for t in self.coming if (route := self.route_of(t)) and route.signal == signal]
        return min(
            trains,
            key=lambda train: ("waiting", "approaching", self.train_state(train)).index(self.train_state(train)),
            default="",
        )

    def next_for(self, route: Route) -> str:
        return self.next_at(route.signal)

    def has_a_train_near(self) -> bool:
        return bool(self.coming)

    def is_coming_by(self, train: str, line: str) -> bool:
        return self.line_in(train) == line and not (self.services[train].returns_as and train in self.left)

    def is_free(self, line: str) -> bool:
        """As far as the keeper has been told: of the last train, and of any that would come the other way."""
        opposing = any(self.services[t].origin == line and self.train_state(t) != "due" for t in self.coming)
        return line not in self.ahead and not opposing and self.states[f"section:{line}"] != "occupied"

    def take(self, event: Event) -> None:
        was_deaf = self.is_deaf
        super().take(event)
        if was_deaf or self.is_deaf:
            self.deaf_ms = event.time_ms
        if isinstance(event, Said):
            self._heard(event.action)
        elif isinstance(event, Changed):
            self._follow(event)
        elif isinstance(event, Halted) and event.track:
            self.whole.add(event.train)
            self.arrived.add(event.train)
        elif isinstance(event, Passed) and (route := self.route_of(event.train)):
            self._went_by(event, route)

    def _heard(self, action: Action) -> None:
        train = action.train
        if action.verb in ("accept", "expect"):
            self._is_coming(train)
        elif action.verb == "cancel" and train in self.coming:
            self.coming.remove(train)
        elif (action.verb, action.target) == ("clear-back", self.keeper) and self.ahead.get(action.seat) == train:
            del self.ahead[action.seat]
        elif action.verb in ("clear-back", "passed") and action.seat == self.keeper and train in self.arrived:
            self.whole.add(train)  # its tail is not asked about twice
        elif action.verb == "order":
            self.spoken[train] = action

    def _is_coming(self, train: str) -> None:
        if train not in self.coming and train not in self.left and self.route_of(train):
            self.coming.append(train)

    def _follow(self, event: Changed) -> None:
        kind, name = kind_of(event.device), id_of(event.device)
        if (kind, event.state) == ("train", "approaching"):
            self._is_coming(name)
        elif event.device == STAFFED:
            self.hindered_ms[self.keeper] = event.time_ms
        elif (kind, event.state) == ("section", "free"):
            self.ahead.pop(name, None)
        elif (kind, event.state) == ("consent", "held"):
            self.passing.pop(name, None)
            self.authorised.pop(name, None)
        elif name.startswith("no-contact ") and event.state == "ended":
            self.coming = []

    def _went_by(self, event: Passed, route: Route) -> None:
        train = event.train
        if (event.end, event.kind, event.id) == ("front", "signal", route.signal):
            self.coming = [other for other in self.coming if other != train]
            self.left.add(train)
            if self.states[f"consent:{event.id}"] != "held":
                self.passing[event.id] = train
            if route.track:
                self.ahead[route.track] = train
            back = self.ahead.get(route.neighbour)
            if back and self.services[back].returns_as == train:  # the PMD is off that line again
                del self.ahead[route.neighbour]
        elif event.end == "tail" and (route.ends_at(event.kind, event.id) or event.kind == "line-out") and route.track:
            self.arrived.add(train)
