"""Whole processes: a day and ten days at Tochovice and two days at Hradec Králové, beside an import of Textual."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Mapping
from pathlib import Path
from statistics import median
from typing import NamedTuple

from tools.bench.days import HUB_DAY, TRAINS_A_DAY, TRAINS_A_HUB_DAY, days_text, sets_day_text


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cost_of(arguments: list[str], environment: Mapping[str, str]) -> tuple[Cost, bytes]:
    began = time.perf_counter()
    command = [sys.executable, *arguments]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, env=environment) as process:
        output = process.stdout.read() if process.stdout else b""
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - began, os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, arguments)
    return Cost(seconds, usage.ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10))), output


def _days(count: int, folder: Path, environment: Mapping[str, str]) -> Cost:
    (path := folder / f"days-{count}.yaml").write_text(days_text(count), encoding="utf-8")
    return _worked(str(path), count * TRAINS_A_DAY, environment)


def _worked(scenario: str, trains: int, environment: Mapping[str, str]) -> Cost:
    cost, output = cost_of(["-m", "tui", "run", scenario, "--json"], environment)
    result = json.loads(output)
    if (result["score"], sum(train["finished"] for train in result["trains"])) != (100, trains):
        raise RuntimeError(f"{scenario} was not worked in full, so its time means nothing.")
    return cost


def measure_days(rounds: int, folder: Path, environment: Mapping[str, str]) -> tuple[Cost, ...]:
    """The medians for the import, one day, ten days, the hub's full day and its day of sets."""
    imports, ones, tens, hubs, sets = (list[Cost]() for _ in range(5))
    (sets_day := folder / "sets.csv").write_text(table := sets_day_text(0), encoding="utf-8")
    for index in range(rounds + 1):
        imports.append(cost_of(["-c", "import textual.app"], environment)[0])
        ones.append(_days(1, folder, environment))
        if index % 3 == 1:
            tens.append(_days(10, folder, environment))
        if index % 3 == 1 or index == 0:
            hubs.append(_worked(HUB_DAY, TRAINS_A_HUB_DAY, environment))
            sets.append(_worked(str(sets_day), table.count("\n") - 1, environment))
    kept = (imports[1:], ones[1:], tens, hubs[1:], sets[1:])
    return tuple(Cost(*map(median, zip(*costs, strict=True))) for costs in kept)
