"""Which station files can be joined, and what a scenario for a line may say."""

import re

import pytest

from fsm.core.clock import MINUTE, hhmm
from fsm.core.phrase import InputError
from scenarios import Run, load_scenario
from stations.station import read_station
from tests.joined.lines import ALL_THREE, DOWN, JUNCTION, MILIN, TOCHOVICE, TWO_STATIONS, UP, line_of, milin_text
from tests.runs import scenario_of

THROUGH = "number: 1, from: Příbram, to: Březnice, pass: 06:20"


def edited(station, *changes):
    text = station.text
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return read_station(text, "edited.yaml")


def moved(station, km):
    return read_station(re.sub(r"\b[5-7]\d\.\d{3}\b", lambda m: f"{float(m[0]) + km:.3f}", station.text), "moved.yaml")


def refusal(*parts, **named):
    with pytest.raises(InputError) as error:
        line_of(*parts, **named)
    return str(error.value)


def ends_and_times(scenario):
    return [(s.origin, s.destination, hhmm(s.depart_ms)) for place in scenario.places for s in place.timetable]


def test_a_train_is_written_once_and_has_a_service_at_each_place_on_its_way():
    assert ends_and_times(line_of(THROUGH, stations=ALL_THREE)) == [
        ("Milín", "Březnice", "06:20"),
        ("Tochovice", "Březnice", "06:22"),
        ("Příbram", "Tochovice", "06:14"),
    ]


def test_its_times_are_for_the_first_place_on_the_list_that_it_visits():
    assert ends_and_times(line_of(DOWN, stations=(JUNCTION, TOCHOVICE)))[0] == ("Tochovice", "Březnice", "06:15")
    branch = line_of("number: 3, from: Rožmitál, to: Březnice, pass: 06:20")
    assert ends_and_times(branch) == [("Rožmitál", "Březnice", "06:20")]
    assert Run(branch).finish().score == 100


def test_a_train_can_start_stop_and_end_at_the_other_station():
    scenario = line_of(
        f"{THROUGH}, at: {{milin: {{arrive: 06:10, depart: 06:13, track: 3}}}}",
        "number: 2, from: Milín, to: Březnice, pass: 06:40",
        "number: 3, from: Březnice, to: Milín, pass: 06:55",
        stations=TWO_STATIONS,
    )
    there = [(s.origin, s.destination, s.stops) for s in scenario.joined[0].timetable]
    assert there == [("Příbram", "Tochovice", True), ("", "Tochovice", True), ("Tochovice", "", True)]
    assert scenario.joined[0].timetable[0].track == "3"
    assert Run(scenario).finish().score == 100


def test_a_train_is_late_by_the_same_draw_at_every_place():
    late = [{p.timetable[0].late_ms for p in line_of(f"{DOWN}, late: 1..50").drawn(seed).places} for seed in range(4)]
    assert [len(each) for each in late] == [1] * 4
    assert min(min(each) for each in late) >= MINUTE
    assert len(set().union(*late)) > 1


def test_only_seats_whose_ids_collide_get_their_places_id_in_front():
    seats = line_of(THROUGH, stations=ALL_THREE).seats
    assert {"tochovice-st1", "milin-st1", "keeper"} < set(seats)
    assert line_of(DOWN).seats == ["dispatcher", "st1", "st2", "shunter", "keeper"]


def test_a_fault_names_its_place_only_where_its_target_is_ambiguous():
    faults = "faults: [{kind: signal, target: TL}, {kind: signal, target: S, place: Tochovice}, {kind: power}]"
    found = [[(f.kind, f.target) for f in place.faults] for place in line_of(DOWN, faults).drawn(0).places]
    assert found == [[("signal", "S"), ("power", "")], [("signal", "TL")]]


def test_station_files_are_found_beside_the_scenario(tmp_path):
    (tmp_path / "ours.yaml").write_text(milin_text(), encoding="utf-8")
    (tmp_path / "line.yaml").write_text(f"station: [tochovice, ours.yaml]\ntrains: [{{{THROUGH}}}]", encoding="utf-8")
    assert Run(load_scenario(tmp_path / "line.yaml")).finish().as_json()["station"] == "tochovice+milin"


def test_two_stations_may_have_a_post_between_them_that_is_not_joined():
    post = "  Ostrov: {km: 63.000}\n"

    def signals(line, outbound_km, inbound_km):
        ways = {"outbound": outbound_km, "inbound": inbound_km}
        rows = [
            f"  {way}: {{kind: post, km: {km}, line: {line}, post: Ostrov, faces: {way}, sight: 1000}}"
            for way, km in ways.items()
        ]
        return "\nsignals:", "\n".join(["\nsignals:", *rows])

    first = edited(
        TOCHOVICE,
        *signals("Milín", 62.9, 63.1),
        *("  Milín: {km", f"{post}  Milín: {{km", "st1, speed: 75", "st1, posts: [Ostrov], speed: 75"),
        *("[dispatcher, Milín]", "[dispatcher, Ostrov, Milín]"),
    )
    second = edited(
        MILIN,
        *signals("Tochovice", 63.1, 62.9),
        *("  Příbram: {km", f"{post}  Příbram: {{km", "st2, speed: 75", "st2, posts: [Ostrov], speed: 75"),
        *("[dispatcher, Tochovice]", "[dispatcher, Ostrov, Tochovice]"),
    )
    back = "number: 2, from: Březnice, to: Příbram, pass: 06:21"
    assert Run(line_of(THROUGH, back, stations=(first, second))).finish().score == 100
    assert "disagree on who else is on the line" in refusal(THROUGH, stations=(first, MILIN))


