"""The rules for points and their keys, where the locks leave them to the rule book."""

from fsm.core.clock import hhmm
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.equipment.tables import in_lock, with_seat
from fsm.events import Changed, Halted, Passed
from scenarios.grading.ledger import Ledger
from scenarios.grading.monitor import Docket, Monitor, changes_of, marks_of


class PointsRules(Monitor):
    def __init__(self, ledger: Ledger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._ahead: dict[str, set[str]] = {}  # the points that each moving train has yet to reach
        self._under: dict[str, set[str]] = {}
        self._last_hand: dict[str, str] = {}  # who last worked a lock on each device
        self._shunted_ms = 0
        self._shunter = ""
        self._shunted_before: dict[str, tuple[int, str]] = {}  # when and by whom, for each train now running in
        shunters, apparatus = set(self.site.with_role("shunter")), self.site.apparatus
        self._sidings = [n for n, d in apparatus.devices.items() if n in apparatus.locks_on and shunters & set(d.seats)]

    @changes_of("lock", "points", "train")
    def on_changed(self, event: Changed) -> None:
        kind, name = kind_of(event.device), id_of(event.device)
        if kind == "lock":
            device = self.site.apparatus.locks[name].on
            self._last_hand[device] = event.seat
            if device in self._sidings:
                # Work that the dispatcher has allowed is the dispatcher's to end in time.
                allowed = any(self.states[f"shunt:{train}"] == "allowed" for train in self.ledger.on_track)
                self._shunted_ms, self._shunter = event.time_ms, self.dispatcher if allowed else event.seat
        elif kind == "points" and event.state.startswith("going"):
            for train in dict.fromkeys([*self._under, *self._ahead]):
                if name in self._under.get(train, set()) | self._ahead.get(train, set()):
                    what = Phrase("Points {name} were moved in the path of train {train}.", name=name, train=train)
                    self.find(event.seat, "points-under-train", what)
        elif (kind, event.state) == ("train", "shunt_move"):  # a move reports no marks, so its tail never passes them
            self._under.pop(name, None)
        elif (kind, event.state) == ("train", "leaving") and name in self.ledger.on_track:
            self._set_out(name, "departure", self.ledger.services[name].destination, self.ledger.on_track[name])

    def _set_out(self, train: str, kind: str, line: str, track: str) -> None:
        if (route := self.site.routes.get((kind, line, track))) and train not in self.ledger.left:
            self._ahead.setdefault(train, set()).update(name for name, _ in route.points)

    def on_halted(self, event: Halted) -> None:
        self._ahead.pop(event.train, None)
        if event.track:
            self._arrived(event.train)

    @marks_of("points", "signal", "platform", "line-out")
    def on_passed(self, event: Passed) -> None:
        train = event.train
        if event.end == "tail" and train in self.ledger.left:  # it may have stood beyond some of its route's points
            self._ahead[train] = {name for name in self._ahead.get(train, ()) if self._is_beyond(name, event.km)}
        if event.kind == "points" and event.end == "tail":
            self._under.get(train, set()).discard(event.id)
        elif event.kind == "points":
            self._ahead.get(train, set()).discard(event.id)
            self._under.setdefault(train, set()).add(event.id)
            device = f"points:{event.id}"
            if device in self._last_hand and self.ledger.is_loose(device):
                what = Phrase("Train {train} ran over points {name} unlocked.", train=train, name=event.id)
                self.find(self._last_hand[device], "points-unlocked", what)
        elif (event.kind, event.end) == ("signal", "front") and self.site.signals[event.id].kind == "home":
            self._arriving(event)
        elif (event.kind, event.end) == ("signal", "front") and self.site.signals[event.id].kind == "starter":
            self._check_custody(train)
        elif (event.kind, event.end) == ("platform", "front") and self.ledger.is_through(train):
            self._arrived(train)
        elif (event.kind, event.end) == ("line-out", "tail"):
            self._ahead.pop(train, None)
            self._under.pop(train, None)

    def _is_beyond(self, points: str, km: float) -> bool:
        points_km = self.site.apparatus.devices[f"points:{points}"].km or 0
        return self.site.on_open_line or (points_km > km) == (km > self.site.km)

    def _arriving(self, event: Passed) -> None:
        if route := self.ledger.route_as_set(event.id):
            self._set_out(event.train, route.kind, route.neighbour, route.track)
        self._shunted_before[event.train] = self._shunted_ms, self._shunter

    def _arrived(self, train: str) -> None:
        shunted_ms, seat = self._shunted_before.pop(train, (0, ""))
        if seat and self.docket.now_ms - shunted_ms < self.site.shunting_ends_ms:
            what = Phrase(
                "The sidings were unlocked until {time}, just before train {train}.", time=hhmm(shunted_ms), train=train
            )
            self.find(seat, "shunting-late", what)

    def _check_custody(self, train: str) -> None:
        apparatus = self.site.apparatus
        for ring, lock in apparatus.locks.items():
            if lock.kind != "ring":
                continue
            keeper = apparatus.keeper(f"key:{ring}")
            safe = {with_seat(keeper), in_lock(ring), *map(in_lock, apparatus.keys[ring].fits)}
            if astray := [key for key in (ring, *lock.keys) if self.states[f"key:{key}"] not in safe]:
                what = Phrase("Train {train} left while key {key} was out of your keeping.", train=train, key=astray[0])
                self.find(keeper, "keys-not-kept", what)
