"""Colleagues work sets, kinds of train and closed tracks, at a small station and at a large one."""

import re

import pytest

from scenarios import Run, load_scenario
from scenarios.script import read_script
from tests.colleagues.trainee import Trainee
from tests.days.tables import day, worked
from tools.bench.days import sets_day_text

PLATFORMS = {"1", "2", "5", "6", "8", "10a", "12a"}
PUT_AWAY = {
    "hradec-kralove": ("Os 1;Všestary;;6:10;;2", "Os 2;Předměřice;Opatovice;8:16;8:22;2", "Os 3;;Všestary;;10:00"),
    "tochovice": (
        "Os 1;Březnice;;6:10",
        "Os 2;Březnice;Milín;8:20;8:24",
        "Os 4;Milín;Březnice;8:21;8:24",
        "Os 3;;Březnice;;10:00",
    ),
}


def latest(trains):
    return max(train.delay_s for train in trains.values())


@pytest.mark.parametrize(("station", "line", "track"), [("hradec-kralove", "Všestary", 5), ("tochovice", "Milín", 3)])
def test_a_set_turns_round_on_time_and_is_not_shunted(tmp_path, station, line, track):
    rows = (f"5501;{line};;7:53;;{track}", f"5504;;{line};;8:04;{track}")
    trains, script = worked(day(tmp_path, *rows, station=station))
    assert (trains["5501"].track, trains["5504"].track) == (str(track), str(track))
    assert latest(trains) < 60
    assert "shunt" not in script


def test_a_train_that_ends_is_not_held_for_one_that_stands_for_hours(tmp_path):
    assert latest(worked(day(tmp_path, "101;Opatovice;Předměřice;15:20;22:10", "102;Předměřice;;17:00"))[0]) < 60


@pytest.mark.parametrize("station", PUT_AWAY)
def test_a_set_in_the_way_is_put_away_and_brought_back_in_time(tmp_path, station):
    trains, script = worked(day(tmp_path, *PUT_AWAY[station], station=station))
    moves = re.findall(r"(?m)^(\d\d):.* move-onto 3 (\w+)$", script)
    site = load_scenario(tmp_path / "day.yaml").station.site
    assert any(hour < "08" and track in site.stabling.sidings for hour, track in moves)
    assert moves[-1] == ("09", trains["3"].track)
    assert site.uses[trains["3"].track].platform_m
    assert max(trains["3"].delay_s, trains["2"].delay_s) < 120


def test_no_set_is_put_away_behind_another(tmp_path):
    """At Tochovice the way to siding 2a runs along siding 2."""
    rows = (
        "Os 1/2;Milín;Milín;6:15;8:45;1",
        "Os 3/4;Milín;Milín;7:00;9:30;1",
        "Os 5;Milín;Březnice;7:40;7:45",
        "Os 6;Březnice;Milín;7:41;7:46",
    )
    trains, script = worked(day(tmp_path, *rows, station="tochovice"))
    assert len(set(re.findall(r"move-onto \d+ (2a?)\b", script))) == 1
    assert len(trains) == 6


@pytest.mark.parametrize("station", PUT_AWAY)
def test_a_slow_trainee_can_do_the_same_in_every_seat_by_the_hints(tmp_path, station):
    scenario = load_scenario(day(tmp_path, *PUT_AWAY[station], station=station))
    trainee = Trainee(Run(scenario, seats=scenario.seats), scenario.seats, pace_s=(2, 8))
    result = trainee.play()
    assert (result.score, trainee.refused_hints) == (100, [])
    assert any(action.verb == "move-onto" for action in trainee.done)


def test_a_set_that_never_leaves_gives_up_its_track_to_the_train_booked_there(tmp_path):
    trains, _ = worked(day(tmp_path, *PUT_AWAY["hradec-kralove"][:2]))
    assert (trains["2"].track, latest(trains) < 60) == ("2", True)


def test_an_action_for_the_old_number_names_the_new_one(tmp_path):
    scenario = load_scenario(day(tmp_path, "1/2;Milín;Milín;7:00;7:30", station="tochovice"))
    result = Run(scenario, script=read_script("07:10:00 shunter: move-onto 1 2", scenario)).finish()
    assert [str(refusal.reason) for refusal in result.refusals] == ["Train 1 becomes 2. Use that number."]


def test_passengers_get_a_platform_when_sets_have_taken_the_obvious_ones(tmp_path):
    enders = [f"{n};Opatovice;;6:{n}0;;{track}" for n, track in enumerate((2, 1, 6, 8, 7), 1)]
    trains, _ = worked(day(tmp_path, *enders, "Os 6201;Předměřice;Opatovice;7:16;7:18;2;200"))
    assert trains["6201"].track in PLATFORMS


@pytest.mark.parametrize(
    ("station", "rows"),
    [
        ("hradec-kralove", ("R 1;Předměřice;;6:10;;1;130", "Mn 2;Všestary;;6:11;;2;130")),
        ("tochovice", ("R 1;Milín;Březnice;6:10;6:20;1", "Mn 2;Březnice;Milín;6:10;6:20;3")),
    ],
)
def test_the_higher_kind_goes_before_the_line_that_has_priority(tmp_path, station, rows):
    _, script = worked(day(tmp_path, *rows, station=station))
    assert re.findall(r"release (\w+)", script)[0] == {"hradec-kralove": "PS", "tochovice": "ML"}[station]


@pytest.mark.parametrize(
    ("station", "row", "others"),
    [
        ("hradec-kralove", "Os 1;Předměřice;Opatovice;6:16;6:22;2", PLATFORMS - {"2"}),
        ("tochovice", "Os 1;Milín;Březnice;6:16;6:22;1", {"3"}),
    ],
)
def test_a_closed_track_is_left_alone_until_the_works_end(tmp_path, station, row, others):
    closure = f"faults: [{{kind: closure, target: {row[-1]}, at: 6:05, for: 60}}]"
    later = row.replace("Os 1", "Os 2").replace("6:", "8:")
    trains, _ = worked(day(tmp_path, row, later, station=station, more=closure))
    assert trains["1"].track in others
    assert trains["2"].track == row[-1]


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.slow
def test_a_dense_day_with_no_tracks_and_no_links_keeps_time(tmp_path, seed):
    (tmp_path / "day.csv").write_text(sets_day_text(seed), encoding="utf-8")
    trains, script = worked(tmp_path / "day.csv")
    assert len(trains) > 160
    assert {train.track for train in trains.values()} <= PLATFORMS
    assert sum(train.delay_s <= 300 for train in trains.values()) >= 0.95 * len(trains)
    assert latest(trains) <= 1200
    assert " shunt " in script


def test_sets_turn_round_on_a_line_of_several_places(tmp_path):
    rows = ("Os 1/2;Protivín;Protivín;17:20;17:50", "Os 3;Březnice;Tochovice;18:20", "Os 4;Tochovice;Březnice;;18:50")
    path = day(tmp_path, *rows, station="[tochovice, predni-porici]")
    assert [service.becomes for service in load_scenario(path).timetable] == ["2", "", "4", ""]
    assert latest(worked(path)[0]) < 120
