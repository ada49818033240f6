import random

import pytest

from fsm.actions import VERBS, Action
from fsm.core.clock import hhmmss
from fsm.events import Accident, Changed, Halted, Looked, Overran, Passed, Said, TailSeen
from fsm.staffing import verbs_at
from scenarios import Run
from stations import load_station
from tests.railway.bench import SITE, Bench
from tests.runs import events_of, scenario_from
from tests.timetables import random_scenario

STOPPING = "number: 1, from: Milín, to: Březnice, arrive: 6:10, depart: 6:30"
THROUGH = "number: 1, from: Milín, to: Březnice, pass: 6:10"
STARTING = "number: 2, to: Březnice, depart: 6:05, track: 1"


def front_ms(bench, kind, name, train="1"):
    return bench.until(Passed, train=train, end="front", kind=kind, id=name).time_ms


def kmh_at(bench, kind, name):
    """The mean speed while a train of 45 m passes a mark."""
    tail_ms = bench.until(Passed, train="1", end="tail", kind=kind, id=name).time_ms
    return 45 * 3600 / (tail_ms - front_ms(bench, kind, name))


def sent(*trains, track="1", distant=True, through=False):
    bench = Bench(*trains)
    if through:
        bench.signal("departure", "Březnice", track)
    if track:
        bench.signal("arrival", "Milín", track, distant)
    bench.send("1")
    return bench


def test_a_train_starts_slowly_and_runs_through_at_line_speed():
    bench = sent(THROUGH, through=True)
    assert kmh_at(bench, "line-in", "Milín") < 15
    assert kmh_at(bench, "platform", "1") == pytest.approx(75, abs=0.2)
    bench.until(Changed, device="train:1", state="gone")
    assert bench.seen(Halted) == []


def test_a_heavy_train_takes_longer_than_a_light_one():
    light, heavy = (front_ms(sent(f"{THROUGH}, length: {length}"), "signal", "PrML") for length in (45, 500))
    assert heavy - light > 20_000


def test_a_distant_at_caution_slows_a_train_until_it_sees_the_home_signal():
    benches = [sent(f"{THROUGH}, length: 400", through=True, distant=distant) for distant in (True, False)]
    off_ms, on_ms = (front_ms(bench, "signal", "ML") - front_ms(bench, "signal", "PrML") for bench in benches)
    assert on_ms > off_ms + 3000
    assert not benches[1].seen(Halted)


def test_a_train_waits_at_a_home_signal_at_stop_and_comes_in_when_it_clears():
    bench = sent(STOPPING, track="")
    assert bench.until(Halted)[2:] == ("", "ML")
    bench.wait(600)
    assert not bench.seen(Passed, id="ML")
    bench.signal("arrival", "Milín", "1")
    assert bench.until(Halted, track="1").train == "1"


@pytest.mark.parametrize("track", ["1", "3"])
def test_a_train_goes_where_the_points_lie_and_stops_at_the_platform(track):
    bench = sent(f"{STOPPING}, track: 1", track=track)
    assert bench.until(Halted).track == track
    (cover,) = bench.railway.sightings("dispatcher")[0].covers
    assert cover.way.km_at((cover.from_m + cover.to_m) / 2) == pytest.approx(SITE.km, abs=0.001)
    bench.do("dispatcher", "look")
    assert bench.seen(Looked)[0].occupied == ((track, "1"),)


def test_a_train_keeps_to_the_speed_of_the_loop():
    assert kmh_at(sent(THROUGH, track="3", through=True), "track-in", "3") == pytest.approx(40, abs=0.2)


def test_a_standing_train_waits_for_the_dispatcher_although_its_signal_is_clear():
    bench = Bench(STARTING)
    bench.signal("departure", "Březnice", "1")
    bench.wait(1200)
    assert bench.states["train:2"] == "standing"
    assert "It falls to: Dispatcher" in bench.refused("st2", "dispatch 2")
    bench.do("dispatcher", "dispatch 2")
    assert bench.states["train:2"] == "leaving"


def test_a_started_train_waits_for_its_signal():
    bench = Bench(STARTING)
    bench.do("dispatcher", "dispatch 2; wait 1200")
    assert bench.states["train:2"] == "started"
    bench.signal("departure", "Březnice", "1")
    assert bench.states["train:2"] == "leaving"


def test_a_started_train_waits_for_its_time():
    bench = Bench(STARTING)
    bench.signal("departure", "Březnice", "1")
    bench.do("dispatcher", "dispatch 2")
    assert hhmmss(bench.until(Changed, device="train:2", state="leaving").time_ms) == "06:05:00"


@pytest.mark.parametrize("track", ["1", "3"])
def test_a_train_turns_back_to_where_it_came_from(track):
    bench = sent("number: 1, from: Milín, to: Milín, arrive: 6:10, depart: 6:11", track=track)
    halted_ms = bench.until(Halted).time_ms
    bench.signal("departure", "Milín", track)
    bench.do("dispatcher", "dispatch 1")
    assert bench.until(Changed, device="train:1", state="leaving").time_ms >= halted_ms + 180_000
    assert bench.until(Passed, end="tail", kind="line-out").id == "Milín"


