"""The short form of `make soak`, and proof that its checks can fail."""

import pytest

from fsm import Action, Railway
from fsm.capabilities.tail_signals import TailSignals
from scenarios import Run
from scenarios.scenario import read_scenario
from scenarios.starter import starter_scenario
from scenarios.trials import try_station
from stations import load_station
from stations.station import read_station
from tests.files.checking import problems_of
from tests.runs import scenario_of
from tests.screens.player import box, play
from tools.soak.cases import Case, places
from tools.soak.invariants import BrokenError, Watch, check_keys
from tools.soak.stations import Shape, station_text

SHAPES = {
    "terminus": Shape(ends=1, tracks=3, falling=True),
    "one box": Shape(one_box=True, crossings=2, distants=False),
    "no locks": Shape(locks=False, crossings=0, post=True),
    "four tracks": Shape(tracks=4, own_starters=True, siding=True),
    "no points": Shape(tracks=1, one_box=True),
}


@pytest.mark.parametrize("place", places())
@pytest.mark.slow
def test_a_short_soak_breaks_nothing(place):
    cases = [Case(place, seed) for seed in range(3)]
    for case in cases:
        case.soak()
    assert min(sum(case.tally[name] for case in cases) for name in ("accepted", "refused")) > 20


@pytest.mark.parametrize(
    ("shape", "fault"),
    [
        (
            Shape(tracks=1, one_box=True, crossings=0, distants=False),
            "kind: block-instrument, target: E, at: 06:34:10, for: 5",
        ),
        (Shape(tracks=1), "kind: no-contact, target: East, for: 10"),
    ],
)
def test_a_station_with_no_points_is_worked_through_a_fault(shape, fault):
    train = "{number: 1, from: West, to: East, arrive: 06:15, depart: 06:20}, "
    train += "{number: 2, from: East, to: West, arrive: 06:20, depart: 06:21, length: 90}"
    text = f"station: own\nstart: 06:00\ntrains: [{train}]\nfaults: [{{{fault}}}]"
    assert Run(read_scenario(text, "a.yaml", "a", read_station(station_text(shape), "own.yaml"))).finish().passed


def test_a_seed_repeats_its_case():
    first, again, other = (Case("tochovice", seed) for seed in (4, 4, 5))
    for case in (first, again, other):
        case.soak()
    assert first.script == again.script != other.script


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"key:2": "in:10"}, "Key 2 is lost"),
        ({"key:lever-ML": "with:st1"}, "lost or doubled"),
        ({"points:2": "reverse"}, "while lock 2 held it"),
    ],
)
def test_a_lost_or_doubled_key_would_be_seen(change, cause):
    site = load_station("tochovice").site
    with pytest.raises(BrokenError, match=cause):
        check_keys(site, {**Railway(site).states, **change})


def test_a_refusal_that_changes_something_would_be_seen(monkeypatch):
    refuse = TailSignals._look_for_it
    monkeypatch.setattr(
        TailSignals,
        "_look_for_it",
        lambda self, act: self.board.fire("lamps:st1", "put_on") and refuse(self, act),
    )
    with pytest.raises(BrokenError, match="changed something"):
        Watch(Railway(load_station("tochovice").site)).perform(Action("st1", "tail"))


def test_a_train_that_has_gone_is_not_driven_on():
    run = Run(scenario_of("number: 1, from: Milín, to: Březnice, pass: 06:15"))
    run.finish()
    traffic = run.railway._traffic
    traffic.revoke(traffic.trains["1"], "ML")
    assert (run.railway.states["train:1"], traffic.on_track) == ("gone", [])


@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
@pytest.mark.slow
def test_a_station_of_any_shape_is_worked_by_colleagues_and_played_by_keys(shape):
    station = read_station(station_text(shape), "own.yaml")
    assert try_station(station, "own.yaml") == []
    scenario = read_scenario(starter_scenario(station, "own.yaml"), "a.yaml", "a", station)
    seat = station.site.with_role("signaller")[0]

    async def moves(player):
        assert [track for track in station.site.running_tracks if f"({track})" not in player.screen] == []
        await player.follow_hints()

    assert "PASSED with 100 of 100" in play(box(scenario, seat, "practice"), moves)


def test_a_post_without_signals_is_refused_because_trains_would_run_into_each_other():
    text = station_text(Shape(post=True)).replace("faces: inbound", "faces: outbound")
    assert "Post Post needs a signal" in problems_of(read_station, text, "own.yaml")[0][1]


def test_a_lone_signaller_who_walks_to_both_ends_is_given_the_time_for_it():
    station = read_station(station_text(Shape(tracks=4, one_box=True)), "own")
    trains = ", ".join(
        f"{{number: {n}, from: West, to: East, arrive: 06:{15 + n}, depart: 06:{20 + n}, track: {4 - n % 2}}}"
        for n in range(1, 10)
    )
    run = Run(read_scenario(f"station: own\ntrains: [{trains}]", "a.yaml", "a", station))
    assert all(train.finished for train in run.finish().trains)
    assert run.now_ms > 9 * 3_600_000
