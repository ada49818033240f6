"""What one place has, any place can have."""

import re
from functools import cache

import pytest

from fsm.proof.prover import Prover
from scenarios import Run, load_scenario
from scenarios.journal.store import JournalStore
from scenarios.scenario import read_scenario
from stations import load_station
from stations.files.problems import FileError
from stations.station import read_station
from tests.grading.driver import Play, instead, skip
from tests.mixtures.places import TEMPLATES, template, two_each_way
from tests.mixtures.test_screens import steps_of
from tests.mixtures.test_working import assert_faultless
from tui.drawing.canvas import Canvas
from tui.play_session import PlaySession
from tui.screens.box import BoxScreen
from tui.screens.stack import Stack
from tui.words.reader import Reader

HUB, PANEL = "hradec-kralove", "station-dispatcher"
TRAINS = {
    HUB: "{number: 1, from: Opatovice, to: Předměřice, arrive: 6:10, depart: 6:14},"
    "{number: 2, from: Předměřice, to: Opatovice, arrive: 6:30, depart: 6:32}",
    "tocnik": "{number: 1, from: Klatovy, to: Švihov, pass: 6:10}, {number: 2, from: Švihov, to: Klatovy, pass: 6:30}",
    "predni-porici": "{number: 1, from: Březnice, to: Tochovice, pass: 6:10},"
    "{number: 2, from: Tochovice, to: Březnice, pass: 6:30}",
}
PROCEDURES = "procedures: [books, telephone-book, tags, traffic-changes]"
BARRIERS = """
crossings:
  21.600: {line: Opatovice, inbound: complete, outbound: past}
  20.500: {line: Opatovice, inbound: past, outbound: reported}
"""
LIGHTS = """
track-circuits: {near: {between: [18.000, 20.000]}, road: {between: [18.990, 19.010]}}
light-crossings:
  19.000: {seat: st1, approached-when: circuit near occupied, reached-when: circuit road occupied}
"""
KEYS = """
keys: {K: {rest: st1}}
locks: {K: {on: points 11, key: K}}
"""


@cache
def place_with(name, more="", *edits):
    text = load_station(name).text
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    return read_station(f"{text}\n{more}\n", name)


def day_at(name, more="", *lines, trains=""):
    text = "\n".join(("station: own", "start: 5:50", f"trains: [{trains or TRAINS[name]}]", *lines))
    return read_scenario(text, "day.yaml", "day", place_with(name, more))


def script_of(scenario):
    run = Run(scenario)
    assert_faultless(run.finish())
    return run.script()


@pytest.mark.parametrize(("name", "seat"), [(HUB, PANEL), (HUB, "st2"), ("tocnik", "dispatcher")])
def test_a_shift_is_handed_over_at_any_place(name, seat):
    scenario = day_at(name, "", "handover: 6:12")
    assert f"{seat}: hand-over" in script_of(scenario)
    assert Play(scenario, skip(f"{seat}: hand-over")).found == {(seat, "handover")}


@pytest.mark.parametrize(
    ("name", "fault", "seat"),
    [
        (HUB, "block-instrument, target: OL", PANEL),
        ("predni-porici", "block-instrument, target: S", "keeper"),
        ("tocnik", "points, target: 1", "dispatcher"),
    ],
)
def test_a_place_that_asks_for_tags_and_a_telephone_book_has_them(name, fault, seat):
    serves = "{number: 3, from: Klatovy, to: Klatovy, arrive: 6:10, depart: 7:00, service: lock-in}"
    faults = f"faults: [{{kind: {fault}, at: 5:51, for: 40}}]"
    scenario = day_at(name, PROCEDURES, faults, trains=serves * (name == "tocnik"))
    assert f"{seat}: tag " in (script := script_of(scenario))
    assert f"{scenario.station.site.dispatcher}: log fault" in script
    assert Play(scenario, skip(f"{seat}: tag")).found == {(seat, "tags")}


def test_a_hub_that_asks_for_it_passes_on_a_change_in_the_traffic():
    scenario = day_at(HUB, PROCEDURES, "changes: [{at: 6:00, train: 2}]")
    assert "line-dispatcher: change 2" in script_of(scenario)
    assert Play(scenario, skip("line-dispatcher: change")).found == {("line-dispatcher", "change-untold")}


