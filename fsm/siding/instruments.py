"""Keys, buttons and lights at a siding, and how each fault of theirs comes to be noticed."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.machine import kind_of
from fsm.core.phrase import Phrase, series
from fsm.degraded.tables import FITTING, KNOWN, kind_and_target, mode
from fsm.equipment.apparatus import Move
from fsm.events import Changed, Event, Halted, Overran
from fsm.siding.work import AtSiding
from fsm.working.instruments import Instruments
from fsm.working.work import Parts, Work


class SidingInstruments(AtSiding, Instruments):
    def __init__(self, parts: Parts) -> None:
        super().__init__(parts)
        for name in (*self.siding.line_points, *self.site.light_crossings):
            self.board.add(f"protection:{name}", FITTING, "off")

    def operate(self, action: Action) -> Work | Phrase:
        move = self.site.apparatus.move_for(action.seat, action.verb, action.thing, action.target, self.states)
        if action.verb in ("press", "close", "reopen"):
            return self._press(action, move)
        # With no train to take him there, the guard goes by road as he would otherwise walk.
        if (
            move
            and not move.needs.holds(self.states)
            and not any(t.service.serves for t in self.traffic.trains.values())
        ):
            for place in ("siding", "base"):
                if move.needs.holds(self.states | {self.whereabouts: f"at_{place}"}):
                    return Work(None, settings.BY_ROAD_S, partial(self._go_and_try, place, move))
        return super().operate(action)

    def _go_and_try(self, place: str, move: Move) -> Phrase | None:
        self.board.fire_if_able(self.whereabouts, f"reach_{place}", seat=self.siding.guard)
        failure = self._try(move)
        if move.settles:
            self.board.fire_if_able(move.steps[0].device, "settle", seat=move.seat)
        return failure

    def _press(self, action: Action, move: Move | None) -> Work | Phrase:
        words = (action.verb, action.thing)
        moves = [each for each in self.site.apparatus.moves if (each.verb, each.thing) == words]
        move = move or next((each for each in moves if each.seat == action.seat), None)
        if move is None:
            seats = series(dict.fromkeys(self.site.name_of(each.seat) for each in moves))
            return Phrase("That is not yours to do. It falls to: {seats}.", seats=seats)
        if not move.needs.holds(self.states):
            return Phrase(
                "Button {name} does nothing: {causes}.", name=move.thing, causes=self.explainer.unmet(move.needs)
            )
        return Work(None, move.seconds, partial(self._make, move))

    def _try(self, move: Move) -> Phrase | None:
        if move.verb == "insert" and self.site.apparatus.locks[move.target].kind == "opened":
            self._make(move)  # a jam only keeps a key in
            return None
        return super()._try(move)

    def _arm_is_held(self, move: Move) -> bool:
        return move.verb == "clear" and super()._arm_is_held(move)  # a crossing follows its own health

    def _fit_clamp(self, action: Action, trigger: str) -> Work | Phrase:
        if action.seat == self.siding.guard and (away := self.away()):
            return away
        return super()._fit_clamp(action, trigger)

    def do_protect(self, action: Action) -> Work | Phrase:
        crossing = self.site.light_crossings.get(action.thing)
        km = crossing.km if crossing else self.site.apparatus.devices[f"points:{action.thing}"].km
        return self.away() or self.turn(f"protection:{action.thing}", "put_on", action.seat, km, settings.PROTECT_S)

    def see(self, event: Event) -> None:
        if isinstance(event, Halted | Overran) and event.signal:
            self.faults.notice(mode("signal", event.signal), "")  # the driver rings up
        elif isinstance(event, Changed) and kind_of(event.device) == "mode":
            self._fault_changed(*kind_and_target(event.device), event.state)
        elif isinstance(event, Changed) and event.device == self.whereabouts:
            for name in self.siding.line_points if event.state == "at_siding" else ():
                self.faults.notice(mode("points", name), self.siding.guard)
            for name in self.site.light_crossings:
                self.board.fire_if_able(f"protection:{name}", "take_off")
        if isinstance(event, Changed) and kind_of(event.device) in ("mode", "key", "crossing", "whereabouts"):
            self._watch_the_signal()

    def _watch_the_signal(self) -> None:
        name = mode("signal", self.siding.signal)
        if self.states[name] == "failed" and not self.away():
            moves = self.site.apparatus.moves_of[f"signal:{self.siding.signal}"]
            if any(move.verb == "clear" and move.guard.holds(self.states) for _, move in moves):
                self.faults.notice(name, self.siding.guard)

    def _fault_changed(self, kind: str, target: str, state: str) -> None:
        faulty = self.faults.is_faulty
        if kind == "line-block":
            self.board.fire_if_able(f"line-block:{target}", "fail" if faulty(mode(kind, target)) else "mend")
        for name in self.site.light_crossings if kind in ("crossing", "power") else ():
            if faulty(mode("crossing", name)):
                self.board.fire_if_able(f"health:{name}", "fail")
            elif self.states[f"health:{name}"] != ("emergency" if faulty(mode("power")) else "healthy"):
                self.board.fire_if_able(f"health:{name}", "mend")
                if faulty(mode("power")):
                    self.board.fire_if_able(f"health:{name}", "lose_mains")
        if kind in ("line-block", "crossing") and state == "failed":
            self.clock.at(self.clock.now_ms, partial(self._lamp_lights, mode(kind, target)))
        elif kind == "points" and state in ("worked_under", "repaired"):
            self._maintainer_has_been(target)

    def _lamp_lights(self, name: str) -> None:
        self.faults.notice(name, self.site.dispatcher)

    def _maintainer_has_been(self, name: str) -> None:
        """He locks points that he has passed for traffic, and takes the lock away when he has mended them."""
        if name in self.siding.line_points:
            self.board.fire_if_able(f"protection:{name}", "take_off")
        if self.states[mode("points", name)] not in KNOWN:
            self.board.fire_if_able(f"clamp:{name}", "take_off")
        elif name in self.siding.line_points and self.site.apparatus.at_rest([f"points:{name}"]).holds(self.states):
            self.board.fire_if_able(f"clamp:{name}", "put_on")
