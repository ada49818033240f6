"""A recorded script with one line taken out."""

import pytest

from tests.runs import model_script, played, scenario_of

WAYS = [("Milín", "Březnice"), ("Březnice", "Milín")]
TIMES = ["arrive: 06:15, depart: 06:17", "pass: 06:20"]


@pytest.fixture(scope="module", params=[(*way, times) for way in WAYS for times in TIMES], ids=" ".join)
def recorded(request):
    origin, destination, times = request.param
    scenario = scenario_of(f"number: 7903, from: {origin}, to: {destination}, {times}")
    return scenario, model_script(scenario)


def without(recorded, words):
    scenario, script = recorded
    kept = [line for line in script.splitlines() if words not in line]
    assert len(kept) == len(script.splitlines()) - 1
    return played(scenario, "\n".join(kept))


def dangers(result):
    return [(finding.seat, finding.rule) for finding in result.findings if finding.severity == "danger"]


def test_the_whole_script_passes_with_full_marks(recorded):
    result = played(*recorded)
    assert (result.passed, result.score, result.refusals) == (True, 100, ())


def test_without_lowering_a_crossing_the_run_fails_for_the_open_road(recorded):
    result = without(recorded, "st1: lower 60.668")
    assert not result.passed
    assert dangers(result) == [("st1", "crossing-open")]


def test_without_the_offer_the_run_fails_for_want_of_acceptance(recorded):
    result = without(recorded, "dispatcher: offer")
    assert not result.passed
    assert dangers(result) == [("dispatcher", "no-acceptance")]
