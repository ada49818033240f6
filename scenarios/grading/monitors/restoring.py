"""The rule that equipment goes back to rest after each train."""

from functools import partial

from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase, series
from fsm.degraded.tables import FAULTY, kind_and_target
from fsm.equipment.frame import ROUTE_LOCK, is_unstaffed
from fsm.equipment.refusals import device_name
from fsm.equipment.tables import with_seat
from fsm.events import Began, Changed, Passed
from fsm.listening import on
from scenarios.grading.ledgers.route_panel import PanelLedger
from scenarios.grading.milestones import Through
from scenarios.grading.monitor import LATELY_S, Monitor

_NEXT_KEY_MS = 5 * SECOND
_RESTORED = ("lever", "block", "points", "derailer", "route-lever", "command", "route", "cranks")
_HOLD_THINGS = ("block-instrument", "crossing", "points", "lock", "tail-missing")  # faults that stop restoring
_FRAME = ("block", "route-block", "command", "route-lever")
_LOOSE = ("lever", "pin", "clamp", "closing", "watch", "shunting", "route", "cranks")


class SeatRestoring(Monitor):
    """Where a seat works one route at a time, it has a while after each to put everything back.

    Work on the next route excuses it.
    """

    def set_up(self) -> None:
        self._waiting_for_repair: list[str] = []
        self._at_work_ms: dict[str, int] = {}  # until when each seat was last busy with keys or points

    @on(Began, "take", "insert", "throw")
    def on_began(self, event: Began) -> None:
        self._at_work_ms[event.action.seat] = event.until_ms

    @on(Changed, "block red", "consent held", "route-block white", "shunt idle")
    def _work_ended(self, event: Changed) -> None:
        if kind_of(event.device) != "shunt" and (name := id_of(event.device)):  # a frame's route block has no name
            self._allow_time(self.site.signals[name].seat)
        self._allow_time(self.dispatcher)

    @on(Changed, "mode repaired", "mode worked_under")
    def _fault_got_over(self, event: Changed) -> None:
        for seat in self._waiting_for_repair:
            self._allow_time(seat)
        self._waiting_for_repair = []
        fault, target = kind_and_target(event.device)
        if self.site.frames and self.ledger.cuts_off(fault, target):
            self._allow_time(self.dispatcher)
        if fault == "points" and self.states.get(f"clamp:{target}") == "on":
            self._allow_time(self.ledger.keeper_of(target))

    @on(Passed, "signal front")
    def on_passed(self, event: Passed) -> None:
        if last := self.ledger.running.get(event.id):
            what = Phrase("Block {signal} was never returned behind train {train}.", signal=event.id, train=last.train)
            self.find(self.site.signals[event.id].seat, "not-restored", what)

    @on(Through)
    def on_through(self, event: Through) -> None:
        self._allow_time(self.site.signals[event.signal].seat)

    def _allow_time(self, seat: str, within_s: int = settings.RESTORE_S) -> None:
        self.docket.owe(("restore", seat), within_s, lambda: self._check(seat))

    def _is_excused(self, seat: str) -> bool:
        """Whether the seat has a route to work, or must wait for another. Its time begins again after that."""
        ledger, kept_by = self.ledger, self.site.apparatus.kept_by
        finished = {name for name, running in ledger.running.items() if running.complete}
        for order in ledger.orders.values():
            if order.way.signal not in finished if order.way.box == seat else seat == self.dispatcher:
                return True
        if seat == self.dispatcher in self.site.boxes and ledger.has_a_train_near():
            return True  # it may be setting that train's route
        if self.states.get(ROUTE_LOCK) == "green" and all(map(self._is_returned, kept_by(seat, "block"))):
            return True
        levers = (lever for lever in kept_by(seat, "route-lever") if self._is_returned(lever))
        return any(map(self._waits_for_another, levers)) or ledger.is_shunting() or is_unstaffed(self.states)

    def _check(self, seat: str) -> None:
        if self._is_excused(seat):
            return
        keys = () if self.site.frames else ("key",)  # a commanded frame's one key is for the unstaffed hours
        devices = [name for name in self.site.to_restore(seat, *_RESTORED, *keys) if not self._waits_for_another(name)]
        astray = [id_of(name) for name in devices if self.states[name] != self.site.apparatus.devices[name].rest]
        astray += [id_of(name) for name in devices if self._is_clamped_for_nothing(name)]
        if not astray:
            return
        if self.ledger.is_jammed(*_HOLD_THINGS):
            self._waiting_for_repair.append(seat)
        elif more_s := self.time_left_s(seat, settings.RESTORE_S):
            self._allow_time(seat, more_s)
        elif self._at_work_ms.get(seat, 0) + _NEXT_KEY_MS > self.docket.now_ms:  # many points take a long walk
            self._allow_time(seat, settings.THINKING_S)
        else:
            what = Phrase("Not back at rest: {things}.", things=series(list(dict.fromkeys(astray))[:4]))
            self.find(seat, "not-restored", what)

    def _is_returned(self, device: str) -> bool:
        return self.states.get(f"block:{id_of(device)}") == "red"

    def _waits_for_another(self, device: str) -> bool:
        """A frame goes back in turn: the box's block, the dispatcher's route block, and then the rest."""
        first = {
            "command": ("block", "white"),
            "route-lever": ("route-block", "green"),
            "block": ("block-stop", "black"),
        }
        kind, state = first.get(kind_of(device), ("", ""))
        return self.states.get(f"{kind}:{id_of(device)}") == state

    def _is_clamped_for_nothing(self, device: str) -> bool:
        clamped = kind_of(device) == "points" and self.states.get(f"clamp:{id_of(device)}") == "on"
        return clamped and self.ledger.mode("points", id_of(device)) not in FAULTY


