"""The bundled station against the tables of its station rules."""

import pytest

from tests.hub import tables
from tests.hub.timetables import HUB, SITE, STATION

SHEET = STATION.as_written
ASSUMED = " ".join(assumption.en for assumption in SHEET.assumptions)
NORTH, SOUTH = ("Slezské Předměstí", "Předměřice", "Všestary"), ("Opatovice", "Praskačka")
# Where the plan departs from the tables. The assumptions give each reason.
READ_AS = {"5b": "5", "63": "63XA"}
SHORTER = {"5a": 264, "25": 417}


def on_the_axis(name, posted_km):
    """27.959 on the Choceň line and 0.000 on the Turnov line are both 22.432."""
    zero_km = 27.959 if name in ("PrPL", "PL", "PrHS", "HS", "Sp1", "OSp1") else 0 if posted_km < 2 else 22.432
    return 22.432 + posted_km - zero_km


def test_every_signal_stands_at_its_kilometre():
    assert {name: signal.km for name, signal in SHEET.signals.items()} == {
        name: float(km) for name, km in tables.SIGNALS.items()
    }
    marks = {mark.id: mark.km for way in SITE.plan.ways for mark in way.marks if mark.kind.endswith("signal")}
    wanted = {name: on_the_axis(name, float(km)) for name, km in tables.SIGNALS.items() if name != "OSp1"}
    assert marks == pytest.approx(wanted)  # the repeater OSp1 governs nothing, so no train passes it


def test_all_points_and_derailers_are_worked_as_listed():
    found = {}
    for name, each in (*SHEET.points.items(), *SHEET.derailers.items()):
        by_hand = each.works in ("hand", "locked")
        for blade in getattr(each, "blades", ()) or [name]:
            found[blade] = ("hand", "") if by_hand else (each.works, each.seats[0])
    listed = {name: how for how, names in tables.WORKED.items() for name in names.split()}
    assert found == listed | {"VkZ1": ("motor", "st2")}  # art. 31A has it move with the motor of 93XA


def test_each_worked_set_of_points_is_thrown_from_its_own_seat_alone():
    throwers = {}
    for move in SITE.apparatus.moves:
        if move.verb == "throw" and move.seat:
            throwers.setdefault(move.thing, set()).add(move.seat)
    for (how, seat), names in tables.WORKED.items():
        for name in names.split() if how != "hand" else ():
            slip_half = name[:-1] if name[-2:] in ("a1", "a2", "b1", "b2") else name
            assert throwers.get(slip_half) == {seat}, name


def test_coupled_points_move_together():
    groups = {frozenset(device.partition(":")[2] for device in points.group) for points in HUB.points.values()}
    assert {group for group in groups if len(group) > 1} >= {frozenset(p.split("/")) for p in tables.COUPLED.split()}
    assert len([group for group in groups if len(group) > 1]) == len(tables.COUPLED.split())


def test_every_track_has_its_length():
    lengths = {name: track.length for name, track in SHEET.tracks.items() if track.length}
    assert lengths == {name: float(metres) for name, metres in tables.LENGTHS.items()}
    assert {edge.track for edge in SITE.plan.edges} | {"7"} >= set(lengths)


def test_a_running_track_holds_a_train_of_about_its_length_and_no_longer():
    rooms = {name: stand.room_m for name, stand in HUB.stands.items() if name in tables.LENGTHS}
    rooms = {name: room_m for name, room_m in rooms.items() if HUB.stands[name].role != "headshunt"}
    short = {name: room_m for name, room_m in rooms.items() if not 0 <= int(tables.LENGTHS[name]) - room_m <= 25}
    assert (len(rooms), short) == (33, SHORTER)
    assert all(f"{room_m} m" in ASSUMED for room_m in short.values())


def test_every_crossing_is_there_with_its_type():
    assert {name: kind.replace(" ", "-") for name, (_, kind) in HUB.crossings.items()} == tables.CROSSINGS


def box_points(journey):
    own = (name for name, _ in journey.points if HUB.points[name].seat == journey.box)
    return {SHEET.points[name].slip or name for name in own}


