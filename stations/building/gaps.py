"""The gaps that a station file declares in its own locking."""

from dataclasses import replace

from fsm.core.phrase import Phrase
from fsm.parser import spelt_km
from fsm.place_layout import Gap, PlaceLayout
from stations.building.conditions import ConditionReader
from stations.files.problems import Problems
from stations.schema import StationConfig


def with_gaps(site: PlaceLayout, config: StationConfig, problems: Problems) -> PlaceLayout:
    read, gaps = ConditionReader(site.apparatus.devices, problems), []
    known = [*site.signals, *(site.neighbours if site.line_blocks else ())]  # a neighbour stands for its starter
    crossings = [*config.crossings, *config.light_crossings, *(site.hub.crossings if site.hub else ())]
    for index, gap in enumerate(config.gaps):
        place = ("gaps", index)
        kinds = [kind for kind in ("points", "crossing", "conflict") if getattr(gap, kind)]
        if len(kinds) != 1 or len(gap.conflict) not in (0, 2):
            problems.add(place, Phrase("A gap names “points”, a “crossing”, or the two signals of a “conflict”."))
            continue
        if not gap.article:
            problems.add(place, Phrase("“{key}” is missing.", key="article"))
        signals = tuple(problems.name(place, name, known, Phrase("signal")) for name in gap.conflict or gap.signals)
        thing = ""
        if gap.points:
            thing = problems.name(place, gap.points, config.points, Phrase("points"))
        elif gap.crossing:
            thing = problems.name(place, spelt_km(gap.crossing, crossings), crossings, Phrase("crossing"))
        gaps.append(Gap(kinds[0], thing, signals, read((*place, "while"), gap.while_), gap.article, gap.why))
    problems.raise_any()
    return replace(site, gaps=tuple(gaps))
