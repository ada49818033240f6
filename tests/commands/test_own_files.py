"""`new`, and what `check` finds by trying."""

from pathlib import Path

import pytest

from stations import bundled_stations
from tests.files.checking import line_of
from tests.files.test_station_file import edited
from tools.soak.stations import Shape, station_text


def test_a_new_station_and_a_new_scenario_for_it_are_valid_and_are_worked_at_100(stavedlo):
    Path("exams").mkdir()
    assert stavedlo("new", "station", "Horní Lhota.yaml").status == 0
    assert stavedlo("new", "scenario", "exams/first.yaml", "--station", "Horní Lhota.yaml").status == 0
    checked = stavedlo("check", "Horní Lhota.yaml", "exams/first.yaml")
    assert (checked.status, checked.err) == (0, "")
    [result] = stavedlo("run", "exams/first.yaml", "--json").objects
    assert (result["station"], result["score"], len(result["trains"])) == ("horni-lhota", 100, 2)


@pytest.mark.parametrize("station", bundled_stations())
@pytest.mark.slow
def test_a_new_scenario_passes_at_every_bundled_place_also_with_its_fault(stavedlo, station):
    text = stavedlo("new", "scenario", "--station", station).out
    Path("a.yaml").write_text(text.replace("# faults:\n#", "faults:\n"), encoding="utf-8")
    assert "\nfaults:" in Path("a.yaml").read_text(encoding="utf-8")
    assert stavedlo("run", "a.yaml").status == 0
    checked = stavedlo("check", station, "a.yaml")
    assert (checked.status, checked.err) == (0, "")


def test_new_never_overwrites_nor_writes_through_a_link(stavedlo):
    Path("mine.yaml").write_text("mine")
    Path("link.yaml").symlink_to("elsewhere.yaml")
    for name in ("mine.yaml", "link.yaml"):
        ended = stavedlo("new", "station", name)
        assert (ended.status, ended.err) == (2, f"{name} exists already. Choose another name.\n")
    assert Path("mine.yaml").read_text() == "mine"
    assert not Path("elsewhere.yaml").exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("staton",), "Did you mean station?"),
        (("scenario", "a.yaml", "--station", "tochovce"), "Did you mean tochovice?"),
        (("station", "no/such/a.yaml"), "cannot be written"),
    ],
)
def test_new_explains_a_slip_and_writes_nothing(stavedlo, arguments, cause):
    ended = stavedlo("new", *arguments)
    assert (ended.status, cause in ended.err, list(Path().glob("*.yaml"))) == (2, True, [])


@pytest.mark.parametrize(
    ("changes", "at", "cause"),
    [
        (
            [("lever-ML: [Vk1/1t/1, [2t/2, 2r],", "lever-ML: [Vk1/1t/1, 2t/2,")],
            "  ML: {kind: home",
            "The route from Milín to track 3 cannot be set. Signal ML cannot be cleared with points 2 lying for it.",
        ),
        (
            [("[2t/2, 2r], block-SM", "2t/2, 2r, block-SM")],
            "  SM: {kind",
            "Signal SM can never be cleared.",
        ),
        (
            [
                ("  K1: {rest: winch", "  A: {rest: a}\n  B: {rest: b}\n  K1: {rest: winch"),
                ("  emz: {", "  a: {key: A, takes: B, seats: st1}\n  b: {key: B, takes: A, seats: st1}\n  emz: {"),
            ],
            "  A: {rest",
            "Key A can never come out of a, because these keys can never get in: B.",
        ),
        (
            [("fouling: 46, seats: [st1]", "fouling: 46, seats: [shunter]")],
            "  3: {use: running",
            "over track 3 goes wrong for colleagues. Train 1 derailed: points 2 lay against it.",
        ),
    ],
)
def test_check_refuses_a_well_formed_station_that_cannot_be_worked(stavedlo, changes, at, cause):
    Path("a.yaml").write_text(text := edited(*changes), encoding="utf-8")
    ended = stavedlo("check", "a.yaml")
    assert ended.status == 2
    assert any(f"a.yaml, line {line_of(text, at)}: " in line and cause in line for line in ended.err.split("\n"))


def timetable(*trains):
    Path("a.yaml").write_text("station: tochovice\ntrains:\n" + "".join(f"  - {{{train}}}\n" for train in trains))


def test_two_trains_cannot_be_booked_on_one_track_at_once(stavedlo):
    timetable(
        "number: 1, from: Milin, to: Breznice, arrive: 7:00, depart: 7:20, track: 3",
        "number: 2, from: Breznice, to: Milin, pass: 7:10, track: 3",
    )
    ended = stavedlo("check", "a.yaml")
    assert ended.status == 2
    assert "a.yaml, line 4: Trains 1 and 2 are booked on track 3 at the same time." in ended.err


def test_trains_booked_against_each_other_on_a_single_line_get_a_note(stavedlo):
    timetable("number: 1, from: Milin, to: Breznice, pass: 7:00", "number: 2, from: Breznice, to: Milin, pass: 7:01")
    ended = stavedlo("check", "a.yaml")
    assert (ended.status, ended.out) == (0, "a.yaml: valid\n")
    assert "Note: Train 1 cannot keep its booked time" in ended.err or "Note: Train 2 cannot keep" in ended.err


def test_a_timetable_that_locks_itself_up_is_refused(stavedlo):
    bay = "to: buffer 20.230, track: '2'}\n- {from: buffer 20.250, to: E1 reverse"
    Path("own.yaml").write_text(station_text(Shape()).replace("to: E1 reverse, track: '2'", bay))
    Path("a.yaml").write_text(
        "station: own.yaml\ntrains:\n  - {number: 1, from: West, to: East, pass: 6:30}\nvehicles: [{track: 1}]\n"
    )
    ended = stavedlo("check", "a.yaml")
    assert (ended.status, "can never be worked through" in ended.err) == (2, True), ended.err
