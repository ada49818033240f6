"""Speaking at a siding. One line telephone runs from the base through the siding to the far end.

A fault that names the base cuts the siding off from it. One that names the far end cuts that station off.
"""

from functools import partial

from fsm.actions import VERBS, Action
from fsm.core import settings
from fsm.core.guards import devices_in
from fsm.core.machine import kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN, kind_and_target, mode
from fsm.events import Changed, Event, Said
from fsm.siding.work import AtSiding
from fsm.working.messages import Messages
from fsm.working.work import Parts, Work

# What the dispatcher puts into force whether or not anyone can be told.
_IN_FORCE_UNHEARD = ("announce", "resume", "telephone-block", "portable-lock", "stop")
_TO_THE_GUARD = ("allow-shunt", "allow-leave", "spare-key")


class SidingMessages(AtSiding, Messages):
    def __init__(self, parts: Parts) -> None:
        super().__init__(parts)
        self._effects |= {"telephone-block": self._change_working, "automatic-block": self._change_working}

    def speak(self, action: Action) -> Work | Phrase:
        km = None
        if action.seat == self.siding.guard and action.verb != "stop":
            if self.states[self.whereabouts] == "riding":
                return Phrase("There is no telephone on the train.")
            km = None if self.away() else self.desk_km(action.seat)
        seconds = settings.SUBSTITUTE_S if action.verb == "substitute" else settings.SPEECH_S
        return Work(km, seconds, partial(self._ring, action))

    def _links(self, action: Action) -> list[str]:
        """The parts of the line that the message needs."""
        siding, verb = self.siding, action.verb
        if verb in ("substitute", "locked-in"):
            return [siding.far_end if action.seat == siding.far_end else action.target]
        if action.seat == siding.guard or verb in _TO_THE_GUARD:
            return [] if verb == "stop" or self.states[self.whereabouts] == "at_base" else [siding.base]
        return [] if verb in _IN_FORCE_UNHEARD else [siding.far_end]

    def _hearers(self, speaker: str) -> tuple[str, ...]:
        siding, dead = self.siding, self.faults.dead_line
        sides = {self.site.dispatcher: 0, siding.guard: 0, siding.far_end: 0}
        if dead(siding.base) and self.states[self.whereabouts] != "at_base":
            sides[siding.guard] = 1
        if dead(siding.far_end):
            sides[siding.far_end] = 2
        elif speaker == siding.guard and sides[speaker] and not self.away():
            sides[siding.far_end] = 1
        return tuple(party for party, side in sides.items() if side == sides[speaker])

    def _ring(self, action: Action) -> Phrase | None:
        for line in self._links(action):
            # The dispatcher's instrument shows a dead line to the far end, whoever tries it.
            finder = self.site.dispatcher if line == self.siding.far_end else action.seat
            if action.verb == "substitute":
                if failure := self._try_substitutes(line, finder):
                    return failure
            elif dead := self.faults.dead_line(line):
                return self.faults.notice(dead, finder)
        if obstacle := self._why_not(action):
            return obstacle
        if VERBS[action.verb].group == "line" and action.verb != "substitute":
            self._keep_the_block(action)
        self.emit(Said(self.clock.now_ms, action, self._hearers(action.seat)))
        if effect := self._effects.get(action.verb):
            effect(action)
        return None

    def _try_substitutes(self, line: str, seat: str) -> Phrase | None:
        phone, contact = mode("line-phone", line), mode("no-contact", line)
        self.faults.notice(phone, seat)
        if self.faults.is_faulty(contact):
            return self.faults.notice(contact, seat)
        self.board.fire_if_able(phone, "announce", seat=seat)
        self.faults.work_under(phone, seat)
        return None

    def _keep_the_block(self, action: Action) -> None:
        line = self.block.line
        if not self.block.by_telephone.holds(self.states) or self.states[f"permit:{line}"] != "stored":
            return
        booking, train = self.telephones.booking(f"section:{line}"), self.traffic.trains.get(action.train)
        if action.verb == "clear-back" and train and train.service.serves and booking and booking.train == train.number:
            self.telephones.turn(line, action.train, self.clock.now_ms)  # it is cleared back by whoever sent it
        other = self.site.dispatcher if action.seat == line else line
        self.telephones.hear(action._replace(target=other), self.clock.now_ms)

    def _why_not(self, action: Action) -> Phrase | None:
        """Both ends establish that the line is empty before they give up the permit or the telephone block."""
        line = self.block.line
        on_permit = self.states[f"permit:{line}"] != "stored"
        ends_permit = on_permit and (action.verb, action.thing) == ("resume", f"no-contact {line}")
        if ends_permit and (dead := self.faults.dead_line(line)):
            return self.faults.notice(dead, action.seat)
        if action.verb == "automatic-block" and not self.block.healthy.holds(self.states):
            return Phrase("The line block has not been repaired.")
        running = [t.number for t in self.traffic.on_track if t.service.kind == "train" and not t.service.serves]
        if running and (ends_permit or action.verb == "automatic-block"):
            return Phrase("{line} says that train {train} has yet to clear the line.", line=line, train=running[0])
        return None

    def _change_working(self, action: Action) -> None:
        line = self.block.line
        if not self.board.fire_if_able(f"working:{line}", action.verb.replace("-", "_"), seat=action.seat):
            return
        self.telephones.wipe(line)
        self.board.fire_if_able(f"permit:{line}", "store", seat=action.seat)
        self._review_permit()

    def _announce(self, action: Action) -> None:
        self.faults.notice(f"mode:{action.thing}", action.seat)
        self.board.fire_if_able(f"mode:{action.thing}", "announce", seat=action.seat)
        self._review_permit()

    def _review_permit(self) -> None:
        """The permit comes out only when the line block and every telephone have failed together."""
        line = self.block.line
        if self.block.by_telephone.holds(self.states):
            self.faults.work_under(mode("line-block", line))
            if self.states[mode("no-contact", line)] in KNOWN:
                self.board.fire_if_able(f"permit:{line}", "take_out")

    def _send_help(self, action: Action) -> None:
        """Spare keys and scotches are in the office. Damaged points wait for the maintainer."""
        name = mode("lock" if action.verb == "spare-key" else "points", action.thing)
        kind, target = kind_and_target(name)
        if self.states.get(name) not in KNOWN or (kind == "lock" and self.site.apparatus.locks[target].kind != "plain"):
            return
        at_hand = kind == "lock" or f"derailer:{target}" in self.states
        wait_s = settings.FETCH_S if at_hand else settings.BY_ROAD_S
        self.faults.later(name, wait_s, partial(self.faults.work_under, name))

    def see(self, event: Event) -> None:
        """A train that is locked in needs fresh consent to come out."""
        if isinstance(event, Changed) and kind_of(event.device) == "key" and event.seat == self.siding.guard:
            locks_in = event.device in devices_in(self.siding.locked_in) and self.siding.locked_in.holds(self.states)
            if locks_in and (train := self.service_out()):
                self.board.fire_if_able(f"shunt:{train}", "shunt_done")
