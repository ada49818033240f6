from itertools import product

import pytest

from fsm.core.phrase import InputError
from fsm.degraded.tables import targets
from fsm.events import Changed, Overran, Passed
from scenarios import Run, bundled_exercises, load_scenario
from scenarios.interventions import extra_train
from tests.grading.driver import Play, at, instead
from tests.hub.bench import PANEL, Worked
from tests.hub.timetables import HUB, LINES, SITE, random_scenario, scenario
from tests.hub.trainee import sitting

EXERCISES = [each for each in map(load_scenario, bundled_exercises()) if each.station.site.hub]


def trouble(result):
    found = [f"{finding.seat}: {finding.what}" for finding in result.findings]
    return found + [train.number for train in result.trains if not train.finished] + list(result.accidents)


def test_the_course_has_a_lesson_for_each_seat_every_fault_and_a_full_day():
    assert {each.seat for each in EXERCISES if each.mode == "lesson"} == set(SITE.seats)
    assert (len(EXERCISES), max(len(each.timetable) for each in EXERCISES)) == (17, 250)
    assert all("invented" in each.briefing.en and "myšlen" in each.briefing.cs for each in EXERCISES)
    shown = {fault.kind for each in EXERCISES for fault in each.planned_faults}
    possible = {kind for kind, names in targets(SITE, "1").items() if names}
    assert possible - shown == {"block-instrument", "signal", "tail-missing"}  # Tochovice teaches those


@pytest.mark.parametrize("exercise", [each for each in EXERCISES if len(each.timetable) < 5], ids=lambda each: each.id)
@pytest.mark.slow
def test_every_hint_has_a_reason(exercise):
    run, reasons = Run(exercise, seats=[exercise.seat]), []
    while not run.over:
        if run.free_ms(exercise.seat) <= run.now_ms and (advice := run.hint(exercise.seat)):
            reasons.append(str(advice.why))
            run.perform(advice.action)
        run.step(run.now_ms + 60_000)
    assert (run.result().score, len(reasons) > 8, all(reasons)) == (100, True, True)


@pytest.mark.parametrize(("origin", "destination"), list(product(LINES, repeat=2)))
@pytest.mark.slow
def test_a_train_is_taken_between_any_two_lines(origin, destination):
    worked = Worked(f"from: {origin}, to: {destination}, arrive: 06:10, depart: 06:15")
    ends = [e.id for e in worked.events if isinstance(e, Passed) and e.end == "front" and e.kind.startswith("line-")]
    assert (trouble(worked.result), ends) == ([], [origin, destination])
    assert worked.result.trains[0].delay_s < 30
    assert not any(isinstance(event, Overran) for event in worked.events)


def unlike_journeys():
    """One of each kind that art. 77 works differently."""
    kinds = {}
    for j in (journey for journey in HUB.journeys.values() if journey.box):
        traits = j.kind, j.box, j.exceptional, j.spoken, bool(j.guarded), j.far_boxes, len(j.parts), len(j.signals)
        kinds.setdefault((*traits, "/" in j.label, HUB.stands[j.track].role, j.joins_midway), j)
    return list(kinds.values())


def train_for(journey):
    track, _, via = journey.label.partition("/")
    ends = "from: {}, arrive: 06:10" if journey.kind == "arrival" else "to: {}, depart: 06:10"
    words = [ends.format(journey.line), f"track: {track}", *[f"via: {via}"] * bool(via)]
    return ", ".join(words + ["engine: yes"] * bool(HUB.stands[track].role))


@pytest.mark.parametrize("journey", unlike_journeys(), ids=lambda j: f"{j.kind} {j.line} {j.label}")
@pytest.mark.slow
def test_each_kind_of_journey_is_run_over_its_own_points(journey):
    worked = Worked(train_for(journey))
    passed = [e.id for e in worked.events if isinstance(e, Passed) and e.kind == "points"]
    assert trouble(worked.result) == []
    assert [name for name in passed if name in dict(journey.points)] == [name for name, _ in journey.points]
    assert worked.did(f"{PANEL}: authorise") == journey.unsignalled
    assert worked.did(f"{journey.box}: report") == (journey.unsignalled or journey.spoken)


@pytest.mark.parametrize("line", LINES)
def test_an_engine_goes_to_the_depot_and_another_comes_out(line):
    worked = Worked(f"from: {line}, to: depot, arrive: 06:10", f"from: depot, to: {line}, depart: 06:14")
    assert (trouble(worked.result), worked.states["train:1"], worked.states["train:2"]) == ([], "stabled", "gone")
    assert sum(action.startswith(f"{PANEL}: shunt") for action in worked.actions) == 4


