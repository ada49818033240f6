"""The dispatcher at the station that serves the siding: its keys, and what is done after each fault."""

from collections.abc import Iterator

from fsm.core.guards import Is, negated
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN, kind_and_target, mode
from fsm.equipment.tables import with_seat
from fsm.events import Changed, Event, Halted, Passed, Said
from fsm.live_view import LiveView
from scenarios.colleagues.colleague import Advice
from scenarios.colleagues.siding_service.line_end import LineEnd, Turn
from scenarios.colleagues.siding_service.worker import FOUND


class BaseDispatcher(LineEnd):
    def __init__(self, view: LiveView) -> None:
        super().__init__(view)
        self._helped: set[str] = set()  # faults that help has been sent for
        self._halted: dict[str, str] = {}  # trains that stand at a signal
        self._crossed: set[tuple[str, str]] = set()  # trains, each with a crossing that it has passed on its way here

    def note(self, event: Event) -> None:
        super().note(event)
        if isinstance(event, Said) and event.action.verb in ("spare-key", "portable-lock"):
            self._helped.add(f"mode:{'lock' if event.action.verb == 'spare-key' else 'points'} {event.action.thing}")
        elif isinstance(event, Halted) and event.signal:
            self._halted[event.train] = event.signal
        elif isinstance(event, Changed) and kind_of(event.device) == "train":
            self._halted.pop(id_of(event.device), None)
        elif isinstance(event, Changed) and kind_of(event.device) == "mode":
            self._helped.discard(event.device)
        elif isinstance(event, Passed) and (event.end, event.kind) == ("tail", "crossing"):
            homeward = self.states[f"train:{event.train}"] == "leaving"
            self._crossed |= {(event.train, event.id)} if homeward else set()

    def duties(self) -> Iterator[Advice]:
        yield from self._faults()
        yield from self._working()
        yield from self._crossings()
        yield from self._trains_at_signals()
        yield from self.talk()
        yield from self._goods_train()
        yield from self.work_the_line()
        if not self.siding.locked_in.holds(self.states) or not self.goods:
            yield from self._put_keys_back()

    def _faults(self) -> Iterator[Advice]:
        for name, finder in self.modes.items():
            (kind, target), state, fault = kind_and_target(name), self.states[name], id_of(name)
            if kind == "line-phone" and finder != self.siding.guard:
                yield from self.substitutes(target)
            elif state == "noticed" and finder != self.siding.guard and fault != f"no-contact {self.siding.base}":
                yield self.act("announce", Phrase("Everyone on the line must know."), "fault-unannounced", thing=fault)
            if state == "announced" and name not in self._helped:
                yield from self._send_help(kind, target)
            elif state == "repaired" and not (kind == "line-phone" and mode("no-contact", target) in self.modes):
                why = Phrase("It has been repaired. Say that normal working resumes.")
                advice = self.act("resume", why, "fault-not-ended", thing=fault)
                if fault != f"no-contact {self.line}" or self.permit == "stored":
                    yield advice
                elif not self.running:
                    yield from self.ring(self.line, advice)

    def _send_help(self, kind: str, name: str) -> Iterator[Advice]:
        if kind == "points":
            why = Phrase("Damaged points need the maintainer and a portable lock, and a derailer needs scotches.")
            yield self.act("portable-lock", why, "fault-unmeasured", thing=name)
        elif kind == "lock" and self.apparatus.locks[name].kind == "plain":
            why = Phrase("The sealed spare keys are in the siding's office.")
            yield from self.ring(self.siding.base, self.act("spare-key", why, "fault-unmeasured", thing=name))

    def _working(self) -> Iterator[Advice]:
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

    def _pass_at_stop(self, train: str, signal: str) -> Iterator[Advice]:
        for name in self.siding.way_home if signal == self.siding.signal else ():
            if self.states[f"health:{name}"] != "failed" and self.states[f"closing:{name}"] == "released":
                why = Phrase("Signal {signal} protects this crossing. Close it before a train passes.", signal=signal)
                yield self.act("close", why, "crossing-unclosed", thing=name)
        yield from self.orders_for(train)
        why = Phrase("Signal {signal} will not clear. The driver needs it in writing.", signal=signal)
        yield self.act("write-signal", why, "left-unordered", train=train, thing=signal)

    def _trains_at_signals(self) -> Iterator[Advice]:
        for train in filter(self._is_first, filter(None, (*self.running[:1], self.goods))):
            signal = self._halted.get(train, "")
            if self.states[f"train:{train}"] == "overran" or self.states[f"brake:{train}"] == "stopped":
                if not self.view.yard.is_moving(train):
                    yield self.act("dispatch", Phrase("The line ahead of it is free."), "delay", train=train)
            elif signal and (train, signal) not in self.papers:
                failed = signal in self.faults("signal", *FOUND) or self.block.by_telephone.holds(self.states)
                if failed or signal == self.siding.signal:
                    yield from self._pass_at_stop(train, signal)

    def _needs_it_closed(self, train: str, crossing: str) -> bool:
        signal = self.siding.signal
        if (train, crossing) in self._crossed:
            return False
        if train == self.goods and self.states[f"train:{train}"] in ("standing", "shunt_move"):
            on_its_way = self.leaving and (self.may_leave or not self.no_contact(self.siding.base))
            return on_its_way and self.states[f"signal:{signal}"] != "clear"
        return (train, signal) in self.papers or self._halted.get(train) == signal

    def _crossings(self) -> Iterator[Advice]:
        trains = [*self.running, *filter(None, [self.goods])]
        for name in self.site.light_crossings:
            if self.states[f"closing:{name}"] == "pressed" and not any(self._needs_it_closed(t, name) for t in trains):
                yield self.act("reopen", Phrase("Road users are waiting."), "road-shut", thing=name)

    def _goods_train(self) -> Iterator[Advice]:
        train, siding = self.goods, self.siding
        if not train or not siding.guard_is("at_siding").holds(self.states):
            return
        for advice in self.orders_for(train):
            yield from self.ring(siding.base, advice)
        if self.leaving and not self.no_contact(siding.base) and self.is_passable():
            yield from self._let_it_leave(train)
        if not siding.locked_in.holds(self.states):
            return
        if not self.wants_out():
            purpose = Phrase("Train {train} is locked in, so the line can be opened behind it.", train=train)
            yield from self.toward(siding.line_released, purpose, "delay")
        elif self.is_held:
            yield from self._let_it_out(train)

    def _let_it_leave(self, train: str) -> Iterator[Advice]:
        signal, base = self.siding.signal, self.siding.base
        at_stop = self.states[f"signal:{signal}"] != "clear"
        if at_stop and (self.is_jammed(*KNOWN) or signal in self.faults("signal", *KNOWN)):
            for advice in self._pass_at_stop(train, signal):
                if advice.action.verb != "write-signal" or (train, signal) not in self.papers:
                    yield from self.ring(base, advice)
        troubled = (
            self.faults("points", *KNOWN) or self.faults("lock", *KNOWN) or signal in self.faults("signal", *KNOWN)
        )
        if troubled and not self.may_leave:
            why = Phrase("After a fault at the siding, the train leaves only on your direct order.")
            yield from self.ring(base, self.act("allow-leave", why, "left-unordered", train=train))

    def _let_it_out(self, train: str) -> Iterator[Advice]:
        goal = negated(self.siding.locked_in)
        yield from self.toward(goal, Phrase("Train {train} wants to come out.", train=train), "out-unallowed")
        if all(move.seat == self.siding.guard for move in self.plan(goal) or ()):
            if self.states[f"shunt:{train}"] == "requested":
                why = Phrase("The key is free, and no train can be signalled. Tell the guard.")
                yield from self.ring(self.siding.base, self.act("allow-shunt", why, "out-unallowed", train=train))
        else:
            self.await_(Phrase("Wait for {name} to give its consent.", name=self.line))

    def send(self, turn: Turn, *, with_permit: bool = False) -> Iterator[Advice]:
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
            yield from self.toward(goal, purpose, "key-not-issued")

    def _put_keys_back(self) -> Iterator[Advice]:
        keys = self.apparatus.kept_by(self.seat, "key")
        in_hand = [key for key in keys if self.states[key] == with_seat(self.seat)]
        purpose = Phrase("No train can be signalled until this key is locked in.")
        yield from self.toward(self.apparatus.at_rest(in_hand), purpose, "not-restored")
