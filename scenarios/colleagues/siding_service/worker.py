"""What everyone on a siding's line knows: the faults, the telephones, and where the goods train is."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.core.guards import Guard
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase, series
from fsm.degraded.faults import modes_in_the_way
from fsm.degraded.tables import KNOWN, SOUND, kind_and_target, mode
from fsm.equipment.apparatus import Move
from fsm.equipment.tables import with_seat
from fsm.events import Began, Changed, Done, Event, Passed, Said, Trusted
from fsm.live_view import LiveView
from scenarios.colleagues.colleague import Advice, Colleague
from scenarios.colleagues.local import planner_for
from scenarios.colleagues.reasons import reason_for

FOUND = ("noticed", *KNOWN)
COMING_OUT_MS = 10 * 60_000  # from asking for consent to standing ready on the line


class Worker(Colleague):
    def __init__(self, view: LiveView) -> None:
        super().__init__(view)
        self.siding = self.site.goods_siding
        self.block = self.site.line_blocks[self.siding.far_end]
        self.apparatus = self.site.apparatus
        self.modes: dict[str, str] = {}  # the faults that somebody has found, each with who did
        self.goods = ""  # the goods train that is out
        self.key_issued = False
        self.papers: set[tuple[str, str]] = set()  # trains, each with what a written order was for
        self.leaving = self.may_leave = False  # what has been said about the goods train since it last moved

    def notice(self, event: Event) -> bool:
        if isinstance(event, Changed):
            self._changed(event)
        elif isinstance(event, Done):
            action = event.action
            if action.verb.startswith("write"):
                self.papers.add((action.train, action.thing or "on-sight"))
            elif action.verb == "give" and action.thing in self.siding.keys.values():
                self.key_issued = action.target == self.siding.guard
        elif isinstance(event, Said) and event.action.train == self.goods:
            self.leaving |= event.action.verb == "leaving"
            self.may_leave |= event.action.verb == "allow-leave"
        self.note(event)
        return not isinstance(event, Began | Trusted | Passed)

    def _changed(self, event: Changed) -> None:
        kind, name = kind_of(event.device), id_of(event.device)
        if kind == "mode" and event.state in (*SOUND, "failed"):
            self.modes.pop(event.device, None)
        elif kind == "mode" and (event.state == "noticed" or event.device not in self.modes):
            self.modes[event.device] = event.seat
        elif kind == "whereabouts":
            self.key_issued = False
        elif kind == "train" and self.services[name].serves:
            self.goods = "" if event.state == "gone" else name
            if event.state in ("approaching", "shunt_move"):
                self.leaving = self.may_leave = False

    def note(self, event: Event) -> None:
        """Write down whatever else this seat needs of it."""

    def faults(self, kind: str, *states: str) -> list[str]:
        """The targets of the faults of this kind that are in these states."""
        found = (kind_and_target(name) for name in self.modes if self.states[name] in states)
        return [target for each, target in found if each == kind]

    def is_jammed(self, *states: str) -> bool:
        return any(self.apparatus.locks[name].kind == "opened" for name in self.faults("lock", *states))

    def keys_at_the_siding(self) -> list[str]:
        """The dispatcher's keys that are in a lock there."""
        locks = {f"in:{id_of(name)}" for name in self.apparatus.kept_by(self.siding.guard, "lock")}
        return [key for key in self.siding.keys.values() if self.states[f"key:{key}"] in locks]

    def guard_has_a_key(self) -> bool:
        return any(self.states[f"key:{key}"] == with_seat(self.siding.guard) for key in self.siding.keys.values())

    def no_contact(self, line: str) -> bool:
        return self.states[mode("no-contact", line)] in FOUND

    def substitutes(self, line: str) -> Iterator[Advice]:
        if self.states[mode("line-phone", line)] in ("noticed", "announced") and not self.no_contact(line):
            why = Phrase("The line telephone is dead. Another connection may still work.")
            yield self.act("substitute", why, "fault-unannounced", target=line)

    def ring(self, line: str, advice: Advice) -> Iterator[Advice]:
        """Say it, if that part of the line can carry it."""
        yield from self.substitutes(line)
        if self.no_contact(line):
            self.await_(Phrase("Nothing reaches {name}. Wait for the repair.", name=line))
        else:
            yield advice

    def plan(self, goal: Guard) -> tuple[Move, ...] | None:
        return planner_for(self.apparatus, self.seat).plan(goal, self.states)

    def is_stopped(self, move: Move) -> bool:
        """By a fault that has been found. A jammed central lock only keeps a key in."""
        if move.verb == "insert" and self.apparatus.locks[move.target].kind == "opened":
            return False
        return any(self.states.get(name) in ("noticed", "announced") for name in modes_in_the_way(move))

    def toward(self, goal: Guard, purpose: Phrase, rule: str) -> Iterator[Advice]:
        """The next move toward the goal, if it is this seat's."""
        for move in (self.plan(goal) or ())[:1]:
            if self.is_stopped(move):
                self.await_(Phrase("That has failed. Wait for help, or for the repair."))
            elif move.seat == self.seat and move.needs.holds(self.states):
                if move.verb == "throw" and self.states[f"clamp:{move.thing}"] == "on":
                    why = Phrase("Take the portable lock off, and lever it over.")
                    yield self.act("unclamp", why, rule, thing=move.thing)
                why_so = series((purpose, reason_for(move, self.site)), " ")
                yield Advice(Action(self.seat, move.verb, move.thing, move.target), why_so, rule)
