"""`stavedlo check`: whether files can be used, with every problem in each."""

import re
import sys
from argparse import Namespace
from pathlib import Path

from fsm.core.phrase import InputError, Phrase
from scenarios.scenario import Scenario
from scenarios.script import load_script
from scenarios.spreadsheet import SUFFIXES
from scenarios.trials import describe_sets, try_station, try_timetable
from stations.files.problems import FileError, Problem
from stations.files.text import read_text
from stations.station import bundled_stations
from tui.commands.opening import station_or_scenario
from tui.words.reader import Reader

_YAML_KEY = re.compile(r"^(station|trains|seats|tracks)\s*:", re.IGNORECASE | re.MULTILINE)


def _is_script(name: str) -> bool:
    path = Path(name)
    known = path.suffix.lower() in (".yaml", ".yml", *SUFFIXES)
    return not known and path.is_file() and not _YAML_KEY.search(read_text(path))


def _check_script(name: str, place: Scenario | None) -> None:
    """With nothing to say where it is played, a script must suit one of the bundled stations."""
    errors = []
    for candidate in [place] if place else map(station_or_scenario, bundled_stations()):
        try:
            load_script(name, candidate)
        except InputError as error:
            errors.append(error)
        else:
            return
    raise min(errors, key=lambda error: len(str(error)))


def main(options: Namespace, say: Reader) -> int:
    status, place = 0, None
    for name in options.files:
        try:
            if _is_script(name):
                _check_script(name, place)
            else:
                place = station_or_scenario(name)
                if notes := try_timetable(place, name) if place.timetable else try_station(place.station, name):
                    noted = (Problem(line, Phrase("Note: {cause}", cause=cause)) for line, cause in notes)
                    print(say(FileError(name, noted).phrase), file=sys.stderr)
                for sentence in describe_sets(place):
                    print(say(sentence))
        except InputError as error:
            print(say(error.phrase), file=sys.stderr)
            status = 2
        else:
            print(say(Phrase("{file}: valid", file=name)))
    return status
