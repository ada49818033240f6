"""The rules for the keys of hand points: keeping them while a train leaves, and locking the sidings in time."""

from fsm.core.clock import hhmm
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.equipment.tables import in_lock, with_seat
from fsm.events import Changed, Halted, Passed
from fsm.listening import on
from scenarios.grading.milestones import Sent
from scenarios.grading.monitor import Monitor


class KeyLockRules(Monitor):
    """Follows the key ring, and the locks that a shunter works."""

    def set_up(self) -> None:
        self._shunted: tuple[int, str] = 0, ""  # when a siding's lock was last worked, and who answers for that
        self._shunted_before: dict[str, tuple[int, str]] = {}  # the same, as each train passed its home signal
        shunters, apparatus = set(self.site.with_role("shunter")), self.site.apparatus
        self._sidings = [n for n, d in apparatus.devices.items() if n in apparatus.locks_on and shunters & set(d.seats)]

    @on(Changed, "lock")
    def on_changed(self, event: Changed) -> None:
        if self.site.apparatus.locks[id_of(event.device)].on in self._sidings:
            # Work that the dispatcher has allowed is the dispatcher's to end in time.
            self._shunted = event.time_ms, self.dispatcher if self.ledger.is_shunting() else event.seat

    @on(Halted)
    def on_halted(self, event: Halted) -> None:
        if event.track:
            self._arrived(event.train)

    @on(Passed, "signal front", "platform front")
    def on_passed(self, event: Passed) -> None:
        if event.kind == "signal" and self.site.signals[event.id].kind == "home":
            self._shunted_before[event.train] = self._shunted
        elif event.kind == "platform" and self.ledger.is_through(event.train):
            self._arrived(event.train)

    def _arrived(self, train: str) -> None:
        shunted_ms, seat = self._shunted_before.pop(train, (0, ""))
        if seat and self.docket.now_ms - shunted_ms < self.site.shunting_ends_ms:
            what = Phrase(
                "The sidings were unlocked until {time}, just before train {train}.", time=hhmm(shunted_ms), train=train
            )
            self.find(seat, "shunting-late", what)

    @on(Sent)
    def on_sent(self, event: Sent) -> None:
        apparatus, train = self.site.apparatus, event.train
        for ring, lock in apparatus.locks.items():
            if lock.kind != "ring":
                continue
            keeper = apparatus.keeper(f"key:{ring}")
            safe = {with_seat(keeper), in_lock(ring), *map(in_lock, apparatus.keys[ring].fits)}
            if astray := [key for key in (ring, *lock.keys) if self.states[f"key:{key}"] not in safe]:
                what = Phrase("Train {train} left while key {key} was out of your keeping.", train=train, key=astray[0])
                self.find(keeper, "keys-not-kept", what)
