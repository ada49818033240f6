import pytest

from stations.station import read_station
from tests.files.checking import STATION, line_of, problems_of
from tests.files.test_station_file import edited
from tests.runs import scenario_from

SLIPS = [
    ("  3: {km: 59.965, seats", "  3: {km: 59.965, saets", "Unknown key “saets”. Did you mean seats?"),
    ("surname: Dvořák", "surname: [Dvořák]", "One value is expected here"),
    ("60.668: {line: Milín, inbound: complete", "60.668: {line: Milín, inbound: compleet", "Did you mean complete?"),
    ("announces: ML", "announces: MLL", "Did you mean ML?"),
    ("S: {kind: home, km: 59.267", "S: {kind: home, km: 39.267", "No track runs through km 39.267"),
    ("  K1: {rest: winch", "  K3: {}\n  K1: {rest: winch", "Key K3 fits no lock"),
]


def test_problems_of_form_names_track_and_locking_come_together_and_bring_no_echoes():
    text = edited(*((old, new) for old, new, _ in SLIPS))
    found = dict(problems_of(read_station, text, "a.yaml"))
    assert sorted(found) == sorted(line_of(text, new) for _, new, _ in SLIPS)
    assert [cause for _, new, cause in SLIPS if cause not in found[line_of(text, new)]] == []


@pytest.mark.parametrize(("old", "new", "cause"), SLIPS[:4])
def test_a_loose_track_end_is_found_beside_any_other_slip(old, new, cause):
    text = edited((old, new), ("  - {from: 8 normal, to: buffer 59.510, track: 5a}\n", ""))
    causes = [cause for _, cause in problems_of(read_station, text, "a.yaml")]
    assert len(causes) == 2
    assert "The plan must use “8 normal” once, not 0 times." in causes
    assert any(cause in found for found in causes)


def test_a_bad_value_does_not_hide_a_bad_name_in_the_same_entry():
    text = edited(("ML: {kind: distant, km: 61.170, line: Milín", "ML: {kind: distant, km: far, line: Mlín"))
    lines, causes = zip(*problems_of(read_station, text, "a.yaml"), strict=True)
    assert lines == (line_of(text, "km: far"),) * 2
    assert "not a number" in causes[0]
    assert "Did you mean Milín?" in causes[1]


def test_what_stands_under_a_misspelt_section_is_still_checked():
    text = edited(("\nsignals:", "\nsignls:"), ("announces: S,", "announces: Q,"))
    assert [line for line, _ in problems_of(read_station, text, "a.yaml")] == [
        line_of(STATION, "\nsignals:") + 1,
        line_of(text, "announces: Q"),
    ]


def test_a_route_that_cannot_be_set_is_found_beside_a_slip():
    text = edited(("lever-ML: [Vk1/1t/1, [2t/2, 2r],", "lever-ML: [Vk1/1t/1, 2t/2,"), SLIPS[1][:2])
    assert "The route from Milín to track 3 cannot be set" in problems_of(read_station, text, "a.yaml")[1][1]


def test_the_check_stops_at_a_flood_of_unknown_names_and_says_so():
    text = edited(("\nkeys:\n", "\nkeys:\n" + "".join(f"  extra{n}: {{rest: zz{n}}}\n" for n in range(500))))
    problems = problems_of(read_station, text, "a.yaml")
    assert (len(problems), "has stopped" in problems[0][1]) == (61, True)


def test_a_faults_target_is_checked_although_a_train_cannot_be_read():
    text = """station: tochovice
trains:
  - {number: 1, from: Milin, to: Březnce, pass: 6:00}
faults:
  - {kind: signal, target: MK}
  - {kind: tail-missing, target: 1}
  - {kind: power, when: 1 passes ML, until: 23:00}
"""
    assert [line for line, _ in problems_of(scenario_from, text)] == [3, 5]


def test_a_signal_with_no_line_is_reported_beside_another_problem():
    text = edited(("km: 60.468, line: Milín,", "km: 60.468,"), ("\nkeys:\n", "\ncolour: red\nkeys:\n"))
    causes = [cause for _, cause in problems_of(read_station, text, "a.yaml")]
    assert len(causes) == 2
    assert "“line” is missing." in causes
