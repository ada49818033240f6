"""Every rule at Tochovice is broken, and skirted."""

import pytest

from fsm.core.phrase import ENGLISH
from tests.grading import crossing_cases, fault_cases, line_cases, route_cases, signal_cases, work_cases
from tests.grading.cases import FROM_BREZNICE, FROM_MILIN, clear
from tests.grading.driver import Play, at, instead, skip
from tests.runs import scenario_of

CASES = [*line_cases.CASES, *route_cases.CASES, *signal_cases.CASES, *crossing_cases.CASES]
CASES += [*fault_cases.CASES, *work_cases.CASES]
BREACHES = [case for case in CASES if case.seat]
LAWFUL = [case for case in CASES if not case.seat]

ARTICLES = {
    25: ["points-unlocked"],
    26: ["keys-not-kept"],
    32: ["unauthorised", "signals-unlit"],
    60: ["handover"],
    "65A": ["vehicles-unsecured"],
    67: ["change-untold"],
    72: ["tags"],
    95: ["no-permit"],
    102: ["shunt-unallowed"],
    63: ["expected-untold"],
    71: ["block-returned-early", "tail-unseen", "clear-back-early", "complete-unreported", "incomplete-train"],
    75: ["track-occupied", "signal-onto-occupied", "report-not-in-person"],
    77: [
        "no-look",
        "no-order",
        "false-report",
        "wrong-track",
        "release-unreported",
        "bell-code",
        "distant-left-on",
        "route-taken-back",
        "points-under-train",
        "through-order",
        "not-restored",
    ],
    79: ["priority", "two-arrivals"],
    87: ["crossing-open", "crossing-reopened", "passed-too-soon"],
    104: ["shunting-late"],
}
SOURCES = {rule: f"SŘ Tochovice, art. {article}" for article, rules in ARTICLES.items() for rule in rules}


@pytest.mark.parametrize("case", BREACHES, ids=str)
def test_a_breach_is_found_with_its_seat_and_source_and_nobody_else_is_blamed(case):
    play = case.play()
    findings = [finding.as_json(ENGLISH) for finding in play.result.findings if finding.rule == case.rule]
    source = SOURCES.get(case.rule, "general operating rules")
    assert {(finding["seat"], finding["source"]) for finding in findings} == {(case.seat, source)}, play.found
    assert {seat for seat, _ in play.found} == {case.seat, *case.others}, play.found


@pytest.mark.parametrize("case", LAWFUL, ids=str)
def test_lawful_work_at_the_edge_of_a_rule_keeps_full_marks(case):
    play = case.play()
    assert play.found == set()
    assert play.result.score == 100


def test_a_through_order_for_a_train_that_does_not_exist_is_graded_without_a_crash():
    play = Play(
        scenario_of(*FROM_MILIN),
        at("start", "dispatcher", "order 9 from Březnice to Milín track 1", "release SM"),
        skip("dispatcher:", until="signal:SM clear"),
        at("block:SM white", "st1", *clear("SM")),
        skip("st1:", until="signal:SM clear"),
        skip("st2:", until="signal:SM clear"),
    )
    assert ("dispatcher", "wrong-message") in play.found


def test_the_far_box_is_not_blamed_for_a_train_that_stands_outside_its_area():
    play = Play(
        scenario_of(*FROM_BREZNICE, "number: 2, to: Milín, depart: 06:35, track: 3"),
        instead("dispatcher: order 1", "order 1 from Březnice track 3", "wait 40"),
        skip("st2:", since="dispatcher: order", until="st1: report"),
        instead("st1: object", "understood 1", "look", "report 1 from Březnice track 3"),
    )
    assert play.found == {("dispatcher", "track-occupied")}
