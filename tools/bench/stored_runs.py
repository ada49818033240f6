"""The journal of the full day at Hradec Králové: its size, moving through its replay, and resuming it."""

import shutil
import time
from collections.abc import Iterable, Mapping
from pathlib import Path
from random import Random
from statistics import median
from typing import NamedTuple

from fsm.core.clock import HOUR, MINUTE
from scenarios.journal.journal import Journal, load_journal
from scenarios.journal.recorder import journal_text
from scenarios.journal.store import JournalStore
from tools.bench.days import HUB_DAY
from tools.bench.processes import cost_of
from tui.replay import Replay
from tui.screens.replay import ReplayScreen
from tui.screens.stack import Stack
from tui.words.reader import Reader

FORMAT_1_MEGABYTES = 8.2  # as the first release wrote the same day
_LEFT_AT_MS = 21 * HOUR
_MOVES = 200


class StoredDay(NamedTuple):
    """Each pair is for the last hour, and then the first."""

    megabytes: float
    step_ms: tuple[float, float]
    jump_ms: tuple[float, float]
    run_s: float
    resume_s: float
    rebuild_s: float


def _moves_ms(journal: Journal) -> tuple[tuple[float, float], tuple[float, float]]:
    """A step back, and a jump from anywhere else in the day, each until the screen has been drawn."""
    replay, chance = Replay(journal, journal.grade()), Random(0)
    stack = Stack(Reader(), JournalStore(), ticking=False)
    stack.open(ReplayScreen(stack.say, replay))
    hours = replay.end_ms - HOUR, replay.start_ms
    steps, jumps = ({hour_ms: list[float]() for hour_ms in hours} for _ in range(2))
    for hour_ms in hours * _MOVES:
        replay.go_to(chance.randint(replay.start_ms, replay.end_ms))
        began = time.perf_counter()
        replay.go_to(hour_ms + chance.randint(MINUTE, HOUR))
        stack.repaint()
        jumped = time.perf_counter()
        stack.press("left")
        steps[hour_ms].append(time.perf_counter() - jumped)
        jumps[hour_ms].append(jumped - began)
    return _medians_ms(steps.values()), _medians_ms(jumps.values())


def _medians_ms(seconds: Iterable[list[float]]) -> tuple[float, float]:
    last, first = (1000 * median(times) for times in seconds)
    return last, first


# A whole process, until the run is ready for the next action.
_RESUME = """
import os, sys
from pathlib import Path
from scenarios.journal.store import JournalStore
from tui.play_session import PlaySession
sitting = PlaySession.resume(Path(sys.argv[1]), JournalStore())
assert sitting.now_ms >= int(sys.argv[2]) and not sitting.warnings
os._exit(0)
"""


def measure_stored_day(rounds: int, folder: Path, environment: Mapping[str, str]) -> StoredDay:
    whole, left, copy = folder / "day.jsonl", folder / "left.jsonl", folder / "copy.jsonl"
    cost_of(["-m", "tui", "run", HUB_DAY, "--json", "--journal", str(whole)], environment)
    journal = load_journal(whole)
    header = journal.header.with_seat(journal.scenario.station.site.dispatcher)
    left.write_bytes(journal_text(journal.up_to(_LEFT_AT_MS)._replace(header=header)))
    resume = ["-c", _RESUME, str(copy), str(_LEFT_AT_MS - 5 * MINUTE)]
    runs, resumes, rebuilds = (list[float]() for _ in range(3))
    for _ in range(rounds // 5 + 1):
        runs.append(cost_of(["-m", "tui", "run", HUB_DAY, "--json"], environment)[0].seconds)
        shutil.copyfile(left, copy)
        rebuilds.append(cost_of(resume, environment)[0].seconds)
        cost_of(["-m", "tui", "console", "--resume", str(copy)], environment)  # which leaves a snapshot
        resumes.append(cost_of(resume, environment)[0].seconds)
    megabytes = whole.stat().st_size / 1e6
    return StoredDay(megabytes, *_moves_ms(journal), median(runs), median(resumes), median(rebuilds))
