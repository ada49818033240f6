"""Measures every figure, and fails if one is over its limit. `--write` puts the table into the manual."""

import argparse
import os
import platform
import re
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from tools.bench.processes import measure_days
from tools.bench.proofs import measure_proofs
from tools.bench.screens import measure_first_frame, measure_keys, measure_keys_at_the_peak
from tools.bench.stored_runs import FORMAT_1_MEGABYTES, measure_stored_day

_ROOT = Path(__file__).resolve().parents[2]
_PAGE = _ROOT / "docs" / "speed.md"


class Figure(NamedTuple):
    name: str
    against: str
    ours: float
    theirs: float
    unit: str
    limit: float
    absolute: bool = False  # the limit is in the figure's own unit, and not on the ratio

    @property
    def is_over(self) -> bool:
        return (self.ours if self.absolute else self.ratio) > self.limit

    @property
    def ratio(self) -> float:
        return self.ours / self.theirs

    def row(self) -> str:
        ours, theirs = (f"{value:.3g} {self.unit}" for value in (self.ours, self.theirs))
        limit = f"{self.limit:g}" + f" {self.unit}" * self.absolute
        return (
            f"| {self.name} | {ours} | {self.against} | {theirs} | {self.ratio:.{1 + (self.limit <= 1)}f} | {limit} |"
        )


def _measure(rounds: int, folder: Path) -> list[Figure]:
    # Everything runs from compiled files, as installed programs do. Each first round writes those, and is dropped.
    compiled = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder), "PYTHONPATH": str(_ROOT)}
    environment = {**os.environ, **compiled, "XDG_CACHE_HOME": str(folder / "cache")}
    # These come first, while this process is small: a child's peak memory is never less than its parent's.
    importing, day, ten, hub, sets = measure_days(rounds, folder, environment)
    bare_frame_s, frame_s = measure_first_frame(rounds, folder, environment)
    bare_key_s, key_s = measure_keys(rounds, folder, environment)
    bare_peak_s, peak_s = measure_keys_at_the_peak(rounds, folder, environment)
    stored = measure_stored_day(rounds, folder, environment)
    return [
        Figure("First frame", "A bare Textual app", frame_s, bare_frame_s, "s", 2),
        Figure("Key to screen", "A bare Textual app", key_s * 1000, bare_key_s * 1000, "ms", 3),
        Figure("One day", "Importing Textual", day.seconds, importing.seconds, "s", 6),
        Figure("Ten days", "One day", ten.seconds, day.seconds, "s", 11),
        Figure("Ten days' memory", "One day", ten.megabytes, day.megabytes, "MB", 11),
        Figure("A day at Hradec Králové", "One day", hub.seconds, day.seconds, "s", 10),
        Figure("A day of sets there", "A day at Hradec Králové", sets.seconds, hub.seconds, "s", 1),
        Figure("Key to screen at its peak", "A bare Textual app", peak_s * 1000, bare_peak_s * 1000, "ms", 5),
        Figure("A replay's step in its last hour", "In its first", *stored.step_ms, "ms", 2),
        Figure("A replay's jump in its last hour", "In its first", *stored.jump_ms, "ms", 2),
        Figure("Resuming it at 21:00", "Running the day", stored.resume_s, stored.run_s, "s", 0.33),
        Figure("The same with no snapshot", "Running the day", stored.rebuild_s, stored.run_s, "s", 2),
        Figure("Its journal", "The same in format 1", stored.megabytes, FORMAT_1_MEGABYTES, "MB", 1),
        *(
            Figure(f"Proving {name}", "Importing Textual", seconds, importing.seconds, "s", limit, absolute=True)
            for name, seconds, limit in measure_proofs(rounds, environment)
        ),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.bench")
    parser.add_argument("--rounds", type=int, default=15, choices=range(1, 100), metavar="N")
    parser.add_argument("--write", action="store_true", help=f"put the table into docs/{_PAGE.name}")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        figures = _measure(options.rounds, Path(folder))
    machine = f"{os.cpu_count()} cores of {platform.machine()} {platform.system()}, Python {platform.python_version()}"
    lines = ["| Figure | Takes | Against | Takes | Ratio | Limit |", "|---|---|---|---|---|---|"]
    table = "\n".join([*lines, *(figure.row() for figure in figures), "", f"{options.rounds} rounds on {machine}."])
    print(table)
    if options.write:
        part = re.compile(r"(?<=<!-- measured -->\n).*?(?=<!-- end -->)", re.DOTALL)
        _PAGE.write_text(part.sub(table + "\n", _PAGE.read_text(encoding="utf-8")), encoding="utf-8")
    return int(any(figure.is_over for figure in figures))


if __name__ == "__main__":
    sys.exit(main())
