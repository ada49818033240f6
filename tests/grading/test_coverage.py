"""Every rule has its cases, at every bundled place where it can be broken."""

import pytest

from scenarios.grading.rules import RULES
from stations import load_station
from stations.station import bundled_stations
from tests.grading import test_rules as station
from tests.grading.owners import rules_at
from tests.hub import cases as hub
from tests.junction import cases as junction
from tests.siding import cases as siding

CASES = {
    "tochovice": station.CASES,
    "predni-porici": junction.CASES,
    "tocnik": siding.CASES,
    "hradec-kralove": hub.CASES,
}
# What each place lacks, with the rules of its monitors that therefore cannot be broken there.
LACKS = {
    "tochovice": {
        "crossings with lights": "driver-unwarned",
        "wires on any line, so no electric train can come": "no-wires",
        "journeys that end short of a track's end": "track-unfit",
    },
    "predni-porici": {
        "crossings": "driver-unwarned passed-too-soon",
        "semaphores, whose levers must follow the train": "distant-left-on signal-back-early",
        "key locks for running trains": "points-unlocked",
        "a dispatcher to order routes and give signals": "misheard no-order release-unreported report-not-in-person"
        " through-order track-occupied two-arrivals",
        "a dispatcher to report departures and end faults": "departure-unreported fault-not-ended",
    },
    "tocnik": {
        "boxes": "clear-back-early passed-too-soon unauthorised wrong-track",
        "signals that a seat works": "distant-left-on route-taken-back signal-back-early",
        "a crossing that is kept shut on a box's word": "crossing-reopened",
    },
    "hradec-kralove": {
        "barriers, or lights that can be cut out": "crossing-open passed-too-soon",
        "semaphores, whose levers must follow the train": "distant-left-on signal-back-early",
        "a dispatcher who can ask again, or be walked to": "misheard report-not-in-person",
        "signals that are given one at a time, with no track circuits": "signal-onto-occupied through-order"
        " two-arrivals",
        "a neighbour who offers against a train of ours": "accepted-line-busy",
    },
}
_DAYS = {(place, case.trains): case for place, cases in CASES.items() for case in cases if case.seat}


@pytest.mark.parametrize("place", bundled_stations())
def test_every_rule_that_applies_at_a_place_is_broken_there(place):
    lacking = {rule for rules in LACKS[place].values() for rule in rules.split()}
    watched = rules_at(load_station(place).site)
    assert lacking <= watched
    assert {case.rule for case in CASES[place] if case.seat} == watched - lacking


def test_every_rule_is_skirted_somewhere():
    assert {case.rule for cases in CASES.values() for case in cases if not case.seat} == set(RULES)


@pytest.mark.parametrize("case", _DAYS.values(), ids=[f"{place}: {case}" for (place, _), case in _DAYS.items()])
@pytest.mark.slow
def test_the_day_of_each_breach_can_be_worked_with_no_finding(case):
    assert case._replace(deviations=()).play().found == set()
