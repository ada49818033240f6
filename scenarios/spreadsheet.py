"""A timetable in a CSV file. Its rows become the scenario's `trains`, and are checked like any others."""

import re
from collections.abc import Mapping
from pathlib import Path

from fsm.core.names import find, fold, only_near
from fsm.core.phrase import Phrase, series
from fsm.place_layout import PlaceLayout
from scenarios.schema import MOST_TRAINS, ends_at
from scenarios.timetable.ends import Ends
from stations.files.formats import UNREAD_SUFFIXES
from stations.files.problems import FileError, Problem, Problems
from stations.files.table import Table, heading_word, read_table
from stations.files.text import read_text
from stations.files.tree import Tree, read_tree
from stations.files.workbook import TABLE_SUFFIXES, read_table_text
from stations.station import bundled_stations, load_station

# A format that is not read is taken for a timetable too, so that it is refused by name.
SUFFIXES = (*TABLE_SUFFIXES, *UNREAD_SUFFIXES)
# A stored scenario carries its timetable after this, which no YAML file can hold.
_BEFORE_TIMETABLE = "\f"
HEADINGS = {
    "number": ("number", "train", "train number", "no", "vlak", "číslo", "číslo vlaku"),
    "kind": ("kind", "category", "druh", "druh vlaku"),
    "from": ("from", "z", "ze", "odkud", "ze stanice"),
    "to": ("to", "do", "kam", "do stanice"),
    "arrive": ("arrive", "arrival", "arr", "příjezd", "příj"),
    "depart": ("depart", "departure", "dep", "odjezd", "odj"),
    "pass": ("pass", "průjezd"),
    "becomes": ("becomes", "obrat"),
    "runs": ("runs", "days", "jede"),
    "day": ("day", "den"),
    "track": ("track", "kolej"),
    "length": ("length", "délka"),
    "late": ("late", "delay", "zpoždění"),
    "electric": ("electric", "elektrický"),
}
_LATER_COLUMNS = ("kind", "becomes", "runs", "electric")  # the first release took them for the author's notes
_MEANINGS = {fold(heading): column for column, headings in HEADINGS.items() for heading in headings}
_AMOUNT = re.compile(r"([0-9]{1,3}[ .,][0-9]{3}|[0-9]+)(?:[.,]00?)?")
_Headings = Mapping[str, tuple[str, ...]]
_NOTHING = ("", "-", "–", "—")


def is_timetable(path: Path) -> bool:
    """Whether a file on its own is meant as one. JSON is also YAML, so it may be a scenario or a station."""
    if path.suffix.lower() == ".json":
        return not re.search(r"\b(station|seats)\W?\s*:", read_text(path), re.IGNORECASE)
    return path.suffix.lower() in SUFFIXES


def scenario_text(path: Path) -> str:
    """All that a journal must store of the file: with its timetable, if that is apart.

    A timetable on its own is a scenario at the bundled station whose neighbours it names.
    """
    if is_timetable(path):
        text = read_table_text(path, _MEANINGS, ("number",))
        return f"station: {_station_for(text, str(path))}\ntrains: timetable.csv\n{_BEFORE_TIMETABLE}{text}"
    text = read_text(path)
    if _BEFORE_TIMETABLE in text:
        raise FileError(str(path), [Problem(0, Phrase("It is not a text file."))])
    if any(suffix in text.lower() for suffix in SUFFIXES) and (name := _named_in(read_tree(text, Problems(str(path))))):
        return text + _BEFORE_TIMETABLE + read_table_text(path.parent / name, _MEANINGS, ("number",))
    return text