class _EachDevice(Monitor):
    """Where many routes overlap, each device has its own time, which runs while nothing needs it."""

    def _moved(self, event: Changed, seat: str, what: Phrase | None) -> None:
        """`what` is None if the device may stay as it now is."""
        self.docket.settle(duty := ("restore", event.device))
        if what:
            self.expect(duty, settings.RESTORE_S, seat, "not-restored", what, partial(self._is_needed, event.device))

    def _is_needed(self, device: str) -> bool:
        return False


class KeyRestoring(_EachDevice):
    """A siding's key goes back into its lock once the dispatcher has it again."""

    @on(Changed, "key")
    def on_changed(self, event: Changed) -> None:
        what = Phrase("Key {key} was left out of its lock.", key=id_of(event.device))
        self._moved(event, self.dispatcher, what if event.state == with_seat(self.dispatcher) else None)


class DeviceRestoring(_EachDevice):
    """A route panel's devices, and those of its boxes."""

    ledger: PanelLedger

    @on(Changed, *_FRAME, *_LOOSE)
    def on_changed(self, event: Changed) -> None:
        device, kind, apparatus = event.device, kind_of(event.device), self.site.apparatus
        if kind in ("route-block", "route"):
            seat = self.site.track_keeper
        else:
            seat = event.seat if event.seat and kind != "block" else apparatus.keeper(device)
        at_rest = event.state == apparatus.devices[device].rest
        self._moved(event, seat, None if at_rest else Phrase("{thing} was not put back.", thing=device_name(device)))

    def _is_needed(self, device: str) -> bool:
        """The time runs from the last train's passing, whenever the device was moved."""
        frame = [f"{kind}:{id_of(device)}" for kind in (*_FRAME, "block-stop")] if kind_of(device) in _FRAME else []
        lately = any(self.has_changed(name, LATELY_S) for name in frame)
        return lately or self.is_recent(self.ledger.freed_ms, LATELY_S) or self._is_held(device)

    def _is_held(self, device: str) -> bool:
        """Whether an order still stands that could need it, or another seat has to move first."""
        kind, name, ledger, hub = kind_of(device), id_of(device), self.ledger, self.ledger.hub
        if ledger.is_jammed("tail-missing") or (kind == "cranks" and ledger.is_jammed("points", "track-circuit")):
            return True
        if kind == "route" and self.states[device].startswith("on_"):
            standing = ((ledger.services[train], track) for train, track in ledger.on_track.items())
            if any(hub.runs_on_over(service, track, hub.parts[name]) for service, track in standing):
                return True
        if kind in _FRAME:
            firsts = {"block": ("block-stop", "white"), "route-lever": ("route-block", "white")}
            first, state = firsts.get(kind, ("block", "red"))
            ordered = any(order.way.line == hub.line_at[name] and not order.complete for order in ledger.routes())
            return ordered or self.states[f"{first}:{name}"] != state
        for order in ledger.orders.values():
            journey = order.journey
            names = (*journey.signals, *journey.tied, *dict(order.way.points), *(part.name for part in journey.parts))
            if name in names or (kind == "watch" and journey.guarded) or kind == "cranks":
                return True
        return False