def test_two_stations_may_count_their_kilometres_along_different_lines():
    def counting(station, neighbour, km, chainage):
        old = re.search(rf"  {neighbour}: {{km: [\d.]+", station.text)[0]
        new = f"  {neighbour}: {{chainage: theirs, km: {km}"
        return edited(station, old, new, "\nseats:", f"\nchainages: {{theirs: {chainage}}}\nseats:")

    first = counting(TOCHOVICE, "Milín", 166.237, "{km: 160, equals: 60}")
    second = counting(moved(MILIN, 100), "Tochovice", 59.741, "{km: 60, equals: 160}")
    back = "number: 2, from: Březnice, to: Příbram, pass: 06:21"
    assert Run(line_of(THROUGH, back, stations=(first, second))).finish().score == 100


@pytest.mark.parametrize(
    ("stations", "cause"),
    [
        (lambda: (TOCHOVICE, TOCHOVICE), "Tochovice is listed twice"),
        (lambda: (JUNCTION, MILIN), "Přední Poříčí and Milín do not name each other"),
        (lambda: (TOCHOVICE, edited(MILIN, "Tochovice", "Lazsko")), "but Milín does not name Tochovice"),
        (lambda: (TOCHOVICE, moved(MILIN, 0.5)), "at km 59.741, but Milín puts it at km 60.241"),
        (lambda: (TOCHOVICE, edited(JUNCTION, "54.459", "53.000")), "Březnice at km 54.459, but Přední Poříčí puts it"),
        (lambda: (TOCHOVICE, edited(MILIN, "km: 65.061", "km: 61.000")), "overlap, or leave no room to brake"),
        (lambda: (TOCHOVICE, edited(MILIN, "name: Milín", "name: Přední Poříčí")), "for a post on its line"),
        (lambda: (TOCHOVICE, edited(JUNCTION, "name: Přední Poříčí", "name: Milín")), "takes Milín for a station"),
        (lambda: (TOCHOVICE, edited(MILIN, "Příbram", "Březnice")), "more than one way to Březnice"),
    ],
)
def test_places_that_cannot_be_joined_are_refused_with_the_cause(stations, cause):
    message = refusal(DOWN, stations=stations())
    assert message.startswith("test.yaml, line 1: ")
    assert cause in message


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        ("number: 3, from: Milin, to: Rožmitál, pass: 06:30", "Přední Poříčí: No route leads from Tochovice to Rož"),
        ("number: 3, from: Mlín, to: Březnice, pass: 06:30", "Did you mean Milín?"),
        ("number: 3, from: Milín, to: Březnice, pass: 06:30, track: 9", "Unknown running track “9”"),
        ("number: 1, from: Rožmitál, to: Březnice, pass: 06:30", "Train 1 is in the timetable twice"),
        ("number: 3, from: Březnice, to: Březnice, arrive: 06:30, depart: 06:40", "cannot turn back across a joint"),
        ("number: 3, to: Březnice, depart: 06:30, pmd: {km: 58, back: 06:50}", "A PMD cannot run on a line that joins"),
        ("number: 3, depart: 06:30", "would start and end at Tochovice"),
        (f"{UP}, at: {{predni-porici: {{pass: 06:20}}}}", "reaches Tochovice before it has left Přední Poříčí"),
        (f"{UP}, at: {{Praha: {{pass: 06:20}}}}", "Unknown place “Praha”"),
        ("faults: [{kind: signal, target: S}]", "Add “place”, with one of: tochovice, predni-porici"),
        ("faults: [{kind: signal, target: X}]", "Tochovice: Unknown target “X”"),
        ("faults: [{kind: no-contact, target: Březnice}]", "cannot lose all contact"),
        ("faults: [{kind: box-phone, target: keeper}]", "telephones of a junction that is joined"),
        ("unstaffed: {from: 06:10, until: 06:40}", "cannot be left unstaffed"),
        ("vehicles: [{track: trap}]", "Nothing may be stabled at a junction"),
        ("seat: keper", "Did you mean keeper?"),
    ],
)
def test_a_line_that_cannot_be_worked_is_refused_with_the_cause_and_its_line(part, cause):
    message = refusal(DOWN, part)
    assert cause in message
    assert f"line {5 if part.startswith('number') else 6}:" in message


def test_a_lines_keys_are_not_passed_over_at_a_single_place():
    with pytest.raises(InputError, match="“at” is for the other places"):
        scenario_of(f"{DOWN}, at: {{milin: {{pass: 06:10}}}}")
    with pytest.raises(InputError, match="Unknown place “milin”"):
        scenario_of(DOWN, "faults: [{kind: power, place: milin}]")
