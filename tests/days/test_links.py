"""Which arrival becomes which departure."""

import pytest

from scenarios import load_scenario
from tests.days.tables import day, trains_of
from tests.files.checking import problems_of

WITH_BECOMES = "train;from;to;arrive;depart;becomes;length"


def links(path):
    return {number: service.becomes for number, service in trains_of(path).items() if service.becomes}


@pytest.mark.parametrize("number", ["5501/5504", "Os 5501/5504", "5501/4", "5501 / 5504"])
def test_a_row_with_two_numbers_is_two_trains_of_one_set(tmp_path, number):
    arrival, departure = trains_of(day(tmp_path, f"{number};Všestary;Opatovice;7:53;8:04;2")).values()
    assert (arrival.number, arrival.origin, arrival.destination, arrival.becomes) == ("5501", "Všestary", "", "5504")
    assert (departure.origin, departure.destination, departure.formed_from) == ("", "Opatovice", "5501")
    assert departure.category == arrival.category


def test_a_written_link_overrules_the_rule(tmp_path):
    rows = ("1;Všestary;;7:00;;3", "2;Všestary;;7:30;;", "3;;Všestary;;8:00;", "4;;Opatovice;;9:00;")
    assert links(day(tmp_path, *rows, headings=WITH_BECOMES)) == {"1": "3", "2": "4"}


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (("1;Všestary;;7:00;;2", "2;Všestary;;7:20;;1", "3;;Opatovice;;7:30;2"), {"1": "3"}),
        (("1;Všestary;;7:00", "2;Opatovice;;7:10", "3;;Všestary;;7:30"), {"1": "3"}),
        (("1;Všestary;;5:00", "2;Opatovice;;7:10", "3;;Všestary;;7:30"), {"2": "3"}),
        (("1;Všestary;;7:00", "2;;Opatovice;;7:20", "3;;Všestary;;7:30"), {"1": "3"}),
        (("1;Všestary;;7:00", "2;;Všestary;;7:02"), {}),
        (("1;Všestary;;7:00", "2;;Opatovice;;7:09"), {}),
        (("Mn 1;Všestary;;7:00", "Os 2;;Všestary;;7:30"), {}),
        (("Sv 1;Všestary;;7:00", "Os 2;;Všestary;;7:30"), {"1": "2"}),
        (("1;Všestary;;7:00;;;50", "2;;Všestary;;7:30;;100"), {}),
        (("1;Všestary;;7:00;;1", "2;;Všestary;;7:30;2"), {}),
    ],
    ids=[
        "the same track first",
        "then the same neighbour",
        "then the latest arrival",
        "a plain turn-round keeps its set",
        "no time to turn",
        "no time to change lines",
        "goods are not passengers",
        "empty stock takes passengers",
        "other lengths",
        "no time to shunt",
    ],
)
def test_the_rule_that_the_manual_states(tmp_path, rows, expected):
    assert links(day(tmp_path, *rows)) == expected


def test_a_set_has_the_one_length_that_is_given(tmp_path):
    trains = trains_of(day(tmp_path, "1;Všestary;;7:00", "2;;Všestary;;7:30;;100"))
    assert [service.length_m for service in trains.values()] == [100, 100]


def test_a_scenario_of_format_1_keeps_its_meaning_while_it_has_one(tmp_path):
    assert links(day(tmp_path, "1;Všestary;;7:00", "2;;Všestary;;7:30", more="format: 1")) == {}
    assert links(day(tmp_path, "1;Všestary;;7:00;;5", "2;;Všestary;;7:30;5", more="format: 1")) == {"1": "2"}


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (("1;Všestary;;7:00;;9",), "no such train starts here"),
        (("1;Všestary;;7:00;;2", "2;Opatovice;Všestary;7:30;7:31"), "no such train starts here"),
        (("1;Všestary;;7:00;;2", "2;;Všestary;;6:50"), "leaves before it arrives"),
        (("1;Všestary;;7:00;;2;30", "2;;Všestary;;7:30;;60"), "must have one length"),
        (("1;Všestary;;7:00;;3", "2;Opatovice;;7:10;;3", "3;;Všestary;;7:30"), "so does another train"),
        (("1;;Všestary;;7:00;2", "2;;Všestary;;7:30"), "only if it stops and ends"),
    ],
)
def test_a_link_that_cannot_be_is_refused(tmp_path, rows, words):
    [(_, cause)] = problems_of(load_scenario, day(tmp_path, *rows, headings=WITH_BECOMES))
    assert words in cause
