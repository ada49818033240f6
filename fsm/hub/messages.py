"""Speaking at a hub: on the lines and through the register, across the office, and to the boxes."""

from functools import partial

from fsm.actions import IN_THE_OFFICE, VERBS, Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.phrase import Phrase
from fsm.degraded.tables import SOUND, kind_and_target, mode
from fsm.events import Changed, Event, Notice, Passed, Said
from fsm.hub.tables import FOOTWAY
from fsm.hub.work import AtHub
from fsm.working.messages import Messages
from fsm.working.work import Parts, Work

FOOTWAY_DEVICE = "footway:"


class HubMessages(AtHub, Messages):
    def __init__(self, parts: Parts) -> None:
        super().__init__(parts)
        self.board.add(FOOTWAY_DEVICE, FOOTWAY, "idle")
        self._office = self.site.dispatcher, self.hub.panel
        self._escorts = 0  # still to be asked for
        self._effects = {verb: self._effects[verb] for verb in ("announce", "resume", "stop", "examine")} | {
            "order": self._order,
            "by-hand": self._by_hand,
            "haul": self._haul,
            "allow-crossing": self._allow_crossing,
            "lower-pantographs": lambda action: self.faults.work_under(mode("overhead", action.thing), action.seat),
        }

    def speak(self, action: Action) -> Work | Phrase:
        if refusal := self._nonsense(action):
            return refusal
        group, hearers = VERBS[action.verb].group, self._office if action.verb in IN_THE_OFFICE else ()
        if hearers:
            return Work(None, settings.SPEECH_S, lambda: self.emit(Said(self.clock.now_ms, action, self._office)))
        circuit = (
            tuple(self.site.seats)
            if group == "radio"
            else self.telephones.hearers(action._replace(target="") if group == "box" else action)
        )
        if isinstance(circuit, Phrase):
            return circuit
        if group == "box" and action.seat == self.hub.panel:  # the other dispatcher sits beside him
            circuit += (self.site.dispatcher,)
        elif group == "line" and self.states[mode("register")] in SOUND:  # and reads the register
            circuit += (self.hub.panel,)
        seconds = settings.SUBSTITUTE_S if action.verb == "substitute" else settings.SPEECH_S
        return Work(None, seconds, partial(self._say, action, circuit))

    def _nonsense(self, action: Action) -> Phrase | None:
        if action.train and isinstance(train := self.train(action.train), Phrase):
            return train
        if action.verb in ("order", "by-hand") and action.origin and action.destination:
            return Phrase("Order the way in and the way out one at a time.")
        if action.verb in ("order", "by-hand") and not self.hub.journey_for(*action.route_words[1:]):
            return Phrase(
                "No route joins {line} and track {track}.", line=action.origin or action.destination, track=action.track
            )
        if action.verb == "shunt" and ("shunt", action.thing, action.target) not in self.hub.journeys:
            return Phrase(
                "No shunting move leads from track {origin} to {track}.", origin=action.thing, track=action.target
            )
        if action.verb == "shunt" and self.traffic.trains[action.train].service.becomes:
            return self.traffic.why_not_shunt(self.traffic.trains[action.train])
        if action.verb == "examine" and self.traffic.is_moving(action.train):
            return Phrase("Train {train} is moving. Stop it first.", train=action.train)
        if action.verb == "haul" and self.states.get(f"pilot:{action.train}") != "none":
            return Phrase("Train {train} needs no diesel pilot, or has been sent one.", train=action.train)
        if action.verb == "allow-crossing" and self.states[FOOTWAY_DEVICE] != "asked":
            return Phrase("Nobody has asked to cross the tracks.")
        return None

    def _say_on_line(self, action: Action, hearers: tuple[str, ...]) -> Phrase | None:
        inbound = action.seat != self.site.dispatcher
        line = action.seat if inbound else action.target
        if action.verb == "departed" and self.traffic.has_used(action.train, line, inbound=inbound):
            self.emit(Said(self.clock.now_ms, action, hearers))  # stale news books nothing
            return None
        if action.verb == "inform" and not self.faults.dead_line(line):
            self.faults.work_under(mode("recorder"), action.seat)
        return super()._say_on_line(action, hearers)

    def _order(self, action: Action) -> None:
        if action.origin:
            self.traffic.tell(action.train, action.track.partition("/")[0])

    def _by_hand(self, action: Action) -> None:
        self._order(action)
        if journey := self.hub.journey_for(*action.route_words[1:]):
            self.faults.work_under(mode("block-instrument", self.hub.lines[journey.line].home), action.seat)
            for circuit in sorted(journey.circuits):
                self.faults.work_under(mode("track-circuit", circuit), action.seat)

    def _haul(self, action: Action) -> None:
        self.board.fire(pilot := f"pilot:{action.train}", "send_for", seat=action.seat)
        self._after(settings.PILOT_S, pilot, "couple")

    def _allow_crossing(self, action: Action) -> None:
        self.board.fire(FOOTWAY_DEVICE, "allow", seat=action.seat)
        self._after(settings.ESCORT_S, FOOTWAY_DEVICE, "report_over")

    def _after(self, seconds: int, device: str, trigger: str) -> None:
        def happen() -> None:
            self.board.fire_if_able(device, trigger)

        self.clock.at(self.clock.now_ms + seconds * SECOND, happen)

    def _announce(self, action: Action) -> None:
        super()._announce(action)
        kind, line = kind_and_target(action.thing)
        if kind == "no-contact" and self.states[mode(kind, line)] == "announced":
            self.board.fire_if_able(f"permit:{line}", "bring" if self.hub.lines[line].permit_here else "take_out")

    def _why_not_resume(self, fault: str) -> Phrase | None:
        kind, line = kind_and_target(fault)
        if kind == "line-block" and (
            self.states[f"section:{line}"] != "free" or self.states[f"permit:{line}"] != "stored"
        ):
            return Phrase("The line block is taken up again only while the line to {line} is free.", line=line)
        if kind == "no-contact" and self.states[f"permit:{line}"] in ("coming", "going"):
            return Phrase("The permit for the line to {line} is still on its way.", line=line)
        return super()._why_not_resume(fault)

    def see(self, event: Event) -> None:
        if type(event) is Changed:
            kind, _, line = event.device.partition(":")
            if kind == "line-clear" and event.state == "clear":
                self._clear_back(line)
            elif kind == "footway" and event.state == "idle" and self._escorts:
                self._escorts -= 1
                self._after(0, FOOTWAY_DEVICE, "ask")
        elif type(event) is Passed:
            if event.end == "tail" and event.kind in ("platform", "line-out"):
                service = self.traffic.trains[event.train].service
                line = service.origin if event.kind == "platform" else service.destination
                if line and self.hub.lines[line].working == "automatic":
                    self.clock.at(event.time_ms, partial(self._clear_back, line))
        elif type(event) is Notice and event.kind == "escort":
            self._escorts += not self.board.fire_if_able(FOOTWAY_DEVICE, "ask")

    def _clear_back(self, line: str) -> None:
        """The line block's own, which ends the agreement on the train."""
        booking = self.telephones.booking(f"section:{line}")
        in_use = self.states[f"working:{line}"] == "automatic" and self.states[f"line-block:{line}"] == "healthy"
        if in_use and booking and self.traffic.has_used(booking.train, line, inbound=booking.inbound):
            self.telephones.wipe(line)
