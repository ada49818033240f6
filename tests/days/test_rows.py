"""Timetables as people keep them: real ends, running days, late hours, and mistakes that repeat."""

import pytest

from fsm.core.clock import DAY, hhmm
from scenarios import load_scenario
from stations import FileError
from tests.days.tables import day, table, trains_of, worked
from tests.files.checking import problems_of

WITH_DAYS = "train;from;to;arrive;depart;runs"


@pytest.mark.parametrize(
    ("written", "neighbour"),
    [
        ("Praha hl.n.", "Praskačka"),
        ("Praha-Smíchov", "Praskačka"),
        ("PARDUBICE HL. N.", "Opatovice"),
        ("Opatovice nad Labem-Pohřebačka", "Opatovice"),
        ("Hradec Králové-Slezské Předměstí", "Slezské Předměstí"),
        ("Hradec Králové zastávka", "Slezské Předměstí"),
        ("Hradec Králové hl.n.", ""),
        ("Hradec Králové", ""),
    ],
)
def test_a_real_origin_is_the_neighbour_that_it_lies_beyond(tmp_path, written, neighbour):
    assert trains_of(day(tmp_path, f"1;{written};Jičín;;7:00"))["1"][1:3] == (neighbour, "Všestary")


def test_a_table_of_real_ends_finds_its_own_station_and_runs(tmp_path):
    path = table(tmp_path, "Os 7903;Protivín;Beroun;7:20;7:21", "R 1245;Praha hl.n.;České Budějovice;8:20;8:21")
    assert load_scenario(path).station.id == "tochovice"
    assert set(worked(path)[0]) == {"7903", "1245"}


def test_a_place_that_nobody_knows_is_reported_once_with_the_mend_and_the_mend_works(tmp_path):
    rows = [f"{number};Brno;Milín;{6 + number // 6}:{number % 6}0;" for number in range(1, 101)]
    with pytest.raises(FileError) as error:
        load_scenario(day(tmp_path, *rows, station="tochovice"))
    [cause] = str(error.value).splitlines()
    assert "day.csv, line 2: Unknown neighbour “Brno”" in cause
    assert "“beyond: {Milín: [Brno]}”" in cause
    assert "99 more" in cause
    mended = day(tmp_path, *rows, station="tochovice", more="beyond: {Březnice: [Brno]}")
    assert {service.origin for service in trains_of(mended).values()} == {"Březnice"}


def test_a_scenario_overrules_the_stations_own_list(tmp_path):
    assert trains_of(day(tmp_path, "1;Praha;;7:00", more="beyond: {Opatovice: Praha}"))["1"].origin == "Opatovice"


@pytest.mark.parametrize(
    ("runs", "weekdays"),
    [("X", "12345"), ("6,7", "67"), ("6,+", "67"), ("1-4", "1234"), ("6-1", "167"), ("X,6", "123456"), ("", "1234567")],
)
def test_a_train_runs_on_its_days_only(tmp_path, runs, weekdays):
    rows = (f"1;Březnice;Milín;7:20;7:21;{runs}", "2;Březnice;Milín;9:20;9:21;")
    for weekday in "1234567":
        path = day(tmp_path, *rows, station="tochovice", headings=WITH_DAYS, more=f"weekday: {weekday}")
        assert ("1" in trains_of(path)) == (weekday in weekdays)


def test_one_number_may_have_other_times_on_other_days(tmp_path):
    rows = ("1;Březnice;Milín;7:20;7:21;X", "1;Březnice;Milín;8:20;8:21;6,7")
    path = day(tmp_path, *rows, station="tochovice", headings=WITH_DAYS, more="weekday: 7")
    assert hhmm(trains_of(path)["1"].arrive_ms) == "08:20"


def test_running_days_ask_for_the_weekday(tmp_path):
    path = day(tmp_path, "1;Březnice;Milín;7:20;7:21;X", station="tochovice", headings=WITH_DAYS)
    assert "Add “weekday”" in problems_of(load_scenario, path)[0][1]
    assert "“station: tochovice”, “trains: day.csv”" in problems_of(load_scenario, path.with_suffix(".csv"))[0][1]


def test_days_that_cannot_be_read_are_refused_at_their_row(tmp_path):
    rows = ("1;Březnice;Milín;7:20;7:21;X", "2;Březnice;Milín;8:20;8:21;not 24.XII.")
    [(_, cause)] = problems_of(load_scenario, day(tmp_path, *rows, station="tochovice", headings=WITH_DAYS))
    assert "day.csv, line 3: " in cause
    assert "“not 24.XII.” names no days" in cause


def test_a_problem_keeps_its_line_when_earlier_rows_do_not_run(tmp_path):
    rows = ("1;Březnice;Milín;7:20;7:21;7", "2;Březnice;Milín;8:20;8:21;", "2;Březnice;Milín;9:20;9:21;")
    path = day(tmp_path, *rows, station="tochovice", headings=WITH_DAYS, more="weekday: 1")
    [(_, cause)] = problems_of(load_scenario, path)
    assert "day.csv, line 4: " in cause


def test_times_past_midnight_are_on_the_next_day(tmp_path):
    rows = ("1;Březnice;Milín;23:58:00;23:59:00", "2;Milín;Březnice;24:20:00;24:21:00", "3;Milín;Březnice;25:10;25:11")
    times = [divmod(service.arrive_ms, DAY) for service in trains_of(table(tmp_path, *rows)).values()]
    assert [(days, hhmm(time_ms)) for days, time_ms in times] == [(0, "23:58"), (1, "00:20"), (1, "01:10")]


@pytest.mark.parametrize(("number", "kind"), [("Os 1", "Os"), ("r1", "R"), ("EC 1", "EC"), ("1", "")])
def test_the_letters_before_a_number_are_its_kind(tmp_path, number, kind):
    assert trains_of(day(tmp_path, f"{number};Opatovice;;7:00"))["1"].category == kind


def test_an_unknown_kind_is_refused(tmp_path):
    path = day(tmp_path, "Tram;1;Opatovice;7:00", headings="kind;train;from;arrive")
    assert "Unknown kind of train “Tram”" in problems_of(load_scenario, path)[0][1]
