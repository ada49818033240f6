"""One train and one telephone, at two places."""

import pytest

from fsm.core.clock import MINUTE, NEVER, SECOND, hhmm
from fsm.events import Changed, Halted, Passed, Said, Stray
from scenarios import Run
from scenarios.interventions import extra_train, repairs, sudden_fault
from tests.joined.lines import (
    ALL_THREE,
    DOWN,
    TWO_STATIONS,
    UP,
    WITH_JUNCTION,
    do,
    heard_at,
    line_from,
    line_of,
    random_line,
    work_until,
)

THROUGH = "number: 1, from: Příbram, to: Březnice, pass: 06:20"


def flaws(result):
    return [f.rule for f in result.findings], result.accidents, [t.number for t in result.trains if not t.finished]


def said(events, verb):
    return [
        (e.time_ms, e.action.seat, e.action.target) for e in events if isinstance(e, Said) and e.action.verb == verb
    ]


def passing_ms(events, end, name):
    return next(e.time_ms for e in events if isinstance(e, Passed) and (e.end, e.id) == (end, name))


@pytest.mark.parametrize(
    ("stations", "seeds"),
    [
        *((WITH_JUNCTION, range(first, first + 20)) for first in range(0, 100, 20)),
        (TWO_STATIONS, range(15)),
        (TWO_STATIONS, range(15, 30)),
        (ALL_THREE, range(10, 20)),
    ],
    ids=lambda value: str(value) if isinstance(value, range) else "+".join(station.id for station in value),
)
@pytest.mark.slow
def test_colleagues_score_100_on_seeded_timetables_with_faults(stations, seeds):
    for seed in seeds:
        result = Run(line_from(random_line(seed, stations), stations), seed=seed).finish()
        assert (seed, flaws(result), result.score) == (seed, ([], (), []), 100)


@pytest.mark.parametrize("seed", [7, 10, 14, 19, 26, 29])
@pytest.mark.slow
def test_two_stations_do_not_fill_up_with_each_others_trains(seed):
    assert Run(line_from(random_line(seed, TWO_STATIONS, faults=False), TWO_STATIONS)).finish().score == 100


def test_the_keepers_clear_back_is_the_dispatchers_telephone_call_and_nobody_else_gives_it():
    run = Run(line_of(DOWN), seats=["keeper"])
    events = heard_at(run)
    clear_back = work_until(run, "keeper", "clear-back")
    run.advance(run.now_ms + 2 * MINUTE)
    states = run.railway.states
    assert (states["section:Přední Poříčí"], states["barrier:58.930"]) == ("occupied", "down")
    do(run, "keeper: ring 3", str(clear_back))
    assert said(events["tochovice"], "clear-back")[-1] == (run.now_ms, "Přední Poříčí", "dispatcher")
    run.advance(run.now_ms + MINUTE)
    assert (states["section:Přední Poříčí"], states["barrier:58.930"]) == ("free", "up")
    assert ("Tochovice", "keeper") in [each[1:] for each in said(events["predni-porici"], "confirm")]


def test_a_clear_back_that_names_the_far_station_is_taken_by_the_keeper():
    run = Run(line_of(UP), seats=["dispatcher"])
    work_until(run, "dispatcher", "clear-back")
    do(run, "dispatcher: clear-back 2 Březnice")
    assert run.railway_of("keeper").states["section:Tochovice"] == "free"
    assert flaws(work_until(run, "dispatcher", "")) == ([], (), [])


@pytest.mark.parametrize("train", [DOWN, UP])
def test_both_places_have_the_train_at_one_spot_at_one_time(train):
    run = Run(line_of(train))
    events = heard_at(run)
    run.finish()
    signal = "TL" if train == DOWN else "S"
    for end in ("front", "tail"):
        there, here = (
            passing_ms(events["predni-porici"], end, signal),
            passing_ms(events["tochovice"], end, f"PP-{signal}"),
        )
        assert abs(there - here) < 20


