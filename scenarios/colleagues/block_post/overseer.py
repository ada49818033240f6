"""The station that a block post answers to: it ends the post's faults, and calls back the PMDs."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import DAY, MINUTE, SECOND, round_up
from fsm.core.machine import id_of, kind_of
from fsm.degraded.tables import KNOWN, SOUND, kind_and_target
from fsm.events import Abandoned, Changed, Event
from fsm.live_view import LiveView
from fsm.timetable import Service
from scenarios.colleagues.block_post.ends import EndStation
from scenarios.colleagues.block_post.turns import is_on_its_way
from scenarios.colleagues.colleague import ASK_AGAIN_MS, Advice


class Overseer(EndStation):
    def __init__(self, view: LiveView) -> None:
        super().__init__(view)
        self._modes: dict[str, tuple[str, int]] = {}  # each fault's state, and since when
        self._tried_ms = 0
        self._told: set[str] = set()  # PMDs whose return the keeper expects

    def notice(self, event: Event) -> bool:
        if isinstance(event, Changed) and kind_of(event.device) == "mode":
            self._modes[event.device] = event.state, event.time_ms
            if event.state in SOUND:
                del self._modes[event.device]
        elif isinstance(event, Abandoned) and event.action.verb == "resume":
            self._tried_ms = event.time_ms
        return super().notice(event)

    def spoke(self, action: Action) -> None:
        super().spoke(action)
        if action.verb == "expect":
            self._told.add(action.train)

    def duties(self) -> Iterator[Advice]:
        yield from self.messages()
        yield from self._faults()
        yield from self._call_back_pmds()
        yield from self.sending()

    def _faults(self) -> Iterator[Advice]:
        for name, (state, since_ms) in list(self._modes.items()):
            kind, target = kind_and_target(name)
            if name == self.cut and state in ("failed", "noticed"):
                if self.due(since_ms + settings.NEIGHBOUR_GIVES_UP_S * SECOND * (state == "failed")):
                    yield self.act("announce", thing=id_of(name))
            elif (
                state == "noticed"
                and not (name == self.dead and self.site.bells)
                and self._is_mine_to_announce(kind, target, since_ms)
            ):
                yield self.act("announce", thing=id_of(name))
            elif (kind, state) == ("tail-missing", "announced") and self.states[f"train:{target}"] in (
                "gone",
                "stabled",
            ):
                yield self.act("examine", train=target)
            elif state == "repaired" and self._may_resume(kind):
                yield self.act("resume", thing=id_of(name))

    def _may_resume(self, kind: str) -> bool:
        return kind != "no-contact" or self.due(self._tried_ms + MINUTE)

    def _call_back_pmds(self) -> Iterator[Advice]:
        for service in self.services.values():
            if service.kind == "pmd" and self.states[f"train:{service.number}"] == "due":
                yield from self._call_back(service)

    def _known(self, *kinds: str) -> list[str]:
        faults = (kind_and_target(name) for name, (state, _) in self._modes.items() if state in KNOWN)
        return [target for kind, target in faults if kind in kinds]

    def _is_mine_to_announce(self, kind: str, target: str, since_ms: int) -> bool:
        if kind == "block-instrument" and self.states[f"block:{target}"] == "red":
            return True
        if kind == "tail-missing" and self.states[f"train:{target}"] == "gone":
            return True
        # Sooner or later the trains that do not come tell their own tale.
        return self.due(since_ms + (3 * settings.FAULT_DUTY_S * SECOND if self.keeper_hears else MINUTE))

    def _call_back(self, back: Service) -> Iterator[Advice]:
        if back.returns_as or not is_on_its_way(self.view, back):
            return
        leaves_ms = self.leaves_ms(back)
        if back.origin != back.destination and back.number not in self._told:
            if self.due(leaves_ms - ASK_AGAIN_MS):
                time_ms = round_up(max(leaves_ms, self.now_ms), MINUTE) % DAY
                yield self.act("expect", train=back.number, origin=back.origin, time_ms=time_ms)
        elif self.due(leaves_ms):
            yield self.act("dispatch", train=back.number)
