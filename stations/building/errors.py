"""Every further problem of a station file that is known to be faulty.

Building stops at its first faulty step. Here each step is tried apart, on the entries that are sound,
and a step that would only echo a problem already found is left out.
"""

from fsm.core.phrase import Phrase
from fsm.place_layout import Line
from fsm.running.track import Plan
from stations.building.chainages import on_one_axis
from stations.building.interlocking import InterlockingBuilder, Routes
from stations.building.layout import build_plan, check_ends
from stations.building.references import keys_without_a_lock, with_names_resolved
from stations.building.site import build_site, check_config, lines_of
from stations.building.station import routes_of
from stations.building.workable import check_workable
from stations.files.partial import without
from stations.files.problems import Problems
from stations.presets import expanded
from stations.schema import StationConfig

# No step of building reads these, so an entry stays in use although one of them is faulty.
_WORDS_ONLY = frozenset({"article", "about", "name", "spoken", "surname", "forms", "view", "area", "length", "row"})
_LAST_SECTIONS = frozenset({"id", "name", "forms", "about", "rule-book", "books", "rules", "scale", "assumptions"})
_TRACK = ("km", "chainages", "neighbours", "lines", "tracks", "points", "plan", "working")
_LOCKING = ("keys", "locks", "central-locks")


def collect_errors(config: StationConfig, problems: Problems) -> None:
    """`config` has its names resolved, and a blank for each faulty value."""
    config = expanded(config)
    check_ends(config, problems)
    for key in keys_without_a_lock(config, problems):
        problems.add(("keys", key), Phrase("Key {key} fits no lock.", key=key))
    for name in (name for name, signal in config.signals.items() if not signal.line and config.kind != "hub"):
        if not problems.is_spoilt(("signals", name, "line")):  # no plan can be laid with it
            problems.add(("signals", name), Phrase("“{key}” is missing.", key="line"))
    config, lacking = _sound_part(config, problems)
    if not lacking:
        with problems.apart() as own:
            build_site(on_one_axis(config, own), own)
    if lacking.isdisjoint({"kind", "seats", "neighbours", "lines", "circuits", "bells", *_other_needs(config)}):
        with problems.apart() as own:
            check_config(config, own)
    routes: Routes = {}
    plan = Plan([], {})
    if lacking.isdisjoint({"kind", *_TRACK}) and config.lines and config.kind != "hub":
        with problems.apart() as own:
            plan = build_plan(on_one_axis(config, own), own)
            own.raise_any()
            if config.kind == "station" and "signals" not in lacking:
                routes = routes_of(config, plan, own)
    if config.kind == "station" and lacking.isdisjoint({"kind", *_LOCKING}) and (lines := _worked_lines(config)):
        with problems.apart() as own:
            routes = routes if lacking.isdisjoint({"points", "seats", "derailers"}) else {}
            equipment = InterlockingBuilder(config, lines, plan, routes, own).build()
            own.raise_any()
            check_workable(equipment.apparatus, equipment.routes.values(), own)


def _other_needs(config: StationConfig) -> list[str]:
    """Only a station's own checks are known to bear a missing entry, and a post must have its signals."""
    if config.kind == "station":
        return ["signals"] * any(line.posts for line in config.lines.values())
    return [str(field.alias) for field in StationConfig.model_fields.values()]


def _worked_lines(config: StationConfig) -> dict[str, Line]:
    """Empty unless all that the instruments are built from is there."""
    with Problems("").apart() as quiet:
        check_config(config, quiet)
        if not any(place[0] in ("seats", "lines", "signals") for place in quiet.spoilt if place):
            return lines_of(config)
    return {}


def _sound_part(config: StationConfig, problems: Problems) -> tuple[StationConfig, set[str | int]]:
    """The config without its faulty entries and those that name them, and the sections that lack an entry for it."""
    faulty = [
        place
        for place in problems.spoilt
        if place and place[0] not in _LAST_SECTIONS and _WORDS_ONLY.isdisjoint(place[2:3])
    ]
    lacking: set[str | int] = set()
    while faulty:
        lacking.update(place[0] for place in faulty)
        config, before = without(config, faulty), config
        with_names_resolved(config, again := Problems(""), {})
        faulty = list(again.spoilt) if config != before else []
    return config, lacking
