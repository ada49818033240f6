"""What a siding's station file and its scenarios may say, and what each mistake in them is answered with."""

import json
import re

import pytest

from fsm.actions import Action
from fsm.railway import Railway
from scenarios import Run, load_scenario
from scenarios.scenario import read_scenario
from stations import FileError, load_station
from stations.station import read_station
from tests.files.checking import SAMPLES
from tests.siding.bench import goods, scenario_of, text_of, up
from tui.cli import main

TEXT = load_station("tocnik").text


def changed(old, new):
    assert old in TEXT
    return read_station(TEXT.replace(old, new), "own.yaml")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("PK: {out: key master in EMZ2}", "PK: {out: key mastr in EMZ2}", "Did you mean master?"),
        ("PK: {out: key master in EMZ2}", "PK: {out: key master in EMZ9}", "Unknown state “in EMZ9”"),
        ("PK: {out: key master in EMZ2}", "PK: {out: master}", "is not a condition"),
        ("PK: {out: key master in EMZ2}", "PK: {out: [[]]}", "is not a condition"),
        ("circuit joint occupied", "cirkuit joint occupied", "Did you mean circuit?"),
        ("circuit joint occupied", "signal Lk clear", "cannot follow signal Lk"),
        ("opened-by: [master, token]", "opened-by: [master, PK]", "A relay lock needs keys"),
        ("auxiliary: {rest: RZZ-aux", "auxiliary: {rest: RZZ-PK", "holds only one of them at rest"),
        ("    seat: Švihov\n", "", "“seat” is missing"),
        ("  entry: 1\n", "  entry: 3\n", "a named track must lead past a signal to Klatovy"),
        ("  joint: joint", "  joint: joins", "Did you mean joint?"),
        ("    at: Klatovy\n", "", "a dispatcher “at” one of them"),
        ("line-blocks:\n  Švihov:", "line-blocks:\n  Klatovy:", "one line block, named Švihov"),
        ("buffer 53.000", "buffer 53.140", "no room for a wagon"),
        ("kind: siding\n", "kind: station\n", "has no “line-blocks”"),
    ],
)
def test_a_mistake_in_a_sidings_file_is_named_with_its_line(old, new, cause):
    with pytest.raises(FileError) as error:
        changed(old, new)
    assert cause in str(error.value)
    assert "own.yaml, line" in str(error.value)


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        (["number: 1, from: Švihov, to: Točník, arrive: 09:10"], "served only from Klatovy"),
        (["number: 1, from: Klatovy, to: Točník, pass: 09:10"], "by a train that stops"),
        (["number: 1, from: Klatovy, arrive: 09:10"], "“to” is missing"),
        ([f"{up('09:10')}, service: return"], "Only a train to Točník"),
        ([goods("lockin")], "Did you mean lock-in?"),
        ([goods(wagons="{name: A, to: 1}")], "Choose from: train, 3, ACHP"),
        ([goods(wagons="{name: 12, to: 3}")], "begins with a letter"),
        ([goods(wagons="{name: A}, {name: a}")], "on this job sheet twice"),
        ([goods(more=", length: 400")], "must fit into 284 m"),
        ([goods(wagons="{name: A, to: ACHP, length: 90}, {name: B, to: ACHP, length: 90}")], "room for 140 m"),
        ([goods(), goods().replace("1,", "2,").replace("09:10", "09:50")], "Wagon A differs from its other"),
        ([goods(), "vehicles: [{track: 1}]"], "on the open line"),
        ([goods(), "faults: [{kind: lock, target: EMZ1}]"], "Unknown target"),
        ([goods(), "faults: [{kind: recorder}]"], "can happen here"),
        ([goods(), "mistakes: [{kind: wrong-track, train: 1}]"], "No box gets an order"),
    ],
)
def test_a_mistake_in_a_job_or_a_fault_is_named(parts, cause):
    with pytest.raises(FileError) as error:
        scenario_of(*parts)
    assert cause in str(error.value)


def test_a_timed_relay_picks_up_only_after_its_condition_has_held_for_the_whole_time():
    relay = "relays:\n  slow: {picks-when: key PK with dispatcher, after: 20}\n"
    railway = Railway(changed("\nrelays:\n", f"\n{relay}").site)
    for verb, lock, until_s in (("take", "", 15), ("insert", "RZZ-PK", 20), ("take", "", 42)):
        assert railway.perform(Action("dispatcher", verb, "PK", lock)).ok
        railway.advance(until_s * 1000)
        assert railway.states["relay:slow"] == "resting"
    railway.advance(43_000)
    assert railway.states["relay:slow"] == "picked"


def test_a_siding_with_other_names_and_its_kilometres_the_other_way_is_worked_as_well():
    text = re.sub(r"\b(4[689]|5[1-48])\.\d{3}\b", lambda km: f"{100 - float(km[0]):.3f}", TEXT)
    scenario = text_of(goods(wagons="{name: A, to: ACHP}, {name: B, from: 3}"), up("09:50"))
    scenario += "\nfaults: [{kind: lock, target: central, at: 09:45}]"
    for old, new in {"Klatovy": "Base", "Švihov": "Far End", "ACHP": "Mill", "master": "chief", "Lk": "X"}.items():
        text, scenario = text.replace(old, new), scenario.replace(old, new)
    run = Run(read_scenario(scenario, "own.yaml", "own", read_station(text, "own.yaml")))
    assert (run.finish().score, run.railway.states["wagon:A"]) == (100, "on:Mill")


def test_a_siding_and_its_scenario_of_format_1_open_whole():
    scenario = load_scenario(SAMPLES / "scenario-1-siding.yaml")
    site = scenario.station.site
    assert [len(part) for part in (site.apparatus.locks, site.line_blocks, site.light_crossings)] == [14, 1, 2]
    assert [tuple(wagon) for wagon in scenario.timetable[0].wagons] == [
        ("A", "train", "ACHP", 20),
        ("B", "3", "train", 14),
    ]
    assert Run(scenario).finish().score == 100


def test_show_gives_the_routes_the_crossings_and_the_assumptions(capsys, monkeypatch):
    monkeypatch.setattr("sys.argv", ["stavedlo", "show", "tocnik", "--json"])
    assert main() == 0
    shown = json.loads(capsys.readouterr().out)
    assert [crossing["km"] for crossing in shown["crossings"]] == [52.373, 53.803]
    assert ("Švihov", "ACHP", ["1", "2"]) in [
        (route["from"], route["to"], route["points"]) for route in shown["routes"]
    ]
    assert any("km 48.3" in text for text in shown["assumptions"])


def test_with_no_train_the_guard_goes_by_road_to_the_lock_that_he_is_told_to_work():
    railway = Railway(load_station("tocnik").site)
    for words in (
        ("dispatcher", "take", "PK"),
        ("dispatcher", "give", "PK", "guard"),
        ("guard", "insert", "PK", "EMZ1"),
    ):
        railway.advance(railway.perform(Action(*words)).until_ms)
    assert (railway.states["signal:Lk"], railway.now_ms) == ("stop", 906_000)
