"""The rules for points in a train's path, where the locking leaves them to the rule book."""

from fsm.actions import Action
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.equipment.tables import PROCEED
from fsm.events import Changed, Halted, Passed
from fsm.listening import on
from fsm.running.routes import Route
from scenarios.grading.ledgers.route_panel import PanelLedger
from scenarios.grading.milestones import Through
from scenarios.grading.monitor import Monitor
from scenarios.grading.orders import way_of


class PointsRules(Monitor):
    """Points that have been promised to a train stay as they lie."""

    @on(Action, "throw", "crank")
    def began_throw(self, action: Action) -> None:
        for train in [order.train for order, lie in self.ledger.promised(action.thing) if lie != action.target][:1]:
            self._moved(action.seat, action.thing, train)

    def _moved(self, seat: str, name: str, train: str) -> None:
        what = Phrase("Points {name} were moved in the path of train {train}.", name=name, train=train)
        self.find(seat, "points-under-train", what)


class PathRules(PointsRules):
    """Also follows each moving train over its points, which must stay still and locked."""

    def set_up(self) -> None:
        self._ahead: dict[str, set[str]] = {}  # the points that each moving train has yet to reach
        self._under: dict[str, set[str]] = {}
        self._last_hand: dict[str, str] = {}  # who last worked a lock on each device

    @on(Changed, "lock")
    def _lock_worked(self, event: Changed) -> None:
        if not self.site.frames:  # whose one lock is for the unstaffed hours
            self._last_hand[self.site.apparatus.locks[id_of(event.device)].on] = event.seat

    @on(Changed, "points")
    def _points_moved(self, event: Changed) -> None:
        name = id_of(event.device)
        for train in dict.fromkeys([*self._under, *self._ahead]) if event.state.startswith("going") else ():
            if name in self._under.get(train, set()) | self._ahead.get(train, set()):
                self._moved(event.seat, name, train)

    @on(Changed, "train shunt_move")
    def _shunted(self, event: Changed) -> None:
        """A move reports no marks, so its tail never passes them."""
        self._under.pop(id_of(event.device), None)

    @on(Changed, "train leaving")
    def _leaving(self, event: Changed) -> None:
        train, ledger = id_of(event.device), self.ledger
        if train in ledger.on_track:
            self._set_out(train, self.site.routes.get(("departure", ledger.line_out(train), ledger.on_track[train])))

    def _set_out(self, train: str, route: Route | None) -> None:
        if route and train not in self.ledger.left:
            self._ahead.setdefault(train, set()).update(name for name, _ in way_of(self.site, route).points)

    @on(Halted)
    def on_halted(self, event: Halted) -> None:
        self._ahead.pop(event.train, None)

    @on(Through)
    def on_through(self, event: Through) -> None:
        if self.site.on_open_line:  # the flank points are never reached
            self._ahead.pop(event.run.train, None)

    @on(Passed, "points", "signal", "platform", "line-out")
    def on_passed(self, event: Passed) -> None:
        train = event.train
        if event.end == "tail" and train in self.ledger.left:  # it may have stood beyond some of its route's points
            self._ahead[train] = {name for name in self._ahead.get(train, ()) if self._is_beyond(name, event.km)}
        if event.kind == "points" and event.end == "tail":
            self._under.get(train, set()).discard(event.id)
        elif event.kind == "points":
            self._ahead.get(train, set()).discard(event.id)
            self._under.setdefault(train, set()).add(event.id)
            if (seat := self._last_hand.get(f"points:{event.id}")) is not None and self.ledger.is_loose(event.id):
                what = Phrase("Train {train} ran over points {name} unlocked.", train=train, name=event.id)
                self.find(seat, "points-unlocked", what)
        elif (event.kind, event.end) == ("signal", "front") and self.site.signals[event.id].kind == "home":
            self._set_out(train, self.ledger.route_as_set(event.id))
        elif (event.kind, event.end) == ("line-out", "tail"):
            self._ahead.pop(train, None)
            self._under.pop(train, None)

    def _is_beyond(self, points: str, km: float) -> bool:
        points_km = self.site.apparatus.devices[f"points:{points}"].km or 0
        return self.site.on_open_line or (points_km > km) == (km > self.site.km)


class LockedPartRules(Monitor):
    """Each part of a panel's journey is locked before the train starts, and is not forced open under it."""

    ledger: PanelLedger

    @on(Action, "dispatch")
    def began_dispatch(self, action: Action) -> None:
        order = self.ledger.orders.get((action.train, "departure"))
        if order is None or order.by_hand or self.ledger.train_state(action.train) != "standing":
            return
        first, shown = order.journey.parts[0], self.states[f"signal:{order.way.signal}"] in PROCEED
        if shown and first.signal != order.way.signal and not first.locked.holds(self.states):
            name = order.journey.points[0][0]
            what = Phrase("Nothing held points {name} for train {train}.", name=name, train=order.train)
            self.find(action.seat, "points-unlocked", what)

    @on(Action, "force-release")
    def began_force_release(self, action: Action) -> None:
        self._forced(action.seat, action.thing)

    @on(Action, "force")
    def began_force(self, action: Action) -> None:
        self._forced(action.seat, self.states[f"route-lever:{action.thing}"])

    def _forced(self, seat: str, part: str) -> None:
        if (order := self.ledger.with_part(part)) and order.passed and not order.complete:
            what = Phrase("The route of train {train} was released under it.", train=order.train)
            self.find(seat, "points-under-train", what)