def test_a_panel_must_put_right_a_read_back_that_the_scenario_spoils():
    scenario = day_at(HUB, "", "mistakes: [{kind: wrong-read-back, train: 1}]")
    read_backs = re.findall(r"st1: read-back 1 from Opatovice track (\w+)", script_of(scenario))
    assert len(read_backs) == len(set(read_backs)) == 2
    unheeding = Play(scenario, skip(f"{PANEL}: order 1", since="st1: read-back 1", until="st1: read-back 1 +90"))
    assert (PANEL, "misheard") in unheeding.found


def test_a_hubs_neighbour_can_be_made_to_offer_a_train_while_the_line_is_taken():
    scenario = day_at(HUB, "", "mistakes: [{kind: offer-line-busy, train: 2}]")
    assert "refuse 2 Předměřice line-busy" in script_of(scenario)


def test_a_hubs_panel_can_be_made_to_order_another_track():
    planned, ordered = (
        re.search(r"order 1 from Opatovice track (\w+)", script_of(day_at(HUB, "", *lines)))[1]
        for lines in ([], ["mistakes: [{kind: wrong-track, train: 1}]"])
    )
    assert planned != ordered


def test_a_hubs_box_works_barriers_for_trains_in_both_directions():
    scenario = day_at(HUB, BARRIERS)
    script = script_of(scenario)
    assert script.count("st1: lower 20.500") == script.count("st1: raise 21.600") == 2
    assert "line-dispatcher: expect 1" in script and "line-dispatcher: passed 2" in script
    assert ("st1", "crossing-open") in Play(scenario, skip("st1: lower 20.500")).found
    assert ("st1", "road-shut") in Play(scenario, skip("st1: raise 21.600")).found


@pytest.mark.parametrize(("more", "crossing"), [(BARRIERS, "20.500"), (LIGHTS, "19.000")], ids=["barriers", "lights"])
def test_drivers_are_warned_of_such_a_crossing_when_it_fails(more, crossing):
    script = script_of(day_at(HUB, more, f"faults: [{{kind: crossing, target: {crossing}, at: 5:51, for: 60}}]"))
    assert f"write 2 Op {crossing}" in script


def test_a_hubs_lights_follow_the_track_circuits_that_its_file_lists():
    assert Play(day_at(HUB, LIGHTS)).saw("crossing:19.000 passing")


def test_a_hubs_box_unlocks_points_before_it_throws_them():
    trains = "{number: 1, from: Opatovice, to: Předměřice, arrive: 6:10, depart: 6:14, track: 17, kind: Pn}"
    steps = re.findall(r"st1: (insert K|throw 11)\b", script_of(day_at(HUB, KEYS, trains=trains)))
    assert steps[:2] == ["insert K", "throw 11"]


def test_a_hubs_panel_points_take_no_lock():
    site = load_station(HUB).site
    name = next(name for name, points in site.hub.points.items() if points.seat == PANEL)
    with pytest.raises(FileError, match="a lock is on a box's points"):
        place_with(HUB, KEYS.replace("points 11", f"points {name}"))


def post_with(west, east):
    ends = (("Westbury", west), ("Eastleigh", east))
    return template("block-post", *((f"{name}: {{speed: 70", f"{name}: {{speed: 70, working: {w}") for name, w in ends))


WORKINGS = [("semi-automatic", "semi-automatic"), ("automatic", "automatic"), ("automatic", "telephone")]


@pytest.mark.parametrize(("west", "east"), WORKINGS)
@pytest.mark.parametrize("faults", [(), ("{kind: line-block, target: Westbury, at: 6:10, for: 40}",)])
def test_a_block_post_takes_any_line_block(west, east, faults):
    assert Prover(post_with(west, east).site).prove().proved
    assert_faultless(Run(two_each_way(post_with(west, east), *faults)).finish())


def test_a_keeper_owes_the_semi_automatic_blocks_clear_back_and_must_first_see_the_tail():
    scenario = two_each_way(post_with(*WORKINGS[0]))
    late = skip("keeper: press clear-back-Westbury", until="1 tail place +300")
    assert ("keeper", "clear-back-missing") in Play(scenario, late).found
    unseen = skip("keeper: tail 1"), instead("keeper: replace Lo", "replace Lo", "press clear-back-Westbury")
    assert ("keeper", "tail-unseen") in Play(scenario, *unseen).found


def junction_with(working):
    edits = ((f"{name}: {{speed: 75", f"{name}: {{speed: 75, working: {working}") for name in ("Tochovice", "Březnice"))
    for_unstaffed_hours = re.search(r"\ngaps:\n( .*\n)+", load_station("predni-porici").text)[0]
    return place_with("predni-porici", "", *edits, (for_unstaffed_hours, "\n"))


