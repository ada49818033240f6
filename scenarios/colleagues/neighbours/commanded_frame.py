"""The dispatcher who commands the junction's frame, works the branch, and decides which train goes first."""

from dataclasses import dataclass

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import MINUTE, SECOND
from fsm.degraded.tables import FAULTY, KNOWN, mode
from fsm.equipment.frame import COMMANDED, IN_CHARGE, NO_COMMAND, ROUTE_LOCK, STAFFED
from fsm.equipment.line_block import by_telephone
from fsm.events import Changed
from fsm.listening import on
from fsm.running.routes import Route
from fsm.running.timings import running_time_ms
from fsm.timetable import Service
from scenarios.colleagues.colleague import ASK_AGAIN_MS, Advice, Steps, Urgency, step
from scenarios.colleagues.neighbours.overseer import Overseer
from scenarios.colleagues.planning.turns import has_no_contact, is_on_its_way, is_opposed, next_over

_COMMAND_AHEAD_MS = 5 * MINUTE
_TO_COME = ("due", "approaching", "waiting")
_AT_THE_FRAME = ("signal", "block-instrument", "points")


@dataclass
class _Job:
    """The train that the frame is being worked for."""

    service: Service
    route: Route
    given: bool = False
    rung: bool = False
    ordered_ms: int | None = None
    reported: bool = False
    said_free: bool = False
    disputed: bool = False


