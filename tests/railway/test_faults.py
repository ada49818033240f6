"""Faults as the railway sees them, and what an instructor can script."""

import pytest

from fsm.core.clock import hhmm
from fsm.core.machine import kind_of
from fsm.degraded.tables import MODES
from fsm.events import Abandoned, Changed, Done, Passed
from scenarios import Run
from tests.files.checking import problems_of
from tests.grading.driver import Play, skip
from tests.runs import events_of, scenario_from, scenario_of
from tests.timetables import random_faults

TRAIN = "number: 1, from: Milín, to: Březnice, arrive: 06:15, depart: 06:30, track: 3"
TARGETS = {
    "box-phone": "st1",
    "line-phone": "Březnice",
    "no-contact": "Milín",
    "block-instrument": "ML",
    "signal": "ML",
    "crossing": "61.073",
    "points": "2",
    "lock": "2t",
    "tail-missing": "1",
}


def with_fault(words, *others):
    return scenario_of(TRAIN, f"faults: [{{{words}}}]", *others)


def history(scenario, seed=0):
    run = Run(scenario, seed=seed)
    events = events_of(run)
    run.finish()
    return events


def changes(events, device):
    return [event for event in events if isinstance(event, Changed) and event.device == device]


@pytest.mark.parametrize("kind", TARGETS | {"recorder": "", "power": ""})
def test_each_mode_goes_from_failed_to_ended(kind):
    target = TARGETS.get(kind, "")
    scenario = with_fault(f"kind: {kind}, until: 06:29" + f", target: {target}" * bool(target), "books: true")
    states = [event.state for event in changes(history(scenario), f"mode:{kind} {target}".strip())]
    assert states == ["failed", "noticed", "announced", "worked_under", "repaired", "ended"]
    assert set(states) < set(MODES[kind].states)


@pytest.mark.slow
def test_a_fault_that_nobody_meets_needs_no_ending():
    events = history(with_fault("kind: signal, target: S, until: 06:10"))
    assert [event.state for event in changes(events, "mode:signal S")] == ["failed", "sound"]


def test_two_faults_on_one_thing_last_until_the_later_repair():
    faults = "faults: [{kind: power, at: 06:01, until: 06:09}, {kind: power, at: 06:05, until: 06:12}]"
    states = {e.state: hhmm(e.time_ms) for e in changes(history(scenario_of(TRAIN, faults)), "mode:power")}
    assert (states["failed"], states["repaired"]) == ("06:01", "06:12")


@pytest.mark.parametrize(
    ("when", "is_it"),
    [
        ("1 passes 60.668", lambda e: isinstance(e, Passed) and (e.end, e.id) == ("front", "60.668")),
        ("pull ML", lambda e: isinstance(e, Done) and str(e.action) == "st1: pull ML"),
        ('"st2: report"', lambda e: isinstance(e, Done) and (e.action.seat, e.action.verb) == ("st2", "report")),
    ],
)
def test_a_fault_can_begin_on_an_event_and_last_some_minutes(when, is_it):
    events = history(with_fault(f"kind: recorder, when: {when}, for: 3"))
    times = {event.state: event.time_ms for event in changes(events, "mode:recorder")}
    assert (times["failed"], times["repaired"] - times["failed"]) == (next(filter(is_it, events)).time_ms, 180_000)


def test_the_seed_draws_from_each_range_and_repeats_its_draw():
    scenario = with_fault("kind: signal, target: [ML, S], at: 06:01..06:09, for: 5..10")
    drawn = [scenario.drawn(seed).faults[0] for seed in range(30)]
    assert {fault.target for fault in drawn} == {"ML", "S"}
    assert len({fault.at_ms for fault in drawn}) > 20
    assert all("06:01" <= hhmm(f.at_ms) <= "06:09" and 300_000 <= f.lasts_ms <= 600_000 for f in drawn)
    assert scenario.drawn(7).faults[0] == drawn[7]


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.slow
def test_a_fault_and_its_repair_move_no_key(seed):
    events = history(scenario_from(random_faults(seed)), seed)
    moves = [event for event in events if isinstance(event, Changed) and kind_of(event.device) == "key"]
    done = [e for e in events if isinstance(e, Done) and e.action.verb in ("take", "insert", "give")]
    assert [(e.time_ms, e.seat, e.device) for e in moves] == [
        (e.time_ms, e.action.seat, f"key:{e.action.thing}") for e in done
    ]
    assert moves


def test_trying_a_failed_thing_gives_its_symptom():
    failed = next(e for e in history(with_fault("kind: lock, target: 2t")) if isinstance(e, Abandoned))
    assert str(failed.reason) == "The key is bent, and will not turn in lock 2t."


def test_a_weight_sets_what_a_rule_costs():
    play = Play(scenario_of(TRAIN, "weights: {no-look: 21}"), skip("st1: look"))
    assert play.result.score == 79


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("faults: [{kind: sginal, target: ML}]", "Did you mean signal?"),
        ("faults: [{kind: signal, target: MX}]", "Unknown target “MX”"),
        ("faults: [{kind: signal}]", "“target” is missing"),
        ("faults: [{kind: power, target: ML}]", "has no target"),
        ("faults: [{kind: power, until: 06:30, for: 5}]", "not both"),
        ("faults: [{kind: power, at: 06:30, until: 06:20}]", "end before it begins"),
        ("faults: [{kind: power, for: 9..5}]", "runs backward"),
        ("faults: [{kind: power, when: 9 passes ML}]", "Unknown train “9”"),
        ("faults: [{kind: power, when: pul ML}]", "Did you mean pull?"),
        ("faults: [{kind: tail-missing, target: 5}]", "Unknown target “5”"),
        ("mistakes: [{kind: wrong-track, train: 5}]", "Unknown train “5”"),
        ("vehicles: [{track: 2, length: 900}]", "has room for"),
        ("vehicles: [{track: 1}, {track: 3}]", "fill every running track"),
        ("changes: [{train: 1, at: 06:10}]", "at least 15 minutes ahead"),
        ("weights: {no-lok: 5}", "Did you mean no-look?"),
    ],
)
def test_a_script_that_cannot_happen_is_refused_with_its_line_and_cause(line, cause):
    ((number, found),) = problems_of(scenario_of, TRAIN, line)
    assert (number, cause in found) == (6, True), found