@pytest.mark.parametrize("working", ["automatic", "semi-automatic"])
@pytest.mark.parametrize("faults", ["", "{kind: line-block, target: Tochovice, at: 5:55, for: 30}"])
def test_a_commanded_junction_takes_any_line_block(working, faults):
    trains = f"{TRAINS['predni-porici']}, {{number: 3, from: Rožmitál, to: Březnice, pass: 6:55}}"
    text = f"station: own\nstart: 5:50\ntrains: [{trains}]\nfaults: [{faults}]"
    assert Prover(junction_with(working).site).prove().proved
    assert "keeper: press" in script_of(read_scenario(text, "day.yaml", "day", junction_with(working)))


def beside_the_hub(name, working):
    """A template, moved to where the hub's file has Předměřice."""
    text = (TEMPLATES / f"{name}.yaml").read_text(encoding="utf-8")
    text = re.sub(r"\b\d+\.\d{3}\b", lambda km: f"{float(km[0]) + 16.5:.3f}", text).replace("20.500", "22.432")
    text = re.sub(r"(Westbury: \{.*speed: \d+)(, working: [\w-]+)?", rf"\1, working: {working}", text)
    return re.sub(r"\nname: .*", "\nname: Předměřice", text).replace("Westbury", load_station(HUB).name)


def line_with_the_hub(tmp_path, name, working, *lines):
    hub = load_station(HUB).text.replace("speed: 100, working: semi-automatic", f"speed: 60, working: {working}")
    (tmp_path / "hub.yaml").write_text(hub, encoding="utf-8")
    (tmp_path / "next.yaml").write_text(beside_the_hub(name, working), encoding="utf-8")
    trains = [
        "{number: 1, from: Opatovice, to: Eastleigh, arrive: 6:10, depart: 6:14}",
        "{number: 2, from: Eastleigh, to: Opatovice, arrive: 6:40, depart: 6:42}",
        "{number: 3, from: Opatovice, to: Eastleigh, pass: 6:45}",
        "{number: 4, from: Eastleigh, to: Praskačka, pass: 7:15}",
    ]
    text = "\n".join(("station: [hub.yaml, next.yaml]", "start: 5:50", f"trains: [{', '.join(trains)}]", *lines))
    (tmp_path / "day.yaml").write_text(text, encoding="utf-8")
    return load_scenario(tmp_path / "day.yaml")


@pytest.mark.parametrize("name", ["key-locks", "panel"])
@pytest.mark.parametrize("working", ["telephone", "automatic", "semi-automatic"])
@pytest.mark.slow
def test_a_hub_is_joined_to_a_station_by_any_line_working(tmp_path, name, working):
    assert_faultless(Run(line_with_the_hub(tmp_path, name, working)).finish())


def test_a_line_block_fails_at_both_ends_of_a_joint(tmp_path):
    fault = "faults: [{kind: line-block, target: Předměřice, at: 6:00, for: 30}]"
    run = Run(line_with_the_hub(tmp_path, "key-locks", "semi-automatic", fault))
    assert_faultless(run.finish())
    assert run.script().count("resume line-block") == 2


def test_two_places_must_agree_on_how_their_line_is_worked(tmp_path):
    line_with_the_hub(tmp_path, "key-locks", "automatic")
    (tmp_path / "next.yaml").write_text(beside_the_hub("key-locks", "telephone"), encoding="utf-8")
    with pytest.raises(FileError, match="disagree on how the line between them is worked"):
        load_scenario(tmp_path / "day.yaml")


def mixtures(tmp_path):
    trains = f"station: own\nstart: 5:50\ntrains: [{TRAINS['predni-porici']}]"
    yield day_at(HUB, BARRIERS + LIGHTS + KEYS + PROCEDURES, "handover: 6:05")
    yield day_at("tocnik", PROCEDURES, "handover: 6:05")
    yield two_each_way(post_with(*WORKINGS[0]))
    yield read_scenario(trains, "day.yaml", "day", junction_with("semi-automatic"))
    yield line_with_the_hub(tmp_path, "panel", "automatic")


@pytest.mark.slow
def test_every_seat_of_these_places_can_follow_its_hints_on_screen(tmp_path):
    for scenario in mixtures(tmp_path):
        for seat in scenario.seats:
            sitting = PlaySession.begin(scenario, seat, "practice")
            screen = BoxScreen(say := Reader(), sitting)
            Stack(say, JournalStore(), ticking=False).open(screen)
            for _ in steps_of(sitting):
                screen.draw(Canvas(80, 24))
            assert sitting.run.result().score == 100
