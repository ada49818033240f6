"""A hub's files, and the commands that read them."""

import json
from pathlib import Path

import pytest

from scenarios import Run, load_scenario
from scenarios.trials import try_station
from stations import FileError
from stations.station import read_station
from tests.commands.conftest import stavedlo  # noqa: F401
from tests.files.checking import SAMPLES, problems_of
from tests.hub.timetables import HUB, STATION


def spoilt(old, new):
    assert STATION.text.count(old) == 1
    return STATION.text.replace(old, new), STATION.text[: STATION.text.index(old)].count("\n") + 1


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("reach: [0.639, 2.104]", "reach: [1.700, 2.104]", "within its own “reach”"),
        ("3SI, reach: [20.065, 21.836], tied:", "3SI, tied:", "“reach” is missing"),
        ("{5a/7b: 14}", "{5a/7b: 144}", "Unknown points “144”"),
        ("signals: [Se5, Se6]", "signals: [Se5, Se66]", "Unknown signal “Se66”"),
        ("tracks: 8, points: [2, 5, 7, 9, 13, 40, 43]", "tracks: 9, points: [2, 5]", "No path leads over these points"),
        ("Lc1: {kind: route, km: 22.535", "Lc1: {kind: route, km: 25.535", "No track runs through km 25.535"),
        ("works: motor, with: 5b}", "works: motor, with: 3}", "Coupled points are two"),
        ("Opatovice: {box: st1", "Opatovice: {box: line-dispatcher", "must be a signaller's seat"),
    ],
)
def test_a_slip_in_a_hubs_file_is_named_with_its_line(old, new, cause):
    text, line = spoilt(old, new)
    assert [at for at, said in problems_of(read_station, text, "a.yaml") if cause in said] == [line]


@pytest.mark.slow
def test_check_tries_a_train_on_each_route():
    assert try_station(STATION, "a.yaml") == []
    astray = read_station(spoilt("    km: 21.990\n", "    km: 22.900\n")[0], "a.yaml")
    with pytest.raises(FileError, match="A trial train from Opatovice"):
        try_station(astray, "a.yaml")


def test_a_hub_scenario_of_format_1_opens_whole():
    scenario = load_scenario(SAMPLES / "scenario-1-hub.yaml")
    assert [(s.number, s.track, s.via, s.depot, s.engine, s.electric) for s in scenario.timetable] == [
        ("1", "8", "2b", False, False, True),
        ("2", "", "", True, True, False),
        ("3", "4a", "", False, True, False),
        ("4", "17", "x1", False, False, False),
    ]
    assert ([fault.kind for fault in scenario.planned_faults], [n.kind for n in scenario.notices]) == (
        ["register", "track-circuit", "crossing-stuck", "overhead"],
        ["escort"],
    )
    assert Run(scenario).finish().score == 100


def test_show_prints_a_row_of_the_locking_table_for_each_part(stavedlo):  # noqa: F811
    text = " ".join(stavedlo("show", "hradec-kralove").out.split())
    assert "Lc6-L6: signal Lc6; points 52+ 54+; flank 55+; track circuits V52 V54 6b; bars Sp-6b Se10-S6" in text
    assert [name for name in HUB.parts if f" {name}: signal " not in text] == []
    shown = json.loads(stavedlo("show", "hradec-kralove", "--json").out)
    assert [len(shown[key]) for key in ("signals", "points", "crossings")] == [74, 133, 27]
    assert {"from": "Praskačka", "to": "8", "points": ["1", "5b", "5a", "7", "9", "13", "40", "43"]} in [
        {key: route[key] for key in ("from", "to", "points")} for route in shown["routes"] if route["exceptional"]
    ]


@pytest.mark.slow
def test_a_run_is_reproduced_by_its_script_and_graded_alike_from_its_journal(stavedlo):  # noqa: F811
    first = stavedlo("run", "hradec-permits", "--record", "run.txt", "--journal", "run.jsonl", "--json")
    assert stavedlo("run", "hradec-permits", "--script", "run.txt", "--json") == first
    assert stavedlo("grade", "run.jsonl", "--json").objects[0]["trains"] == first.objects[0]["trains"]
    Path("hub.yaml").write_text(STATION.text, encoding="utf-8")
    assert stavedlo("check", "hub.yaml", SAMPLES / "scenario-1-hub.yaml").status == 0
