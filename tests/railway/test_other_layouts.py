"""A station that is not laid out like Tochovice: a starter for each track, and two lines at one end."""

from itertools import product

import pytest
import yaml

from fsm.events import Halted, Passed
from scenarios import Run, load_scenario
from stations import load_station
from tests.files.checking import problems_of
from tests.grading.driver import Play, at
from tests.runs import events_of
from tui.cli import main


def key_locks(station, box, *names):
    """Give each of these points a pair of keys, and each of these signals a key for its lever."""
    for name in names:
        if name.isdigit():
            station["keys"] |= {f"{name}n": {"rest": f"central-{box}"}, f"{name}r": {"tag": "triangle"}}
            for key, lie in ((f"{name}n", "normal"), (f"{name}r", "reverse")):
                station["locks"][key] = {"on": f"points {name}", "position": lie, "key": key}
        else:
            station["keys"][f"lever-{name}"] = {"rest": f"central-{box}"}
            station["locks"][f"lever-{name}"] = {"on": f"lever {name}", "key": f"lever-{name}"}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The station that `new` writes, with starters S1 and S2 in the west and a branch to Northam in the east."""
    path = tmp_path_factory.mktemp("layouts") / "forked.yaml"
    assert main(["new", "station", str(path)]) == 0
    station = yaml.load(path.read_text(encoding="utf-8"), yaml.BaseLoader)
    del station["signals"]["SW"], station["keys"]["lever-SW"], station["locks"]["lever-SW"]
    station["neighbours"]["Northam"] = {"km": 16}
    station["lines"]["Northam"] = {"box": "east", "speed": 50}
    station["circuits"].append(["dispatcher", "Northam"])
    station["points"]["3"] = {"km": 10.31, "seats": ["east"]}
    ends = (("2 toe", "3 toe"), ("3 normal", "Eastleigh"), ("3 reverse", "Northam"))
    station["plan"][-1:] = [{"from": one, "to": other} for one, other in ends]
    station["signals"] |= {
        "S1": {"kind": "starter", "km": 9.78, "line": "Westbury", "tracks": [1]},
        "S2": {"kind": "starter", "km": 9.78, "line": "Westbury", "tracks": [2]},
        "LE": {"kind": "starter", "km": 10.37, "line": "Eastleigh", "sight": 600},
        "LN": {"kind": "starter", "km": 10.37, "line": "Northam", "sight": 600},
        "N": {"kind": "home", "km": 10.5, "line": "Northam"},
        "PrN": {"kind": "distant", "km": 11.2, "line": "Northam", "announces": "N"},
    }
    key_locks(station, "west", "S1", "S2")
    key_locks(station, "east", "3", "N", "LN")
    station["locks"]["plug-N"] = {"on": "block N", "position": "red", "key": "home", "seats": "dispatcher"}
    station["central-locks"]["central-west"]["frees"] = {
        "lever-L": [["1n", "1r"], "lever-S1", "lever-S2"],
        "lever-S1": ["1n", "lever-L"],
        "lever-S2": ["1r", "lever-L"],
    }
    pairs = (("S", "3n", "LE"), ("LE", "3n", "S"), ("N", "3r", "LN"), ("LN", "3r", "N"))
    frees = {f"lever-{own}": [["2n", "2r"], lie, f"lever-{other}"] for own, lie, other in pairs}
    station["central-locks"]["central-east"]["frees"] = frees
    path.write_text(yaml.safe_dump(station, sort_keys=False), encoding="utf-8")
    return path.parent


def scenario_at(folder, *trains, more=""):
    rows = "".join(f"  - {{number: {number}, {train}}}\n" for number, train in enumerate(trains, 1))
    (folder / "day.yaml").write_text(f"station: forked.yaml\ntrains:\n{rows}{more}", encoding="utf-8")
    return load_scenario(folder / "day.yaml")


def assert_faultless(result):
    assert (result.score, result.findings, result.accidents) == (100, (), ())


def test_it_is_valid_and_proved(folder):
    assert [main([command, str(folder / "forked.yaml")]) for command in ("check", "prove")] == [0, 0]


@pytest.mark.parametrize(("track", "times"), list(product("12", ("arrive: 7:15, depart: 7:16", "pass: 7:15"))))
def test_a_failed_starter_is_passed_by_order_as_the_starter_of_that_track(folder, track, times):
    train, fault = f"from: Eastleigh, to: Westbury, {times}, track: {track}", f"{{kind: signal, target: S{track}}}"
    run = Run(scenario_at(folder, train, more=f"faults: [{fault}]"))
    assert_faultless(run.finish())
    assert f"authorise 1 S{track}" in run.script()


@pytest.mark.parametrize("seconds", range(1, 60, 8))
def test_a_train_stops_at_its_platform_although_points_beyond_it_are_moving(folder, seconds):
    scenario = scenario_at(folder, "from: Westbury, to: Northam, arrive: 7:05, depart: 7:20, track: 2")
    throws = "take 3n", "insert 3n 3n", *("throw 3 reverse", "throw 3 normal") * 2
    play = Play(scenario, at(f"1 front signal PrL +{seconds}", "east", *throws))
    assert (play.result.accidents, play.result.trains[0].finished) == ((), True)
    lines = [line for _, line in play.log]
    assert lines.index("train:1 standing") < lines.index("1 front track-out 2")


def test_a_train_that_has_stopped_over_the_points_of_a_siding_may_shunt_clear_of_them(tmp_path):
    platform_by_points_6 = load_station("tochovice").text.replace("\nkm: 59.", "\nkm: 59.690  # and not 59.")
    (tmp_path / "forked.yaml").write_text(platform_by_points_6, encoding="utf-8")
    job = "length: 80, shunt: {track: 2, set-down: 30}"
    run = Run(scenario_at(tmp_path, f"from: Milín, to: Březnice, arrive: 6:15, depart: 7:00, {job}"))
    events = events_of(run)
    assert_faultless(run.finish())
    stop = next(index for index, event in enumerate(events) if isinstance(event, Halted))
    assert [e.end for e in events[:stop] if isinstance(e, Passed) and (e.kind, e.id) == ("points", "6")] == ["front"]


@pytest.mark.parametrize(("origin", "destination"), [("Northam", "Eastleigh"), ("Eastleigh", "Northam")])
def test_a_train_between_two_lines_at_one_end_reverses(folder, origin, destination):
    ends = f"from: {origin}, to: {destination}"
    result = Run(scenario_at(folder, f"{ends}, arrive: 7:10, depart: 7:25")).finish()
    assert_faultless(result)
    assert result.trains[0].delay_s < 60
    assert "must stop" in problems_of(scenario_at, folder, f"{ends}, pass: 7:10")[0][1]
