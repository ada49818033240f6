"""The dispatcher at the station that serves the siding: its keys, and what is done after each fault."""

from fsm.core.guards import Is, negated
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN
from fsm.equipment.tables import with_seat
from fsm.events import Passed
from fsm.listening import on
from scenarios.colleagues.colleague import Steps, Urgency, step
from scenarios.colleagues.duties.degraded_working import FaultMeasures
from scenarios.colleagues.duties.siding_service.line_end import LineEnd, Turn
from scenarios.colleagues.notes.faults import FOUND


class BaseDispatcher(LineEnd):
    def set_up(self) -> None:
        super().set_up()
        self._crossed: set[tuple[str, str]] = set()  # trains, each with a crossing that it has passed on its way here
        self.uses(FaultMeasures).in_use.append(
            lambda line: line == self.line and self.permit != "stored" and bool(self.running)
        )

    @on(Passed, "crossing tail")
    def _crossing_passed(self, event: Passed) -> None:
        if self.train_state(event.train) == "leaving":
            self._crossed.add((event.train, event.id))

    def _waits_at(self, train: str) -> str:
        return self.trains[train].waits_at if self.train_state(train) in ("waiting", "held") else ""

    @step(Urgency.MEND)
    def change_the_working(self) -> Steps:
        out = not self.block.healthy.holds(self.states) or self.is_jammed(*KNOWN)
        if not self.block.by_telephone.holds(self.states):
            if out:
                why = Phrase("The line block cannot be worked. Trains must be offered and accepted.")
                yield self.act("telephone-block", why, "telephone-block")
        elif not out and not self.running and self.block.keys_home.holds(self.states):
            why = Phrase("The line block works again, and the line is empty.")
            yield from self.ring(self.line, self.act("automatic-block", why, "telephone-block"))

    def _is_first(self, train: str) -> bool:
        return train == self.goods or (self.running[:1] == [train] and not self.is_held)

    def _pass_at_stop(self, train: str, signal: str) -> Steps:
        for name in self.siding.way_home if signal == self.siding.signal else ():
            if self.states[f"health:{name}"] != "failed" and self.states[f"closing:{name}"] == "released":
                why = Phrase("Signal {signal} protects this crossing. Close it before a train passes.", signal=signal)
                yield self.act("close", why, "crossing-unclosed", thing=name)
        yield from self.orders_for(train)
        why = Phrase("Signal {signal} will not clear. The driver needs it in writing.", signal=signal)
        yield self.act("write-signal", why, "left-unordered", train=train, thing=signal)

    @step(Urgency.MEND)
    def let_trains_on(self) -> Steps:
        yield from self._reopen_crossings()
        for train in filter(self._is_first, filter(None, (*self.running[:1], self.goods))):
            signal = self._waits_at(train)
            if self.states[f"train:{train}"] == "overran" or self.states[f"brake:{train}"] == "stopped":
                if not self.view.yard.is_moving(train):
                    yield self.act("dispatch", Phrase("The line ahead of it is free."), "delay", train=train)
            elif signal and not self.papers.has(train, signal):
                failed = signal in self.faults.found("signal", *FOUND) or self.block.by_telephone.holds(self.states)
                if failed or signal == self.siding.signal:
                    yield from self._pass_at_stop(train, signal)

    def _needs_it_closed(self, train: str, crossing: str) -> bool:
        signal = self.siding.signal
        if (train, crossing) in self._crossed:
            return False
        if train == self.goods and self.states[f"train:{train}"] in ("standing", "shunt_move"):
            on_its_way = self.leaving and (self.may_leave or not self.telephone.has_no_contact(self.siding.base))
            return on_its_way and self.states[f"signal:{signal}"] != "clear"
        return self.papers.has(train, signal) or self._waits_at(train) == signal

    def _reopen_crossings(self) -> Steps:
        trains = [*self.running, *filter(None, [self.goods])]
        for name in self.site.light_crossings:
            if self.states[f"closing:{name}"] == "pressed" and not any(self._needs_it_closed(t, name) for t in trains):
                yield self.act("reopen", Phrase("Road users are waiting."), "road-shut", thing=name)

    @step(Urgency.YARD)
    def see_to_the_goods_train(self) -> Steps:
        train, siding = self.goods, self.siding
        if not train or not siding.guard_is("at_siding").holds(self.states):
            return
        for advice in self.orders_for(train):
            yield from self.ring(siding.base, advice)
        if self.leaving and not self.telephone.has_no_contact(siding.base) and self.is_passable():
            yield from self._let_it_leave(train)
        if not siding.locked_in.holds(self.states):
            return
        if not self.wants_out():
            purpose = Phrase("Train {train} is locked in, so the line can be opened behind it.", train=train)
            yield from self.gear.toward(siding.line_released, purpose, "delay")
        elif self.is_held:
            yield from self._let_it_out(train)

    def _let_it_leave(self, train: str) -> Steps:
        signal, base = self.siding.signal, self.siding.base
        at_stop = self.states[f"signal:{signal}"] != "clear"
        if at_stop and (self.is_jammed(*KNOWN) or signal in self.faults.found("signal", *KNOWN)):
            for advice in self._pass_at_stop(train, signal):
                if advice.action.verb != "write-signal" or not self.papers.has(train, signal):
                    yield from self.ring(base, advice)
        if self.is_troubled(*KNOWN) and not self.may_leave:
            why = Phrase("After a fault at the siding, the train leaves only on your direct order.")
            yield from self.ring(base, self.act("allow-leave", why, "left-unordered", train=train))

    def _let_it_out(self, train: str) -> Steps:
        goal = negated(self.siding.locked_in)
        yield from self.gear.toward(goal, Phrase("Train {train} wants to come out.", train=train), "out-unallowed")
        if all(move.seat == self.siding.guard for move in self.gear.plan(goal) or ()):
            if self.states[f"shunt:{train}"] == "requested":
                why = Phrase("The key is free, and no train can be signalled. Tell the guard.")
                yield from self.ring(self.siding.base, self.act("allow-shunt", why, "out-unallowed", train=train))
        else:
            self.await_(Phrase("Wait for {name} to give its consent.", name=self.line))

    def send(self, turn: Turn, *, with_permit: bool = False) -> Steps:
        service = self.services[turn.train]
        if not service.serves:
            yield from super().send(turn, with_permit=with_permit)
        elif self.running:
            self.await_(Phrase("The siding's keys come out only while the line is empty."))
        elif turn.train == self.goods:
            yield from self._let_it_out(turn.train)
        elif self.keys_at_the_siding() or (self.key_issued and self.guard_has_a_key()):
            yield from super().send(turn)
        elif not self.guard_has_a_key() and self.is_passable():
            goal = Is(f"key:{self.siding.keys[service.serves]}", with_seat(self.siding.guard))
            purpose = Phrase("The guard of train {train} needs the key to the siding.", train=turn.train)
            yield from self.gear.toward(goal, purpose, "key-not-issued")

    @step(Urgency.TIDY)
    def put_keys_back(self) -> Steps:
        if self.goods and self.siding.locked_in.holds(self.states):
            return
        keys = self.apparatus.kept_by(self.seat, "key")
        in_hand = [key for key in keys if self.states[key] == with_seat(self.seat)]
        purpose = Phrase("No train can be signalled until this key is locked in.")
        yield from self.gear.toward(self.apparatus.at_rest(in_hand), purpose, "not-restored")
