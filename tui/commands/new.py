"""`stavedlo new`: a commented station or scenario to start from."""

import json
import os
import re
from argparse import Namespace
from pathlib import Path

from fsm.core.names import find, fold, resolve
from fsm.core.phrase import InputError, Phrase
from scenarios.scenario import load_graded_station
from scenarios.schema import SCHEMA as SCENARIO_SCHEMA
from scenarios.starter import starter_scenario
from stations.files.text import os_cause
from stations.schema import SCHEMA as STATION_SCHEMA
from stations.station import bundled_stations
from tui.words.reader import Reader

_TEMPLATES = {path.stem: path for path in sorted(STATION_SCHEMA.with_name("templates").glob("*.yaml"))}


def main(options: Namespace, say: Reader) -> int:
    kind = resolve(options.kind, ("station", "scenario"), Phrase("word"))
    path = Path(options.file) if options.file else None
    if kind == "station":
        if options.station:
            raise InputError(Phrase("“--station” goes with “new scenario” only."))
        schema, text = STATION_SCHEMA, _station(options.template or "key-locks", path)
    elif options.template:
        raise InputError(Phrase("“--template” goes with “new station” only."))
    else:
        schema, text = SCENARIO_SCHEMA, _scenario(options.station or "tochovice", path)
    text = f"# yaml-language-server: $schema={schema.resolve().as_uri()}\n{text}"
    if path is None:
        print(text, end="")
        return 0
    _create(path, text)
    print(say(Phrase("{file} is written. Edit it, and then run: stavedlo check {file}", file=str(path))))
    return 0


def _station(template: str, path: Path | None) -> str:
    text = _TEMPLATES[resolve(template, _TEMPLATES, Phrase("template"))].read_text(encoding="utf-8")
    if path is None or not (words := re.findall(r"[^\W_]+", path.stem)):
        return text
    for key, value in (("id", fold(" ".join(words))), ("name", " ".join(words).title())):
        text = re.sub(rf"^{key}: .*", f"{key}: {json.dumps(value, ensure_ascii=False)}", text, count=1, flags=re.M)
    return text


def _scenario(name: str, path: Path | None) -> str:
    station = load_graded_station(name)
    # A scenario names its station's file from its own folder.
    named = find(name, bundled_stations()) or os.path.relpath(name, path.parent if path else ".")
    return starter_scenario(station, named)


def _create(path: Path, text: str) -> None:
    try:
        file = path.open("x", encoding="utf-8", errors="replace")
        try:
            with file:
                file.write(text)
        except OSError:
            path.unlink()
            raise
    except FileExistsError:
        raise InputError(Phrase("{file} exists already. Choose another name.", file=str(path))) from None
    except (OSError, ValueError) as error:
        raise InputError(Phrase("{file} cannot be written: {cause}.", file=str(path), cause=os_cause(error))) from None
