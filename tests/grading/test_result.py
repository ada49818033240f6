"""From findings to a score, and from a score to a pass."""

import json

import pytest

from fsm.actions import Action
from fsm.core.clock import HOUR
from fsm.core.phrase import Phrase
from fsm.events import Accident
from scenarios.grading.findings import Finding
from scenarios.result import Refusal, Result, TrainResult
from tests.grading.cases import FROM_MILIN
from tests.grading.driver import Play, skip
from tests.runs import scenario_of

CRASH = Accident(7 * HOUR, "collision", ("1", "2"), Phrase("Crash."))


def finding(points, rule="no-look", seat="st1"):
    return Finding(6 * HOUR, seat, rule, Phrase("A book"), Phrase("Something happened."), points)


def result(*findings, finished=(True,), accidents=(), pass_mark=70):
    trains = tuple(TrainResult(str(number), done, 0, "1") for number, done in enumerate(finished, 1))
    return Result("tochovice", 4, pass_mark, findings, accidents, trains)


@pytest.mark.parametrize(
    ("left_out", "score", "passed"),
    [("st1: bell dispatcher 1", 97, True), ("st1: tail", 90, True), ("st1: lower 60.668", 70, False)],
)
def test_a_minor_a_major_and_a_dangerous_mistake_cost_3_10_and_30(left_out, score, passed):
    graded = Play(scenario_of(*FROM_MILIN), skip(left_out)).result
    assert (graded.score, graded.passed) == (score, passed)


@pytest.mark.parametrize(
    ("graded", "score", "failure"),
    [
        (result(), 100, None),
        (result(finished=()), 100, None),
        (result(finding(10), finding(20)), 70, None),
        (result(finding(31)), 69, "The pass mark is 70."),
        (result(finding(3), pass_mark=100), 97, "The pass mark is 100."),
        (result(finding(60), finding(60)), 0, "The pass mark is 70."),
        (
            result(finding(30, "crossing-open"), pass_mark=0),
            70,
            "A dangerous mistake fails the run, whatever the score.",
        ),
        (result(finding(10), finished=(True, False), pass_mark=0), 45, "A train left unfinished fails the run."),
        (result(accidents=(CRASH,), pass_mark=0), 0, "An accident fails the run."),
    ],
)
def test_the_score_and_the_verdict_follow_from_findings_trains_and_accidents(graded, score, failure):
    assert graded.score == score
    assert (graded.failure and str(graded.failure)) == failure
    assert graded.passed is (failure is None)


def test_a_seat_is_graded_without_the_findings_of_the_others():
    graded = result(finding(30, "crossing-open", "st1"), finding(10, seat="st2"))
    assert (graded.for_seats(["st2"]).score, graded.for_seats(["st2"]).passed) == (90, True)
    assert not graded.for_seats(["st1"]).passed


def test_the_result_is_plain_json_with_the_promised_fields():
    refusal = Refusal(6 * HOUR, 9, Action("st1", "pull", "ML"), Phrase("Locked."))
    graded = result(finding(10), accidents=(CRASH,))._replace(refusals=(refusal,))
    data = json.loads(json.dumps(graded.as_json()))
    assert {"format": 1, "station": "tochovice", "seed": 4, "passed": False, "score": 0}.items() <= data.items()
    expected = {"time": "06:00:00", "seat": "st1", "rule": "no-look", "severity": "major", "source": "A book"}
    assert expected.items() <= data["findings"][0].items()
    assert data["findings"][0]["message"].startswith("Something happened. Look over")
    assert data["accidents"] == [{"time": "07:00:00", "kind": "collision", "trains": ["1", "2"], "message": "Crash."}]
    assert {"number": "1", "finished": True, "delay_s": 0}.items() <= data["trains"][0].items()
    assert data["refused"] == [{"time": "06:00:00", "line": 9, "action": "st1: pull ML", "reason": "Locked."}]
