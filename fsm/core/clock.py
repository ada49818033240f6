"""Time: whole milliseconds since the first day's midnight, and the queue of what is to happen."""

import heapq
import re
from collections.abc import Callable, Hashable
from functools import partial

from fsm.core.phrase import InputError, Phrase

SECOND = 1000
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE
DAY = 24 * HOUR
NEVER = 1 << 62

_TIME = re.compile(r"([0-9]{1,2})[:.,]([0-9]{2})(?:[:.]([0-9]{2}))?(?:\s*([ap])\.?m\.?)?", re.IGNORECASE)


class Clock:
    """A queue ordered by time, then by the order of asking."""

    def __init__(self, now_ms: int) -> None:
        self.now_ms = now_ms
        self._queue: list[tuple[int, int, Callable[[], object]]] = []
        self._counter = 0

    @property
    def next_ms(self) -> int:
        return self._queue[0][0] if self._queue else NEVER

    def at(self, time_ms: int, happen: Callable[[], object]) -> None:
        self._counter += 1
        heapq.heappush(self._queue, (time_ms if time_ms > self.now_ms else self.now_ms, self._counter, happen))

    def after(self, seconds: int, happen: Callable[[], object]) -> None:
        self.at(self.now_ms + seconds * SECOND, happen)

    def advance(self, to_ms: int) -> None:
        queue = self._queue
        while queue and queue[0][0] <= to_ms:
            self.now_ms, _, happen = heapq.heappop(queue)
            happen()
        if to_ms > self.now_ms:
            self.now_ms = to_ms

    def abandon(self) -> None:
        """Drop everything that was still to happen."""
        self._queue.clear()


class Timers:
    """Things queued on a clock that can be called off, each under a key."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._running: dict[Hashable, Callable[[], object]] = {}

    def __contains__(self, key: Hashable) -> bool:
        return key in self._running

    def start(self, key: Hashable, seconds: int, happen: Callable[[], object]) -> None:
        """Queue it, in place of whatever was queued under that key."""
        queued = self._running[key] = partial(happen)  # a new object, which tells this start from an earlier one
        self._clock.after(seconds, partial(self._expire, key, queued))

    def cancel(self, key: Hashable) -> None:
        self._running.pop(key, None)

    def _expire(self, key: Hashable, queued: Callable[[], object]) -> None:
        if self._running.get(key) is queued:
            self._running.pop(key)()


def round_up(time_ms: int, unit_ms: int = SECOND) -> int:
    return -(-time_ms // unit_ms) * unit_ms


def time_of_day(text: str, latest_ms: int = DAY) -> int:
    """Read `17:30`, `17.30`, `17:30:05`, `5:30 PM` or `24:00`. A timetable may go on past that, to `latest_ms`."""
    if match := _TIME.fullmatch(text.strip()):
        hours, minutes, seconds = (int(part or 0) for part in match.groups()[:3])
        if half := match[4]:
            hours = hours % 12 + 12 * (half in "pP") if 1 <= hours <= 12 else 99
        time_ms = hours * HOUR + minutes * MINUTE + seconds * SECOND
        if minutes < 60 and seconds < 60 and time_ms <= latest_ms:
            return time_ms
    raise InputError(Phrase("There is no such time as “{text}”. Write hours and minutes, as in 17:30.", text=text[:80]))


def nearest(time_of_day_ms: int, now_ms: int) -> int:
    """The moment closest to now at which the clock shows that time."""
    return now_ms + (time_of_day_ms - now_ms + DAY // 2) % DAY - DAY // 2


def hhmm(time_ms: int) -> str:
    return f"{time_ms // HOUR % 24:02}:{time_ms // MINUTE % 60:02}"


def hhmmss(time_ms: int) -> str:
    return f"{hhmm(time_ms)}:{time_ms // SECOND % 60:02}"
