"""What is folded from a journal is what was seen live, and both are how the railway really stood."""

from random import Random

import pytest

from fsm.core.clock import MINUTE, NEVER
from fsm.events import Began
from scenarios import Run, bundled_exercises, load_journal, load_scenario
from scenarios.interventions import extra_train, sudden_fault
from scenarios.journal.recorder import header_for
from scenarios.journal.store import JournalStore
from tests.compatibility.release import RELEASE
from tests.journal.sittings import begun
from tui.play_session import PlaySession
from tui.replay import Replay


def seen(viewer):
    """All that a viewer holds, as plain values that can be compared later."""
    found = [len(viewer.heard), viewer.heard[-1:]]
    for knowledge in viewer.places.values():
        place = knowledge.place
        found.append((place.now_ms, hash(frozenset(place.states.items())), dict(place.motions), dict(place.bookings)))
        found.append((place.wagons[2:], place.wrecked, len(place.services), repr(knowledge.faults)))
    return found


def front_km(sighting):
    way, _, to_m = sighting.covers[-1]
    return way.km_at(to_m)


def assert_true_to_the_railway(sitting):
    for (place_id, railway), knowledge in zip(sitting.run.railways.items(), sitting.places.values(), strict=True):
        differing = dict(railway.states.items() - knowledge.states.items())
        assert all(name.startswith("mode:") and state == "failed" for name, state in differing.items()), place_id
        assert set(knowledge.place.motions) == {train.number for train in railway.on_track}
        for seat in railway.site.with_role("signaller") or railway.site.seats:
            view = knowledge.view_of(seat)
            truth = {each.number: each for each in railway.sightings(seat)}
            shown = {each.number: each for each in view.trains()}
            assert shown.keys() == truth.keys()
            for number, sighting in shown.items():
                assert (sighting.state, sighting.ready) == (truth[number].state, truth[number].ready)
                assert sighting.tail_shown == truth[number].tail_shown
                assert front_km(sighting) == pytest.approx(front_km(truth[number]), abs=0.0005)
        for section in (section for line in railway.site.lines.values() for section in line.sections):
            assert view.booking(section) == railway.telephones.booking(section)
        if railway.site.siding:
            assert {track: [*names] for track, names in view.wagons_standing().items()} == railway.yard.standing


def watched(scenario, meddle=lambda run: None):
    """The colleagues' run as a journal, and what was seen live after each instant in which anyone acted."""
    run, acted, live = Run(scenario), [], {}
    sitting = PlaySession(run, [], "practice")
    sitting.record(header_for(run, (), "practice"), JournalStore())
    run.listen(lambda event: acted.append(event) if isinstance(event, Began) else None)
    while not run.over:
        run.step(NEVER)
        meddle(run)
        if acted or run.over:
            acted.clear()
            live[run.now_ms] = seen(sitting)
            assert_true_to_the_railway(sitting)
    return load_journal(sitting.end().file), live


def assert_folds_to(journal, live):
    replay, times = Replay(journal, journal.grade()), list(live)
    for time_ms in times + Random(0).sample(times, min(len(times), 40)):  # step by step, and then by jumps
        replay.go_to(time_ms)
        assert seen(replay.viewer) == live[time_ms]


@pytest.mark.parametrize("exercise", bundled_exercises())
@pytest.mark.slow
def test_the_folded_view_equals_the_live_one_at_every_action(exercise):
    assert_folds_to(*watched(load_scenario(exercise)))


def test_that_holds_with_an_instructors_train_and_fault():
    def meddle(run):
        if "8001" not in run.railway.services and run.now_ms > run.scenario.start_ms + MINUTE:
            run.intervene(extra_train(run, {"number": "8001", "from": "Březnice", "to": "Milín", "pass": "6:40"}))
            run.intervene(sudden_fault(run, "signal", "S"))

    journal, live = watched(load_scenario("first-lesson"), meddle)
    assert len(journal.grade().trains) == 2
    assert_folds_to(journal, live)


def test_a_jump_back_leaves_a_hubs_notes_as_stepping_there_did():
    journal, live = watched(load_scenario("hradec-morning-peak"))
    stepping, jumping = (Replay(journal, journal.grade()) for _ in range(2))

    def notes(replay):
        knowledge = replay.viewer.knowledge
        orders = [(key, order.said, order.begun, order.over) for key, order in knowledge.orders.items()]
        return orders, knowledge.register, knowledge.steps, knowledge.written, knowledge.counters, knowledge.tracks

    for time_ms in list(live)[::25]:
        stepping.go_to(time_ms)
        jumping.go_to(journal.until_ms)
        jumping.go_to(time_ms)
        assert notes(jumping) == notes(stepping)


def test_a_fault_does_not_show_until_it_is_noticed():
    sitting = begun()
    sitting.run.intervene(sudden_fault(sitting.run, "signal", "ML"))
    assert (sitting.railway.states["mode:signal ML"], sitting.view.states["mode:signal ML"]) == ("failed", "sound")
    sitting.leave()


@pytest.mark.parametrize("name", ["tochovice-failed", "hradec-kralove-passed", "line-passed", "tocnik-passed"])
def test_a_train_in_a_journal_of_format_1_is_at_each_mark_when_it_passed_it(name):
    journal = load_journal(RELEASE / "journals" / f"{name}.jsonl")
    replay, checked = Replay(journal, journal.grade()), 0
    for event in journal.events:
        if getattr(event, "end", "") == "front" and event.kind in ("signal", "points", "crossing"):
            replay.go_to(event.time_ms - 500)
            motions = (knowledge.place.motions.get(event.train) for knowledge in replay.viewer.places.values())
            assert any(motion and 0 < abs(motion.km_at(replay.time_ms) - event.km) < 0.03 for motion in motions), event
            checked += 1
    assert checked > 5
