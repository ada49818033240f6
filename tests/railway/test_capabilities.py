"""How capabilities make up a place's railway."""

from dataclasses import replace

import pytest

from fsm.actions import VERBS, VERBS_OF, Action
from fsm.capabilities.registry import CAPABILITIES
from fsm.core.clock import SECOND, Clock, Timers
from fsm.events import Began
from fsm.railway import Railway
from fsm.running.authority import Authority
from fsm.staffing import verbs_at, verbs_of, workers
from scenarios import Run, load_scenario
from stations import bundled_stations, load_station
from stations.presets import PRESETS

SITES = {name: load_station(name).site for name in bundled_stations()}


def test_each_capability_of_a_place_is_one_that_the_railway_knows_and_each_known_one_is_used():
    used = {name for site in SITES.values() for name in site.capabilities}
    assert used == {*CAPABILITIES, *VERBS_OF, "recorder"}  # a recorder can only fail
    assert {name for preset in PRESETS.values() for name in preset.split()} <= used


def test_no_verb_belongs_to_two_capabilities_and_each_is_used_somewhere():
    declared = [verb for verbs in VERBS_OF.values() for verb in verbs]
    assert len(declared) == len(set(declared))
    assert {verb for site in SITES.values() for verb in verbs_at(site)} == set(VERBS)


@pytest.mark.parametrize("exercise", ["permit", "two-permits", "hradec-permits", "locking-in"])
def test_the_railway_does_not_ask_what_kind_a_place_is(exercise):
    run, events = Run(load_scenario(exercise)), []
    scenario = run.scenario
    run.listen(events.append)
    run.finish()
    actions = [event for event in events if isinstance(event, Began)]

    again = Railway(replace(scenario.station.site, kind=""), run.railway.services.values(), scenario.start_ms)
    for happening in (*scenario.faults, *scenario.notices):
        again.plan(happening)
    for began in actions:
        again.advance(began.time_ms)
        assert again.perform(began.action) == (True, began.until_ms, None)
    assert len(actions) > 20


def test_a_place_without_a_capability_refuses_its_verbs():
    site = SITES["tochovice"]
    tag = Action("st1", "tag", "safety")
    assert Railway(site).perform(tag).ok
    untagged = replace(site, capabilities=site.capabilities - {"tags"})
    assert "not done at Tochovice" in str(Railway(untagged).perform(tag).reason)


@pytest.mark.parametrize(
    ("place", "verb", "seats"),
    [
        ("tochovice", "order", ["dispatcher"]),
        ("hradec-kralove", "order", ["station-dispatcher"]),
        ("predni-porici", "order", ["Březnice"]),
        ("tochovice", "move-onto", ["shunter"]),
        ("tocnik", "move-onto", ["guard"]),
        ("hradec-kralove", "move-onto", ["station-dispatcher", "st1", "st2"]),
        ("tochovice", "lower", ["st1", "st2"]),
    ],
)
def test_work_falls_to_whoever_the_place_has_for_it(place, verb, seats):
    assert workers(SITES[place], verb) == seats
    assert all(verb in verbs_of(SITES[place], seat) for seat in seats)


def test_a_timer_that_is_started_again_or_cancelled_does_not_go_off_at_its_first_time():
    clock, rung = Clock(0), []
    timers = Timers(clock)

    def ring():
        rung.append(clock.now_ms // SECOND)

    timers.start("again", 5, ring)
    timers.start("cancelled", 6, ring)
    clock.advance(3 * SECOND)
    timers.start("again", 5, ring)
    timers.cancel("cancelled")
    clock.advance(60 * SECOND)
    assert (rung, "again" in timers) == ([8], False)


def test_a_drivers_order_to_run_on_sight_outlasts_a_calling_on():
    authority = Authority()
    authority.run_on_sight(True)
    authority.call_on(True)
    authority.call_on(False)
    assert authority.on_sight
    authority.end_on_sight()
    assert not authority.on_sight


def test_authority_to_pass_is_for_one_signal_and_can_be_revoked():
    authority = Authority()
    authority.allow("L")
    assert (authority.may_pass("L"), authority.may_pass("S")) == (True, False)
    authority.revoke("L")
    assert not authority.may_pass("L")
