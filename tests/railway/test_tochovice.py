"""The bundled station against the figures in its station rules."""

import pytest

from tests.railway.bench import SITE


def test_the_signals_stand_at_their_kilometres():
    own = {name: signal.km for name, signal in SITE.signals.items() if signal.seat}
    assert own == {"PrML": 61.170, "ML": 60.468, "SM": 60.346, "L1-3": 59.569, "S": 59.267, "PrS": 58.565}


def test_each_box_works_two_crossings_and_only_one_is_behind_a_home_signal():
    crossings = {crossing.km: (crossing.seat, crossing.protected) for crossing in SITE.crossings.values()}
    assert crossings == {61.073: ("st1", False), 60.668: ("st1", False), 59.506: ("st2", True), 58.93: ("st2", False)}


def test_the_keys_are_of_their_types():
    types = {name: int(key.type) for name, key in SITE.apparatus.keys.items() if key.type}
    assert types == {
        "1": 3,
        "1t/1": 9,
        "Vk1/1t/1": 23,
        "2": 6,
        "2t/2": 5,
        "2r": 19,
        "3": 2,
        "3t/3": 66,
        "4/3t/3": 76,
        "6": 15,
        "6t/6": 66,
        "Vk2/6t/6": 20,
        "7": 12,
        "5/7": 66,
        "8": 2,
        "9r": 57,
        "10": 14,
        "10t/10": 17,
        "10r": 89,
    }


def test_the_station_its_outer_points_and_its_neighbours_are_at_their_kilometres():
    assert [SITE.km, *(SITE.apparatus.devices[f"points:{name}"].km for name in ("1", "10"))] == [59.741, 60.343, 59.522]
    assert [neighbour.km for neighbour in SITE.neighbours.values()] == [66.237, 56.644, 54.459]


@pytest.mark.parametrize(("track", "length_m"), [("1", 693), ("3", 646)])
def test_a_running_track_has_its_length_between_the_fouling_marks(track, length_m):
    marks = {mark.km for way in SITE.plan.ways for mark in way.marks if (mark.kind, mark.id) == ("track-in", track)}
    assert round((max(marks) - min(marks)) * 1000) == length_m


def test_each_line_has_a_way_in_and_out_over_both_running_tracks():
    assert len(SITE.routes) == 8
    assert dict(SITE.routes["arrival", "Březnice", "3"].points) == {"10": "reverse", "9": "reverse"}
    assert dict(SITE.routes["arrival", "Milín", "1"].points) == dict.fromkeys(["1", "2", "3", "6"], "normal")
