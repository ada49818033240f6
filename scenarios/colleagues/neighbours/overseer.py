"""The station that a block post answers to: it ends the post's faults, and calls back the PMDs."""

from fsm.core import settings
from fsm.core.clock import DAY, MINUTE, SECOND, round_up
from fsm.core.machine import id_of
from fsm.degraded.tables import KNOWN, kind_and_target
from fsm.events import Abandoned, Said
from fsm.listening import on
from fsm.timetable import Service
from scenarios.colleagues.colleague import ASK_AGAIN_MS, Steps, Urgency, step
from scenarios.colleagues.neighbours.block_post import EndStation
from scenarios.colleagues.notes.faults import KnownFaults
from scenarios.colleagues.planning.turns import is_on_its_way


class Overseer(EndStation):
    def set_up(self) -> None:
        super().set_up()
        self.faults = self.uses(KnownFaults)
        self._tried_ms = 0
        self._told: set[str] = set()  # PMDs whose return the keeper expects

    @on(Abandoned, "resume")
    def _objected_to(self, event: Abandoned) -> None:
        self._tried_ms = event.time_ms

    @on(Said, "expect")
    def _expected(self, event: Said) -> None:
        self._told.add(event.action.train)

    @step(Urgency.MEND)
    def see_to_faults(self) -> Steps:
        for since_ms, name, state, _ in list(self.faults.shown.values()):
            kind, target = kind_and_target(name)
            if name == self.cut and state in ("failed", "noticed"):
                if self.due(since_ms + settings.NEIGHBOUR_GIVES_UP_S * SECOND * (state == "failed")):
                    yield self.act("announce", thing=id_of(name))
            elif state == "noticed" and not (name == self.dead and self.site.bells):
                if self._is_mine_to_announce(kind, target, since_ms):
                    yield self.act("announce", thing=id_of(name))
            elif (kind, state) == ("tail-missing", "announced") and self.train_state(target) in ("gone", "stabled"):
                yield self.act("examine", train=target)
            elif state == "repaired" and self._may_resume(kind, target):
                yield self.act("resume", thing=id_of(name))

    def _may_resume(self, kind: str, target: str) -> bool:
        if kind == "line-block":
            return self.states[f"section:{target}"] == "free"
        return kind != "no-contact" or self.due(self._tried_ms + MINUTE)

    @step(Urgency.YARD)
    def call_back_pmds(self) -> Steps:
        for service in self.services.values():
            if service.kind == "pmd" and self.states[f"train:{service.number}"] == "due":
                yield from self._call_back(service)

    def _known(self, *kinds: str) -> list[str]:
        return [target for kind in kinds for target in self.faults.found(kind, *KNOWN)]

    def _is_mine_to_announce(self, kind: str, target: str, since_ms: int) -> bool:
        if kind == "block-instrument" and self.states[f"block:{target}"] == "red":
            return True
        if kind == "tail-missing" and self.states[f"train:{target}"] == "gone":
            return True
        # Sooner or later the trains that do not come tell their own tale.
        return self.due(since_ms + (3 * settings.FAULT_DUTY_S * SECOND if self.keeper_hears else MINUTE))

    def _call_back(self, back: Service) -> Steps:
        if back.returns_as or not is_on_its_way(self.view, back):
            return
        leaves_ms = self.leaves_ms(back)
        if back.origin != back.destination and back.number not in self._told:
            if self.due(leaves_ms - ASK_AGAIN_MS):
                time_ms = round_up(max(leaves_ms, self.now_ms), MINUTE) % DAY
                yield self.act("expect", train=back.number, origin=back.origin, time_ms=time_ms)
        elif self.due(leaves_ms):
            yield self.act("dispatch", train=back.number)
