"""The signal box beside a bare Textual app, each in a terminal of its own."""

import shutil
import sys
import time
from collections.abc import Mapping
from itertools import cycle, islice
from pathlib import Path
from statistics import median

from fsm.core.clock import NEVER, SECOND
from scenarios import load_scenario
from scenarios.journal.store import JournalStore
from scenarios.run import Run
from tools.terminal import running
from tui.play_session import PlaySession

_BARE = """
from textual.app import App
from textual.widgets import Static
class Bare(App):
    presses = 0
    def compose(self):
        yield Static("first frame")
    def on_key(self):
        self.presses += 1
        self.query_one(Static).update(str(self.presses))
Bare().run()
"""
_BARE_APP = [sys.executable, "-c", _BARE], "first frame"
_PLAY = [sys.executable, "-m", "tui", "play"]
_PEAK = "hradec-morning-peak"
_MOVING = ("approaching", "leaving")
_AHEAD_OF_THE_PEAK_MS = 10 * SECOND
_SCROLLING = "\x1b[1;2C \x1b[1;2D"  # Shift and right, then left
_KEYS_A_ROUND = 20
_BETWEEN_KEYS_S = 0.06  # longer than a frame, so that Textual never holds one back


def measure_first_frame(rounds: int, folder: Path, environment: Mapping[str, str]) -> tuple[float, float]:
    """The median seconds for the bare app, and for ours."""
    times: tuple[list[float], list[float]] = [], []
    for _ in range(rounds + 1):
        for seconds, (command, drawn) in zip(
            times, (_BARE_APP, ([*_PLAY, "first-lesson"], "Central lock")), strict=True
        ):
            began = time.perf_counter()
            with running(command, folder, environment) as terminal:
                terminal.wait_for(drawn)
                seconds.append(time.perf_counter() - began)
    return median(times[0][1:]), median(times[1][1:])


def _time_keys(command: list[str], drawn: str, keys: str, folder: Path, environment: Mapping[str, str]) -> list[float]:
    """From each key to the frame that shows it. `keys` are parted by spaces, and are pressed in turn."""
    seconds = []
    with running(command, folder, environment) as terminal:
        terminal.wait_for(drawn)
        for key in islice(cycle(keys.split(" ")), _KEYS_A_ROUND):
            terminal.drain(_BETWEEN_KEYS_S)
            began = time.perf_counter()
            terminal.type(key)
            terminal.wait_for("\x1b[")
            seconds.append(time.perf_counter() - began)
    return seconds


def measure_keys(rounds: int, folder: Path, environment: Mapping[str, str]) -> tuple[float, float]:
    """The same, from Tab to the frame that shows it. In the box it moves to the next panel, with the clock running."""
    times: tuple[list[float], list[float]] = [], []
    box = [*_PLAY, "full-shift", "--seat", "st1", "--mode", "practice", "--seed", "0"], "Central lock"
    for _ in range(rounds // 3 + 1):
        for seconds, (command, drawn) in zip(times, (_BARE_APP, box), strict=True):
            seconds += _time_keys(command, drawn, "\t", folder, environment)
    return median(times[0]), median(times[1])


def _journal_at_the_peak(folder: Path) -> Path:
    """The station dispatcher's, worked by the hints up to the moment when the most trains are on the move."""
    scenario, moving = load_scenario(_PEAK), dict[int, int]()
    run = Run(scenario)
    while not run.over:
        run.step(NEVER)
        moving[run.now_ms] = sum(run.railway.states[f"train:{s.number}"] in _MOVING for s in scenario.timetable)
    peak_ms = max(moving, key=lambda time_ms: (moving[time_ms], time_ms)) - _AHEAD_OF_THE_PEAK_MS
    sitting = PlaySession.begin(
        scenario, scenario.station.site.as_hub.panel, "practice", 0, JournalStore(folder / "peak")
    )
    while sitting.run.now_ms < peak_ms:
        if not (advice := sitting.advice()) or sitting.act(advice.action):
            sitting.run.step(peak_ms)
    sitting.leave()
    assert sitting.path
    return sitting.path


def measure_keys_at_the_peak(rounds: int, folder: Path, environment: Mapping[str, str]) -> tuple[float, float]:
    """The same at a hub, with the clock running. Ours is the slower of Tab and of scrolling the whole diagram."""
    journal, copy = _journal_at_the_peak(folder), folder / "resumed.jsonl"
    bare: list[float] = []
    ours: dict[str, list[float]] = {"\t": [], _SCROLLING: []}
    for _ in range(rounds // 3 + 1):
        bare += _time_keys(*_BARE_APP, "\t", folder, environment)
        for keys, seconds in ours.items():
            shutil.copyfile(journal, copy)
            seconds += _time_keys(
                [sys.executable, "-m", "tui", "resume", str(copy)], "Command", keys, folder, environment
            )
    return median(bare), max(map(median, ours.values()))
