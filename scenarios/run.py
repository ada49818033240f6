"""One run of a scenario: the railway, its colleagues, a script, and the grader.

Within one instant the order is fixed: the railway's own events, then the neighbours, the station's
colleagues, the script in the order of its lines, and last a person or an instructor. Everyone acts on whole seconds.
That is why a recorded script reproduces its run, at any speed.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from fsm.actions import Action
from fsm.core.clock import HOUR, MINUTE, NEVER, SECOND, round_up
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.events import Added, At, Began, Changed, Event, Injected, Intervention, Seated, topic_of
from fsm.observations import Observation
from fsm.observer import Observer
from fsm.railway import Outcome, Railway
from scenarios.colleagues.colleague import Advice, Colleague
from scenarios.colleagues.staff import colleague_for, parties, staff
from scenarios.grading.grader import Grader
from scenarios.grading.joined import LineGrader, grader_for
from scenarios.result import Refusal, Result
from scenarios.scenario import Scenario
from scenarios.script import Cue, write_script

WIND_DOWN_MS = 10 * MINUTE  # after the last train, for the last messages and for restoring
_ALTER_THE_RUN = frozenset({Began, Seated, Added, Injected})
_ENDS_OF_JOURNEYS = frozenset({("train", "gone"), ("train", "stabled")})


class Record(NamedTuple):
    """All that was done in an earlier run. Colleagues only watch until it ends; if it never does, there are none."""

    actions: Sequence[Began | Intervention]
    until_ms: int
    drawn_for: tuple[str, ...]  # the seats that people held when it began


class Run:
    """Colleagues work every seat that is neither in `seats` nor named in the script."""

    def __init__(
        self,
        scenario: Scenario,
        *,
        seats: Iterable[str] = (),
        script: Iterable[Cue] = (),
        seed: int = 0,
        record: Record | None = None,
    ) -> None:
        seats = tuple(seats)
        self.source = scenario
        self.scenario = scenario = scenario.drawn(seed, record.drawn_for if record else seats)
        self.seed = seed
        self.railways = dict(zip((p.station.id for p in scenario.places), scenario.railways(), strict=True))
        self.railway = self.railways[scenario.station.id]  # the only one, or else the first
        self.grader = grader_for(scenario)
        self._listeners: list[Callable[[Event], None]] = [self.grader.see]
        self._watchers: list[tuple[list[Observer], Callable[[Sequence[Observation]], None]]] = []
        self._last_place = scenario.station.id  # of the events in the one stream
        self._place_of = {party: place.station.id for place in scenario.places for party in parties(place)}
        self._cues: dict[str, deque[tuple[int, Cue]]] = {}
        for position, cue in enumerate(script):
            self._cues.setdefault(cue.action.seat, deque()).append((position, cue))
        self.held = {*seats, *self._cues}
        self._recorded = deque(record.actions if record else ())
        self._retry_ms = 0  # for a recorded action that the railway would not take at its time
        self._recorded_ms = record.until_ms if record else 0
        self._colleagues: dict[str, Colleague] = {}
        self._understudies: dict[str, Colleague] = {}
        self._works_at: dict[str, Railway] = {}
        for place in scenario.places if self._recorded_ms < NEVER else ():
            railway = self.railways[place.station.id]
            self._colleagues |= staff(railway, place)
            self._works_at |= dict.fromkeys(parties(place), railway)
            # A colleague who is to slip keeps false notes, so a sound one follows along for whoever takes the seat.
            slipping = (mistake.seat for mistake in place.mistakes if mistake.seat in railway.site.seats)
            self._understudies |= {seat: colleague_for(seat, railway, place, sound=True) for seat in slipping}
        self._audiences: dict[str, dict[object, list[Colleague]]] = defaultdict(dict)  # by place and topic
        self._wake_ms = dict.fromkeys(self._colleagues, scenario.start_ms)
        self._watching: set[str] = set()  # the seats that any change in the equipment wakes
        self._unfinished = {(place.station.id, s.number) for place in scenario.places for s in place.timetable}
        self._has_trains = bool(self._unfinished)
        self._limit_ms = scenario.limit_ms
        self._end_ms = self._limit_ms if self._has_trains else NEVER
        self._errand_ends_ms = 0
        self.events_seen = 0
        self._record: list[Cue] = []
        self._refusals: list[Refusal] = []
        for place_id, railway in self.railways.items():
            railway.listen(partial(self._notice, place_id, railway))

    def listen(self, listener: Callable[[Event], None]) -> None:
        """To every place's events, in one stream."""
        self._listeners.append(listener)

    def forget(self, listener: Callable[[Event], None]) -> None:
        self._listeners.remove(listener)

    def watch(self, watcher: Callable[[Sequence[Observation]], None]) -> None:
        """Give it all that can be observed now, and then what is new after each instant and each action."""
        observers = [Observer(each, "" if each is self.railway else name) for name, each in self.railways.items()]
        self._watchers.append((observers, watcher))
        self._observe()

    def _observe(self) -> None:
        for observers, watcher in self._watchers:
            watcher([observation for observer in observers for observation in observer.changes()])

    def adopt(self, grader: Grader | LineGrader, events: Sequence[Event]) -> None:
        """Go on from these events, which this grader has seen, in place of those that following a record gave."""
        self.grader, self._listeners[0] = grader, grader.see
        self._last_place = next((e.place for e in reversed(events) if isinstance(e, At)), self.scenario.station.id)

    @property
    def behind_ms(self) -> int:
        """How long the next action of a record has been kept waiting."""
        return self.now_ms - self._recorded[0].time_ms if self._recorded else 0

    def railway_of(self, seat: str) -> Railway:
        return self.railways.get(self._place_of.get(seat, ""), self.railway)

    def free_ms(self, seat: str) -> int:
        return self.railway_of(seat).free_ms(seat)

    @property
    def now_ms(self) -> int:
        return self.railway.now_ms

    @property
    def over(self) -> bool:
        return self.railway.wrecked or (self.railway.now_ms >= self._end_ms and not self._following)

    @property
    def _following(self) -> bool:
        return bool(self._recorded) or self.railway.now_ms < self._recorded_ms

    @property
    def next_ms(self) -> int:
        """The next moment at which anything can happen."""
        next_ms = self.railway.next_ms
        if self._recorded or next_ms > self._end_ms:
            due = (self._recorded[0].time_ms, self._retry_ms) if self._recorded else (self._end_ms, self._recorded_ms)
            next_ms = min(next_ms, max(due))
        for seat in self._cues:
            next_ms = min(next_ms, self._cue_ms(seat))
        for seat, wake_ms in self._wake_ms.items():
            if wake_ms < next_ms and (free_ms := self._works_at[seat].free_ms(seat)) < next_ms:
                next_ms = wake_ms if wake_ms > free_ms else free_ms
        return next_ms

    def _cue_ms(self, seat: str) -> int:
        cues = self._cues[seat]
        return max(cues[0][1].time_ms or 0, self.free_ms(seat), round_up(self.now_ms)) if cues else NEVER

    def _tell(self, place_id: str, event: Event) -> None:
        if place_id != self._last_place and not isinstance(event, Seated):
            self._last_place = place_id
            self._tell(place_id, At(event.time_ms, place_id))
        for listener in self._listeners:
            listener(event)

    def _notice(self, place_id: str, railway: Railway, event: Event) -> None:
        self.events_seen += 1
        if place_id == self._last_place:
            for listener in self._listeners:
                listener(event)
        else:
            self._tell(place_id, event)
        if self._understudies:
            for understudy in self._understudies.values():
                if self._works_at[understudy.seat] is railway and understudy.heeds(event):
                    understudy.notice(event)
        if (audience := self._audiences[place_id].get(topic := topic_of(event))) is None:
            here = (colleague for colleague in self._colleagues.values() if self._works_at[colleague.seat] is railway)
            audience = self._audiences[place_id][topic] = [colleague for colleague in here if colleague.heeds(event)]
        for colleague in audience:
            if colleague.notice(event):
                self._wake(colleague.seat, event.time_ms)
        for seat in self._watching if type(event) is Changed else ():
            self._wake(seat, event.time_ms)
        if type(event) in _ALTER_THE_RUN or topic in _ENDS_OF_JOURNEYS:
            self._keep_up(place_id, railway, event)

    def _wake(self, seat: str, now_ms: int) -> None:
        if self._wake_ms[seat] > (next_second_ms := now_ms // SECOND * SECOND + SECOND):
            self._wake_ms[seat] = next_second_ms

    def _keep_up(self, place_id: str, railway: Railway, event: Event) -> None:
        if isinstance(event, Began) and event.action.seat in railway.site.seats:
            self._record.append(Cue(event.time_ms, event.action))
            if event.action.verb != "wait" and event.until_ms - event.time_ms > MINUTE:
                self._errand_ends_ms = max(self._errand_ends_ms, event.until_ms)
                self._wind_down()
        elif isinstance(event, Changed):
            self._unfinished.discard((place_id, id_of(event.device)))
            self._wind_down()
        elif isinstance(event, Seated):
            self._seated(event)
        elif isinstance(event, Added):
            self._unfinished.add((place_id, event.service.number))
            self._allow_until(event.service.depart_ms + event.service.late_ms)
        elif isinstance(event, Injected):
            self._allow_until(event.time_ms + (event.lasts_ms or 0))

    def _seated(self, event: Seated) -> None:
        (self.held.add if event.held else self.held.discard)(event.seat)
        if event.held and event.seat in self._understudies:
            self._colleagues[event.seat] = self._understudies.pop(event.seat)
            self._audiences.clear()
        if event.seat in self._wake_ms:
            self._wake_ms[event.seat] = round_up(event.time_ms + 1)

    def _allow_until(self, time_ms: int) -> None:
        """An instructor's addition puts off the time limit."""
        self._limit_ms = max(self._limit_ms + HOUR, time_ms + 3 * HOUR)
        if self._unfinished:
            self._end_ms = self._limit_ms

    def _wind_down(self) -> None:
        if self._has_trains and not self._unfinished:
            from_ms = max(round_up(self.now_ms), min(self._errand_ends_ms, self._limit_ms))
            self._end_ms = from_ms + WIND_DOWN_MS

    def advance(self, to_ms: int) -> None:
        """Let everything happen up to this time, or until the run ends."""
        while not self.over and (next_ms := self.next_ms) <= to_ms and next_ms < NEVER:
            self.railway.advance(next_ms)
            self._act(self.railway.now_ms)
            self._observe()
        if not self.over and to_ms < NEVER:
            self.railway.advance(to_ms)
        self._observe()
        self.grader.advance(self.now_ms)

    def step(self, until_ms: int) -> None:
        """Go on to the next whole second in which anything can happen, but no further than this."""
        self.advance(min(until_ms, round_up(max(self.next_ms, self.now_ms + 1))))

    def _act(self, now_ms: int) -> None:
        for seat, wake_ms in self._wake_ms.items():
            if wake_ms > now_ms:
                continue
            if self._works_at[seat].free_ms(seat) <= now_ms and not self.over:
                colleague = self._colleagues[seat]
                advice = colleague.advise()
                watching = colleague.watching and seat in self._works_at[seat].site.seats
                (self._watching.add if watching else self._watching.discard)(seat)
                self._wake_ms[seat] = round_up(colleague.alarm_ms)
                if not advice or seat in self.held:
                    continue
                if self._following:
                    self._follow(seat)
                elif not self._begin(advice.action).ok:
                    self._wake_ms[seat] = round_up(now_ms + 1)
        while self._recorded and max(self._recorded[0].time_ms, self._retry_ms) <= now_ms:
            self._redo_next()
        while self._cues and (due := [c for s, c in self._cues.items() if self._cue_ms(s) <= now_ms and not self.over]):
            _, cue = min(due, key=lambda cues: cues[0][0]).popleft()
            if reason := self._begin(cue.action).reason:
                self._refusals.append(Refusal(now_ms, cue.line, cue.action, reason))
        if not self._unfinished and self._has_trains and not self._following and self._all_is_quiet():
            self._end_ms = min(self._end_ms, round_up(now_ms))

    def _follow(self, seat: str) -> None:
        """A colleague would act. The record acts in its turn, so that one cut off in mid-second goes on rightly."""
        first = self._recorded[0] if self._recorded else None
        if isinstance(first, Began) and (first.time_ms, first.action.seat) == (self.now_ms, seat):
            self._redo_next()
        else:
            self._wake_ms[seat] = min(self._wake_ms[seat], round_up(max(self._recorded_ms, self.now_ms + 1)))

    def _redo_next(self) -> None:
        """Another release's railway may not be ready for an action at its time. It is then tried each second."""
        done = self._recorded.popleft()
        if not isinstance(done, Began):
            self._apply(done._replace(time_ms=self.now_ms))
        elif not self._begin(done.action).ok:
            self._recorded.appendleft(done)
            self._retry_ms = round_up(self.now_ms + 1)

    def _apply(self, event: Intervention) -> None:
        place_id = self._place_of.get(event.seat, "") if isinstance(event, Seated) else event.place
        self.railways.get(place_id, self.railway).intervene(event)
        self.railway.advance(self.now_ms)

    def _all_is_quiet(self) -> bool:
        busy = any(self.free_ms(seat) > self.now_ms for seat in self._colleagues)
        if busy or self.grader.awaits_a_duty:
            return False
        return not any(colleague.advise() for colleague in self._colleagues.values())

    def _begin(self, action: Action) -> Outcome:
        outcome = self.railway_of(action.seat).perform(action)
        self.railway.advance(self.now_ms)
        return outcome

    def perform(self, action: Action) -> Outcome:
        """Begin a person's action. The seat is theirs from now on."""
        if action.seat not in self.railway_of(action.seat).site.seats:
            return Outcome(False, self.now_ms, Phrase("There is no such seat or action."))
        if action.seat in self._understudies and action.seat not in self.held:
            self.intervene(Seated(self.now_ms, action.seat, held=True))
        self.held.add(action.seat)
        self.advance(round_up(self.now_ms))
        if self.over and not self.railway.wrecked:
            return Outcome(False, self.now_ms, Phrase("The run is over."))
        outcome = self._begin(action)
        self._observe()
        return outcome

    def intervene(self, event: Intervention) -> bool:
        """Do it on the next whole second, whatever time it bears. False if the run is over by then."""
        self.advance(round_up(self.now_ms))
        if self.over:
            return False
        if isinstance(event, Added):
            for service, place_id in ((event.service, event.place), *event.further):
                self._apply(Added(self.now_ms, service, place_id))
        else:
            self._apply(event._replace(time_ms=self.now_ms))
        self._observe()
        return True

    def hint(self, seat: str) -> Advice | None:
        """What a colleague in this seat would do now."""
        return self._adviser(seat).advise()

    def _adviser(self, seat: str) -> Colleague:
        return self._understudies.get(seat) or self._colleagues[seat]

    def waiting_for(self, seat: str) -> Phrase | None:
        """Why a colleague in this seat would do nothing now."""
        colleague = self._adviser(seat)
        return None if colleague.advise() else colleague.waiting_for

    def finish(self) -> Result:
        """Run to the end."""
        self.advance(NEVER)
        return self.result()

    def result(self) -> Result:
        """The grade so far."""
        return self.grader.result(self.now_ms, self.seed, tuple(self._refusals))

    def script(self) -> str:
        """The station's actions so far, as a script that reproduces them."""
        return write_script(self._record, self.scenario.start_ms)
