"""The keeper of a block post: answering the stations on each side, and keeping the block between them."""

from fsm.core.clock import MINUTE
from fsm.core.phrase import Phrase
from fsm.equipment.line_block import by_telephone
from fsm.events import Changed, Said
from fsm.listening import on, subjects
from fsm.running.routes import Route
from fsm.running.timings import running_time_ms
from scenarios.colleagues.colleague import Duty, Steps, Urgency, step
from scenarios.colleagues.duties.line_block import LAMPS, LineBlockEnd
from scenarios.colleagues.duties.line_messages import LineMessages
from scenarios.colleagues.duties.signals import LET_IT_DRAW_ON, Signals
from scenarios.colleagues.duties.telephones import PartyLine
from scenarios.colleagues.duties.written_orders import DriverWarnings
from scenarios.colleagues.notes.faults import KnownFaults

_CLEAR_AHEAD_MS = 4 * MINUTE  # before the train is due


class BlockPost(Duty):
    """What every keeper does on the line telephone, however the signals are worked."""

    WAKES_FOR = (*LAMPS, *subjects(Changed, "receiver"))

    def set_up(self) -> None:
        self._faults, self._telephone, self._signals = self.uses(KnownFaults), self.uses(PartyLine), self.uses(Signals)
        self._owed = LineMessages(self)
        self._blocks = {line: LineBlockEnd(self, block) for line, block in self.site.line_blocks.items()}
        self._asked_after: set[str] = set()  # trains from a branch

    @on(Said)
    def _said(self, event: Said) -> None:
        self._owed.note(action := event.action)
        if action.verb in ("accept", "expect") and action.seat != self.seat:
            self._owed.owe("noted" if action.verb == "accept" else "understood", action.train, action.target)
        elif action.verb in ("query", "passed"):
            (self._asked_after.add if action.verb == "query" else self._asked_after.discard)(action.train)

    def section_is_free(self, route: Route) -> bool:
        held_back = route.track in self._blocks and self._blocks[route.track].holds_back
        if not (free := self.states.get(f"section:{route.track}", "free") == "free" and not held_back):
            self.await_(Phrase("The section to {line} is not free. The signal stays at stop.", line=route.track))
        return free

    @step(Urgency.ANSWER)
    def answer(self) -> Steps:
        if self._telephone.is_dead:
            self._owed.forget()
        for advice in self._owed.to_say():
            yield from self._telephone.say(advice)

    @step(Urgency.LINE)
    def clear_back(self) -> Steps:
        for line in self.site.lines:
            booking = self.view.booking(f"section:{line}")
            train = booking.train if booking and booking.train in self.services else ""
            if not (train and self.services[train].origin == line and self.trains[train].is_in):
                continue
            if self._faults.has("tail-missing", train) or any(order.train == train for order in self._signals.active):
                continue
            if not by_telephone(line, self.states):
                yield from self._blocks[line].clear_back() if self._blocks[line].awaits_clear_back else ()
            elif line not in self.site.branches:
                why = Phrase("The train is past, complete. Tell the place behind that its section is free.")
                yield from self._telephone.say(
                    self.act("clear-back", why, "clear-back-missing", train=train, target=line)
                )
            elif train in self._asked_after:
                why = Phrase("Another train is to follow on the branch. Say that this one has passed, complete.")
                yield from self._telephone.say(self.act("passed", why, "clear-back-missing", train=train))

    @step(Urgency.LINE)
    def work_the_line_blocks(self) -> Steps:
        for end in self._blocks.values():
            yield from end.follow_a_post()

    @step(Urgency.PROTECT)
    def move_on_overruns(self) -> Steps:
        for order in self._signals.active:
            if self.train_state(order.train) == "overran":
                yield from self._signals.gear.toward(order.route.lie, LET_IT_DRAW_ON, "wrong-track")
                if order.route.lie.holds(self.states):
                    yield self.act("dispatch", LET_IT_DRAW_ON, "delay", train=order.train)


class OwnSignals(Duty):
    """A keeper whom nobody commands clears each signal when the section ahead is free."""

    def set_up(self) -> None:
        self._post, self._signals, self._warnings = self.uses(BlockPost), self.uses(Signals), self.uses(DriverWarnings)
        self._telephone = self.uses(PartyLine)

    @step(Urgency.BEGIN)
    def signal_trains(self) -> Steps:
        for order in (active := self._signals.active):
            yield from () if order.entered else self._signals.work_the_signal(order)
        for train in (
            () if active else (train for line in self.site.lines for train in self.view.orders.coming(line)[:1])
        ):
            route = self.view.routes.through_route(train)
            ready = route and self._is_near(train) and not self._warnings.unwarned(train, *route.lines)
            if route and ready and self._post.section_is_free(route):
                yield from self._signals.give_in_person(train, route)
                return

    def _is_near(self, train: str) -> bool:
        if self.view.sighting(train):
            return True
        service = self.services[train]
        booking = None if self._telephone.is_dead else self.view.booking(f"section:{service.origin}")
        return booking is not None and self.due(booking.time_ms + running_time_ms(self.site, service) - _CLEAR_AHEAD_MS)
