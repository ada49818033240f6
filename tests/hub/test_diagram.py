"""The hub's drawing follows from its graph."""

import re
from collections import Counter
from itertools import pairwise

import pytest

from fsm.railway import Railway
from fsm.running.track import LEGS
from fsm.view import PlaceState, SeatView
from scenarios.scenario import load_graded_station
from tests.hub.timetables import HUB, SITE, STATION
from tui.hub.diagram import HubDiagram
from tui.hub.layout import Layout, Thing, layout_of

WHOLE = layout_of(STATION)


def drawn(layout):
    return layout.blank({cell for path in layout.paths.values() for cell in path}, layout.labels)


def test_every_signal_track_and_set_of_points_is_named_and_no_name_covers_another():
    tracks = {edge.track for edge in SITE.plan.edges} - {""}
    wanted = {"signal": SITE.signals, "points": HUB.points, "track": tracks, "line": SITE.lines}
    wanted |= {"crossing": SITE.light_crossings, "derailer": STATION.sheet.derailers}
    assert set(WHOLE.labels) == {Thing(kind, name) for kind, names in wanted.items() for name in names}
    canvas = drawn(WHOLE)
    assert [
        t for t, (_, y, x, text, _) in WHOLE.labels.items() if "".join(canvas.characters[y][x:][: len(text)]) != text
    ] == []
    assert WHOLE.signs.keys().isdisjoint(WHOLE.written)


def test_no_two_pieces_of_track_are_drawn_over_each_other_but_the_arms_of_a_scissors():
    steps = Counter(frozenset(step) for path in WHOLE.paths.values() for step in pairwise(path))
    shared = {edge for edge, path in WHOLE.paths.items() if any(steps[frozenset(step)] > 1 for step in pairwise(path))}
    assert shared == {edge for edge, row in zip(SITE.plan.edges, STATION.sheet.plan, strict=True) if row.crosses}


def test_each_set_of_points_looks_different_in_its_two_positions():
    assert [name for name in HUB.points if len({WHOLE.lies[name][leg] for leg in LEGS}) < 2] == []


def test_every_journey_is_one_unbroken_line():
    for journey in HUB.journeys.values():
        left = {cell for edge in journey.edges for cell, _ in WHOLE.cells(edge, *journey.ends_km)}
        reached = [left.pop()]
        for x, y in reached:
            beside = left & {(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)}
            left -= beside
            reached += beside
        assert not left, (journey.kind, journey.line, journey.label)


def test_a_route_is_traced_from_its_start_to_its_end():
    diagram = HubDiagram(WHOLE, SeatView(PlaceState(Railway(SITE)), HUB.panel))
    for part in HUB.parts.values():
        xs = [x for (x, _), _ in diagram.stroke_of(part)]
        assert xs == sorted(xs, reverse=part.ends_km[1] < part.ends_km[0]), part.name


@pytest.mark.parametrize("size", [(80, 19), (100, 25), (120, 35), (160, 45), (300, 70)])
def test_the_overview_fits_and_has_every_line_and_every_platform(size):
    layout = layout_of(STATION, size)
    assert layout.width == size[0]
    assert layout.height <= size[1]
    text = str(drawn(layout))
    assert [name for name, line in HUB.lines.items() if name not in text and line.short not in text] == []
    assert [name for name, stand in HUB.stands.items() if stand.platform_m and f"({name}" not in text] == []


def test_a_hub_whose_file_gives_no_rows_is_drawn_all_the_same(tmp_path):
    (tmp_path / "hub.yaml").write_text(re.sub(r", row: -?\d+|\n    row: -?\d+", "", STATION.text), encoding="utf-8")
    layout = Layout(load_graded_station(tmp_path / "hub.yaml"))
    assert layout.labels.keys() == WHOLE.labels.keys()
    assert len({layout.labels[Thing("track", name)].y for name in ("1", "2", "6", "8", "9", "11")}) == 6
