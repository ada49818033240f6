"""The rules for serving a siding: the keys, the order of the moves and the reports."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.guards import devices_in
from fsm.core.phrase import Phrase, series
from fsm.equipment.refusals import device_name
from fsm.equipment.tables import with_seat
from fsm.events import Changed, Said, Shunted
from fsm.listening import on
from scenarios.grading.facts import SEEN
from scenarios.grading.ledgers.siding_service import SidingLedger
from scenarios.grading.monitor import Monitor


class SidingMonitor(Monitor):
    """A monitor of a siding service, with short names for its parts."""

    ledger: SidingLedger

    def set_up(self) -> None:
        self.siding, self.block = self.ledger.siding, self.ledger.block
        self.guard, self.line = self.siding.guard, self.block.line


class KeyRules(SidingMonitor):
    """The keys go out and come back with the guard, who reports each step."""

    @on(Action, "dispatch")
    def _starting(self, action: Action) -> None:
        ledger, train = self.ledger, action.train
        if action.seat == self.guard:
            self._leaving(train)
        elif ledger.train_state(train) == "due" and ledger.services[train].serves and not ledger.keys_out():
            what = Phrase("Train {train} was sent to the siding with no key.", train=train)
            self.find(self.dispatcher, "key-not-issued", what)

    @on(Action, "take")
    def _taking(self, action: Action) -> None:
        ledger = self.ledger
        unlocks = f"key:{action.thing}" in devices_in(self.siding.locked_in) and ledger.is_locked_in
        allowed = self.states.get(f"shunt:{ledger.goods}", "allowed") == "allowed"
        if unlocks and not allowed and not ledger.is_cut_off(self.siding.base):
            what = Phrase("Train {train} was unlocked without consent.", train=ledger.goods)
            self.find(self.guard, "out-unallowed", what)

    @on(Action, "locked-in")
    def _reporting(self, action: Action) -> None:
        if not (self.ledger.is_locked_in and action.train == self.ledger.goods):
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

    @on(Changed, "whereabouts at_base")
    def _back_at_base(self, event: Changed) -> None:
        for key in self.ledger.keys_out() if event.device == f"whereabouts:{self.guard}" else ():
            if self.states[f"key:{key}"] == with_seat(self.guard):
                what = Phrase("Key {key} was not handed back.", key=key)
                self.expect(f"key:{key}", settings.ANSWER_S, self.guard, "key-not-returned", what)

    @on(Changed, "key")
    def _key_moved(self, event: Changed) -> None:
        self.docket.settle(event.device)
        locked_in, train = self.siding.locked_in.holds(self.ledger.after(event)), self.ledger.goods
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

    @on(Said, "locked-in")
    def on_said(self, event: Said) -> None:
        self.docket.settle(("locked-in", event.action.target))


class MoveRules(SidingMonitor):
    """The first and last moves are over the entry points, and the train ends clear of the insulated joint."""

    def set_up(self) -> None:
        super().set_up()
        self._line_was_empty = False  # as the last move was called

    @on(Action, "move-past", "move-onto")
    def began_move_past(self, action: Action) -> None:
        self._line_was_empty = self.block.line_free.holds(self.states)

    @on(Shunted)
    def on_shunted(self, event: Shunted) -> None:
        last, entry = self.ledger.last_move, self.siding.entry
        over_entry = f"points:{entry}" in event.over
        if last is None and not over_entry:
            self.find(self.guard, "first-move", Phrase("The first move was not over points {name}.", name=entry))
        if over_entry and self._line_was_empty and event.speed_kmh > self.siding.out_kmh:
            what = Phrase("The move onto the empty line was called at {speed} km/h.", speed=event.speed_kmh)
            self.find(self.guard, "shunt-too-fast", what)

    @on(Action, "dispatch")
    def began_dispatch(self, action: Action) -> None:
        if action.seat != self.guard:
            return
        last, entry = self.ledger.last_move, self.siding.entry
        if last and f"points:{entry}" not in last.over:
            self.find(self.guard, "last-move", Phrase("The last move was not over points {name}.", name=entry))
        if self.states[f"circuit:{self.siding.joint}"] == "occupied":
            self.find(
                self.guard, "on-the-joint", Phrase("Train {train} stood on the insulated joint.", train=action.train)
            )
