"""Any mixture of equipment and staffing is checked, proved, and worked by colleagues with no finding."""

import pytest

from fsm.degraded.tables import targets
from fsm.proof.prover import Prover
from scenarios import Run
from scenarios.scenario import read_scenario
from scenarios.trials import try_station
from stations.files.problems import FileError
from tests.mixtures.places import AUTHORS, TEMPLATES, day, junction_with_crossings, template, two_each_way

NAMES = sorted(path.stem for path in TEMPLATES.glob("*.yaml"))


def assert_faultless(result):
    assert [f"{finding.rule}: {finding.what}" for finding in result.findings] == []
    assert result.score == 100
    assert all(train.finished for train in result.trains)


@pytest.mark.parametrize("name", AUTHORS)
def test_a_new_authors_station_works_as_it_was_written(name):
    scenario = day(name)
    assert try_station(scenario.station, name) == []
    assert Prover(scenario.station.site).prove().proved
    assert_faultless(Run(scenario).finish())


@pytest.mark.parametrize("name", NAMES)
def test_each_template_passes_check_and_prove(name):
    assert try_station(template(name), name) == []
    assert Prover(template(name).site).prove().proved


def _faults():
    for name in NAMES:
        site = template(name).site
        for kind, known in targets(site, ["1"]).items():
            yield from ((name, kind, target) for target in dict.fromkeys(known[:1] + known[-1:]))


@pytest.mark.parametrize(("name", "kind", "target"), list(_faults()))
@pytest.mark.slow
def test_colleagues_work_round_every_kind_of_fault_at_every_template(name, kind, target):
    named = f", target: '{target}'" * bool(target)
    assert_faultless(Run(two_each_way(template(name), f"{{kind: {kind}{named}, at: 6:10, for: 45}}")).finish())


def test_one_person_sends_no_message_to_a_box():
    run = Run(two_each_way(template("panel"), "{kind: signal, target: L, at: 6:10, for: 30}"))
    run.finish()
    verbs = {line.split()[2] for line in run.script().splitlines() if line[:1].isdigit()}
    assert {"set-route", "call-on", "offer", "accept"} <= verbs
    assert verbs.isdisjoint({"order", "read-back", "report", "authorise", "complete", "expect", "bell"})


def test_a_post_refuses_a_loss_of_contact_which_nobody_there_could_work():
    with pytest.raises(FileError, match="No fault of kind “no-contact” can happen here"):
        two_each_way(template("block-post"), "{kind: no-contact, target: Westbury, at: 6:10, for: 30}")


@pytest.mark.parametrize("kind", ["station", "hub"])
def test_the_equipment_decides_whatever_kind_the_file_names(kind):
    named = template("panel", ("format: 1", f"format: 1\nkind: {kind}")).site
    assert named.capabilities == template("panel").site.capabilities


def test_barriers_that_lose_their_tie_fail_the_proof():
    untied = template("block-post", ("Westbury, clear-when: barrier 10.020 down", "Westbury"))
    failure = Prover(untied.site).prove().counterexample.property
    assert (failure.kind, failure.signal, failure.thing) == ("crossing", "Lo", "10.020")


@pytest.mark.parametrize(
    ("old", "new", "key"),
    [
        ("seats: [west], works: lever", "seats: [west], works: lever, slip: 1a", "slip"),
        ("L: {kind: home, light: true,", "L: {kind: home, calling-on: no,", "calling-on"),
        ("L: {kind: home,", "L: {kind: home, seat: east,", "seat"),
        ("Westbury: {box: west,", "Westbury: {limit: 9.500, box: west,", "limit"),
    ],
)
def test_check_notes_a_key_that_has_no_effect_on_its_own_line(old, new, key):
    station = template("lever-frame", (old, new))
    ((line, cause),) = try_station(station, "own.yaml")
    assert str(cause) == f"“{key}” has no effect at this place."
    assert new in station.text.splitlines()[line - 1]


def test_a_line_block_is_refused_on_a_line_with_a_post():
    edits = ("neighbours:\n", "neighbours:\n  Halt: {km: 13.000}\n"), ("{box: east,", "{posts: [Halt], box: east,")
    with pytest.raises(FileError, match="A line with a line block is one section"):
        template("lever-frame", *edits)


def test_a_mistake_in_an_order_is_refused_where_nobody_gives_one():
    text = two_each_way(template("panel")).text + "\nmistakes: [{kind: wrong-read-back, train: 1}]"
    with pytest.raises(FileError, match="No box gets an order for train 1"):
        read_scenario(text, "day.yaml", "day", template("panel"))


def test_a_shunter_is_lent_a_key_that_is_on_no_ring_and_brings_it_back():
    assert_faultless(Run(day("goods-siding")).finish())


@pytest.mark.parametrize("semaphores", [False, True])
@pytest.mark.parametrize(
    "fault", ["", "{kind: signal, target: TL", "{kind: crossing, target: '55.900'", "{kind: crossing, target: '55.200'"]
)
def test_a_commanded_junction_can_have_crossings_and_semaphores(semaphores, fault):
    station = junction_with_crossings(semaphores=semaphores)
    ways = ("Tochovice, to: Březnice", "Březnice, to: Rožmitál", "Březnice, to: Tochovice", "Rožmitál, to: Březnice")
    trains = ", ".join(f"{{number: {n + 1}, from: {way}, pass: '{6 + n}:30'}}" for n, way in enumerate(ways))
    faults = fault and f"{fault}, at: 6:05, for: 100}}"
    text = f"station: own\nstart: 6:00\ntrains: [{trains}]\nfaults: [{faults}]"
    assert_faultless(Run(read_scenario(text, "day.yaml", "day", station)).finish())


def test_a_commanded_junction_with_crossings_is_proved():
    assert Prover(junction_with_crossings(semaphores=True).site).prove().proved


def test_one_person_has_no_box_to_tell_of_a_traffic_change():
    text = two_each_way(template("panel")).text + "\nchanges: [{train: 4, at: 6:30}]"
    assert_faultless(Run(read_scenario(text, "day.yaml", "day", template("panel"))).finish())


def test_a_look_lasts_while_the_dispatcher_walks_out_to_call_a_train_on():
    edits = [
        ("seats: [west]", "seats: [dispatcher]"),
        ("box: west, ", ""),
        ("L: {kind: home, light: true,", "L: {kind: home,"),
    ]
    run = Run(two_each_way(template("lever-frame", *edits), "{kind: signal, target: L, at: 6:10, for: 60}"))
    assert_faultless(run.finish())
    assert "hand-signal" in run.script()
