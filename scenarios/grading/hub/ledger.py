"""What the events tell at a hub: the orders and how far each has got, and what has been agreed for each train."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from fsm.actions import Action
from fsm.degraded.tables import KNOWN
from fsm.events import Began, Changed, Done, Event, Halted, Looked, Passed, Renumbered, Said, TailSeen, Trusted
from fsm.hub.layout import Journey
from fsm.place_layout import PlaceLayout
from fsm.timetable import Service
from scenarios.grading.facts import Facts
from scenarios.grading.monitor import Docket, Rules


@dataclass(eq=False)
class Ordered:
    train: str
    journey: Journey
    since_ms: int
    by_hand: bool
    answers: set[tuple[str, str]] = field(default_factory=set)  # seats and verbs
    passed: set[str] = field(default_factory=set)
    through: bool = False
    authorised: bool = False


class HubLedger(Facts):
    def __init__(self, site: PlaceLayout, timetable: tuple[Service, ...]) -> None:
        super().__init__(site, timetable)
        self.hub = site.as_hub
        self.states["footway:"] = "idle"
        self.orders: dict[tuple[str, str], Ordered] = {}  # by train and kind, until the train has run them
        self.last_run: dict[str, Ordered] = {}  # by line
        self.offered: dict[str, str] = {}  # each line's last train
        self._offered_to_us: dict[str, bool] = {}  # and whether the neighbour offered it
        self.tracks: dict[str, str] = {}  # as named for each train; empty if there was no room
        self.consented: set[str] = set()
        self.places: dict[str, str] = {}
        self.tails_seen: set[str] = set()
        self.trusted: dict[str, str] = {}  # signals, each with the train that counts on it
        self.looked_ms = dict.fromkeys(site.seats, -1)
        self.seen: dict[str, tuple[tuple[str, str], ...]] = {}  # what each seat's last look found
        self.checked_ms = dict.fromkeys(site.seats, -1)
        self.fault_ms = -1  # when anything last failed or was ended
        self.set_out_ms: dict[str, int] = {}  # when each train was reported away from its neighbour
        self.to_order: dict[str, str] = {}  # by line: the train that is known to be on its way

    def is_known(self, kind: str, target: str = "") -> bool:
        return bool(self.modes) and self.mode(kind, target) in KNOWN

    def is_working(self, line: str) -> bool:
        moving = (s for s in self.services.values() if self.train_state(s.number) not in ("due", "gone", "stabled"))
        running = any(
            (s.origin == line and s.number not in self.arrived)
            or (s.destination == line and s.number in self.consented)
            for s in moving
        )
        return (
            running
            or self.states[f"permit:{line}"] in ("coming", "going")
            or self.states[f"section:{line}"] == "accepted"
        )

    def awaits_box(self, train: str) -> bool:
        return train not in self.tails_seen

    def coming_by(self, line: str) -> str:
        """The train that this neighbour offered, unless one of ours has been offered since."""
        return self.offered[line] if self._offered_to_us.get(line) else ""

    def named(self, action: Action) -> Ordered | None:
        """The order that has this message's own words."""
        journey = self.hub.journey_for(*action.route_words[1:])
        order = self.orders.get((action.train, journey.kind)) if journey else None
        return order if order and order.journey is journey else None

    def with_part(self, name: str) -> Ordered | None:
        return next((o for o in self.routes() if any(part.name == name for part in o.journey.parts)), None)

    def routes(self) -> Iterator[Ordered]:
        return (order for order in self.orders.values() if order.journey.kind != "shunt")

    def unanswered(self, order: Ordered) -> list[str]:
        """The boxes whose word the dispatcher still needs."""
        journey = order.journey
        owed = {journey.box: "report" if order.by_hand or journey.spoken else "read-back"}
        owed |= dict.fromkeys(journey.far_boxes, "understood")
        return [seat for seat, verb in owed.items() if (seat, verb) not in order.answers]

    def understood(self, action: Action) -> Ordered | None:
        """The order that a far box means, though it names only the train."""
        return next((o for o in self.routes() if o.train == action.train and action.seat in o.journey.far_boxes), None)

    def take(self, event: Event) -> None:
        if type(event) is Passed and event.kind == "line-in":  # an order V that we sent ahead was for the way in
            self.papers.discard((event.train, "V"))
        super().take(event)
        if type(event) is Passed:
            self._passed(event)
        elif type(event) is Said:
            self._said(event.action, event.time_ms)
        elif type(event) is Changed and event.device.startswith("mode:"):
            self.fault_ms = event.time_ms
        elif type(event) is Halted and event.track:
            self.places[event.train] = event.track
            self.trusted = {signal: train for signal, train in self.trusted.items() if train != event.train}
            for kind in ("arrival", "shunt"):
                self.orders.pop((event.train, kind), None)
            if self.hub.stands[event.track].role == "depot":
                del self.places[event.train]
        elif type(event) is Renumbered:
            self.places.pop(event.train, None)
        elif type(event) is Looked:
            self.looked_ms[event.seat], self.seen[event.seat] = event.time_ms, event.occupied
        elif type(event) is Done and event.action.verb == "check-points":
            self.checked_ms[event.action.seat] = event.time_ms
        elif type(event) is TailSeen:
            self.tails_seen.add(event.train)
        elif type(event) is Trusted:
            self.trusted[event.signal] = event.train

    def _said(self, action: Action, now_ms: int) -> None:
        verb, train = action.verb, action.train
        line = action.seat if action.seat in self.site.lines else action.target
        if verb == "offer" and (self.states[f"section:{line}"], self.since_ms.get(f"section:{line}")) == (
            "offered",
            now_ms,
        ):
            self.offered[line], self._offered_to_us[line] = train, action.seat == line
        elif verb in ("assign", "no-room"):
            self.tracks[train] = action.thing
        elif verb == "refuse":
            self.tracks.pop(train, None)
        elif verb == "consent":
            self.consented.add(train)
        elif verb == "departed" and action.seat == line and (train, "arrival") not in self.orders:
            self.set_out_ms.setdefault(train, now_ms)
            self.to_order |= {line: train} if train not in self.arrived else {}
        elif verb == "shunt":
            self._note(train, self.hub.journeys["shunt", action.thing, action.target], now_ms)
        elif verb in ("order", "by-hand"):
            self._ordered(action, now_ms)
        elif verb == "withdraw" and (order := self.to_withdraw(train)):
            del self.orders[train, order.journey.kind]
        elif verb == "authorise":
            for order in self.routes():
                order.authorised |= order.train == train and action.thing in order.journey.signals
        elif verb == "complete":
            for run in self.last_run.values():
                run.answers |= {(action.seat, verb)} if run.train == train else set()
        elif answered := self.understood(action) if verb == "understood" else self.named(action):
            answered.answers.add((action.seat, verb))

    def _ordered(self, action: Action, now_ms: int) -> None:
        journey = self.hub.journey_for(*action.route_words[1:])
        assert journey
        self.to_order.pop(action.origin, None)
        order = self._note(action.train, journey, now_ms)
        if action.verb == "by-hand":
            order.by_hand, order.authorised, order.since_ms = True, False, now_ms
            order.answers = {answer for answer in order.answers if answer[1] == "read-back"}

    def _note(self, train: str, journey: Journey, now_ms: int) -> Ordered:
        """An order that is given again stands as it was."""
        key = train, journey.kind
        if key not in self.orders or self.orders[key].journey is not journey:
            self.orders.pop(key, None)
            self.orders[key] = Ordered(train, journey, now_ms, journey.unsignalled)
        return self.orders[key]

    def to_withdraw(self, train: str) -> Ordered | None:
        """The train's latest order that it has not begun to run."""
        return next((o for o in reversed(self.orders.values()) if o.train == train and not o.passed), None)

    def _passed(self, event: Passed) -> None:
        if event.kind == "signal":
            self.trusted.pop(event.id, None)
            if self.site.signals[event.id].kind == "starter":
                self.left.add(event.train)
            for kind in ("arrival", "departure"):
                if (order := self.orders.get((event.train, kind))) and event.id in order.journey.signals:
                    order.passed.add(event.id)
        elif event.kind == "track-out":
            self.places.setdefault(event.train, event.id)
            if (
                (order := self.orders.get((event.train, "arrival")))
                and order.journey.track == event.id
                and order.through
            ):
                del self.orders[event.train, "arrival"]
        elif event.end == "tail" and event.kind == "platform":
            self.arrive(event.train)
            if order := self.orders.get((event.train, "arrival")):
                order.through, self.last_run[order.journey.line] = True, order
        elif event.end == "tail" and event.kind == "boundary":
            self.places.pop(event.train, None)
            self.orders.pop((event.train, "arrival"), None)
            if order := self.orders.pop((event.train, "departure"), None):
                order.through, self.last_run[order.journey.line] = True, order


class HubRules(Rules):
    """A step is judged as it begins, by what its seat could know then. `began_call_on` judges the verb `call-on`."""

    ledger: HubLedger

    def __init__(self, ledger: HubLedger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self.hub, self.panel = ledger.hub, ledger.hub.panel
        self._judges = {
            name[6:].replace("_", "-"): getattr(self, name) for name in dir(self) if name.startswith("began_")
        }

    def on_began(self, event: Began) -> None:
        if (judge := self._judges.get(event.action.verb)) and event.action.seat in self.site.seats:
            judge(event.action)
