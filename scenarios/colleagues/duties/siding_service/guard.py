"""The guard of the goods train: from taking the key at the base to handing it back."""

from fsm.core.guards import Guard, Is, all_of, devices_in, negated
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN
from fsm.equipment.apparatus import Move
from fsm.equipment.tables import with_seat
from fsm.events import Changed, Halted, Looked, Said
from fsm.listening import on
from scenarios.colleagues.colleague import Steps, Urgency, step
from scenarios.colleagues.duties.portable_locks import PortableLocks
from scenarios.colleagues.duties.siding_service.shunting import WagonMoves
from scenarios.colleagues.duties.siding_service.worker import COMING_OUT_MS
from scenarios.colleagues.notes.faults import FOUND

_REPORT_AHEAD_MS = 60_000


class TrainGuard(WagonMoves):
    def set_up(self) -> None:
        super().set_up()
        self._clamps, self._has_locked_in = self.uses(PortableLocks), False
        self._to_tell: list[str] = []
        self._checked = False  # the locks, since a key last moved
        self._trackside = self.apparatus.kept_by(self.seat, "points", "derailer")
        # The keys of the points come first, because a jam can stop only the others.
        own_keys = self.apparatus.kept_by(self.seat, "key")
        self._keys = sorted(own_keys, key=lambda key: self._rests_in(key) == "electric")

    def _rests_in(self, key: str) -> str:
        lock = self.apparatus.locks.get(id_of(self.apparatus.devices[key].rest))
        return lock.kind if lock else ""

    @on(Halted)
    def _stopped(self, event: Halted) -> None:
        if event.track and event.train == self.goods:
            self._has_locked_in = self._checked = False

    @on(Changed, "key")
    def _key_moved(self, event: Changed) -> None:
        self._checked &= event.seat != self.seat
        if event.seat == self.seat and event.device in devices_in(self.siding.locked_in):
            locked_in = self.siding.locked_in.holds(self.states)
            self._has_locked_in |= locked_in
            self._to_tell = [self.siding.base, self.siding.far_end] if locked_in else []

    @on(Looked)
    def _looked(self, event: Looked) -> None:
        self._checked = True

    @on(Said, "locked-in")
    def _told(self, event: Said) -> None:
        self._to_tell = [neighbour for neighbour in self._to_tell if neighbour != event.action.target]

    @step(Urgency.ROUTE)
    def work(self) -> Steps:
        if self.siding.guard_is("at_base").holds(self.states):
            yield from self._at_base()
        elif not self.siding.guard_is("at_siding").holds(self.states):
            self.await_(Phrase("You are on your way."))
        elif not self.goods:
            yield from self._fetch_the_keys()
        elif self.train_state(self.goods) == "standing":
            yield from self._serve()
        else:
            self.await_(Phrase("Wait for the move to end."))

    def _at_base(self) -> Steps:
        to_come = any(s.serves and self.states[f"train:{s.number}"] == "due" for s in self.services.values())
        for key in self.apparatus.kept_by(self.site.dispatcher, "key"):
            needed = to_come and self.key_issued and id_of(key) in self.siding.keys.values()
            if self.states[key] == with_seat(self.seat) and not needed:
                why = Phrase("No train can be signalled until the dispatcher has this key.")
                yield self.act("give", why, "key-not-returned", thing=id_of(key), target=self.site.dispatcher)
        if self.keys_at_the_siding() and not self.is_jammed(*FOUND):
            yield self.act("travel", Phrase("The key is still at the siding, and can now be fetched."), "not-restored")
        self.await_(Phrase("Wait for the dispatcher to give you the key and start your train."))

    @step(Urgency.WATCH)
    def protect(self) -> Steps:
        for name in self._impassable() if self.siding.guard_is("at_siding").holds(self.states) else ():
            if self.states[f"protection:{name}"] == "off":
                why = Phrase("Until they have been inspected, these points are an obstruction on the line.")
                yield self.act("protect", why, "points-unprotected", thing=name)

    def _impassable(self) -> list[str]:
        return [name for name in self.faults.found("points", "noticed", "announced") if name in self.siding.line_points]

    def _closed(self) -> Guard:
        mine = (Is(f"key:{key}", with_seat(self.seat)) for key in self.keys_at_the_siding())
        return all_of(self.apparatus.at_rest((*self._trackside, *self._keys)), *mine)

    def _is_as_closed_as_can_be(self) -> bool:
        plan = self.gear.plan(self._closed())
        return not plan or (self.is_jammed(*FOUND) and self._meets_the_jam(plan[:1]))

    def _meets_the_jam(self, moves: tuple[Move, ...]) -> bool:
        locks = (id_of(step.device) for move in moves if self.faults.stops(move) for step in move.steps[1:])
        return any(self.apparatus.locks[name].kind == "opened" for name in locks)

    def _close(self) -> Steps:
        return self.gear.toward(self._closed(), Phrase("Lock the siding, and get your key back."), "left-unlocked")

    def _fetch_the_keys(self) -> Steps:
        if self._is_as_closed_as_can_be():
            yield self.act("travel", Phrase("There is nothing more to do here."), "not-restored")
        else:
            yield from self._close()

    def _has_a_way_home(self) -> bool:
        signal = self.siding.signal
        passable = self.states[f"signal:{signal}"] == "clear" or self.papers.has(self.goods, signal)
        return passable and (self.may_leave or not self.is_troubled(*FOUND))

    def _can(self, goal: Guard) -> bool:
        plan = self.gear.plan(goal)
        return plan is not None and all(move.seat == self.seat for move in plan) and not self._meets_the_jam(plan)

    def _serve(self) -> Steps:
        siding, sorting, first_siding = self.siding, self.sorting(), self.siding.sidings[0]
        locked_in, task = siding.locked_in.holds(self.states), sorting.next_task
        stranded = (
            self.is_troubled(*FOUND) and self.telephone.has_no_contact(siding.base) and not self._has_a_way_home()
        )
        for neighbour in self._to_tell:
            why = Phrase("Both stations must hear that the line is free.")
            yield from self.ring(
                neighbour, self.act("locked-in", why, "lock-in-unreported", train=self.goods, target=neighbour)
            )
        if self._impassable():
            self.await_(Phrase("The damaged points are impassable until the maintainer has seen them."))
        elif not (locked_in or self.is_inside or self.has_been_inside or self._can(self.way_in(first_siding))):
            yield from self._leave()  # no key has been brought
        elif not sorting.needs_the_line and not locked_in and self._is_to_lock_in(stranded=stranded):
            purpose = Phrase("The train is to go into the siding.")
            yield from self._lock_in() if self.is_inside else self.go_to(first_siding, purpose)
        elif locked_in and sorting.needs_the_line:
            yield from self._ask_to_come_out()
        elif task:
            yield from self.carry_out(task)
        elif not self.is_inside and (stranded or not self.has_been_inside):
            purpose = Phrase("With a fault and no contact, the train must wait inside.")
            yield from self.go_to(first_siding, purpose if stranded else Phrase("The train is to go into the siding."))
        elif self.is_inside:
            yield from self._finish_inside(stranded=stranded)
        else:
            yield from self._come_onto_the_line()

    def _is_to_lock_in(self, *, stranded: bool) -> bool:
        return (stranded or not self._has_locked_in) and self._can(self.siding.locked_in)

    def _outer_devices(self) -> list[str]:
        derailers = self.siding.roads[self.siding.sidings[0]].derailers
        return [*(f"points:{name}" for name in self.siding.line_points), *(f"derailer:{name}" for name in derailers)]

    def _is_safe(self, devices: list[str]) -> bool:
        return self.apparatus.at_rest(devices).holds(self.states) and not self._to_clamp(devices)

    def _to_clamp(self, devices: list[str]) -> list[str]:
        """A derailer with nothing behind it needs no scotch."""
        roads, used = self.siding.roads, [track for track, names in self.yard.standing.items() if names]
        used += self.siding.sidings[:1] if self.is_inside else []
        needed = {*self.siding.line_points, *(name for track in used for name in roads[track].derailers)}
        damaged = [name for name in map(id_of, devices) if name in self.faults.found("points", *FOUND)]
        return [name for name in damaged if name in needed and self.states[f"clamp:{name}"] == "off"]

    def _make_safe(self, devices: list[str], purpose: Phrase, rule: str) -> Steps:
        rest = self.apparatus.at_rest(devices)
        yield from (
            self._clamps.fit(self._to_clamp(devices))
            if rest.holds(self.states)
            else self.gear.toward(rest, purpose, rule)
        )

    def _lock_in(self) -> Steps:
        purpose = Phrase("Lock the train in, so that others can pass.")
        if self._is_safe(self._outer_devices()):
            yield from self.gear.toward(self.siding.locked_in, purpose, "line-not-cleared")
        else:
            yield from self._make_safe(self._outer_devices(), purpose, "line-not-cleared")

    def _finish_inside(self, *, stranded: bool) -> Steps:
        first_siding, *inner = self.siding.sidings
        devices = [name for name in self._trackside if name not in self._outer_devices()]
        keys = [
            f"key:{self.apparatus.locks[lock].keys[0]}" for n in devices for lock in self.apparatus.locks_on.get(n, ())
        ]
        purpose = Phrase("The work on the inner sidings is done. Lock them.")
        if set(inner) & set(self.yard.tracks_under(self.train)):
            yield from self.go_to(first_siding, purpose)
        elif not self._is_safe(devices):
            yield from self._make_safe(devices, purpose, "left-unlocked")
        elif not (rest := self.apparatus.at_rest(keys)).holds(self.states):
            yield from self.gear.toward(rest, purpose, "left-unlocked")
        elif stranded:
            yield from self.secure()
            yield from self._make_safe(self._outer_devices(), Phrase("Shut the train in."), "not-shut-in")
            self.await_(Phrase("Nothing reaches {name}. Wait for the repair.", name=self.siding.base))
        elif self.siding.locked_in.holds(self.states):
            yield from self.secure()
            if self.due(self.services[self.goods].depart_ms - COMING_OUT_MS) or self._is_allowed():
                yield from self._ask_to_come_out()
            self.await_(Phrase("The work is done. Wait until it is time to ask for the line."))
        else:
            yield from self._come_onto_the_line()

    def _is_allowed(self) -> bool:
        return self.states[f"shunt:{self.goods}"] == "allowed"

    def _ask_to_come_out(self) -> Steps:
        base = self.siding.base
        if self._is_allowed() or self.telephone.has_no_contact(base):
            yield from self.gear.toward(
                negated(self.siding.locked_in), Phrase("The line is yours again."), "out-unallowed"
            )
        elif self.states[f"shunt:{self.goods}"] == "idle":
            why = Phrase("Only the two stations together can free the key.")
            yield from self.ring(base, self.act("request-shunt", why, "out-unallowed", train=self.goods))
        elif self.view.is_dead(base) and self._can(negated(self.siding.locked_in)):
            why = Phrase("The key is free, but no word has come. Ring again.")
            yield from self.ring(base, self.act("request-shunt", why, "out-unallowed", train=self.goods))
        self.await_(Phrase("Wait for the dispatcher to free the key."))

    def _come_onto_the_line(self) -> Steps:
        siding, last = self.siding, self.last_move
        purpose = Phrase("The train must stand on the line, clear of the insulated joint.")
        in_place = self.yard.track_of(self.train) == siding.line_track
        if self.yard.is_beyond_entry(self.train) and not self._is_safe(self._trackside):
            yield from self._make_safe(
                self._trackside, Phrase("Lock the points while you are at them."), "left-unlocked"
            )
        elif not in_place or (last and f"points:{siding.entry}" not in last.over):
            yield from self.go_to(siding.line_track, purpose)
        else:
            yield from self._leave()

    def _leave(self) -> Steps:
        train, depart_ms = self.goods, self.services[self.goods].depart_ms
        yield from self.secure()
        if not self._is_safe(self._trackside):
            yield from self._make_safe(
                self._trackside, Phrase("Lock the siding, and get your key back."), "left-unlocked"
            )
            return
        if not self._is_as_closed_as_can_be():
            yield from self._close()
            return
        self.await_(Phrase("Train {train} waits for its time, and for the line.", train=train))
        if not self.due(depart_ms - _REPORT_AHEAD_MS):
            return
        if self.is_jammed(*KNOWN) and not self._checked:
            yield self.act("look", Phrase("With the central lock jammed, check every lock once more."), "no-look")
        if not self.leaving:
            why = Phrase("The dispatcher must know that you are coming.")
            yield from self.ring(self.siding.base, self.act("leaving", why, "leaving-unreported", train=train))
        if not self._has_a_way_home():
            self.me.waiting_for = Phrase("Wait for the dispatcher's order to leave.")
            if self.view.is_dead(self.siding.base):
                why = Phrase("No order has come. Ring again.")
                yield from self.ring(self.siding.base, self.act("leaving", why, "left-unordered", train=train))
        elif self.due(depart_ms):
            yield self.act("dispatch", Phrase("Everything is locked, and the way home is yours."), "delay", train=train)