def test_a_train_held_at_the_junction_stands_there_for_the_station_too():
    run = Run(line_of(DOWN), seats=["keeper"])
    events = heard_at(run)
    run.advance(run.now_ms + 40 * MINUTE)
    assert [e.signal for e in events["predni-porici"] if isinstance(e, Halted)] == ["TL"]
    assert min(e.km for e in events["tochovice"] if isinstance(e, Passed)) > 56.857
    result = work_until(run, "keeper", "")
    assert {finding.seat for finding in result.findings} == {"keeper"}
    assert [(train.finished, train.delay_s > 20 * 60) for train in result.trains] == [(True, True)]


def test_a_train_sent_unaccepted_meets_the_other_places_train_and_everything_stops():
    run = Run(line_of("number: 1, to: Březnice, depart: 06:05, track: 1", UP), seats=["dispatcher"])
    while not (offer := run.railway.telephones.booking("section:Březnice")):
        run.step(NEVER)
    do(run, f"dispatcher: accept 2 {hhmm(offer.time_ms)}")
    run.advance(offer.time_ms + MINUTE)
    do(run, "dispatcher: write 1 Z", "dispatcher: dispatch 1")
    result = run.finish()
    assert [(accident.kind, set(accident.trains)) for accident in result.accidents] == [("collision", {"1", "2"})]
    for railway in run.railways.values():
        assert (railway.wrecked, railway.states["train:1"], railway.states["train:2"]) == (True, "wrecked", "wrecked")


def test_a_train_sent_onto_the_branch_never_reaches_the_station():
    run = Run(line_of(UP), seats=["keeper"])
    events = heard_at(run)
    while run.railway_of("keeper").states["train:2"] != "waiting":
        run.step(NEVER)
    do(run, "keeper: throw 1 reverse", "keeper: throw 2 reverse", "keeper: hand-signal 2")
    result = run.finish()
    assert passing_ms(events["predni-porici"], "tail", "Rožmitál")
    assert max(e.km for e in events["tochovice"] if isinstance(e, Passed)) < 57
    assert not result.trains[0].finished


def test_a_branch_train_sent_toward_the_station_stops_at_the_border():
    run = Run(line_of("number: 3, from: Březnice, to: Rožmitál, pass: 06:15"), seats=["keeper"])
    events = heard_at(run)
    while run.railway_of("keeper").states["train:3"] != "waiting":
        run.step(NEVER)
    do(run, "keeper: hand-signal 3")
    assert not run.finish().trains[0].finished
    assert passing_ms(events["predni-porici"], "tail", "Přední Poříčí")
    assert not any(isinstance(e, Passed) and e.kind == "line-out" for e in events["predni-porici"])


def test_the_stations_emergency_call_stops_a_train_beyond_the_border_until_it_lets_it_go():
    run = Run(line_of(DOWN), seats=["dispatcher"])
    events = heard_at(run)
    run.advance(run.perform(work_until(run, "dispatcher", "departed")).until_ms)
    while not any(isinstance(e, Passed) and e.id == "PrTL" for e in events["predni-porici"]):
        run.step(NEVER)
    do(run, "dispatcher: stop 1")
    run.advance(run.now_ms + 10 * MINUTE)
    assert not any(isinstance(e, Passed) and e.id == "TL" for e in events["predni-porici"])
    assert work_until(run, "dispatcher", "").trains[0].finished


def test_a_missing_tail_goes_with_the_train_and_one_examination_serves_both_places():
    run = Run(line_of(UP, "faults: [{kind: tail-missing, target: 2}]"))
    events = heard_at(run)
    assert flaws(run.finish()) == ([], (), [])
    for own in events.values():
        states = [e.state for e in own if isinstance(e, Changed) and e.device == "mode:tail-missing 2"]
        assert (states[:2], states[-1]) == (["failed", "noticed"], "ended")


def test_a_dead_wire_between_two_stations_is_dead_at_both_until_one_finds_a_substitute():
    run = Run(line_of(THROUGH, "faults: [{kind: line-phone, target: Milín}]", stations=TWO_STATIONS))
    assert flaws(run.finish()) == ([], (), [])
    assert run.railways["tochovice"].states["mode:line-phone Milín"] == "worked_under"
    assert run.railways["milin"].states["mode:line-phone Tochovice"] == "worked_under"


