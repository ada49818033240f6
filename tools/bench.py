"""Time to the first frame of `stavedlo play`, beside that of a bare Textual app."""

import os
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from tools.terminal import running

_ROUNDS = 15
_LIMIT = 2.0
_BARE = """
from textual.app import App
from textual.widgets import Static
class Bare(App):
    def compose(self):
        yield Static("first frame")
Bare().run()
"""
_PROGRAMS = {
    "bare Textual app": ([sys.executable, "-c", _BARE], "first frame"),
    "stavedlo play": ([sys.executable, "-m", "tui", "play", "first-lesson"], "Central lock"),
}


def main() -> int:
    times: dict[str, list[float]] = {name: [] for name in _PROGRAMS}
    with tempfile.TemporaryDirectory() as folder:
        # Both run from compiled files, as installed programs do. The first round writes those.
        environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": folder}
        for _ in range(_ROUNDS + 1):
            for name, (command, drawn) in _PROGRAMS.items():
                began = time.perf_counter()
                with running(command, Path(folder), environment) as terminal:
                    terminal.wait_for(drawn)
                    times[name].append(time.perf_counter() - began)
    bare, ours = medians = [median(seconds[1:]) for seconds in times.values()]
    for name, seconds in zip(times, medians, strict=True):
        print(f"{name:18}{seconds * 1000:6.0f} ms")
    print(f"{'ratio':18}{ours / bare:6.2f} (limit {_LIMIT})")
    return int(ours / bare > _LIMIT)


if __name__ == "__main__":
    sys.exit(main())