@pytest.mark.parametrize(("line", "tracks", "points"), tables.EXCEPTIONAL)
def test_each_exceptional_route_runs_over_exactly_its_points_on_calling_on(line, tracks, points):
    listed = {READ_AS.get(name, name) for name in points.split()}
    for track in (READ_AS.get(track, track) for track in tracks.split()):
        inside_8 = {"43"} if track == "8" and line in SOUTH else set()
        found = [
            journey
            for journey in HUB.journeys.values()
            if (journey.line, journey.track) == (line, track) and box_points(journey) | inside_8 == listed | inside_8
        ]
        kinds = {"departure"} if track in ("25", "27", "29", "31", "53", "55", "57") else {"arrival", "departure"}
        assert {journey.kind for journey in found} == ({"arrival"} if "40" in listed else kinds), track
        assert all(journey.exceptional and journey.unsignalled for journey in found)


def test_the_readings_of_the_table_are_among_the_assumptions():
    assert [words for words in ("Track 57", "read as 63XA", "Track 5b", "over 40 and 43") if words not in ASSUMED] == []


@pytest.mark.parametrize(
    ("lines", "tracks"),
    [
        (SOUTH, "12a 10a 8 6 4a 2 1 3a 5a 5 7 7a 7b 9 11 13 15 17"),
        (NORTH, "8 6 2 1 3b 5a 5 7 7a 7b 9 11 13 15 17 19 21 23"),
    ],
)
def test_each_home_signal_leads_to_the_tracks_that_it_is_valid_for(lines, tracks):
    for line in lines:
        reached = {
            j.track for j in HUB.journeys.values() if (j.kind, j.line) == ("arrival", line) and not j.exceptional
        }
        assert reached == set(tracks.split())


def test_each_northern_starter_leads_to_the_lines_that_it_is_valid_for():
    reached = {}
    for part in HUB.parts.values():
        if part.line in NORTH and part.signal.startswith("L"):
            reached.setdefault(part.signal, set()).add(part.line)
    to_all = ("L13", "L15", "L17", "L19", "L21", "L23", "L25-31", "L51-59")
    assert reached == {"L6": {NORTH[0]}, "L2": set(NORTH[:2])} | {name: set(NORTH) for name in to_all}


@pytest.mark.parametrize(
    ("line", "tracks", "link"), [("Slezské Předměstí", "8 6", "6b"), ("Předměřice", "8 6 2 1", "2b")]
)
def test_a_basic_northern_route_runs_over_its_link_and_the_box_sees_only_that(line, tracks, link):
    short = HUB.lines[line].short
    for track in tracks.split():
        ways = (HUB.journeys[kind, line, track] for kind in ("arrival", "departure"))
        assert [way.box_part.name for way in ways] == [f"{short}-{link}", f"{link}-{short}"]


@pytest.mark.parametrize(("box", "lines"), [("st1", NORTH), ("st2", SOUTH)])
def test_the_far_box_pins_the_listed_points_away_from_the_track(box, lines):
    for line in lines:
        for label, names in tables.PINS[box].items():
            journey = HUB.journeys["arrival", line, label]
            assert ([name for name, _ in journey.pins], journey.far_boxes) == (names.split(","), (box,))
            opposite = [j for j in HUB.journeys.values() if (j.kind, j.box, j.label) == ("arrival", box, label)]
            leading_in = {lie for other in opposite for lie in other.points}
            assert leading_in.isdisjoint(journey.pins)


def test_the_crossings_that_are_closed_by_hand_are_those_of_article_86():
    tied = {(kind, line): set(journey.tied) for (kind, line, _), journey in HUB.journeys.items() if journey.tied}
    silesia = {"28.720", "29.133", "29.340"}
    assert tied == {
        ("departure", "Opatovice"): {"21.620"},
        ("departure", "Praskačka"): {"26.736"},
        ("departure", "Předměřice"): {"23.235", "24.239"},
        ("departure", "Slezské Předměstí"): silesia,
        ("arrival", "Opatovice"): {"21.620"},
        ("arrival", "Předměřice"): {"23.235"},
        ("arrival", "Slezské Předměstí"): silesia,
    }
