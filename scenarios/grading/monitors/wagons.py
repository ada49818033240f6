"""The rules for wagons: they are secured when left, and end up where the job sheet wants them."""

from collections.abc import Iterable

from fsm.actions import Action
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase, series
from fsm.events import Changed, Halted
from fsm.listening import on
from fsm.siding.tables import COUPLED, on_track
from fsm.timetable import IN_TRAIN, wagons_on
from scenarios.grading.ledgers.siding_service import SidingLedger
from scenarios.grading.milestones import Sent
from scenarios.grading.monitor import Monitor


class _Wagons(Monitor):
    """The judgements. A subclass knows where the wagons stand."""

    def set_up(self) -> None:
        self._found: set[Phrase] = set()  # and not put right since

    def _check_secured(self, seat: str, standing: dict[str, list[str]], more: Iterable[Phrase] = ()) -> None:
        """`standing` has the wagons that stand alone on each track."""
        faults = []
        for track, names in standing.items():
            chocked = self.states.get(f"chocks:{track}") == "on"
            if names and not chocked and not any(map(self._is_braked, names)):
                faults.append(_left_loose(track))
            elif chocked and not names:
                faults.append(Phrase("Chocks were left on track {track} with no wagon to hold.", track=track))
        faults += more
        for what in faults:
            if what not in self._found:
                self.find(seat, "vehicles-unsecured", what)
        self._found = set(faults)

    def _is_braked(self, wagon: str) -> bool:
        return self.states.get(f"hand-brake:{wagon}") == "on"


class WagonRules(_Wagons):
    """Wagons that are set down or picked up all together."""

    def set_up(self) -> None:
        super().set_up()
        self._just_worked: set[str] = set()  # sidings where the engine has yet to move on

    @on(Changed, "train", "chocks")
    def on_changed(self, event: Changed) -> None:
        kind, name, ledger = kind_of(event.device), id_of(event.device), self.ledger
        if event.state == "shunt_move" and (track := ledger.services[name].siding) in self._just_worked:
            self._just_worked.remove(track)
            self._check_secured(event.seat, {track: [wagons_on(track)] * (ledger.services[name].wagons_m < 0)})
        elif kind == "train" and name in map(wagons_on, self.site.tracks):
            self._just_worked.add(ledger.services[name].track)
        elif event.state == "off" and ledger.train_state(wagons_on(name)) == "stabled":
            self.find(event.seat, "vehicles-unsecured", _left_loose(name))

    @on(Sent)
    def on_sent(self, event: Sent) -> None:
        if self.ledger.has_shunting_to_do(event.train):
            what = Phrase("Train {train} left with its shunting undone.", train=event.train)
            self.find(self.dispatcher, "shunt-undone", what)


class NamedWagonRules(_Wagons):
    """Wagons that each have a name, a hand brake and a place on the job sheet."""

    ledger: SidingLedger

    def set_up(self) -> None:
        super().set_up()
        self._wanted: dict[str, str] = {}  # where each is to end up

    @on(Halted)
    def on_halted(self, event: Halted) -> None:
        ledger, service = self.ledger, self.ledger.services[event.train]
        if event.track and service.serves:
            standing = {name: track for track in ledger.siding.sidings for name in ledger.standing_on(track)}
            brought = [wagon.name for wagon in service.wagons if wagon.origin == IN_TRAIN]
            listed = {wagon.name: wagon.destination for wagon in service.wagons if wagon.name in (*standing, *brought)}
            self._wanted = dict.fromkeys(ledger.standing_on(event.track), IN_TRAIN) | standing | listed

    @on(Action, "move-past", "move-onto")
    def began_move_past(self, action: Action) -> None:
        dragged = (name for name in self._wanted if self.states[f"wagon:{name}"] == COUPLED and self._is_braked(name))
        self._check_secured(
            action.seat,
            {track: self.ledger.standing_on(track) for track in self.ledger.siding.roads},
            (Phrase("Wagon {wagon} was moved with its hand brake on.", wagon=name) for name in dragged),
        )

    @on(Action, "dispatch")
    def began_dispatch(self, action: Action) -> None:
        if action.seat != self.ledger.siding.guard:
            return
        self.began_move_past(action)
        places = {name: COUPLED if place == IN_TRAIN else on_track(place) for name, place in self._wanted.items()}
        astray = [name for name, state in places.items() if self.states[f"wagon:{name}"] != state]
        if astray and self.ledger.keys_out():
            what = Phrase("These wagons are not where the job sheet wants them: {wagons}.", wagons=series(astray))
            self.find(action.seat, "shunt-undone", what)


def _left_loose(track: str) -> Phrase:
    return Phrase("The wagons on track {track} were left loose.", track=track)
