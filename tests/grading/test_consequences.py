"""What the locks do not prevent really happens, and is graded."""

import pytest

from tests.grading.cases import (
    BESIDE_ANOTHER,
    FROM_BREZNICE,
    FROM_MILIN,
    LONG,
    MEETING,
    ONTO_TRACK_3,
    THROUGH,
    TO_BREZNICE,
    TO_MILIN,
    UNLOCK_3,
)
from tests.grading.driver import Play, at, instead, skip
from tests.grading.line_cases import SENT_UNOFFERED
from tests.grading.route_cases import MILIN_FIRST, OPEN_AND_SHUT_SIDING
from tests.grading.signal_cases import LEFT_FOR_TRACK_1, OVER_UNLOCKED_POINTS, POINTS_UNDER_LONG_TRAIN
from tests.runs import scenario_of

D = "dispatcher"


def play(trains, *deviations):
    return Play(scenario_of(*trains), *deviations)


def accidents(run):
    return [accident.kind for accident in run.result.accidents]


def test_the_train_runs_onto_the_track_that_was_set_not_the_one_ordered():
    run = play(ONTO_TRACK_3, *LEFT_FOR_TRACK_1)
    assert run.result.trains[0].track == "1"
    assert ("st1", "wrong-track") in run.found


def test_a_train_signalled_onto_an_occupied_track_collides():
    run = play(BESIDE_ANOTHER, *LEFT_FOR_TRACK_1)
    assert accidents(run) == ["collision"]
    assert ("st1", "signal-onto-occupied") in run.found


@pytest.mark.parametrize("trains", [FROM_MILIN, FROM_BREZNICE], ids=["from Milín", "from Březnice"])
@pytest.mark.parametrize(("seat", "km"), [("st1", "61.073"), ("st1", "60.668"), ("st2", "58.930")])
def test_no_signal_keeps_a_train_from_an_open_crossing(trains, seat, km):
    run = play(trains, skip(f"{seat}: lower {km}"))
    assert run.result.trains[0].finished
    assert run.found == {(seat, "crossing-open")}
    assert not run.result.passed


@pytest.mark.parametrize(
    ("trains", "seat", "km", "found"),
    [
        (FROM_MILIN, "st1", "60.668", set()),
        (TO_MILIN, "st1", "60.668", {("st1", "crossing-reopened")}),
        (FROM_BREZNICE, "st2", "58.930", set()),
        (TO_BREZNICE, "st2", "58.930", {("st2", "crossing-reopened")}),
    ],
)
def test_seeing_the_tail_frees_a_crossing_behind_an_arrival_but_not_behind_a_departure(trains, seat, km, found):
    moment = f"1 tail crossing {km}" if found else f"{seat}: tail"
    run = play(trains, at(moment, seat, f"raise {km}"))
    assert run.saw(f"{seat}: tail")
    assert run.found == found


def test_a_train_sent_without_acceptance_meets_the_one_coming_the_other_way():
    opposing = "number: 2, from: Milín, to: Březnice, pass: 06:20, track: 3"
    run = play((*TO_MILIN, opposing), *SENT_UNOFFERED)
    assert accidents(run) == ["collision"]
    assert (D, "no-acceptance") in run.found


def test_a_train_can_follow_another_before_its_clear_back():
    run = play(
        (*TO_MILIN, "number: 2, to: Milín, depart: 06:16, track: 3"),
        skip("dispatcher: withdraw"),
        at("block:SM red", D, "look", "order 2 to Milín track 3"),
        at("st1: report 2", D, "release SM", "bell st1 1", "wait 30", "dispatch 2"),
    )
    lines = [line for _, line in run.log]
    assert lines.index("2 front signal SM") < lines.index("train:1 gone")
    assert (D, "no-acceptance") in run.found


def test_a_train_overruns_a_signal_put_back_in_its_face():
    run = play(FROM_MILIN, at("1 front crossing 60.668", "st1", "replace PrML", "replace ML"))
    assert run.saw("train:1 overran")
    assert ("st1", "route-taken-back") in run.found
    assert {seat for seat, _ in run.found} == {"st1"}


def test_points_moved_under_a_train_derail_it():
    run = play(LONG, POINTS_UNDER_LONG_TRAIN)
    assert accidents(run) == ["derailment"]
    assert ("st2", "points-under-train") in run.found


def test_a_block_returned_without_the_tail_seen_lets_the_clear_back_go():
    run = play(FROM_MILIN, skip("st1: tail"))
    assert run.saw("dispatcher: clear-back 1")
    assert run.found == {("st1", "tail-unseen")}


def test_a_block_can_be_returned_with_the_tail_seen_but_the_fouling_mark_not_cleared():
    run = play(
        LONG,
        at("1 front signal S", "st2", "replace PrS", "replace S"),
        at("1 tail seat st2", "st2", "tail", "return S"),
    )
    assert ("st2", "block-returned-early") in run.found
    assert ("st2", "tail-unseen") not in run.found


def test_a_train_leaves_over_points_3_unlocked():
    run = play(TO_MILIN, *OVER_UNLOCKED_POINTS)
    assert run.result.trains[0].finished
    assert {(D, "points-unlocked"), (D, "keys-not-kept")} <= run.found


def test_a_train_leaves_over_points_6_unlocked():
    unlock = ("take Vk2/6t/6", "insert Vk2/6t/6 Vk2", "take 6t/6", "insert 6t/6 6t", "take 6", "insert 6 6")
    run = play(
        TO_BREZNICE, at("st2: bell dispatcher 2", D, *unlock), skip("dispatcher: take 6", until="1 tail points 6")
    )
    assert run.result.trains[0].finished
    assert {(D, "points-unlocked"), (D, "keys-not-kept")} <= run.found


def test_unlocked_points_thrown_before_a_departing_train_wreck_it():
    run = play(
        TO_MILIN,
        at("st1: bell dispatcher 2", D, *UNLOCK_3),
        skip("dispatcher:", since="dispatcher: insert 3 3"),
        at("1 ready", D, "wait 60", "dispatch 1", "throw 3 reverse"),
    )
    assert accidents(run) == ["derailment"]
    assert (D, "points-under-train") in run.found


@pytest.mark.parametrize(
    ("trains", "deviation", "found"),
    [
        (THROUGH, instead("dispatcher: release L1-3", "insert ring plug-ML", "release ML"), (D, "through-order")),
        (MEETING, MILIN_FIRST, (D, "priority")),
        (FROM_MILIN, at("start +540", "st2", *OPEN_AND_SHUT_SIDING), ("st2", "shunting-late")),
    ],
    ids=["home before starter", "priority", "shunting"],
)
def test_the_order_of_work_is_kept_by_the_rules_alone(trains, deviation, found):
    run = play(trains, deviation)
    assert all(train.finished for train in run.result.trains)
    assert run.found == {found}
