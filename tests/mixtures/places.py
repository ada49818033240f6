"""Stations that mix their equipment, and ways of working them in a test."""

import re
from pathlib import Path

from fsm.parser import Parser
from fsm.railway import Railway
from scenarios import Run, load_scenario
from scenarios.scenario import read_scenario
from scenarios.script import read_script
from stations.schema import SCHEMA
from stations.station import load_station, read_station

FILES = Path(__file__).with_name("files")
TEMPLATES = SCHEMA.with_name("templates")
AUTHORS = ["lever-frames", "mixed-block", "one-person", "block-post"]


def template(name, *edits):
    text = (TEMPLATES / f"{name}.yaml").read_text(encoding="utf-8")
    for old, new in edits:
        assert old in text, old
        text = text.replace(old, new)
    return read_station(text, name)


def day(name):
    return load_scenario(FILES / f"{name}-day.yaml")


def two_each_way(station, *faults):
    """An hour in which trains cross, follow and run through."""
    if station.site.on_open_line:
        times = ("pass: 6:20", "pass: 6:40", "pass: 7:00", "pass: 7:20")
    else:
        times = (
            "arrive: 6:20, depart: 6:28, track: 2",
            "arrive: 6:25, depart: 6:26",
            "pass: 7:00",
            "arrive: 7:20, depart: 7:21, track: 2",
        )
    ends = ("from: Westbury, to: Eastleigh", "from: Eastleigh, to: Westbury")
    trains = ", ".join(f"{{number: {n + 1}, {ends[n % 2]}, {time}}}" for n, time in enumerate(times))
    text = f"station: own\nstart: 6:00\ntrains: [{trains}]\nfaults: [{', '.join(faults)}]"
    return read_scenario(text, "day.yaml", "day", station)


def replayed(scenario, change):
    """The result of the colleagues' own script, once `change` has edited its lines."""
    model = Run(scenario)
    model.finish()
    lines = model.script().splitlines()
    changed = change(list(lines))
    assert changed != lines
    return Run(scenario, script=read_script("\n".join(changed), scenario)).finish()


class Bench:
    """A station's equipment with no trains and no colleagues."""

    def __init__(self, station):
        self.railway, self._parser = Railway(station.site), Parser(station.site)
        self.states = self.railway.states

    def do(self, *lines):
        for line in lines:
            outcome = self.railway.perform(self._parser.line(line))
            assert outcome.ok, f"{line}: {outcome.reason}"
            self.railway.advance(outcome.until_ms + 10_000)

    def refusal(self, line):
        return str(self.railway.refusal(self._parser.line(line)) or "")


def junction_with_crossings(*, semaphores):
    """Přední Poříčí, with barriers inside and outside its signals, and a crossing with lights."""
    text = load_station("predni-porici").text
    text = text.replace("light: true, ", "") if semaphores else text
    added = """
crossings:
  56.400: {line: Březnice, inbound: past, outbound: past}
  55.900: {line: Březnice, inbound: past, outbound: reported}
light-crossings:
  55.200: {seat: keeper, approached-when: circuit near occupied, reached-when: circuit road occupied}
gaps:
  - {crossing: 56.400, article: 1}
  - {crossing: 55.900, article: 1}
"""
    circuits = "track_circuits:\n  near: {between: [54.600, 55.900]}\n  road: {between: [55.180, 55.220]}\n"
    return read_station(re.sub(r"\ngaps:\n( .*\n)+", added, text).replace("track_circuits:\n", circuits), "junction")
