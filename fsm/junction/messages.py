"""Speaking at a junction: the shared line, the telephone to the commanding station, and its bell."""

from collections import Counter
from functools import partial

from fsm.actions import VERBS, Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.equipment.frame import IN_CHARGE, RECEIVER, STAFFED
from fsm.events import Changed, Done, Event, Passed, Said
from fsm.junction.sections import JunctionTelephones
from fsm.telephone import Booking
from fsm.timetable import Service
from fsm.working.messages import Messages
from fsm.working.work import Parts, Work

_KEEPERS_OWN = (
    *("ring", "noted", "clear-back", "confirm", "understood", "read-back", "report", "section-free", "complete"),
    *("passed", "announce", "stop", "portable-lock"),
)


class JunctionMessages(Messages):
    telephones: JunctionTelephones

    def __init__(self, parts: Parts) -> None:
        super().__init__(parts)
        self._frame, self._keeper = self.site.frames[0], self.site.dispatcher
        self._line = next(circuit for circuit in self.site.circuits if self._keeper in circuit)
        self._dead, self._cut = mode("box-phone", self._keeper), mode("no-contact", self._frame.command)
        self._calls: Counter[str] = Counter()  # a hanging-up that was queued for an earlier call is void
        self._unheard: set[str] = set()  # trains that have run while the keeper could hear nothing
        self._rung: set[str] = set()  # who has tested the bell since the telephones died
        self._effects["send-dispatcher"] = self._send_dispatcher
        self._effects["passed"] = lambda action: self._free_branches(action.train)
        for party in self._line:
            self.board.add(f"receiver:{party}", RECEIVER, "on_hook")

    def _fault_on_the_line(self) -> str:
        return next(filter(self.faults.is_faulty, (self._cut, self._dead)), "")

    def _is_deaf(self) -> bool:
        return bool(self._fault_on_the_line()) or self.states[STAFFED] != "staffed"

    def speak(self, action: Action) -> Work | Phrase:
        on_line = VERBS[action.verb].group == "line"
        if action.seat == self._keeper:
            if action.verb not in _KEEPERS_OWN:
                return Phrase("That is not yours to do. It falls to: {seats}.", seats=self._frame.command)
            if self.states[STAFFED] != "staffed":
                return Phrase("You have signed off. Sign on first.")
        if action.target in self._frame.branches:  # the branch is worked from the commanding station
            return Phrase("Your telephone does not reach {party}.", party=self.site.name_of(action.target))
        hearers = self._line if on_line else (self._keeper, self._frame.command)
        seconds = settings.BELL_S if action.verb == "ring" else settings.SPEECH_S
        return Work(self.desk_km(action.seat), seconds, partial(self._say, action, hearers))

    def _say(self, action: Action, hearers: tuple[str, ...]) -> Phrase | None:
        fault, on_the_spot = self._fault_on_the_line(), action.verb in ("stop", "portable-lock")
        if action.seat == self._keeper and not on_the_spot:
            if fault:
                return self.faults.notice(fault, action.seat)
            if action.verb in ("clear-back", "confirm") and (code := self._unrung(action.target)):
                return Phrase("Nobody at {name} has picked up. Ring first: {count}.", name=action.target, count=code)
        if self._is_deaf():
            alone = on_the_spot or fault == self._cut
            hearers = (action.seat,) if alone else tuple(party for party in hearers if party != self._keeper)
        if action.verb == "resume" and (train := self._still_out(action.thing)):
            return Phrase("{line} says that train {train} has yet to clear the line.", line=action.seat, train=train)
        if VERBS[action.verb].group == "line" or action.verb == "expect":
            self._pick_up(action, hearers)
            if action.target in hearers or action.verb == "expect":
                self.telephones.hear(action, self.clock.now_ms)
        self.emit(Said(self.clock.now_ms, action, hearers))
        if effect := self._effects.get(action.verb):
            effect(action)
        return None

    def _unrung(self, party: str) -> int:
        return self._frame.rings.get(party, 0) if self.states.get(f"receiver:{party}") == "on_hook" else 0

    def _pick_up(self, action: Action, hearers: tuple[str, ...]) -> None:
        rung = [party for party, code in self._frame.rings.items() if (action.verb, action.amount) == ("ring", code)]
        for party in (party for party in (action.seat, *rung) if party in hearers and party in self._line):
            self._calls[party] += 1
            if self.states[f"receiver:{party}"] == "on_hook":
                self.board.fire(f"receiver:{party}", "pick_up")
            hang_up = partial(self._hang_up, party, self._calls[party])
            self.clock.at(self.clock.now_ms + settings.HANG_UP_S * SECOND, hang_up)

    def _hang_up(self, party: str, call: int) -> None:
        if self._calls[party] == call:
            self.board.fire(f"receiver:{party}", "hang_up")

    def do_bell(self, action: Action) -> Work | Phrase:
        pair = (action.seat, action.target)
        if set(pair) != {self._keeper, self._frame.command}:
            return Phrase("No bell runs from here to {party}.", party=self.site.name_of(action.target))
        return Work(self.desk_km(action.seat), settings.BELL_S, partial(self._ring_bell, action, pair))

    def _ring_bell(self, action: Action, pair: tuple[str, str]) -> None:
        self.emit(Said(self.clock.now_ms, action, pair))
        # Four rings call the other end to the telephone. Four each way show that only the telephone has failed.
        if action.amount == settings.TELEPHONE_RINGS and self.states[self._dead] in ("failed", "noticed"):
            self._rung.add(action.seat)
            self.faults.notice(self._dead, self._keeper)
            if len(self._rung) == len(pair):
                self.board.fire(self._dead, "announce", seat=action.seat)

    def _announce(self, action: Action) -> None:
        self.faults.notice(name := f"mode:{action.thing}", action.seat)
        self.board.fire_if_able(name, "announce", seat=action.seat)

    def _send_dispatcher(self, action: Action) -> None:
        if self.board.fire_if_able(IN_CHARGE, "send_dispatcher", seat=action.seat):
            self._calls[IN_CHARGE] += 1
            self.clock.at(
                self.clock.now_ms + settings.RELIEF_S * SECOND, partial(self._relieve, self._calls[IN_CHARGE])
            )

    def _relieve(self, journey: int) -> None:
        if journey == self._calls[IN_CHARGE]:
            self.board.fire_if_able(IN_CHARGE, "arrive")

    def do_hand_over(self, action: Action) -> Work:
        return Work(self.desk_km(action.seat), settings.HAND_OVER_S, self._hand_over)

    def _hand_over(self) -> None:
        if self.board.fire_if_able(IN_CHARGE, "hand_over", seat=self._keeper):
            self._take_charge()

    def _take_charge(self) -> None:
        self.faults.work_under(mode("dependence"), self._keeper)
        if self.states[self._cut] == "announced":
            for line in (line for line in self.site.lines if line not in self._frame.branches):
                self.board.fire_if_able(f"permit:{line}", "take_out" if line == self._frame.command else "bring")
            self.faults.work_under(self._cut, self._keeper)

    def _still_out(self, fault: str) -> str:
        """A train that must first arrive, before the telephone block is worked again."""
        on_their_way = [train.number for train in self.traffic.on_track if self.states[train.device] != "stabled"]
        return on_their_way[0] if on_their_way and f"mode:{fault}" == self._cut else ""

    def _resume(self, action: Action) -> None:
        if not self.board.fire_if_able(name := f"mode:{action.thing}", "end", seat=action.seat):
            return
        if name == self._cut:
            for line in self.site.lines:
                self.telephones.wipe(line)
                if self.states[f"permit:{line}"] != "here":  # those are for the junction to send home
                    self.board.fire_if_able(f"permit:{line}", "store")
        if all(self.states[other] in ("sound", "ended", "failed") for other in (self._cut, mode("dependence"))):
            self.board.fire_if_able(IN_CHARGE, "resume", seat=action.seat)

    def see(self, event: Event) -> None:
        if isinstance(event, Changed):
            self._changed(event)
        elif isinstance(event, Passed) and (service := self.traffic.trains[event.train].service):
            if (event.end, event.kind) == ("front", "place") and service.destination:
                self.telephones.enter(service.destination, Booking(event.train, False, event.time_ms))
            elif (event.end, event.kind) == ("tail", "line-out"):
                self._arrived(event.train, event.id)
        elif isinstance(event, Done) and event.action.verb == "free-stop":
            self.faults.work_under(mode("block-stop", event.action.thing), event.action.seat)

    def _changed(self, event: Changed) -> None:
        kind, name = kind_of(event.device), id_of(event.device)
        if kind in ("train", "mode", "service") and self._is_deaf():
            self._unheard |= {booking.train for booking in self.telephones.booked().values()}
            self._unheard |= {train.number for train in self.traffic.on_track}
            for line, booking in self.telephones.booked().items():
                train = self.traffic.trains.get(booking.train)
                if train and self.states[train.device] == "gone" and not self._turned_on(line, train.service):
                    self.telephones.free(f"section:{line}", booking.train)
        if (kind, event.state) == ("train", "stabled"):
            self._free_branches(name)
        if event.device == self._dead and event.state in ("failed", "repaired"):
            self._rung.clear()
        elif (event.device, event.state) == (self._cut, "announced") and self.states[IN_CHARGE] == "dispatcher":
            self._take_charge()
        elif (kind, event.state) == ("train", "approaching"):
            train = self.traffic.trains[name]
            if not train.signals_passed and not self._has_entered(train.service.origin, name):
                self.telephones.enter(train.service.origin, Booking(name, True, event.time_ms))
        elif (event.device, event.state) == (f"circuit:{self._frame.rail}", "free"):
            for signal in self.site.signals:
                if self.states.get(f"block:{signal}") == "white" and self.states[f"block-stop:{signal}"] != "white":
                    self.faults.notice(mode("block-stop", signal), self._keeper)

    @staticmethod
    def _turned_on(line: str, service: Service) -> bool:
        return bool(service.returns_as) and service.destination == line

    def _free_branches(self, train: str) -> None:
        for line in self._frame.branches:
            self.telephones.free(f"section:{line}", train)

    def _has_entered(self, line: str, train: str) -> bool:
        booking = self.telephones.booking(section := f"section:{line}")
        return self.states[section] == "occupied" and booking is not None and booking.train == train

    def _arrived(self, train: str, line: str) -> None:
        """Where no clear-back is given, a section is free once the train is known to have arrived."""
        for each in self.site.lines if train in self._unheard else self._frame.branches:
            self.telephones.free(f"section:{each}", train)
        for signal, number in self._authorised.items() if self._is_deaf() else ():
            if (
                number == train and self.states[f"consent:{signal}"] == "by_hand"
            ):  # its arrival says that it is complete
                self.board.fire_if_able(f"consent:{signal}", "complete")
        if self.faults.is_faulty(name := mode("tail-missing", train)):
            self.faults.notice(name, self._frame.command if line in self._frame.branches else line)
