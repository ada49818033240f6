"""Speaking: on the line telephones, on the boxes' circuit, by radio, in person and by bell."""

from collections.abc import Callable
from functools import partial

from fsm.actions import VERBS, Action
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN, kind_and_target, mode
from fsm.events import Said
from fsm.running.shunting import SHUNT
from fsm.working.work import Parts, Work, Working

_HELP = {"spare-key": "lock", "portable-lock": "points"}


class Messages(Working):
    def __init__(self, parts: Parts) -> None:
        super().__init__(parts)
        self._authorised: dict[str, str] = {}  # the train that may pass each signal by hand
        for train in self.traffic.trains:
            self.add(train)
        self._effects: dict[str, Callable[[Action], object]] = {
            "announce": self._announce,
            "resume": self._resume,
            "authorise": self._authorise,
            "complete": self._complete,
            "withdraw": self._withdraw,
            "stop": lambda action: self.traffic.stop(action.train, action.seat),
            "examine": self._examine,
            **dict.fromkeys(_HELP, self._send_help),
            **dict.fromkeys(("request-shunt", "allow-shunt", "shunt-done"), self._agree_shunt),
        }

    def add(self, train: str) -> None:
        self.board.add(f"shunt:{train}", SHUNT, "idle")

    def speak(self, action: Action) -> Work | Phrase:
        if action.remark == "in-person":
            office = self.site.dispatcher
            return Work(self.desk_km(office), settings.SPEECH_S, partial(self._report_in_person, action), "", True)
        by_radio = VERBS[action.verb].group == "radio"
        hearers = tuple(self.site.seats) if by_radio else self.telephones.hearers(action)
        if isinstance(hearers, Phrase):
            return hearers
        if action.verb == "examine" and self.traffic.is_moving(action.train):
            return Phrase("Train {train} is moving. Stop it first.", train=action.train)
        seconds = settings.SUBSTITUTE_S if action.verb == "substitute" else settings.SPEECH_S
        return Work(None if by_radio else self.desk_km(action.seat), seconds, partial(self._say, action, hearers))

    def _report_in_person(self, action: Action) -> None:
        for seat in (action.seat, self.site.dispatcher):
            self.faults.work_under(mode("box-phone", seat), action.seat)
        self.emit(Said(self.clock.now_ms, action, (action.seat, self.site.dispatcher)))

    def _say(self, action: Action, hearers: tuple[str, ...]) -> Phrase | None:
        group = VERBS[action.verb].group
        if group == "line":
            return self._say_on_line(action, hearers)
        if group == "box" and (dead := self.faults.dead_box_phone()):
            return self.faults.notice(dead, action.seat)
        if action.verb == "resume" and (obstacle := self._why_not_resume(action.thing)):
            return obstacle
        self.emit(Said(self.clock.now_ms, action, hearers))
        if effect := self._effects.get(action.verb):
            effect(action)
        return None

    def _say_on_line(self, action: Action, hearers: tuple[str, ...]) -> Phrase | None:
        dispatcher = self.site.dispatcher
        line = self.site.line_of(action.target if action.seat == dispatcher else action.seat)
        phone, contact = mode("line-phone", line), mode("no-contact", line)
        if action.verb == "substitute":
            self.faults.notice(phone, action.seat)
            if self.faults.is_faulty(contact):
                return self.faults.notice(contact, action.seat)
            self.board.fire_if_able(phone, "announce", seat=action.seat)
            self.faults.work_under(phone, action.seat)
        elif dead := self.faults.dead_line(line):
            if action.seat == dispatcher:
                return self.faults.notice(dead, dispatcher)
            if action.target == dispatcher:
                return Phrase("The line telephone to {name} is dead.", name=self.site.name)
            hearers = tuple(party for party in hearers if party != dispatcher)
        if self.states[f"permit:{line}"] == "stored":
            self.telephones.hear(action, self.clock.now_ms)
        self.emit(Said(self.clock.now_ms, action, hearers))
        return None

    def _announce(self, action: Action) -> None:
        name = f"mode:{action.thing}"
        kind, target = kind_and_target(name)
        if kind == "box-phone":  # nobody can tell whose telephone has killed the circuit
            name = self.faults.dead_box_phone() or name
        self.faults.notice(name, action.seat)
        if self.board.fire_if_able(name, "announce", seat=action.seat) and kind == "no-contact":
            self.faults.take_out_permit(target)

    def _why_not_resume(self, fault: str) -> Phrase | None:
        """Both ends establish which trains left and arrived before the telephone block is worked again."""
        kind, line = kind_and_target(fault)
        if kind != "no-contact" or self.states[f"permit:{line}"] == "stored":
            return None
        if dead := self.faults.dead_line(line):
            return self.faults.notice(dead, self.site.dispatcher)
        promised = [self.telephones.booking(s) for s in self.site.lines[line].sections if self.states[s] == "accepted"]
        unused = [b.train for b in promised if b and not self.traffic.has_used(b.train, line, inbound=b.inbound)]
        if trains := [*self.traffic.on_line(line), *unused]:
            return Phrase("{line} says that train {train} has yet to clear the line.", line=line, train=trains[0])
        return None

    def _resume(self, action: Action) -> None:
        kind, target = kind_and_target(action.thing)
        if not self.board.fire_if_able(f"mode:{action.thing}", "end", seat=action.seat):
            return
        if kind == "no-contact":
            self.board.fire_if_able(mode("line-phone", target), "end", seat=action.seat)
            if self.states[f"permit:{target}"] != "stored":
                self.telephones.wipe(target)
                self.board.fire_if_able(f"permit:{target}", "store", seat=action.seat)
        elif kind == "power":
            for seat in self.site.with_role("signaller"):
                self.board.fire_if_able(f"lamps:{seat}", "take_off")

    def _send_help(self, action: Action) -> None:
        """A runner takes it from the office. The spare key replaces the bent one, so no key is doubled."""
        name, devices = mode(_HELP[action.verb], action.thing), self.site.apparatus.devices
        device = devices.get(f"{_HELP[action.verb]}:{action.thing}") or devices[f"derailer:{action.thing}"]
        km = self.site.seats[device.seats[0]].km if device.km is None else device.km
        walk_s = round(abs(km - self.site.seats[action.seat].km) * 1000 / settings.WALK_MPS)
        if self.states[name] in KNOWN:
            self.faults.later(name, settings.FETCH_S + walk_s, partial(self.faults.work_under, name))

    def _examine(self, action: Action) -> None:
        if self.states.get(name := mode("tail-missing", action.train)) == "announced":
            self.faults.work_under(name, action.seat)
            self.faults.later(name, settings.EXAMINE_S, partial(self.faults.repair, name))

    def _authorise(self, action: Action) -> None:
        self._authorised[action.thing] = action.train
        self.board.fire_if_able(f"consent:{action.thing}", "authorise", seat=action.seat)
        for kind in ("block-instrument", "signal"):
            self.faults.work_under(mode(kind, action.thing), action.seat)

    def _complete(self, action: Action) -> None:
        given = [n for n, s in self.site.signals.items() if s.seat == action.seat and f"consent:{n}" in self.states]
        given = [name for name in given if self.states[f"consent:{name}"] != "held"]
        if (train := self.traffic.trains.get(action.train)) and len({self.site.signals[n].line for n in given}) > 1:
            given.sort(key=lambda name: name not in train.signals_passed)  # a box that works both ends
        for name in [name for name in given if self._authorised.get(name) == action.train] or given[:1]:
            self.board.fire_if_able(f"consent:{name}", "complete", seat=action.seat)

    def _withdraw(self, action: Action) -> None:
        train = self.traffic.trains.get(action.train)
        for signal, number in self._authorised.items():
            if number == action.train and not (train and signal in train.signals_passed):
                self.board.fire_if_able(f"consent:{signal}", "withdraw", seat=action.seat)
                if train:
                    self.traffic.revoke(train, signal)

    def _agree_shunt(self, action: Action) -> None:
        if (device := f"shunt:{action.train}") in self.states:
            self.board.fire_if_able(device, action.verb.replace("-", "_"), seat=action.seat)

    def do_bell(self, action: Action) -> Work | Phrase:
        pair = (action.seat, action.target)
        if pair not in self.site.bells and pair[::-1] not in self.site.bells:
            return Phrase("No bell runs from here to {party}.", party=self.site.name_of(action.target))
        return Work(
            self.desk_km(action.seat), settings.BELL_S, lambda: self.emit(Said(self.clock.now_ms, action, pair))
        )