def test_routes_that_do_not_conflict_are_in_use_at_the_same_time():
    worked = Worked(
        "from: Opatovice, arrive: 06:10, track: 12a",
        "from: Praskačka, arrive: 06:10, track: 13",
        "from: Slezské Předměstí, arrive: 06:10, track: 6",
        "from: Předměřice, arrive: 06:10, track: 2",
        "from: Všestary, arrive: 06:10, track: 9",
    )
    clear, most = set(), set()
    for event in (event for event in worked.events if isinstance(event, Changed)):
        if event.device.removeprefix("signal:") in HUB.line_at:
            (clear.add if event.state == "clear" else clear.discard)(event.device)
            most = max(most, set(clear), key=len)
    assert (trouble(worked.result), len(most)) == ([], 5)


def test_routes_that_conflict_take_turns_and_vsestary_goes_first():
    worked = Worked("from: Předměřice, arrive: 06:08, track: 9", "from: Všestary, arrive: 06:09, track: 11")
    assert trouble(worked.result) == []
    assert worked.did(f"{PANEL}: order 2", "st2: return VS", f"{PANEL}: order 1")


@pytest.mark.parametrize("seed", range(50))
@pytest.mark.slow
def test_colleagues_stay_lawful_and_finish_a_seeded_timetable_with_faults(seed):
    drawn = random_scenario(seed)
    assert drawn.planned_faults
    assert trouble(Run(drawn).finish()) == []


@pytest.mark.parametrize(("seat", "seed"), list(product(SITE.seats, range(3))))
@pytest.mark.parametrize("failing", [{"pause_s": 150}, {"slips": 4}], ids=["slow", "mistaken"])
@pytest.mark.slow
def test_colleagues_cope_with_a_person_and_are_not_blamed(seat, seed, failing):
    result = sitting(random_scenario(seed, 4, 1), seat, seed, **failing).result()
    assert all(train.finished for train in result.trains)
    assert {finding.seat for finding in result.findings} <= {seat}


def test_a_train_that_was_put_on_a_track_with_no_way_on_is_shunted_to_another():
    play = Play(
        scenario("from: Opatovice, to: Předměřice, arrive: 06:10, depart: 06:12, track: 2"),
        instead(
            f"{PANEL}: order", "order 1 from Opatovice track 12a", "wait 15", "command Op-12a", "release OL", "wait 240"
        ),
    )
    assert play.saw(f"{PANEL}: shunt 1 from 12a to 10c")
    assert play.result.trains[0].finished


@pytest.mark.parametrize("words", [{"from": "Všestary", "pass": "06:30"}, {"from": "depot", "depart": "06:30"}])
def test_an_instructors_extra_train_is_worked_like_any_other(words):
    run = Run(scenario("from: Opatovice, arrive: 06:10, track: 2"))
    run.intervene(extra_train(run, {"number": "9", "to": "Praskačka", **words}))
    result = run.finish()
    assert (trouble(result), len(result.trains)) == ([], 2)


def test_trains_that_were_stopped_by_radio_are_let_go_again():
    play = Play(scenario("from: Opatovice, arrive: 06:10, track: 2"), at("train:1 approaching +30", "st1", "stop"))
    assert (play.saw("brake:1 free"), play.result.trains[0].finished) == (True, True)


@pytest.mark.parametrize(
    ("train", "cause"),
    [
        ("from: Opatovice, to: Předměřice, pass: 06:10, track: 12a", "No route joins"),
        ("from: Opatovice, arrive: 06:10, track: 3a", "Only a light engine"),
        ("from: Opatovice, arrive: 06:10, track: 2, via: 13b", "has no way “13b”. It has: x1, x2"),
        ("from: Opatovice, arrive: 06:10, track: 2, length: 400", "does not fit track 2"),
        ("from: Opatovice, to: Všestary, pass: 06:10, length: 900", "holds more than 754 m"),
        ("from: Opatovice, arrive: 06:10, via: x1", "“track” is missing"),
        ("from: depot, to: depot, depart: 06:10", "comes from a neighbour or goes to one"),
        ("from: depot, to: Všestary, depart: 06:10, length: 90", "at most 50 m"),
        ("from: Opatovice, to: Opatovice, arrive: 06:10, depart: 06:20, pmd: {km: 20, back: 06:40}", "has no “pmd”"),
    ],
)
def test_a_train_that_cannot_be_worked_is_refused_with_the_cause(train, cause):
    with pytest.raises(InputError, match=cause):
        scenario(train)
