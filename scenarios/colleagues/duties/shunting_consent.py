"""The dispatcher's consent to shunting that takes the whole station, and the loan of the sidings' keys."""

from fsm.core.guards import Is
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.equipment.tables import with_seat
from fsm.events import Changed, Done
from fsm.listening import on
from scenarios.colleagues.colleague import Duty, Steps, Urgency, step
from scenarios.colleagues.duties.interlocking import Interlocking
from scenarios.colleagues.notes.trains import TrainNotes, TrainRecord
from scenarios.colleagues.planning.regulator import Regulator


class ShuntingConsent(Duty):
    def set_up(self) -> None:
        self._gear, self._notes, self._plan = self.uses(Interlocking), self.uses(TrainNotes), self.uses(Regulator)
        self._has_box = self.seat in self.site.boxes
        self._asking: list[str] = []
        self._handed: set[str] = set()  # to the shunter, for the job in hand

    @on(Changed, "shunt")
    def _consent_changed(self, event: Changed) -> None:
        train = id_of(event.device)
        self._asking = [other for other in self._asking if other != train] + [train] * (event.state == "requested")
        self._handed.clear()

    @on(Done, "give")
    def _key_handed(self, event: Done) -> None:
        if event.action.seat == self.seat:
            self._handed.add(event.action.thing)

    @step(Urgency.YARD)
    def let_shunt(self) -> Steps:
        if self.view.orders.shunting:
            for shunter in self.site.with_role("shunter")[:1]:
                for key in (key for key in self._keys_for(shunter) if key not in self._handed):
                    purpose = Phrase("The shunter needs the keys of the sidings.")
                    yield from self._gear.toward(Is(f"key:{key}", with_seat(shunter)), purpose, "keys-not-kept")
            self.await_(Phrase("The shunter will report when the sidings are locked again."))
        elif self._asking and not (self.view.routes.live() or any(map(self._is_due, self._plan.in_hand()))):
            if self._has_box:  # the shunter counts on them, and a panel leaves them as they lie
                own = self.site.apparatus.at_rest(self.site.apparatus.kept_by(self.seat, "points"))
                yield from self._gear.toward(own, Phrase("Put everything back to rest."), "not-restored")
            self.me.watching = True
            for entry in filter(None, map(self._notes.entries.get, self._asking)):
                if (
                    self._gear.rest.holds(self.states)
                    and entry.seen.halted_ms is not None
                    and self._plan.can_shunt(entry)
                ):
                    why = Phrase("No train is due, so the siding can be worked.")
                    yield self.act("allow-shunt", why, "shunt-unallowed", train=entry.train)

    def _is_due(self, entry: TrainRecord) -> bool:
        origin = entry.service.origin
        coming = origin and not entry.seen.is_in and entry.on_its_way
        going = self._has_box and entry.leave_ms is not None and entry.seen.left_ms is None
        return going or bool(coming and (self._notes.has_block(origin) or self._plan.track_for(entry)))

    def _keys_for(self, shunter: str) -> list[str]:
        """The key rings, and the dispatcher's loose keys that fit a lock which the shunter works."""
        apparatus, in_hand = self.site.apparatus, with_seat(self.seat)
        rings = [name for name, lock in apparatus.locks.items() if lock.kind == "ring"]
        loose = (name for name in apparatus.keys if apparatus.devices[f"key:{name}"].rest == in_hand)
        worked = {
            id_of(n) for n, device in apparatus.devices.items() if kind_of(n) == "lock" and shunter in device.seats
        }
        return rings + [n for n in loose if n not in rings and not worked.isdisjoint(apparatus.keys[n].fits)]
