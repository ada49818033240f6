"""One file of each stored format, which every later release must open."""

from fsm.core.clock import DAY, hhmmss
from scenarios import Run, load_scenario, load_script
from scenarios.scenario import load_graded_station
from tests.files.checking import SAMPLES


def test_a_station_of_format_1_opens_whole():
    station = load_graded_station(SAMPLES / "station-1.yaml")
    site = station.site
    assert (station.id, station.sheet.format, len(station.sheet.assumptions)) == ("tochovice", 1, 12)
    assert [len(part) for part in (site.seats, site.signals, site.crossings, site.routes)] == [4, 8, 4, 8]
    assert (len(site.apparatus.keys), len(site.apparatus.locks)) == (28, 32)
    assert str(station.source("tail-unseen")) == "SŘ Tochovice, art. 71"


def test_a_scenario_of_format_1_opens_whole():
    scenario = load_scenario(SAMPLES / "scenario-1.yaml")
    assert (scenario.title.cs, scenario.briefing.en) == ("Noční směna", "One train of every kind.")
    assert (scenario.seat, scenario.mode, scenario.pass_mark, hhmmss(scenario.start_ms)) == (
        "st2",
        "exam",
        80,
        "23:40:00",
    )
    assert [
        (s.number, s.origin, s.destination, s.depart_ms // DAY, hhmmss(s.depart_ms), s.track, s.length_m, s.late_ms)
        for s in scenario.timetable
    ] == [
        ("11", "", "Březnice", 0, "23:50:00", "1", 45, 0),
        ("12", "Milín", "Březnice", 1, "00:00:00", "", 400, 1_200_000),
        ("13", "Březnice", "Milín", 1, "00:52:30", "3", 45, 0),
        ("14", "Milín", "Milín", 1, "01:40:00", "", 45, 0),
        ("15", "Březnice", "", 2, "00:30:00", "", 45, 0),
    ]
    assert Run(scenario).finish().score == 100


def test_a_script_of_format_1_opens_whole_and_every_line_can_be_carried_out():
    scenario = load_scenario(SAMPLES / "scenario-1.yaml")
    cues = load_script(SAMPLES / "script-1.txt", scenario)
    assert len(cues) == 45
    assert len({cue.action.verb for cue in cues}) == 33
    assert divmod(cues[-1].time_ms, DAY) == (2, 2_400_000)
    run = Run(scenario, script=cues)
    run.advance(cues[-1].time_ms)
    assert run.result().refusals == ()
    assert run.result().trains[0].finished


def test_a_scenario_of_format_1_with_faults_and_jobs_opens_whole():
    scenario = load_scenario(SAMPLES / "scenario-1-faults.yaml")
    assert [(s.number, s.kind, s.wagons_m) for s in scenario.timetable + scenario.vehicles] == [
        ("21", "train", 25),
        ("30", "pmd", 0),
        ("31", "pmd", 0),
        ("22", "train", 0),
        ("W2", "wagons", 0),
    ]
    assert [fault.kind for fault in scenario.planned_faults] == ["recorder", "signal", "power", "line-phone"]
    assert [(notice.kind, hhmmss(notice.time_ms)) for notice in scenario.notices] == [
        ("change", "12:05:00"),
        ("handover", "12:30:00"),
    ]
    assert (scenario.books, scenario.weights, len(scenario.planned_mistakes)) == (False, (("no-look", 25),), 1)
    assert Run(scenario).finish().score == 100


def test_a_scenario_of_format_2_opens_whole():
    scenario = load_scenario(SAMPLES / "scenario-2.yaml")
    assert [
        (s.category, s.number, s.origin, s.destination, s.becomes, s.depart_ms // DAY) for s in scenario.timetable
    ] == [
        ("Os", "1", "Opatovice", "", "2", 0),
        ("Os", "2", "", "Všestary", "", 0),
        ("R", "3", "Praskačka", "", "6", 0),
        ("Os", "5", "Předměřice", "", "7", 1),
        ("R", "6", "", "Praskačka", "", 1),
        ("Os", "7", "", "Předměřice", "", 1),
    ]
    assert [fault.kind for fault in scenario.planned_faults] == ["closure"]
    assert Run(scenario).finish().score == 100
