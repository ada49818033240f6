"""The signal box beside a bare Textual app, each in a terminal of its own."""

import sys
import time
from collections.abc import Mapping
from pathlib import Path
from statistics import median

from tools.terminal import running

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


def measure_keys(rounds: int, folder: Path, environment: Mapping[str, str]) -> tuple[float, float]:
    """The same, from Tab to the frame that shows it. In the box it moves to the next panel, with the clock running."""
    times: tuple[list[float], list[float]] = [], []
    box = [*_PLAY, "full-shift", "--seat", "st1", "--mode", "practice", "--seed", "0"], "Central lock"
    for _ in range(rounds // 3 + 1):
        for seconds, (command, drawn) in zip(times, (_BARE_APP, box), strict=True):
            with running(command, folder, environment) as terminal:
                terminal.wait_for(drawn)
                for _ in range(_KEYS_A_ROUND):
                    terminal.drain(_BETWEEN_KEYS_S)
                    began = time.perf_counter()
                    terminal.type("\t")
                    terminal.wait_for("\x1b[")
                    seconds.append(time.perf_counter() - began)
    return median(times[0]), median(times[1])
