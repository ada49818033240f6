"""Rewrite the manual's generated parts from the tables that the product runs on."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from importlib import import_module
from itertools import groupby
from pathlib import Path
from pkgutil import walk_packages

import fsm
from fsm.actions import VERBS
from fsm.categories import CATEGORIES as CATEGORIES_OF_TRAIN
from fsm.core.machine import Table
from fsm.core.settings import LISTED
from fsm.degraded import tables as degraded
from fsm.equipment import frame, panel, tables
from fsm.siding import tables as siding
from scenarios.grading.rules import CATEGORIES, RULES
from scenarios.journal.devices import DEVICE_KINDS
from scenarios.journal.vocabulary import EVENTS, NOTES, OBSERVATIONS, LineKind
from scenarios.spreadsheet import HEADINGS
from stations import bundled_stations, load_station
from tools.harmless import KINDS
from tools.schemas import write_schemas
from tui.classroom.limits import Limits
from tui.classroom.screens.desk import DeskScreen
from tui.classroom.screens.watch import WatchScreen
from tui.keys import Key
from tui.screens.box import BoxScreen
from tui.screens.replay import ReplayScreen

DOCS = Path(__file__).resolve().parents[1] / "docs"
_PART = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def _table(heads: tuple[str, ...], rows: Iterable[tuple[object, ...]]) -> Iterator[str]:
    for row in (heads, ("---",) * len(heads), *rows):
        yield "| " + " | ".join(str(cell).replace("|", "\\|") for cell in row) + " |"


def _keys(keys: Iterable[Key]) -> Iterator[str]:
    return _table(("Key", "Does"), ((f"`{key.shown}`", key.help) for key in keys))


def _machines() -> Iterator[str]:
    modules = [import_module(found.name) for found in walk_packages(fsm.__path__, "fsm.")]
    declared = [value for module in modules for value in vars(module).values() if isinstance(value, Table)]
    declared += degraded.MODES.values()
    # These are made to measure for each place, so small examples stand for them.
    examples = [frame.command(["A-B", "B-A"]), tables.central_lock(["A", "B"]), tables.key(["lock"], ["st1", "st2"])]
    examples += [siding.keyhole(["A", "B"]), siding.wagon(["1", "3"]), panel.panel_route(2)]
    for machine in sorted({*declared, *examples}):
        yield from (f"## {machine.kind.capitalize()}", "", "```mermaid", "stateDiagram-v2", "  direction LR")
        for row in machine.rows:
            trigger, source, dest = (re.sub(r"\W", "_", word) for word in row)
            yield f"  {source} --> {dest}: {trigger}"
        yield from ("```", "")


def _rules() -> Iterator[str]:
    stations = [load_station(name) for name in bundled_stations()]
    rows = []
    for name, rule in RULES.items():
        cited = "; ".join(str(station.source(name)) for station in stations if name in station.sheet.rules)
        source = cited or stations[0].source(name)
        rows.append((f"`{name}`", CATEGORIES[rule.category], rule.severity, source, rule.lawful_way))
    return _table(("Rule", "Category", "Severity", "Source", "The lawful way"), rows)


def _kinds() -> Iterator[str]:
    ranks = groupby(CATEGORIES_OF_TRAIN, CATEGORIES_OF_TRAIN.__getitem__)
    return _table(("Kinds", "Carry"), ((", ".join(names), kind.carries) for kind, names in ranks))


def _lines(kinds: Mapping[str, LineKind]) -> Iterator[str]:
    def fields(kind: LineKind) -> str:
        return ", ".join(f"{name}{'?' * codec.is_optional}" for name, codec in list(kind.row.fields.items())[1:])

    return _table(("Kind", "Fields", "Means"), ((f"`{n}`", fields(kind), kind.meaning) for n, kind in kinds.items()))


def _devices() -> Iterator[str]:
    rows = ((f"`{name}`", f"`{re.sub(r'=[a-z_]+', '', k.states)}`", k.meaning) for name, k in DEVICE_KINDS.items())
    return _table(("Kind", "States", "Is"), rows)


def _limits() -> Iterator[str]:
    rows = {
        "Connections": "{connections}, and {connections_per_address} from one address",
        "Time to sign in and open a terminal": "{sign_in_s} s",
        "Attempts in one connection": "{passwords_per_connection} passwords, {keys_per_connection} keys",
        "Wrong passwords from one address in {failures_kept_s} s": (
            "{failures_per_name} for one name, {failures_per_address} in all. Keys still work after that"
        ),
        "Time with no key pressed": "{idle_s} s",
        "Time that a client may leave its output unread": "{stalled_s} s",
        "Input": "{bytes_per_s} bytes a second, {bytes_at_once} at once, and {keys_waiting} keys not yet dealt with",
        "One person's share of a core": "{processor_share:.0%}, beyond which their keys wait",
        "Window": "{columns}×{rows}; a larger one is not filled",
        "One person's runs": "{journals} stored, and a seat in {shared_runs} unfinished shared ones",
    }
    return _table(
        ("Limit", "Value"), ((a.format(**Limits()._asdict()), b.format(**Limits()._asdict())) for a, b in rows.items())
    )


_PARTS: dict[str, Callable[[], Iterable[str]]] = {
    "machines": _machines,
    "keys": lambda: _keys(BoxScreen.KEYS),
    "replay": lambda: _keys(ReplayScreen.KEYS),
    "desk": lambda: _keys(DeskScreen.KEYS[1:-2]),
    "watch": lambda: _keys(WatchScreen.KEYS[:-2]),
    "limits": _limits,
    "actions": lambda: _table(
        ("Action", "Meaning"), ((f"`{f'{name} {verb.usage()}'.strip()}`", verb.summary) for name, verb in VERBS.items())
    ),
    "columns": lambda: _table(("Key", "Headings"), ((f"`{key}`", ", ".join(h)) for key, h in HEADINGS.items())),
    "kinds": _kinds,
    "events": lambda: _lines(EVENTS),
    "observations": lambda: _lines(OBSERVATIONS),
    "notes": lambda: _lines(NOTES),
    "devices": _devices,
    "rules": _rules,
    "harmless": lambda: _table(("Kind of action", "Why it costs nothing"), ((k.name, k.reason) for k in KINDS)),
    "settings": lambda: _table(
        ("Setting", "Value", "Basis"),
        ((s.meaning, f"{s.value:g} {s.unit}", "assumed" if s.assumed else "general operating rules") for s in LISTED),
    ),
}


def regenerated(page: str) -> str:
    return _PART.sub(lambda part: part[1] + "\n".join(_PARTS[part[2]]()) + "\n" + part[3], page)


def main() -> None:
    write_schemas()
    for path in DOCS.glob("*.md"):
        path.write_text(regenerated(path.read_text(encoding="utf-8")), encoding="utf-8")


if __name__ == "__main__":
    main()