def scenario_tree(text: str, problems: Problems, *, first_release: bool = False) -> Tree:
    own, apart, timetable = text.partition(_BEFORE_TIMETABLE)
    tree = read_tree(own, problems)
    if not (apart and isinstance(tree, dict) and (name := _named_in(tree))):
        return tree
    path = Path(problems.file)
    if path.suffix.lower() in TABLE_SUFFIXES:
        problems.lines.clear()
    else:
        problems.inner_files["trains"] = str(path.parent / name), problems.lines.pop(("trains",))
    known = {column: HEADINGS[column] for column in HEADINGS if not (first_release and column in _LATER_COLUMNS)}
    trains = _trains(
        _table(timetable, problems.inner_files.get("trains", (problems.file, 0))[0], known), known, problems
    )
    return {key: trains if fold(key) == "trains" else value for key, value in tree.items()}


def _named_in(tree: Tree) -> str:
    entry = tree.get(find("trains", tree) or "") if isinstance(tree, dict) else None
    return entry.strip() if isinstance(entry, str) and entry.strip().lower().endswith(SUFFIXES) else ""


def _table(text: str, file: str, known: _Headings = HEADINGS) -> Table:
    meanings = {heading: column for heading, column in _MEANINGS.items() if column in known}
    if (table := read_table(text, file, meanings, ("number",))) is None:
        cause = Phrase("No row has the heading “number” or “vlak”. Put headings above the trains.")
        raise FileError(file, [Problem(0, cause)])
    return table


def _trains(table: Table, known: _Headings, problems: Problems) -> list[Tree]:
    problems.lines["trains",] = table.line
    absent = [heading for column, headings in known.items() if column not in table.columns for heading in headings]
    columns = list(table.columns)
    for index, heading in enumerate(table.headings):
        # Any other column is the author's own notes. One that is nearly ours would be lost unnoticed.
        if not columns[index] and (meant := only_near(heading_word(heading), absent)):
            mend = Phrase("Did you mean {name}?", name=meant)
            problems.add(("trains",), Phrase("Unknown column “{name}”. {mend}", name=heading[:80], mend=mend))
            columns[index] = _MEANINGS[fold(meant)]
    trains: list[Tree] = []
    for line, cells in table.rows[: MOST_TRAINS + 1]:
        if cells[0].startswith("# ") or cells[0] == "#":  # a comment, which `#N/A` and `#7903` are not
            continue
        problems.lines["trains", len(trains)] = line
        if any(cells[len(columns) :]):
            problems.add(("trains", len(trains)), Phrase("This row has more cells than there are headings."))
        given = zip(columns, cells, strict=False)
        trains.append({key: _as_typed(key, cell) for key, cell in given if key and cell not in _NOTHING})
    return trains


def _as_typed(column: str, cell: str) -> str:
    """A spreadsheet takes a train or a track for an amount, and may write `7 903` or `1,0`."""
    if column in ("number", "track", "becomes") and (match := _AMOUNT.fullmatch(cell)):
        return re.sub("[ .,]", "", match[1])
    return cell


def _station_for(text: str, file: str) -> str:
    table = _table(text, file)
    if not table.rows:
        raise FileError(file, [Problem(0, Phrase("A scenario has from 1 to {limit} trains.", limit=MOST_TRAINS))])
    ends = {
        cell
        for _, cells in table.rows
        for column, cell in zip(table.columns, cells, strict=False)
        if column in ("from", "to")
    }
    stopping = not {"arrive", "depart"}.isdisjoint(table.columns)

    def fit(site: PlaceLayout) -> tuple[int, int, bool]:
        """How many of the ends it knows, how many are itself or next door, and whether trains can stop there."""
        names, near = ends_at(site, {}), Ends(site.lines, [site.name])
        known, next_door = (sum(each.find(end) is not None for end in ends) for each in (names, near))
        return known, next_door, bool(known) and stopping and any(use.platform_m for use in site.uses.values())

    known = {name: fit(load_station(name).site) for name in bundled_stations()}
    best = [name for name, count in known.items() if count == max(known.values())]
    if len(best) > 1:
        cause = Phrase(
            "The trains' ends do not tell the station ({names}). Write a scenario file with “station: …” "
            "and “trains: {file}”.",
            names=series(best),
            file=Path(file).name,
        )
        raise FileError(file, [Problem(0, cause)])
    return best[0]
