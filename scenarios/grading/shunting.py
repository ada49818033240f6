"""The rules for shunting, and for the vehicles that it leaves."""

from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.events import Changed, Passed
from fsm.timetable import wagons_on
from scenarios.grading.ledger import Ledger
from scenarios.grading.monitor import Docket, Monitor, changes_of, marks_of


class ShuntingRules(Monitor):
    def __init__(self, ledger: Ledger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._just_worked: set[str] = set()  # sidings where the engine has yet to move on

    @changes_of("train", "chocks", "shunt", "consent")
    def on_changed(self, event: Changed) -> None:
        kind, name, ledger = kind_of(event.device), id_of(event.device), self.ledger
        if (kind, event.state) == ("train", "shunt_move"):
            self._moved(event.seat, name)
        elif kind == "train" and name in map(wagons_on, self.site.tracks):
            self._just_worked.add(ledger.services[name].track)
        elif (kind, event.state) == ("chocks", "off") and ledger.train_state(wagons_on(name)) == "stabled":
            self._unsecured(event.seat, name)
        elif (kind, event.state) == ("shunt", "allowed"):
            if given := [order for order in ledger.orders.values() if ledger.is_released(order.route)]:
                self._clash(event.seat, given[0].route.signal)
        elif (kind, self.states.get(event.device)) == ("consent", "held") and self._is_shunting():
            self._clash(event.seat, name)

    def _is_shunting(self) -> bool:
        return any(self.states[f"shunt:{train}"] == "allowed" for train in self.ledger.on_track)

    def _clash(self, seat: str, signal: str) -> None:
        self.find(seat, "shunt-unallowed", Phrase("Signal {signal} was given with shunting allowed.", signal=signal))

    def _unsecured(self, seat: str, track: str) -> None:
        self.find(seat, "vehicles-unsecured", Phrase("The wagons on track {track} were left loose.", track=track))

    def _moved(self, seat: str, train: str) -> None:
        if self.states[f"shunt:{train}"] != "allowed":
            self.find(seat, "shunt-unallowed", Phrase("Train {train} was shunted without consent.", train=train))
        service = self.ledger.services[train]
        if service.siding not in self._just_worked:
            return
        self._just_worked.remove(service.siding)
        chocked = self.states.get(f"chocks:{service.siding}") == "on"
        if service.wagons_m < 0 and not chocked:
            self._unsecured(seat, service.siding)
        elif service.wagons_m > 0 and chocked:
            what = Phrase("The wagons on track {track} were dragged off their chocks.", track=service.siding)
            self.find(seat, "vehicles-unsecured", what)

    @marks_of("signal")
    def on_passed(self, event: Passed) -> None:
        leaves = (event.end, event.kind) == ("front", "signal") and self.site.signals[event.id].kind == "starter"
        if leaves and self.ledger.has_shunting_to_do(event.train):
            what = Phrase("Train {train} left with its shunting undone.", train=event.train)
            self.find(self.dispatcher, "shunt-undone", what)
