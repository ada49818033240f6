"""The rules for serving a siding: the keys, the order of the moves, the wagons and the reports."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.guards import devices_in
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase, series
from fsm.equipment.refusals import device_name
from fsm.equipment.tables import with_seat
from fsm.events import Began, Changed, Halted, Said, Shunted
from fsm.siding.tables import COUPLED, on_track
from fsm.timetable import IN_TRAIN
from scenarios.grading.monitor import Docket
from scenarios.grading.siding.ledger import SEEN, SidingLedger, SidingRules


class KeyRules(SidingRules):
    def on_began(self, event: Began) -> None:
        action, ledger = event.action, self.ledger
        if action.verb == "dispatch" and action.seat == self.guard:
            self._leaving(action.train)
        elif action.verb == "dispatch" and ledger.train_state(action.train) == "due":
            if ledger.services[action.train].serves and not ledger.keys_out():
                what = Phrase("Train {train} was sent to the siding with no key.", train=action.train)
                self.find(self.dispatcher, "key-not-issued", what)
        elif action.verb == "take" and f"key:{action.thing}" in devices_in(self.siding.locked_in):
            allowed = self.states.get(f"shunt:{ledger.goods}", "allowed") == "allowed"
            if ledger.is_locked_in and not allowed and not ledger.is_cut_off(self.siding.base):
                what = Phrase("Train {train} was unlocked without consent.", train=ledger.goods)
                self.find(self.guard, "out-unallowed", what)
        elif action.verb == "locked-in" and not (ledger.is_locked_in and action.train == ledger.goods):
            self.wrong_message(self.guard, Phrase("Train {train} was not locked in.", train=action.train))

    def _leaving(self, train: str) -> None:
        apparatus, ledger = self.site.apparatus, self.ledger
        names = apparatus.kept_by(self.guard, "points", "derailer", "key")
        left = [f"key:{key}" for key in ledger.keys_out() if self.states[f"key:{key}"] != with_seat(self.guard)]
        left += [name for name in names if self.states[name] != apparatus.devices[name].rest]
        if ledger.is_stuck(SEEN):  # the keys of the relay locks cannot be got back
            relay_locks = [f"in:{name}" for name, lock in apparatus.locks.items() if lock.kind == "electric"]
            left = [name for name in left if apparatus.devices[name].rest not in relay_locks]
        if left:
            what = Phrase(
                "Train {train} left with these out of place: {things}.",
                train=train,
                things=series(map(device_name, left)),
            )
            self.find(self.guard, "left-unlocked", what)
        if "leaving" not in ledger.said and not ledger.is_cut_off(self.siding.base):
            self.find(self.guard, "leaving-unreported", Phrase("Train {train} left without a word.", train=train))

    def on_changed(self, event: Changed) -> None:
        if kind_of(event.device) == "key":
            self._key_moved(event)
        elif event.device == f"whereabouts:{self.guard}" and event.state == "at_base":
            for key in self.ledger.keys_out():
                if self.states[f"key:{key}"] == with_seat(self.guard):
                    what = Phrase("Key {key} was not handed back.", key=key)
                    self.expect(f"key:{key}", settings.ANSWER_S, self.guard, "key-not-returned", what)

    def _key_moved(self, event: Changed) -> None:
        self.docket.settle(event.device)
        if event.state == with_seat(self.dispatcher):
            what = Phrase("Key {key} was left out of its lock.", key=id_of(event.device))
            self.expect(event.device, settings.RESTORE_S, self.dispatcher, "not-restored", what)
        locked_in, train = self.siding.locked_in.holds(self.after(event)), self.ledger.goods
        if locked_in == self.ledger.is_locked_in or not train:
            return
        if locked_in and not self.block.line_free.holds(self.states):
            what = Phrase("Train {train} was locked in with vehicles on the line.", train=train)
            self.find(self.guard, "line-not-cleared", what)
        for neighbour in self.site.lines:
            self.docket.settle(("locked-in", neighbour))
            if locked_in:
                what = Phrase("{name} was not told that train {train} is locked in.", name=neighbour, train=train)
                excused = partial(self.was_cut_off, neighbour, settings.ANSWER_S)
                self.expect(
                    ("locked-in", neighbour), settings.ANSWER_S, self.guard, "lock-in-unreported", what, excused
                )

    def on_said(self, event: Said) -> None:
        if event.action.verb == "locked-in":
            self.docket.settle(("locked-in", event.action.target))


class MoveRules(SidingRules):
    def __init__(self, ledger: SidingLedger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._wanted: dict[str, str] = {}
        self._loose: set[str] = set()  # what has been found already, and not put right since
        self._line_was_empty = False

    def on_halted(self, event: Halted) -> None:
        service = self.ledger.services[event.train]
        if event.track and service.serves:
            standing = {name: track for track in self.siding.sidings for name in self.ledger.standing_on(track)}
            brought = [wagon.name for wagon in service.wagons if wagon.origin == IN_TRAIN]
            listed = {wagon.name: wagon.destination for wagon in service.wagons if wagon.name in (*standing, *brought)}
            self._wanted = dict.fromkeys(self.ledger.standing_on(event.track), IN_TRAIN) | standing | listed

    def on_began(self, event: Began) -> None:
        action = event.action
        if action.verb in ("move-past", "move-onto"):
            self._line_was_empty = self.block.line_free.holds(self.states)
            self._check_wagons()
        elif action.verb == "dispatch" and action.seat == self.guard:
            self._check_wagons()
            self._leaving(action)

    def _check_wagons(self) -> None:
        def is_braked(name: str) -> bool:
            return self.states.get(f"hand-brake:{name}") == "on"

        faults: dict[str, Phrase] = {}
        for track in self.siding.roads:
            names, chocked = self.ledger.standing_on(track), self.states.get(f"chocks:{track}") == "on"
            if names and not chocked and not any(map(is_braked, names)):
                faults[f"loose {track}"] = Phrase("The wagons on track {track} were left loose.", track=track)
            elif chocked and not names:
                faults[f"chocks {track}"] = Phrase(
                    "Chocks were left on track {track} with no wagon to hold.", track=track
                )
        for name in self._wanted:
            if self.states[f"wagon:{name}"] == COUPLED and is_braked(name):
                faults[name] = Phrase("Wagon {wagon} was moved with its hand brake on.", wagon=name)
        for name, what in faults.items():
            if name not in self._loose:
                self.find(self.guard, "vehicles-unsecured", what)
        self._loose = set(faults)

    def on_shunted(self, event: Shunted) -> None:
        last, entry = self.ledger.last_move, self.siding.entry
        over_entry = f"points:{entry}" in event.over
        if last is None and not over_entry:
            self.find(self.guard, "first-move", Phrase("The first move was not over points {name}.", name=entry))
        if over_entry and self._line_was_empty and event.speed_kmh > self.siding.out_kmh:
            what = Phrase("The move onto the empty line was called at {speed} km/h.", speed=event.speed_kmh)
            self.find(self.guard, "shunt-too-fast", what)

    def _leaving(self, action: Action) -> None:
        last, entry = self.ledger.last_move, self.siding.entry
        if last and f"points:{entry}" not in last.over:
            self.find(self.guard, "last-move", Phrase("The last move was not over points {name}.", name=entry))
        if self.states[f"circuit:{self.siding.joint}"] == "occupied":
            self.find(
                self.guard, "on-the-joint", Phrase("Train {train} stood on the insulated joint.", train=action.train)
            )
        places = {name: COUPLED if place == IN_TRAIN else on_track(place) for name, place in self._wanted.items()}
        astray = [name for name, state in places.items() if self.states[f"wagon:{name}"] != state]
        if astray and self.ledger.keys_out():
            what = Phrase("These wagons are not where the job sheet wants them: {wagons}.", wagons=series(astray))
            self.find(self.guard, "shunt-undone", what)
