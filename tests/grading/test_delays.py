"""Delay goes to the seat that was waited for, and to nobody else."""

import pytest

from scenarios import Run
from tests.grading.cases import FROM_MILIN, TO_MILIN, TWO_TO_MILIN
from tests.grading.driver import Play, at, skip
from tests.runs import scenario_of


def charged(result):
    return [(finding.seat, finding.points) for finding in result.findings if finding.rule == "delay"]


@pytest.mark.parametrize(
    "train",
    [
        "from: Milín, to: Březnice, arrive: 06:15, depart: 06:16",
        "from: Březnice, to: Milín, pass: 06:15",
        "from: Milín, to: Milín, arrive: 06:15, depart: 06:19",
        "to: Milín, depart: 06:15, track: 1",
    ],
)
def test_a_train_that_comes_late_is_late_but_costs_nothing(train):
    result = Run(scenario_of(f"number: 1, {train}, late: 20")).finish()
    assert result.trains[0].delay_s > 15 * 60
    assert result.findings == ()


def test_waiting_for_a_late_train_from_the_other_way_costs_nothing():
    late = "number: 2, from: Milín, to: Březnice, arrive: 06:10, depart: 06:11, late: 6"
    result = Run(scenario_of(*TO_MILIN, late)).finish()
    assert result.trains[0].delay_s > 120
    assert result.findings == ()


def test_waiting_for_the_train_ahead_to_clear_the_line_costs_nothing():
    result = Run(scenario_of(*TWO_TO_MILIN)).finish()
    assert result.trains[1].delay_s > 120
    assert result.findings == ()


def test_a_box_that_holds_up_a_late_train_pays_only_for_its_own_share():
    scenario = scenario_of(f"{FROM_MILIN[0]}, late: 30")
    play = Play(scenario, skip("st2: report", until="train:1 waiting +200"))
    assert charged(play.result) == [("st2", 3)]


def test_a_box_that_keeps_the_block_pays_for_the_train_behind():
    play = Play(scenario_of(*TWO_TO_MILIN), skip("st1: return", until="train:1 gone +240"))
    assert [seat for seat, _ in charged(play.result)] == ["st1"]


def test_two_seats_that_dawdle_in_turn_each_pay():
    play = Play(
        scenario_of(*TO_MILIN),
        skip("st1: report", until="1 ready +200"),
        skip("dispatcher: dispatch", until="signal:SM clear +500"),
    )
    assert charged(play.result) == [("st1", 3), ("dispatcher", 6)]


def test_dawdling_costs_nothing_while_no_train_waits_for_it():
    play = Play(scenario_of(*FROM_MILIN), skip("st2: report", until="dispatcher: order +150"))
    assert play.result.findings == ()


def test_refusing_a_train_at_an_empty_station_is_delay():
    play = Play(
        scenario_of(*FROM_MILIN),
        skip("dispatcher: expect|dispatcher: accept", until="1 ready +400"),
        *(at(f"Milín: offer +{seconds}", "dispatcher", "refuse 1") for seconds in (0, 130, 260, 390, 520)),
    )
    assert play.found == {("dispatcher", "delay")}


def test_a_train_that_never_gets_away_is_charged_up_to_a_limit():
    result = Run(scenario_of(*TO_MILIN), seats=["st1"]).finish()
    assert charged(result) == [("st1", 30)]
    assert not result.passed