def test_a_tail_signal_can_be_seen_only_after_it_has_passed():
    bench = sent(STOPPING)
    front_ms(bench, "signal", "ML")
    assert "No tail signal" in bench.refused("st1", "tail 1")
    bench.until(Halted)
    bench.do("st1", "tail")
    assert [event[1:] for event in bench.seen(TailSeen)] == [("st1", "1")]
    assert "No tail signal" in bench.refused("st2", "tail 1")


def test_a_train_overruns_a_signal_put_back_late_and_can_be_moved_on():
    bench = sent(STOPPING)
    front_ms(bench, "crossing", "60.668")
    bench.do("st1", "replace PrML; replace ML")
    assert bench.until(Overran).signal == "ML"
    bench.wait(600)
    assert bench.states["train:1"] == "overran"
    bench.do("dispatcher", "dispatch 1")
    assert bench.until(Halted, track="1").train == "1"


def test_a_train_stops_short_of_a_signal_put_back_in_good_time():
    bench = sent(STOPPING)
    bench.do("st1", "replace PrML; replace ML")
    assert bench.until(Halted).signal == "ML"
    assert not bench.seen(Overran)


def test_a_train_that_overruns_the_starter_can_be_sent_on_its_way():
    bench = sent(THROUGH, through=True)
    front_ms(bench, "platform", "1")
    bench.do("st2", "replace L1-3")
    assert (bench.until(Overran).signal, bench.until(Halted).track) == ("L1-3", "")
    bench.do("dispatcher", "dispatch 1")
    assert bench.until(Passed, end="tail", kind="line-out").id == "Březnice"


def test_a_train_signalled_onto_an_occupied_track_collides_and_all_work_stops():
    bench = sent(THROUGH, STARTING, through=True)
    accident = bench.until(Accident)
    assert (accident.kind, set(accident.trains)) == ("collision", {"1", "2"})
    assert "accident" in bench.refused("st1", "look")


def test_opposing_trains_collide_on_the_line():
    bench = Bench(THROUGH, "number: 2, to: Milín, depart: 6:00, track: 1")
    bench.signal("departure", "Milín", "1")
    bench.do("dispatcher", "dispatch 2")
    bench.send("1")
    assert bench.until(Accident).kind == "collision"


def test_a_train_that_leaves_past_the_tail_of_an_overlong_one_strikes_it():
    bench = sent(f"{STOPPING}, length: 660", "number: 2, to: Milín, depart: 6:00, track: 1", track="3")
    bench.until(Halted, train="1")
    bench.signal("departure", "Milín", "1")
    bench.do("dispatcher", "dispatch 2")
    assert bench.until(Accident).kind == "collision"


def test_points_thrown_under_a_train_derail_it():
    bench = Bench(f"{STARTING}, length: 400")
    bench.reach(SITE.apparatus.unlocked("points:6"))
    bench.do("dispatcher", "throw 6 reverse")
    assert str(bench.until(Accident).message) == "Train 2 derailed: 6 moved under it."


def test_a_train_derails_on_points_that_are_moving():
    bench = Bench(STARTING)
    bench.reach(SITE.apparatus.unlocked("points:6"))
    bench.signal("departure", "Březnice", "1")
    bench.do("dispatcher", "take 6; insert 6 6; wait 6:20; dispatch 2; wait 9; throw 6 reverse")
    assert "points 6 were moving" in str(bench.until(Accident).message)


def test_a_train_derails_on_trailing_points_that_lie_against_it():
    bench = Bench(STARTING)
    bench.signal("departure", "Březnice", "3")
    bench.do("dispatcher", "dispatch 2")
    assert "points 10 lay against it" in str(bench.until(Accident).message)


def test_a_train_waits_at_the_junction_until_the_section_beyond_is_cleared_back():
    bench = Bench("number: 1, from: Březnice, to: Milín, pass: 6:10")
    bench.do("Přední Poříčí", "clear-back 9 Březnice")
    bench.send("1")
    assert bench.until(Halted).signal == "PP-S"
    bench.do("dispatcher", "clear-back 9 Přední Poříčí")
    assert bench.states["signal:PP-S"] == "clear"
    assert bench.until(Halted, signal="S").train == "1"


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.slow
def test_random_words_among_running_trains_raise_nothing_and_keep_time_in_order(seed):
    chance, run = random.Random(seed), Run(scenario_from(random_scenario(seed, 3)))
    events, names = events_of(run), {**Bench().parser.names, "train": ["101", "102", "103", "9"]}
    for _ in range(250):
        seat, verb = (
            chance.choice(["dispatcher", "dispatcher", "st1", "st2", "shunter"]),
            chance.choice(sorted(verbs_at(load_station("tochovice").site))),
        )
        numbers = {"time": run.now_ms // 60_000 * 60_000 % 86_400_000, "rings": 1, "count": 1, "seconds": 5}
        words = {
            s.field: numbers[s.kind] if s.kind in numbers else chance.choice(names[s.kind]) for s in VERBS[verb].slots
        }
        advice = run.hint(seat)
        run.perform(advice.action if advice and chance.random() < 0.7 else Action(seat, verb, **words))
        run.advance(run.now_ms + chance.choice([0, 7000, 20_000]))
    assert any(isinstance(event, Said) for event in events)
    assert [event.time_ms for event in events] == sorted(event.time_ms for event in events)
    assert 0 <= run.result().score <= 100
