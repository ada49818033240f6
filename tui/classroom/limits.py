"""What one client may use. docs/classroom.md lists these."""

from collections import deque
from time import monotonic
from typing import NamedTuple

from fsm.core.phrase import Phrase

NEEDS_TERMINAL = Phrase("The classroom needs a terminal, and runs no commands. Use plain “ssh”, or “ssh -t”.")


class Limits(NamedTuple):
    connections: int = 300
    connections_per_address: int = 150
    sign_in_s: float = 120
    passwords_per_connection: int = 3
    keys_per_connection: int = 20
    failures_per_name: int = 10  # from one address
    failures_per_address: int = 300
    failures_kept_s: float = 600
    idle_s: float = 3600
    stalled_s: float = 60
    bytes_per_s: int = 20_000
    bytes_at_once: int = 200_000
    keys_waiting: int = 2000
    processor_share: float = 0.25
    columns: int = 300
    rows: int = 100
    journals: int = 1000  # of one person, who could otherwise fill the disk
    shared_runs: int = 3  # unfinished, that one person has a seat in


class Allowance:
    """So much a second, of which no more than `most` can be saved up."""

    def __init__(self, per_s: float, most: float) -> None:
        self._per_s, self._most = per_s, most
        self._left, self._counted_s = most, monotonic()

    def spend(self, amount: float) -> float:
        """Returns the seconds that it will take to make up for any excess."""
        before_s, self._counted_s = self._counted_s, monotonic()
        self._left = min(self._most, self._left + (self._counted_s - before_s) * self._per_s) - amount
        return max(0.0, -self._left / self._per_s)


class Failures:
    """Wrong passwords of late. They count by name too, so that one person cannot soon shut out their whole class."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._recent: deque[tuple[float, str, str]] = deque()

    def admit(self, address: str, name: str) -> bool:
        """An attempt counts as wrong until it is forgiven, or else many at once would all be tried."""
        limits, recent = self._limits, self._recent
        while recent and recent[0][0] < monotonic() - limits.failures_kept_s:
            recent.popleft()
        names = [tried for _, source, tried in recent if source == address]
        if len(names) >= limits.failures_per_address or names.count(name) >= limits.failures_per_name:
            return False
        recent.append((monotonic(), address, name))
        return True

    def forgive(self, address: str, name: str) -> None:
        self._recent = deque(failure for failure in self._recent if failure[1:] != (address, name))
