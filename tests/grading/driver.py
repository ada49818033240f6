"""Plays a run in which some seats work as a colleague would, but for a few deviations.

Deviations hang on lines of the run's log, never on the clock:

    st1: pull ML              an action has been finished
    block:ML white            a device has changed, trains included (`train:1 standing`)
    1 tail crossing 60.668    an end of a train has passed a mark
    1 trusts ML, 1 ready      a driver has seen a signal clear; a train's time to leave has come

A pattern matches the lines that begin with its words, and `a|b` matches either. A moment is a
pattern, perhaps with seconds to add: `block:ML white +30`. In an action, `+5` is the first whole
minute at least five minutes ahead, and `{time}` is the time in the action that it stands in for,
or else in the last offer.
"""

import re
from collections import deque
from typing import NamedTuple

from fsm.core.clock import DAY, MINUTE, NEVER, SECOND, hhmm, round_up
from fsm.events import Changed, Done, Passed, Ready, Trusted
from fsm.parser import Parser
from scenarios import Run
from scenarios.colleagues.staff import staff


class Deviation(NamedTuple):
    seat: str
    advised: str = ""
    since: str = ""
    until: str = ""
    actions: tuple[str, ...] = ()


def _seat(line):
    return line.partition(":")[0]


def skip(advised, *, since="", until=""):
    """Leave out what is advised, and go on to the next duty. A bare `st1:` leaves out everything."""
    return Deviation(_seat(advised), advised, since, until)


def instead(advised, *actions):
    """The first time that this is advised, do these. It will be advised again if it is still to do."""
    return Deviation(_seat(advised), advised, actions=actions)


def at(moment, seat, *actions):
    """Do these as soon as the moment has come and the seat is free."""
    return Deviation(seat, since=moment, actions=actions)


def _matches(pattern, line):
    return any(f"{line} ".startswith(f"{words} ") for words in pattern.split("|"))


def _line_of(event):
    match event:
        case Done():
            return str(event.action)
        case Changed():
            return f"{event.device} {event.state}"
        case Passed():
            return f"{event.train} {event.end} {event.kind} {event.id}"
        case Trusted():
            return f"{event.train} trusts {event.signal}"
        case Ready():
            return f"{event.train} ready"
    return ""


class Play:
    """A finished run, with its `result` and its `log`. It fails if a deviation is refused or never comes about."""

    def __init__(self, scenario, *deviations):
        self._run = Run(scenario, seats={deviation.seat for deviation in deviations})
        scenario = self._run.scenario
        self._railway = self._run.railway
        self._parser = Parser(scenario.station.site, scenario.timetable)
        self._deviations = deviations
        self._unused = list(deviations)
        # A hint names only the first duty, so skipping one takes a colleague of our own.
        self._minds = {seat: mind for seat, mind in staff(self._railway, scenario).items() if seat in self._run.held}
        self._queued = {seat: deque() for seat in self._minds}
        moments = (moment for deviation in deviations for moment in (deviation.since, deviation.until) if moment)
        self._moments_ms = dict.fromkeys(moments, NEVER)
        self._offered_ms = 0
        self.log = []
        self._railway.listen(self._notice)
        self._note("start")
        while not self._run.over:
            for seat in self._minds:
                if self._railway.free_ms(seat) <= self._run.now_ms and not self._run.over:
                    self._act(seat)
            self._run.advance(self._next_ms())
        assert not self._unused, f"These never came about: {self._unused}"
        self.result = self._run.result()

    @property
    def found(self):
        """Each finding's seat and rule."""
        return {(finding.seat, finding.rule) for finding in self.result.findings}

    def saw(self, pattern):
        return any(_matches(pattern, line) for _, line in self.log)

    def _notice(self, event):
        for mind in self._minds.values():
            if mind.heeds(event):
                mind.notice(event)
        if isinstance(event, Done) and event.action.verb == "offer":
            self._offered_ms = event.action.time_ms
        if line := _line_of(event):
            self._note(line)

    def _note(self, line):
        self.log.append((self._run.now_ms, line))
        for moment, time_ms in self._moments_ms.items():
            pattern, _, seconds = moment.partition(" +")
            if time_ms == NEVER and _matches(pattern, line):
                self._moments_ms[moment] = self._run.now_ms + int(seconds or 0) * SECOND

    def _has_come(self, moment):
        return self._moments_ms.get(moment, NEVER) <= self._run.now_ms

    def _next_ms(self):
        now_ms = self._run.now_ms
        alarms = (mind.alarm_ms for mind in self._minds.values())
        ahead = [time_ms for time_ms in (*alarms, *self._moments_ms.values()) if time_ms > now_ms]
        return round_up(max(now_ms + 1, min([self._run.next_ms, *ahead])))

    def _act(self, seat):
        queued = self._queued[seat]
        for deviation in [d for d in self._unused if d.seat == seat and not d.advised and self._has_come(d.since)]:
            self._begin(deviation)
        if not queued and (action := self._choose(seat)):
            self._run.perform(action)
        elif queued:
            ahead = re.sub(r"\+(\d+)", self._minutes_ahead, queued.popleft())
            outcome = self._run.perform(self._parser.action(seat, ahead))
            assert outcome.ok, f"{seat}: {ahead} was refused: {outcome.reason}"

    def _minutes_ahead(self, match):
        return hhmm(round_up(self._run.now_ms + int(match[1]) * MINUTE, MINUTE) % DAY)

    def _begin(self, deviation, time_ms=None):
        if deviation in self._unused:
            self._unused.remove(deviation)
        time = hhmm(time_ms or self._offered_ms)
        self._queued[deviation.seat].extend(action.format(time=time) for action in deviation.actions)

    def _choose(self, seat):
        for advice in self._minds[seat].all_advice():
            deviation = next((d for d in self._deviations if self._applies(d, str(advice.action))), None)
            if deviation is None:
                return advice.action
            self._begin(deviation, advice.action.time_ms)
            if deviation.actions:
                break
        return None

    def _applies(self, deviation, line):
        if not (deviation.advised and _matches(deviation.advised, line)):
            return False
        if deviation.actions:
            return deviation in self._unused
        return (not deviation.since or self._has_come(deviation.since)) and not self._has_come(deviation.until)
