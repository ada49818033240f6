"""The rules for crossings with lights, where a seat can close one by hand or hold one open."""

from collections.abc import Iterable

from fsm.actions import Action
from fsm.core import settings
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import kind_and_target
from fsm.equipment.light_crossing import WARNING
from fsm.events import Changed, Passed, Shunted
from fsm.listening import on
from scenarios.grading.ledgers.route_panel import PanelLedger
from scenarios.grading.ledgers.siding_service import SidingLedger
from scenarios.grading.milestones import Prepared
from scenarios.grading.monitors.crossings import CrossingRules


class _Lights(CrossingRules):
    """A signal at stop starts no warning, so a train that is let past it needs its crossings closed by hand."""

    def _check_closed(self, seat: str, train: str, names: Iterable[str]) -> None:
        for name in names:
            if self.states[f"closing:{name}"] != "pressed":
                what = Phrase("Crossing {name} was not closed for train {train}.", name=name, train=train)
                self.find(seat, "crossing-unclosed", what)


class WatchedCrossingRules(_Lights):
    """Crossings that a route panel's boxes watch, with their alarms and their emergency opening."""

    ledger: PanelLedger

    @on(Prepared)
    def on_prepared(self, event: Prepared) -> None:
        for order in event.orders:
            if order.by_hand and not event.locked:
                lit = (name for name in order.journey.tied if self.states[f"crossing:{name}"] != "dark")
                self._check_closed(event.seat, order.train, lit)

    @on(Action, "reopen")
    def began_reopen(self, action: Action) -> None:
        self.check_opening(action.seat, action.thing)

    def kept_shut_for(self, seat: str, name: str) -> list[str]:
        return [o.train for o in self.ledger.relying_on(seat, "report") if o.by_hand and name in o.journey.tied]

    @on(Action, "hold-open")
    def began_hold_open(self, action: Action) -> None:
        hub, name = self.ledger.hub, action.thing
        line = hub.crossings[name][0]
        moving = (order for order in self.ledger.routes() if (order.authorised or order.passed) and not order.complete)
        if any(o.way.line == line for o in moving) or self.states[f"circuit:{hub.lines[line].short}"] == "occupied":
            what = Phrase("Crossing {name} was held open with a train near.", name=name)
            self.find(action.seat, "opened-unsafely", what)
        elif self.ledger.mode("crossing-stuck", name) == "sound":
            self.needless(action)

    @on(Changed, "alarm")
    def _alarm_changed(self, event: Changed) -> None:
        self.docket.settle(event.device)
        if event.state.startswith("ringing"):
            what = Phrase("The alarm of crossing {name} was left ringing.", name=(name := id_of(event.device)))
            box = self.site.light_crossings[name].seat
            self.expect(event.device, settings.FAULT_DUTY_S, box, "alarm-ignored", what)

    @on(Changed, "mode announced")
    def _fault_announced(self, event: Changed) -> None:
        kind, name = kind_and_target(event.device)
        if kind == "crossing-stuck":
            self.allow_time(name)

    def held_shut_by(self, name: str) -> str:
        return self.site.light_crossings[name].seat if self.ledger.mode("crossing-stuck", name) == "announced" else ""

    def is_needed(self, name: str) -> bool:
        section = f"section:{(line := self.ledger.hub.crossings[name][0])}"
        busy = self.states[section] != "free" or not self.ledger.has_block(line)
        return busy or self.has_changed(section, settings.ROAD_SHUT_S)


class LinesideCrossingRules(_Lights):
    """Crossings beside a siding on the open line, which its service can cut out."""

    ledger: SidingLedger

    def set_up(self) -> None:
        self._unprotected: list[str] = []  # dark crossings, as the last move was called

    @on(Action, "move-past", "move-onto")
    def began_move_past(self, action: Action) -> None:
        dark = filter(self.ledger.needs_warning, self.site.light_crossings)
        self._unprotected = [name for name in dark if self.states.get(f"protection:{name}") != "on"]

    @on(Shunted)
    def on_shunted(self, event: Shunted) -> None:
        for name in self._unprotected:
            if f"crossing:{name}" in event.over:
                what = Phrase("A move ran over dark crossing {name} with nobody to protect it.", name=name)
                self.find(self.ledger.siding.guard, "crossing-unclosed", what)

    @on(Passed, "crossing")
    def _at_a_crossing(self, event: Passed) -> None:
        if event.end == "front":
            self.check_shut(self.dispatcher, event.train, event.id)
        else:
            self.allow_time(event.id)

    @on(Passed, "signal front")
    def _at_a_signal(self, event: Passed) -> None:
        siding, papers, train = self.ledger.siding, self.ledger.papers, event.train
        if event.id == siding.signal and self.states[f"signal:{event.id}"] != "clear" and (train, event.id) in papers:
            names = (name for name in siding.way_home if (train, name) not in papers and not self._just_mended(name))
            self._check_closed(self.dispatcher, train, names)

    def is_shut(self, name: str) -> bool:
        """A dark crossing is for the written orders."""
        return self.states[f"crossing:{name}"] in (*WARNING, "dark") or self._just_mended(name)

    def _just_mended(self, name: str) -> bool:
        return self.has_changed(f"health:{name}", settings.ANSWER_S)

    @on(Changed, "closing")
    def on_changed(self, event: Changed) -> None:
        self.allow_time(id_of(event.device))

    def held_shut_by(self, name: str) -> str:
        return self.dispatcher if self.states[f"closing:{name}"] == "pressed" else ""

    def is_needed(self, name: str) -> bool:
        return bool(self.ledger.through) or "leaving" in self.ledger.said
