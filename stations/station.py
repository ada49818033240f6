"""Finding a station file and loading it."""

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from fsm.core.names import find, mend
from fsm.core.phrase import InputError, Phrase
from fsm.place_layout import PlaceLayout
from stations.building.chainages import on_one_axis
from stations.building.references import with_names_resolved
from stations.building.site import build_site
from stations.files.forms import filled
from stations.files.problems import FileError, Problems
from stations.files.text import read_text
from stations.files.tree import read_tree
from stations.presets import expanded
from stations.schema import StationConfig

_PLACES = Path(__file__).with_name("places")


class Station(NamedTuple):
    """A place, ready to run. `text` is its file."""

    id: str
    name: str
    site: PlaceLayout
    sheet: StationConfig
    text: str
    as_written: StationConfig  # `sheet` has every kilometre on the place's own line

    def source(self, rule: str) -> Phrase:
        """The article behind a rule. Where the file names none, the national rules stand behind it."""
        if article := self.sheet.rules.get(rule):
            return Phrase("{book}, art. {article}", book=self.sheet.rule_book or self.name, article=article)
        return Phrase("general operating rules")


def bundled_stations() -> list[str]:
    return sorted(path.stem for path in _PLACES.glob("*.yaml"))


def locate(name: str | Path, bundled: dict[str, Path], folder: Path = Path()) -> Path:
    """The bundled file with this id, or else the file at this path."""
    if isinstance(name, str) and (found := find(name, bundled)):
        return bundled[found]
    path = folder / name
    try:
        exists = path.exists()
    except (OSError, ValueError):
        exists = False
    if exists or path.suffix or len(Path(name).parts) > 1:
        return path
    cause = Phrase("“{name}” is neither bundled nor a file. {mend}", name=str(name)[:80], mend=mend(str(name), bundled))
    raise InputError(cause)


def load_station(name: str | Path, folder: Path = Path(), rules: tuple[str, ...] = ()) -> Station:
    """Load a bundled station by its id, or a station file by its path from `folder`.

    Grading is no business of this package, so the file's rule ids are checked only against `rules`, if given.
    """
    path = locate(name, {place: _PLACES / f"{place}.yaml" for place in bundled_stations()}, folder)
    return read_station(read_text(path), str(path), rules)


@lru_cache(maxsize=16)
def read_station(
    text: str, file: str, rules: tuple[str, ...] = (), seat_ids: tuple[tuple[str, str], ...] = ()
) -> Station:
    problems = Problems(file, guessing=True)
    tree = read_tree(text, problems)
    try:
        written = filled(StationConfig, tree, problems)
    except FileError:
        from stations.files.partial import parse_partial  # only a faulty file pays for the import

        written = parse_partial(StationConfig, tree, problems)
    sheet = with_names_resolved(written, problems, dict(seat_ids))
    if rules:
        cited = {problems.name(("rules", rule), rule, rules, Phrase("rule")): at for rule, at in sheet.rules.items()}
        sheet = sheet.model_copy(update={"rules": cited})
    aligned = expanded(on_one_axis(sheet, problems))
    if not problems.found:
        with problems.apart() as own:
            return Station(sheet.id, sheet.name, build_site(aligned, own), aligned, text, sheet)
    from stations.building.errors import collect_errors

    collect_errors(sheet, problems)
    raise FileError(file, problems.found)