class Controller(Overseer):
    """The dispatcher at the station that commands the frame."""

    def set_up(self) -> None:
        super().set_up()
        self._job: _Job | None = None
        self.frame = self.site.frames[0]
        self._release_asked = False
        self._returned_ms = self._tested_ms = 0
        self._asked: set[str] = set()  # branch trains whose passing the keeper is to report

    @on(Changed, "consent", "route-block")
    def _frame_changed(self, event: Changed) -> None:
        if event.device == ROUTE_LOCK:
            self._release_asked = False
        elif event.state == "held":
            self._job, self._returned_ms = None, event.time_ms
        elif self._job:
            self._job.given = True

    def spoke(self, action: Action) -> None:
        super().spoke(action)
        if action.verb == "query":
            self._asked.add(action.train)
        elif (action.verb, action.amount) == ("bell", settings.TELEPHONE_RINGS):
            self._tested_ms = self.now_ms
        elif self._job and action.verb == "bell":
            self._job.rung = True
        elif self._job and action.verb == "order":
            self._job.ordered_ms = self.now_ms

    def heard(self, action: Action) -> None:
        super().heard(action)
        job = self._job
        if action.verb == "bell":
            self._release_asked |= action.amount == settings.RELEASE_RINGS
            if job and action.amount == settings.DISAGREE_RINGS:
                job.disputed = job.given
        elif job and action.verb == "section-free":
            job.said_free |= action.train == job.service.number
        elif job and job.ordered_ms is not None and action.verb in ("read-back", "report"):
            if action.route_words == self._order(job).action.route_words:
                job.reported |= action.verb == "report"
            else:
                job.ordered_ms = None

    @property
    def _commands(self) -> bool:
        in_charge = self.states[IN_CHARGE] == "dispatcher"
        return not in_charge and self.states[mode("dependence")] not in FAULTY and self.states[STAFFED] == "staffed"

    def may_start(self, service: Service) -> bool:
        off_the_main = service.kind == "pmd" or not self.is_offered(service)
        if not super().may_start(service) or (off_the_main and (self.closing or self.states[STAFFED] != "staffed")):
            return False
        if service.origin != self.seat:
            return True
        coming = [s for s in self._coming() if s.destination == self.seat]
        if not self._commands and self.states[STAFFED] == "staffed":
            return not coming  # the junction may let any of them go
        given = self._job is not None and self._job.service.origin != self.seat
        return not given and all(self._due_ms(s) > self.leaves_ms(service) + 6 * MINUTE for s in coming)

    def see_to_faults(self) -> Steps:
        state, since_ms = (change.state, change.time_ms) if (change := self.faults.shown.get(self.dead)) else ("", 0)
        untested = state in ("failed", "noticed") and self.states[STAFFED] == "staffed"
        if untested and self.due(max(since_ms + MINUTE * (state == "failed"), self._tested_ms + ASK_AGAIN_MS)):
            yield self.act("bell", target=self.keeper, amount=settings.TELEPHONE_RINGS)
        yield from super().see_to_faults()
        # With the frame at fault and no telephone to order by, only a dispatcher on the spot can pass trains.
        blind = self.states[self.dead] in KNOWN and self._known(*_AT_THE_FRAME)
        if (self._known("dependence", "no-contact") or blind) and self.states[IN_CHARGE] == "keeper":
            yield self.act("send-dispatcher")

    def _may_resume(self, kind: str, target: str) -> bool:
        """Charge of the junction goes back only between trains."""
        busy = any(self.states[f"train:{s.number}"] in ("approaching", "leaving") for s in self.services.values())
        if self.states[IN_CHARGE] == "dispatcher" and (
            busy or any(self.states[f"signal:{s}"] != "stop" for s in self.site.signals)
        ):
            return False
        if self.states[IN_CHARGE] == "dispatcher" and self.view.away_ms(self.keeper) > self.now_ms:
            return self.due(self.view.away_ms(self.keeper) + SECOND)
        return super()._may_resume(kind, target)

    def _coming(self) -> list[Service]:
        """The first train from each line that is promised or on its way, and will pass the junction."""
        found = []
        for line in self.site.lines:
            booking, state = self.view.booking(f"section:{line}"), self.states[f"section:{line}"]
            service = self.services.get(booking.train) if booking and booking.inbound and state != "offered" else None
            if service and service.kind == "pmd" and not (service.returns_as or service.number in self._told):
                service = None  # it has turned, and is still at work on the line
            ahead = [
                s for s in self.services.values() if s.origin == line and self.states[f"train:{s.number}"] == "waiting"
            ]
            for each in (ahead or ([service] if service else []))[:1]:
                if each.origin != each.destination and self.train_state(each.number) in _TO_COME:
                    found.append(each)
        return found

    def _due_ms(self, service: Service) -> int:
        booking = self.view.booking(f"section:{service.origin}")
        leaves_ms = max(booking.time_ms if booking else self.now_ms, self.leaves_ms(service))
        return leaves_ms + running_time_ms(self.site, service)

    def _next_job(self) -> _Job | None:
        coming, own = self._coming(), self.view.booking(f"section:{self.seat}")
        if has_no_contact(self.view):
            coming = [service for service in coming if self.states[f"train:{service.number}"] != "due"]
            own = own if own and self.states.get(f"train:{own.train}") != "due" else None
        down = [service for service in coming if service.origin == self.seat]
        # Nothing is let toward this station while a train of its own has the section.
        up = [s for s in coming if not (own and own.inbound) or not s.destination]
        for service in sorted(down or up, key=self._due_ms):
            route = self.site.routes["through", service.origin, service.destination]
            unheard = not self.keeper_hears and self.states.get(f"section:{service.destination}", "free") != "free"
            if not unheard and self.due(self._due_ms(service) - _COMMAND_AHEAD_MS):
                return _Job(service, route)
        return None

    @step(Urgency.LINE)
    def work_the_frame(self) -> Steps:
        job = self._job if self._commands else None
        if job and not job.given and job.ordered_ms is None and self.states[COMMANDED] == NO_COMMAND:
            job = None  # nothing has been done for it, so the choice is made afresh
        if job and not job.given and self.states[f"train:{job.service.number}"] in ("leaving", "gone", "stabled"):
            job = None
        self._job = job
        if job is None and self._commands:
            yield from self._tidy()
            tested = self.states[self.dead] not in ("failed", "noticed")
            given = any(self.states.get(f"consent:{name}", "held") != "held" for name in self.site.signals)
            if self.states[ROUTE_LOCK] == "green" or given or not tested:
                return
            job = self._job = self._next_job()
        if job:
            yield from self._work(job)

    def _stuck(self) -> list[str]:
        white = [name for name in self.site.signals if self.states.get(f"block:{name}") == "white"]
        return [name for name in white if self.states[f"consent:{name}"] == "held"]

    def _try(self, verb: str, thing: str = "") -> Steps:
        return self.possible(self.act(verb, thing=thing))

    def _tidy(self) -> Steps:
        for name in self.site.signals:
            orphan = self.states.get(f"consent:{name}") == "released" and not self._coming_to(name)
            if name in self._stuck() or orphan:
                yield from self._try("free-stop", name)
        if self._release_asked or self.due(self._returned_ms + ASK_AGAIN_MS):
            yield from self._try("force-route" if self._stuck() and self._known("block-instrument") else "unlock-route")
        yield from self._try("uncommand")

    def _coming_to(self, signal: str) -> bool:
        line = self.site.signals[signal].line
        near = (s for s in self.services.values() if s.origin == line)
        return any(self.states[f"train:{s.number}"] in ("approaching", "waiting", "leaving") for s in near) or bool(
            [s for s in self._coming() if s.origin == line]
        )

    def _order(self, job: _Job) -> Advice:
        service = job.service
        words = {"origin": service.origin, "destination": service.destination, "track": service.track}
        return self.act("order", train=service.number, **words)

    def _work(self, job: _Job) -> Steps:
        signal, train = job.route.signal, job.service.number
        state = self.states[f"train:{train}"]
        if job.disputed or (state == "gone" and not self.keeper_hears):
            yield from self._try("free-stop", signal)
            return
        by_frame = bool(job.route.track) and not (self._known("block-instrument", "points") or self._stuck())
        if by_frame and not job.given and job.ordered_ms is None:
            if self.states[COMMANDED] == NO_COMMAND:
                yield self.act("command", thing=self.frame.name_of(job.route.neighbour, job.route.track))
            if self.states[mode("block-instrument", signal)] != "noticed":
                yield from self._try("release", signal)
            return
        if self.states[f"consent:{signal}"] == "released" and not job.rung:
            yield self.act("bell", target=self.keeper, amount=1)
        unsignalled = self.states[f"signal:{signal}"] == "stop" and state in _TO_COME
        hindered = not job.given or signal in self._known("signal") or self._known("points") or job.ordered_ms
        hindered = hindered or (job.route.track in self.site.line_blocks and by_telephone(job.route.track, self.states))
        if not (unsignalled and hindered and self.keeper_hears) or self.states[f"consent:{signal}"] == "by_hand":
            return
        if not job.reported and (job.ordered_ms is None or self.due(job.ordered_ms + 3 * ASK_AGAIN_MS)):
            yield self._order(job)
        ahead_is_free = self.states.get(f"section:{job.route.track}", "free") == "free"
        if job.reported and ahead_is_free and (job.said_free or job.route.track != self.other):
            yield self.act("authorise", train=train, thing=signal)

    @step(Urgency.YARD)
    def work_the_branches(self) -> Steps:
        for line in self.frame.branches:
            if not has_no_contact(self.view):
                yield from self._ask_after(line)
                yield from self.send_from(line)
            elif (
                (turn := next_over(self.view, line)) and turn.origin == line and self.states[self.cut] == "worked_under"
            ):
                ahead = any(s.origin == line and is_on_its_way(self.view, s) for s in self.services.values())
                if not (ahead or is_opposed(self.view, line, inbound=True)) and self.due(self.leaves_ms(turn)):
                    yield from self._warn_of_barriers(turn)
                    yield self.act("dispatch", train=turn.number)

    def _ask_after(self, line: str) -> Steps:
        """A following train may leave once the keeper has seen the first one pass."""
        booking, waiting = self.view.booking(f"section:{line}"), self.waiting_at(line)
        if not (booking and booking.inbound and waiting and self.keeper_hears) or booking.train in self._asked:
            return
        if self.states[f"train:{booking.train}"] != "due" and self.due(self.leaves_ms(waiting[0]) - _COMMAND_AHEAD_MS):
            yield from self.ringing(self.act("query", train=booking.train, target=self.keeper))
