"""What the events tell of a post between two stations: the trains on their way, and the sections on each side."""

from fsm.actions import Action
from fsm.core.machine import id_of, kind_of
from fsm.degraded.tables import FAULTY, mode
from fsm.equipment.frame import IN_CHARGE, STAFFED, is_unstaffed
from fsm.events import Began, Changed, Event, Halted, Passed
from fsm.running.routes import Route
from scenarios.grading.facts import SEEN
from scenarios.grading.ledger import Ledger
from scenarios.grading.orders import Ordered, Way, way_of


class PostLedger(Ledger):
    """The ledger of a block post, with or without a frame that a station commands."""

    def set_up(self) -> None:
        self.coming: list[str] = []  # agreed or on their way, and not yet past a signal
        self.ahead: dict[str, str] = {}  # by line, the last train sent into it, until it is known to be out
        self._was_deaf = False  # after the last event
        self._relief_busy_ms = -1  # until when the relief dispatcher's last action lasts

    @property
    def in_charge(self) -> bool:
        """Whether a dispatcher has taken over from the keeper."""
        return self.states.get(IN_CHARGE) == "dispatcher"

    @property
    def has_no_contact(self) -> bool:
        return self.mode("no-contact", self.site.commanded_from) in FAULTY

    @property
    def is_deaf(self) -> bool:
        cut_off = bool(self.modes) and (self.has_no_contact or self.mode("box-phone", self.dispatcher) in FAULTY)
        return cut_off or is_unstaffed(self.states)

    @property
    def passing(self) -> list[str]:
        """The trains past a signal that has not been given back."""
        return [running.train for signal, running in self.running.items() if self.is_released(signal)]

    def agrees_trains(self, line: str) -> bool:
        return False  # the stations on each side agree them with each other

    def speaks_on(self, line: str) -> bool:
        return not self.is_deaf

    def is_cut_off(self, line: str) -> bool:
        return self.is_deaf

    def cuts_off(self, kind: str, target: str) -> bool:
        return kind in ("box-phone", "no-contact")

    def cannot_tell(self, seat: str, kind: str, now_ms: int) -> bool:
        return self.is_deaf

    def is_expected(self, train: str) -> bool:
        return train in self.coming or train in self.left

    def awaits_box(self, train: str) -> bool:
        return train in self.whole and self.mode("tail-missing", train) not in SEEN and train in self.passing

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

    called_on_at = next_at

    def ways_in(self, words: Action) -> list[Way]:
        route = self.route_of(words.train)
        return [way_of(self.site, route)] if route else []

    def implied_order(self, signal: str, train: str = "") -> Ordered | None:
        """Word of a train's departure is the order to prepare its route."""
        route = self.route_of(train := train or self.next_at(signal))
        return self._unspoken(train, route) if route else None

    def order_worked(self, signal: str) -> Ordered | None:
        """A spoken order changes nothing about which train comes next at a commanded frame."""
        return self.implied_order(signal) if self.site.frames else super().order_worked(signal)

    def beyond(self, signal: str, train: str) -> list[str]:
        """All of a commanded frame's routes cross its points, whichever line they come from."""
        if not self.site.frames:
            return super().beyond(signal, train)
        return sorted(self.left - self.arrived - {train}) if train else []

    def is_own(self, signal: str) -> bool:
        """A commanded frame's signals are the relief dispatcher's own, to the end of an action begun in charge."""
        return not self.site.frames or self.in_charge or self.now_ms <= self._relief_busy_ms

    def may_not_clear(self, name: str, modes: dict[str, str]) -> bool:
        return bool(self.site.frames) or super().may_not_clear(name, modes)  # nobody on the spot can command it

    def is_loose(self, points: str) -> bool:
        if not self.site.frames:
            return super().is_loose(points)
        return self.states.get(f"lever:{self.site.frames[0].bolts.get(points)}") == "normal"

    def has_a_train_near(self) -> bool:
        """At a commanded frame, a train for which the keeper has been given the signal."""
        if not self.site.frames:
            return bool(self.coming)
        given = [signal for signal in self.site.signals if self.is_released(signal)]
        unused = any(self.is_deaf or signal not in self.running for signal in given)
        return unused or bool(self.left - self.arrived) or (self.in_charge and bool(self.coming))

    def is_coming_by(self, train: str, line: str) -> bool:
        return self.line_in(train) == line and not (self.services[train].returns_as and train in self.left)

    def is_free(self, line: str) -> bool:
        """As far as the keeper has been told: of the last train, and of any that would come the other way."""
        opposing = any(self.services[t].origin == line and self.train_state(t) != "due" for t in self.coming)
        return line not in self.ahead and not opposing and self.states[f"section:{line}"] != "occupied"

    def take(self, event: Event) -> None:
        super().take(event)
        if self._was_deaf or (type(event) is Changed and self.is_deaf):
            self.deaf_ms, self._was_deaf = event.time_ms, self.is_deaf
        if type(event) is Began and event.action.seat == self.dispatcher and self.in_charge:
            self._relief_busy_ms = event.until_ms

    def _said(self, action: Action) -> None:
        super()._said(action)
        train = action.train
        if action.verb in ("accept", "expect"):
            self._is_coming(train)
        elif action.verb == "cancel" and train in self.coming:
            self.coming.remove(train)
        elif (action.verb, action.target) == ("clear-back", self.dispatcher) and self.ahead.get(action.seat) == train:
            del self.ahead[action.seat]

    def _is_coming(self, train: str) -> None:
        if train not in self.coming and train not in self.left and self.route_of(train):
            self.coming.append(train)

    def _changed(self, event: Changed) -> None:
        super()._changed(event)
        kind, name = kind_of(event.device), id_of(event.device)
        if (kind, event.state) == ("train", "approaching"):
            self._is_coming(name)
        elif event.device == STAFFED:
            self.hindered_ms[self.dispatcher] = event.time_ms
        elif (kind, event.state) == ("section", "free"):
            self.ahead.pop(name, None)
        elif name.startswith("no-contact ") and event.state == "ended":
            self.coming = []

    def _halted(self, event: Halted) -> None:
        """A train that ends on the trap siding stands there in full view."""
        super()._halted(event)
        if event.track:
            self.arrived.add(event.train)
            self._tail_seen(event.train)
            for signal, running in list(self.running.items()):
                if running.train == event.train and not running.complete:
                    self._completed(signal, running)

    def _ends_the_run(self, signal: str, tail: Passed) -> bool:
        route = self.route_of(tail.train)
        return bool(route and route.track and (route.ends_at(tail.kind, tail.id) or tail.kind == "line-out"))

    def _passed(self, event: Passed) -> None:
        super()._passed(event)
        if (route := self.route_of(train := event.train)) is None:
            return
        if (event.end, event.kind, event.id) == ("front", "signal", route.signal):
            self.coming = [other for other in self.coming if other != train]
            self.left.add(train)
            if route.track:
                self.ahead[route.track] = train
            back = self.ahead.get(route.neighbour)
            if back and self.services[back].returns_as == train:  # the PMD is off that line again
                del self.ahead[route.neighbour]
        elif event.end == "tail" and self._ends_the_run(route.signal, event):
            self.arrived.add(train)
