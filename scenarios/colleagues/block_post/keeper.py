"""The keeper of a block post: answers the stations on each side, and keeps the block between them."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import MINUTE, SECOND
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.faults import symptom
from fsm.degraded.tables import kind_and_target, mode
from fsm.events import Changed, Event, Halted, Passed, Said
from fsm.live_view import LiveView
from fsm.running.routes import Route
from scenarios.colleagues.block_post.notes import Notes, PassingTrain
from scenarios.colleagues.clerk import Clerk
from scenarios.colleagues.colleague import Advice
from scenarios.colleagues.duties.box_work import BoxWork
from scenarios.colleagues.duties.driver_warnings import DriverWarnings
from scenarios.colleagues.duties.fault_measures import FaultMeasures
from scenarios.colleagues.duties.telephone_block import LineMessages
from scenarios.colleagues.local import LocalColleague

_CLEAR_AHEAD_MS = 4 * MINUTE  # before the train is due


class _KeepersClerk(Clerk):
    """Keeps a block post's book, whose columns are not a station's."""

    def _said_in_office(self, action: Action, now_ms: int) -> None:
        own, train = action.seat == self._me.seat, action.train
        if action.verb in ("accept", "expect"):
            self._enter(train, "expected", action.time_ms)
        elif action.verb in ("clear-back", "passed"):
            self._enter(train, "cleared" if own else "cleared-ahead", now_ms)
        elif action.verb == "report":
            self._enter(train, "set", now_ms, destination=action.destination)
        elif action.verb == "complete":
            self._enter(train, "complete", now_ms)

    def note(self, event: Event) -> None:
        if not isinstance(event, Halted | Passed):  # the keeper's book has no column for the trains' own times
            super().note(event)


class PostKeeper(LocalColleague):
    """What every keeper does on the line telephone, however the signals are worked."""

    def __init__(self, view: LiveView) -> None:
        super().__init__(view)
        self.notes = Notes(view)
        self._clerk = _KeepersClerk(self, self.known_faults)
        self._measures, self._owed = FaultMeasures(self, self.known_faults), LineMessages(self)
        self._box = self.box = BoxWork(self)
        self._warnings = DriverWarnings(self)

    def _perceives(self, event: Event) -> bool:
        return (isinstance(event, Changed) and kind_of(event.device) not in ("mode", "train")) or super()._perceives(
            event
        )

    def note(self, event: Event) -> None:
        self.notes.note(event)
        self._clerk.note(event)
        self._measures.note(event)
        self._warnings.note(event)
        self._box.book.note(event)
        if isinstance(event, Said):
            self._owed.note(action := event.action)
            if action.verb in ("accept", "expect") and action.seat != self.seat:
                self._owed.owe("noted" if action.verb == "accept" else "understood", action.train, action.target)

    @property
    def is_cut_off(self) -> bool:
        return self.known_faults.has("box-phone", self.seat) or self.known_faults.has(
            "no-contact", self.site.commanded_from
        )

    def _say(self, advice: Advice) -> Iterator[Advice]:
        party = advice.action.target
        if self.is_cut_off:
            return
        if advice.action.verb != "noted" and party in self.site.rings and self.states[f"receiver:{party}"] == "on_hook":
            why = Phrase("Three places share this line, and each answers to its own rings. Call {name}.", name=party)
            yield self.act("ring", why, amount=self.site.rings[party])
        yield advice

    def _answers(self) -> Iterator[Advice]:
        if self.is_cut_off:
            self._owed.forget()
            self.notes.read_back = None
        for advice in self._owed.duties():
            yield from self._say(advice)
        if self.notes.read_back:
            why = Phrase("The dispatcher has ordered a route. Repeat the order, so that a mishearing is caught now.")
            yield from self._say(Advice(self.notes.read_back, why, "read-back"))

    def _first_from(self, line: str) -> PassingTrain | None:
        coming = [p for p in self.notes.passages.values() if p.service.origin == line and not p.entered]
        return min(coming, key=lambda p: (not p.waiting, self.states[f"train:{p.train}"] == "due"), default=None)

    def _look(self) -> Iterator[Advice]:
        looked_ms = self.notes.looked_ms
        if looked_ms is None or self.now_ms - looked_ms > (settings.LOOK_LASTS_S - 2 * settings.THINKING_S) * SECOND:
            why = Phrase("See for yourself that the line is clear between your signals.")
            yield self.act("look", why, "no-look")

    def _section_is_free(self, route: Route) -> bool:
        if not (free := self.states.get(f"section:{route.track}", "free") == "free"):
            self.await_(Phrase("The section to {line} is not free. The signal stays at stop.", line=route.track))
        return free

    def _faults(self) -> Iterator[Advice]:
        for name, state in self.known_faults.modes.items():
            if state == "noticed" and kind_and_target(name)[0] not in ("box-phone", "no-contact"):
                why = Phrase("{symptom} The dispatcher must know at once.", symptom=symptom(name, self.site))
                yield from self._say(self.act("announce", why, "fault-unannounced", thing=id_of(name)))
        yield from self._measures.send_help()

    def _unwarned(self, passage: PassingTrain) -> list[str]:
        return [name for line in passage.route.lines for name in self._warnings.unwarned(passage.train, line)]

    def _warn_drivers(self) -> Iterator[Advice]:
        for passage in [passage for passage in self.notes.passages.values() if not passage.entered]:
            for name in self._unwarned(passage):
                yield from self._warnings.warn(passage.service, name, is_here=False, cut_off=self.is_cut_off)
        for train in self._warnings.stopped:
            if not (train in self.notes.passages and self._unwarned(self.notes.passages[train])):
                yield self._warnings.let_go(train)

    def _clear_back(self, passage: PassingTrain) -> Iterator[Advice]:
        train = passage.train
        origin, booking = passage.service.origin, self.view.booking(f"section:{passage.service.origin}")
        if not (booking and booking.train == train):
            del self.notes.passages[train]
        elif origin not in self.site.branches:
            why = Phrase("The train is past, complete. Tell the place behind that its section is free.")
            yield from self._say(self.act("clear-back", why, "clear-back-missing", train=train, target=origin))
        elif passage.asked_after:
            why = Phrase("Another train is to follow on the branch. Say that this one has passed, complete.")
            yield from self._say(self.act("passed", why, "clear-back-missing", train=train))


class SignallingKeeper(PostKeeper):
    """A keeper whom nobody commands, and who clears each signal when the section ahead is free."""

    def note(self, event: Event) -> None:
        super().note(event)
        self._box.take_on(lambda route: passage.train if (passage := self._first_from(route.neighbour)) else "")

    def duties(self) -> Iterator[Advice]:
        box, active = self._box, self._box.active
        yield from box.watch_for_tails()
        if any(box.errands.stays_with_the_train(order) for order, _ in active):
            return
        yield from box.lower_for_trains()
        yield from self._faults()
        yield from self._warn_drivers()
        yield from self._move_on_overruns()
        yield from self._answers()
        yield from box.finish_routes()
        for order, route in active:
            yield from () if order.entered else box.work_the_signal(order, route)
        for passage in [
            p for p in self.notes.passages.values() if p.past and all(o.train != p.train for o, _ in active)
        ]:
            if passage.whole or mode("tail-missing", passage.train) not in self.known_faults.modes:
                yield from self._clear_back(passage)
        coming = None if active else self._next_train()
        if coming:
            yield from self._look()
            yield from box.give_in_person(coming.train, coming.route)
        routes = [coming.route] if coming else [route for _, route in active]
        yield from box.put_signals_back(routes)
        yield from box.raise_barriers(routes)
        if not (coming or active):
            yield from box.tidy()
        yield from self._clerk.duties()

    def _move_on_overruns(self) -> Iterator[Advice]:
        for seen in self.view.trains():
            if seen.state == "overran":
                why = Phrase("The train has run past the signal. With its road set, let it draw on.")
                yield self.act("dispatch", why, "delay", train=seen.number)

    def _next_train(self) -> PassingTrain | None:
        for passage in filter(None, map(self._first_from, self.site.lines)):
            near = self.sighting(passage.train) or (passage.due_ms and self.due(passage.due_ms - _CLEAR_AHEAD_MS))
            if near and not self._unwarned(passage) and self._section_is_free(passage.route):
                return passage
        return None
