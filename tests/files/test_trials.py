"""What `check` finds out about a station by trying it."""

import pytest

from scenarios import Run
from scenarios.trial_trains import trial_trains
from scenarios.trials import try_station
from stations import load_station
from stations.station import read_station
from tests.files.checking import problems_of
from tests.runs import scenario_of


def test_the_trial_trains_take_every_route_of_a_hub():
    site = load_station("hradec-kralove").site
    tried = {
        ("arrival" if t.origin else "departure", t.origin or t.destination, "/".join(filter(None, (t.track, t.via))))
        for t in trial_trains(site)
    }
    assert tried == {key for key in site.hub.journeys if key[0] != "shunt"}


def test_the_trial_trains_take_every_route_through_a_junction():
    site = load_station("predni-porici").site
    tried = {("through", train.origin, train.destination) for train in trial_trains(site)}
    assert tried == {key for key in site.routes if key[2]}


def test_a_siding_is_tried_with_a_train_each_way_and_each_way_of_serving_it():
    trains = list(trial_trains(load_station("tocnik").site))
    assert sorted(train.serves or train.origin for train in trains) == ["Klatovy", "lock-in", "return", "Švihov"]


@pytest.mark.parametrize("name", ["tochovice", "predni-porici", "tocnik"])
def test_the_small_places_pass_their_trials(name):
    assert try_station(load_station(name), "a.yaml") == []


def test_a_junction_whose_keeper_cannot_see_the_trains_fails_its_trials():
    text = load_station("predni-porici").text
    start = text.index("view: [")
    blind = read_station(text[:start] + "view: [1.000, 1.100" + text[text.index("]", start) :], "a.yaml")
    assert any("its view does not reach" in cause for _, cause in problems_of(try_station, blind, "a.yaml"))


@pytest.mark.parametrize("key", ["tracks: 2", "double: yes", "double-track: true"])
def test_a_line_that_asks_for_double_track_is_told_that_there_is_none(key):
    text = load_station("tochovice").text
    start = text.index("{", text.index("\nlines:")) + 1
    ((_, cause),) = problems_of(read_station, f"{text[:start]}{key}, {text[start:]}", "a.yaml")
    assert cause.startswith("Double track is not supported")


def test_a_plan_with_two_tracks_to_one_neighbour_is_told_so_too():
    text = load_station("tochovice").text.replace("\nplan:\n", "\nplan:\n  - {from: Milín, to: buffer 80.000}\n")
    assert any("Double track is not supported" in cause for _, cause in problems_of(read_station, text, "a.yaml"))


@pytest.mark.parametrize("kept", ["here", "there"])
def test_colleagues_work_a_station_wherever_its_permit_is_kept(kept):
    text = load_station("tochovice").text
    start = text.index("{", text.index("Milín:", text.index("\nlines:"))) + 1
    station = read_station(f"{text[:start]}permit: {kept}, {text[start:]}", "a.yaml")
    scenario = scenario_of(
        "number: 1, from: Milín, to: Březnice, arrive: 06:20, depart: 06:21",
        "number: 2, from: Březnice, to: Milín, arrive: 07:10, depart: 07:11",
        "faults: [{kind: no-contact, target: Milín}]",
    )
    result = Run(scenario._replace(station=station)).finish()
    assert (result.findings, [train.finished for train in result.trains]) == ((), [True, True])
