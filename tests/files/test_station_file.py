import random

import pytest

from fsm import Action, Railway
from scenarios import load_scenario
from scenarios.scenario import load_graded_station
from stations import FileError, bundled_stations
from stations.station import read_station
from tests.files.checking import STATION, line_of, problems_of
from tests.files.mangling import mangled


def edited(*changes):
    text = STATION
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    return text


@pytest.mark.parametrize("name", bundled_stations())
def test_each_bundled_station_opens_and_cites_only_rules_that_are_graded(name):
    assert load_graded_station(name).id == name


def test_a_kilometre_keeps_its_last_zero():
    assert "58.930" in read_station(STATION, "a.yaml").site.crossings


@pytest.mark.parametrize(
    "change",
    [
        ("  Milín: {box: st1", "  MILIN: {box: ST1"),
        ("  Březnice: {km", "  breznice: {km"),
        ("{on: points 2, key: 2t/2", "{ON: Points 2, key: 2T/2"),
        ("km: 59.741", "km: 59,741 km"),
    ],
)
def test_a_name_or_number_may_be_spelt_loosely(change):
    site = read_station(edited(change), "a.yaml").site
    assert (len(site.routes), site.km) == (8, 59.741)
    assert set(site.lines) < set(site.neighbours)


def test_every_unknown_name_is_reported_at_once_with_its_line_and_nearest_spelling():
    text = edited(("announces: ML", "announces: MLL"), ("takes: K1", "takes: K11"), ("priority: Bř", "priority: B"))
    assert problems_of(read_station, text, "a.yaml") == [
        (line_of(text, "MLL"), "Unknown signal “MLL”. Did you mean ML?"),
        (line_of(text, "K11"), "Unknown key “K11”. Did you mean K1?"),
        (line_of(text, "priority: B"), "Unknown neighbour “Beznice”. Did you mean Březnice?"),
    ]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("format: 1", "format: 7", "reads format 1"),
        ("view: [60.600, 59.150]", "view: [60,600, 59,150]", "wrong number of entries"),
        ("view: [60.600, 59.150]", "view: [60.600]", "“view” has the wrong number of entries"),
        ("to: 2 toe}", "to: 2 tow}", "Did you mean 2 toe?"),
        ("ML: {kind: home, km: 60.468", "ML: {kind: home, km: 90.468", "No track runs through km 90.468"),
        ("61.073: {line: Milín, inbound: complete,", "61.073: {line: Milín,", "“inbound” is missing"),
        ("61.073: {line", "forest: {line", "named by its kilometre"),
        ("1: {type: 3, tag: square, rest: 1t", "1: {type: 3, tag: square, rest: 2t", "cannot rest in 2t"),
        ("  K1: {rest: winch", "  K3: {}\n  K1: {rest: winch", "fits no lock"),
        ("winch: {on: barrier 59.506, position: down", "winch: {on: barrier 59.506, position: dwn", "mean down?"),
        ("emz: {key: K2, takes: K1, seats: st2,", "emz: {key: K2, takes: K1,", "needs “seats”"),
        ("8: {on: points 8, key: 8,", "8: {on: points 8, key: 8, takes: 8,", "two different keys"),
        ("  plug-S: {", "  central-2: {key: K1, seats: st2}\n  plug-S: {", "more than one lock"),
        ("block-SM, lever-ML]", 'block-SM, ""]', "Unknown key “”"),
        ("seat: st1", 'seat: ""', "Unknown seat “”"),
        ("lever-ML: [Vk1", '"": [Vk1', "A key must be a plain word"),
        ("Milín: {box: st1", "Milín: {box: shunter", "must be a signaller, a panel or the dispatcher"),
        (", announces: S,", ",", "“announces” is missing"),
    ],
)
def test_a_slip_is_reported_on_its_own_line(old, new, cause):
    problems = problems_of(read_station, edited((old, new)), "a.yaml")
    assert any(line == line_of(STATION, old) and cause in found for line, found in problems), problems


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("  - {from: 4 toe, to: 6 reverse, track: 2}\n", "", "must use “4 toe” once, not 0 times"),
        ("  4: {km: 59.895", "  4: {km: 59.995", "opposite sides"),
        ("  - [dispatcher, Milín]\n", "", "No circuit joins the dispatcher and Milín"),
        ("role: shunter", "role: dispatcher", "one dispatcher"),
        ("SM: {kind: starter", "SM: {kind: home", "a route in and a route out"),
    ],
)
def test_a_miswired_station_does_not_open(old, new, cause):
    assert any(cause in found for _, found in problems_of(read_station, edited((old, new)), "a.yaml"))


def test_a_misspelt_rule_is_an_error_also_when_a_scenario_names_the_station(tmp_path):
    text = edited(("  tail-unseen: 71", "  tail-unsen: 71"))
    (tmp_path / "own.yaml").write_text(text, encoding="utf-8")
    (tmp_path / "run.yaml").write_text("station: own.yaml\ntrains: [{number: 1, to: Milin, depart: 7:00}]")
    cause = "Unknown rule “tail-unsen”. Did you mean tail-unseen?"
    assert problems_of(load_graded_station, tmp_path / "own.yaml") == [(line_of(text, "tail-unsen"), cause)]
    assert cause in problems_of(load_scenario, tmp_path / "run.yaml")[0][1]


def test_a_box_that_listens_to_a_line_cannot_work_its_block():
    site = read_station(edited(("[dispatcher, Milín]", "[dispatcher, st1, Milín]")), "a.yaml").site
    assert not Railway(site).perform(Action("st1", "clear-back", train="1", target="Milín")).ok


def test_a_mangled_station_either_opens_or_is_a_file_error():
    text, refused = STATION[: STATION.index("\nrules:")], 0
    for seed in range(60):
        try:
            assert read_station(mangled(text, random.Random(seed)), "a.yaml").site.routes
        except FileError as error:
            refused += 1
            assert str(error).startswith("a.yaml")
    assert 20 < refused < 60
