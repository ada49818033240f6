"""Scripts: one action a line, `[HH:MM:SS] SEAT: VERB ARGUMENTS`."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from fsm.actions import Action
from fsm.core.clock import DAY, hhmmss, time_of_day
from fsm.core.phrase import InputError, Phrase
from fsm.parser import Parser, seat_and_words
from scenarios.scenario import Scenario
from scenarios.timetabling import on_or_after
from stations.files.problems import FileError, Problem
from stations.files.text import read_text

FORMAT = 1
_VERSION = re.compile(r"#\s*format:\s*(\S+)\s*", re.IGNORECASE)
_TIMED = re.compile(r"\[?([0-9][0-9:.,]*)(?:\+([0-9]{1,3}))?\]?\s+(.*)")


class Cue(NamedTuple):
    """An action, and when it starts. With no time, it starts when the seat's last one ends."""

    time_ms: int | None
    action: Action
    line: int = 0


def _moment(time_of_day_ms: int, start_ms: int, previous_ms: int) -> int:
    """A time with no day is never before the start, nor half a day before the line above."""
    return on_or_after(time_of_day_ms, max(start_ms, previous_ms - DAY // 2))


class ScriptReader:
    """Reads lines one by one, keeping track of the day."""

    def __init__(self, scenario: Scenario, *, neighbours: bool = False) -> None:
        """With `neighbours`, those that work some of the equipment can act too."""
        parsers = (Parser(place.station.site, place.timetable) for place in scenario.places)
        self._parsers = {seat: parser for parser in parsers for seat in parser.names["seat"]}
        for move in scenario.station.site.apparatus.moves if neighbours else ():
            if move.seat:
                self._parsers.setdefault(move.seat, self._parsers[scenario.seats[0]])
        self._start_ms = self._previous_ms = scenario.start_ms

    def go_on_from(self, time_ms: int) -> None:
        """Read the next line's time as if the line above had this one."""
        self._previous_ms = time_ms

    def _action(self, text: str) -> Action:
        seat, words = seat_and_words(text, list(self._parsers))
        return self._parsers[seat].action(seat, words)

    def cue(self, text: str, line: int = 0) -> Cue | None:
        """The line's action, or None if it is empty or a comment."""
        if line == 1 and (match := _VERSION.fullmatch(text)) and match[1] != str(FORMAT):
            raise InputError(
                Phrase("This release reads format {newest}, not “{text}”.", newest=FORMAT, text=match[1][:80])
            )
        if not (words := text.partition("#")[0].strip()):
            return None
        if not (timed := _TIMED.fullmatch(words)):
            return Cue(None, self._action(words), line)
        time_ms, action = time_of_day(timed[1]), self._action(timed[3])
        if timed[2]:
            self._previous_ms = time_ms + int(timed[2]) * DAY
        else:
            self._previous_ms = _moment(time_ms, self._start_ms, self._previous_ms)
        return Cue(self._previous_ms, action, line)


def read_script(text: str, scenario: Scenario, file: str = "") -> list[Cue]:
    reader, cues, problems = ScriptReader(scenario), [], []
    for number, line in enumerate(text.split("\n"), 1):
        try:
            if cue := reader.cue(line, number):
                cues.append(cue)
        except InputError as error:
            problems.append(Problem(number, error.phrase))
    if problems:
        raise FileError(file, problems)
    return cues


def load_script(path: str | Path, scenario: Scenario) -> list[Cue]:
    """Read a script file for a scenario."""
    return read_script(read_text(Path(path)), scenario, str(path))


def write_script(cues: Iterable[Cue], start_ms: int) -> str:
    lines, previous_ms = [f"# format: {FORMAT}"], start_ms
    for time_ms, action, _ in cues:
        if time_ms is None:
            lines.append(str(action))
            continue
        day = "" if _moment(time_ms, start_ms, previous_ms) == time_ms else f"+{time_ms // DAY}"
        lines.append(f"{hhmmss(time_ms)}{day} {action}")
        previous_ms = time_ms
    return "\n".join(lines) + "\n"
