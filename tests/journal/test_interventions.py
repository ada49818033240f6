"""What is done to a run from outside: trains, faults, and seats changing hands."""

import pytest

from fsm.core.clock import MINUTE, NEVER
from fsm.core.phrase import InputError
from fsm.events import Began, Notice, Said, Seated
from scenarios import Run
from scenarios.graph import graph_of
from scenarios.interventions import extra_train, repairs, sudden_fault
from scenarios.journal.journal import load_journal
from scenarios.journal.playback import rebuild, taken_over
from scenarios.journal.recorder import Recorder, header_for
from tests.runs import events_of, scenario_of

TRAIN = "number: 7904, from: Milín, to: Březnice, arrive: 06:20, depart: 06:21, track: 3"
EXTRA = {"number": "8001", "from": "breznice", "to": "Milín", "pass": "6:40"}


def recorded(run, path):
    path.touch()
    return Recorder.begin(run, header_for(run, [], "practice"), lambda line: path.write_bytes(path.read_bytes() + line))


def after(run, minutes):
    run.advance(run.scenario.start_ms + minutes * MINUTE)
    return run


@pytest.mark.parametrize("ends", [("Milín", "Březnice"), ("Březnice", "Milín")])
@pytest.mark.parametrize(("minute", "passes"), [(0, "6:16"), (9, "6:25"), (14, "6:30"), (24, "11:00")])
def test_colleagues_work_an_added_train_in_full(ends, minute, passes):
    run = after(Run(scenario_of(TRAIN, "books: true")), minute)
    events = events_of(run)
    assert run.intervene(extra_train(run, EXTRA | {"from": ends[0], "to": ends[1], "pass": passes}))
    result = run.finish()
    assert [(train.number, train.finished) for train in result.trains] == [("7904", True), ("8001", True)]
    assert result.findings == ()
    assert Notice(events[0].time_ms, "change", "8001") in events


def test_a_journal_with_interventions_grades_and_plays_back_as_it_ran(tmp_path):
    run = Run(scenario_of(TRAIN))
    recorder = recorded(run, tmp_path / "run.jsonl")
    run.intervene(extra_train(after(run, 2), EXTRA))
    run.intervene(sudden_fault(after(run, 3), "no-contact", "Březnice"))
    run.intervene(sudden_fault(run, "tail-missing", "8001"))
    run.intervene(Seated(0, "st1", True, "jana"))
    after(run, 30).intervene(Seated(0, "st1", False, "jana"))
    assert [repair.kind for repair in repairs(run)] == ["no-contact", "tail-missing"]
    run.intervene(repairs(run)[0])
    assert [repair.kind for repair in repairs(run)] == ["tail-missing"]
    result = run.finish()
    recorder.end()
    journal = load_journal(tmp_path / "run.jsonl")
    assert all(train.finished for train in result.trains)
    assert {finding.seat for finding in result.findings} == {"st1"}
    assert journal.grade().as_json() == result.as_json()
    assert rebuild(journal).past is journal
    assert len(graph_of(journal.scenario, journal.events, journal.until_ms).traces) == 2


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ({"number": "7904"}, "twice"),
        ({"from": "Milin", "to": "Brno"}, "Brno"),
        ({"pass": "6:10"}, "15 minutes"),
        ({"pass": "5:50"}, "15 minutes"),
        ({"pass": ""}, "needs a time"),
        ({"from": "", "pass": "", "depart": "7:00"}, "“from” is missing"),
    ],
)
def test_a_train_that_cannot_be_added_is_refused_with_the_cause(words, cause):
    with pytest.raises(InputError, match=cause):
        extra_train(Run(scenario_of(TRAIN)), EXTRA | words)


@pytest.mark.parametrize(
    ("words", "cause"),
    [(("signal", "XX"), "XX"), (("signal",), "missing"), (("power",), "already"), (("recorder", "", "0"), "before")],
)
def test_a_fault_that_cannot_be_injected_is_refused_with_the_cause(words, cause):
    run = Run(scenario_of(TRAIN))
    run.intervene(sudden_fault(run, "power"))
    with pytest.raises(InputError, match=cause):
        sudden_fault(run, *words)


def taken_over_before_the_order(kind, seat, tmp_path):
    run = Run(scenario_of(TRAIN, f"mistakes: [{{kind: {kind}, train: 7904}}]"))
    recorder = recorded(run, tmp_path / "run.jsonl")
    assert run.finish().findings == ()
    journal = recorder.journal()
    order = next(event for event in journal.events if isinstance(event, Began) and event.action.verb == "order")
    return taken_over(journal, order.time_ms - 1000, [seat])[0].run


@pytest.mark.parametrize(
    ("kind", "seat", "slips"),
    [("wrong-track", "dispatcher", False), ("wrong-read-back", "st1", False), ("wrong-read-back", "st1", True)],
)
def test_a_scripted_mistake_does_not_pass_to_whoever_takes_the_seat(kind, seat, slips, tmp_path):
    run = taken_over_before_the_order(kind, seat, tmp_path)
    events = events_of(run)
    while not ((advice := run.hint(seat)) and advice.action.verb in ("order", "read-back")):
        if advice:
            run.advance(run.perform(advice.action).until_ms)
        else:
            assert run.next_ms < NEVER
            run.advance(run.next_ms)
    assert advice.action.track == "3"
    run.advance(run.perform(advice.action._replace(track="1") if slips else advice.action).until_ms)
    assert any(isinstance(event, Said) and event.action.verb == advice.action.verb for event in events)
    assert [finding.seat for finding in run.grader.findings] == [seat] * slips