def test_a_clear_back_for_a_train_that_has_not_set_out_is_heard_and_changes_nothing():
    run = Run(line_of(DOWN), seats=["keeper"])
    events = heard_at(run)
    work_until(run, "keeper", "noted")
    do(run, "keeper: ring 3", "keeper: clear-back 1 Tochovice")
    assert [e.action.seat for e in events["tochovice"] if isinstance(e, Stray)] == ["Přední Poříčí"]
    assert run.railway.states["section:Přední Poříčí"] == "accepted"
    result = work_until(run, "keeper", "")
    assert ({finding.seat for finding in result.findings}, result.trains[0].finished) == ({"keeper"}, True)


@pytest.mark.parametrize(
    ("stations", "train", "seat", "offer"),
    [
        (WITH_JUNCTION, UP, "dispatcher", "offer 999 Březnice 06:05"),
        (WITH_JUNCTION, UP, "dispatcher", "offer 2 Přední-Poříčí 06:05"),
        (TWO_STATIONS, THROUGH, "tochovice-dispatcher", "offer 999 Milín 06:05"),
        (TWO_STATIONS, THROUGH, "tochovice-dispatcher", "offer 1 Milín 06:05"),
    ],
)
def test_the_next_place_refuses_a_train_that_is_not_to_come_from_there(stations, train, seat, offer):
    run = Run(line_of(train, stations=stations), seats=[seat])
    events = heard_at(run)
    do(run, f"{seat}: {offer}")
    run.advance(run.now_ms + 30 * SECOND)
    assert [each[2] for each in said(events["tochovice"], "refuse")] == [seat]
    result = work_until(run, seat, "")
    assert ({finding.seat for finding in result.findings}, result.trains[0].finished) == ({seat}, True)


def test_the_next_station_calls_off_a_cancelled_train_and_takes_it_later():
    seat = "milin-dispatcher"
    run = Run(line_of("number: 1, from: Milín, to: Březnice, pass: 06:20", stations=TWO_STATIONS), seats=[seat])
    events = heard_at(run)
    work_until(run, seat, "look")
    do(run, f"{seat}: cancel 1")
    run.advance(run.now_ms + 20 * MINUTE)
    assert said(events["tochovice"], "withdraw")
    assert run.railway.states["barrier:61.073"] == "up"
    result = work_until(run, seat, "")
    assert ({finding.seat for finding in result.findings} - {seat}, result.trains[0].finished) == (set(), True)


def test_a_slow_answer_is_charged_to_whoever_owed_it():
    seat = "tochovice-dispatcher"
    run = Run(line_of("number: 1, from: Milín, to: Březnice, pass: 06:20", stations=TWO_STATIONS), seats=[seat])
    run.advance(run.now_ms + 30 * MINUTE)
    assert [(f.seat, f.rule) for f in work_until(run, seat, "").findings] == [(seat, "delay")]


@pytest.mark.parametrize("train", [DOWN, UP])
def test_a_clear_back_that_comes_after_the_next_one_leaves_the_line_free(train):
    run = Run(line_of(train, "number: 3, from: Milín, to: Březnice, pass: 06:22"), seats=["keeper"])
    work_until(run, "keeper", "return")
    run.advance(run.now_ms + 12 * MINUTE)
    result = work_until(run, "keeper", "")
    assert {finding.seat for finding in result.findings} == {"keeper"}
    assert all(train.finished for train in result.trains)


def test_an_instructor_adds_a_train_to_the_whole_line_and_a_fault_to_one_place():
    run = Run(line_of(DOWN))
    run.intervene(extra_train(run, {"number": "9", "from": "Březnice", "to": "Milín", "pass": "06:40"}))
    run.intervene(sudden_fault(run, "signal", "S", seat="keeper"))
    assert ([(m.place, m.target) for m in repairs(run, "keeper")], repairs(run, "st1")) == (
        [("predni-porici", "S")],
        [],
    )
    run.intervene(repairs(run, "keeper")[0])
    result = run.finish()
    assert ([train.number for train in result.trains], flaws(result)) == (["1", "9"], ([], (), []))
    assert [railway.states["train:9"] for railway in run.railways.values()] == ["gone", "gone"]
