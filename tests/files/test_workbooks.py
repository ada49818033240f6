import subprocess
import sys
from datetime import date, datetime, time, timedelta
from pathlib import Path

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from scenarios import load_scenario
from scenarios.journal.journal import stored_scenario
from stations import FileError
from stations.files.workbook import read_table_text
from tests.files.workbooks import ods, xls, xlsb, xlsx, zipped
from tests.runs import scenario_from

AS_YAML = "station: tochovice\ntrains: [{number: 7903, from: Březnice, to: Milín, arrive: 17:20, depart: 17:26}]"
HEADINGS = ["Vlak", "Odkud", "Kam", "Příjezd", "Odjezd"]
TYPED = [HEADINGS, ["7903", "Březnice", "Milín", "17:20", "17:26"]]
DAY = [HEADINGS, [7903, "Březnice", "Milín", (time(17, 20), "h:mm"), (time(17, 26), "h:mm")]]
ODS_ERROR = (
    '<table:table-cell table:formula="of:=NA()" office:value-type="string" office:string-value="" '
    'calcext:value-type="error"><text:p>#N/A</text:p></table:table-cell>'
)


@pytest.fixture(autouse=True)
def own_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def lines(path):
    meanings = {"vlak": "number", "odkud": "from", "prijezd": "arrive", "den": "day"}
    return read_table_text(Path(path), meanings, ("number",)).splitlines()


def under_trains(name):
    Path("a.yaml").write_text(f"station: tochovice\ntrains: {name}\n")
    return load_scenario("a.yaml")


each_way = pytest.mark.parametrize("load", [load_scenario, under_trains])


@each_way
@pytest.mark.parametrize(
    "write",
    [
        lambda: xlsx("day.xlsx", Day=DAY),
        lambda: xlsx("DAY.XLSM", Cover=[["Jízdní řád"], ["Tochovice"]], Old=DAY, Day=DAY, hidden=["Old"]),
        lambda: xlsx("day.xlsx", Blank=[], Form=[HEADINGS], Day=[["Večer"], [], *([None, *row] for row in DAY)]),
        lambda: xlsx("misnamed.csv", Day=DAY),
        lambda: ods("misnamed.xlsx", TYPED),
        lambda: ods("day.ods", TYPED),
        lambda: xls("day.xls", DAY),
        lambda: xlsb("day.xlsb", TYPED),
        lambda: Path("text.xlsx").write_text("\n".join(map(",".join, TYPED)), "utf-8") and "text.xlsx",
    ],
)
def test_a_workbook_gives_the_timetable_that_the_yaml_gives_and_a_journal_keeps_it(load, write):
    scenario = load(name := write())
    Path(name).unlink()
    assert scenario.timetable == scenario_from(AS_YAML).timetable
    assert stored_scenario("a", scenario.text, scenario.station.text).timetable == scenario.timetable


@each_way
def test_a_problem_has_its_rows_number_despite_empty_rows_and_line_breaks(load):
    rows = [[], ["Jízdní\nřád"], [*HEADINGS, "Poznámka"], [*DAY[1], "a\nb"], [], [1, "Mlín", *DAY[1][2:]]]
    with pytest.raises(FileError, match=r"day\.xlsx, line 6: Unknown"):
        load(xlsx("day.xlsx", Day=rows))


def test_two_sheets_that_fit_are_named():
    with pytest.raises(FileError, match="Several sheets have such a table: Monday, Sunday"):
        load_scenario(xlsx("day.xlsx", Monday=DAY, Notes=[["x"]], Sunday=DAY))


def test_no_sheet_that_fits_asks_for_headings():
    with pytest.raises(FileError, match="No row has the heading"):
        load_scenario(xlsx("day.xlsx", Cover=[["x"]], Day=DAY, hidden=["Day"]))


@pytest.mark.parametrize("epoch", [None, CALENDAR_MAC_1904])
@pytest.mark.parametrize(
    ("cell", "text"),
    [
        (time(0, 0), "0:00"),
        (time(7, 20, 30), "7:20:30"),
        ((0.3055555, "h:mm"), "7:20"),
        ((0.9999999, "h:mm"), "24:00"),
        ((1, "h:mm"), "24:00"),
        ((1460 / 1440, "h:mm"), "24:20"),
        (timedelta(hours=24, minutes=20), "24:20"),
        (timedelta(minutes=-5), "-0:05"),
        (datetime(2024, 3, 5, 7, 20), "7:20"),
        (7903.0, "7903"),
        (0.1 + 45.2, "45.3"),
        ("a;\n b", '"a; b"'),
    ],
)
def test_a_cell_is_written_as_it_would_be_typed(cell, text, epoch):
    assert lines(xlsx("a.xlsx", epoch=epoch, Day=[["Vlak", "Příjezd"], [1, cell]]))[1] == f"1;{text}"


@pytest.mark.parametrize(
    ("typed", "text"),
    [
        ('"time" office:time-value="PT07H19M59.9999S"', "7:20"),
        ('"time" office:time-value="PT24H20M00S"', "24:20"),
        ('"date" office:date-value="1899-12-30T07:20:00"', "7:20"),
        ('"date" office:date-value="1899-12-31T00:20:00"', "24:20"),
    ],
)
def test_times_in_an_ods_file(typed, text):
    rows = [["Vlak", "Příjezd"], ["1", f"<table:table-cell office:value-type={typed}/>"]]
    assert lines(ods("a.ods", rows))[1] == f"1;{text}"


def test_dated_times_run_on_past_midnight_unless_a_column_gives_the_day():
    rows = [[1, datetime(2024, 3, 5, 23, 50)], [2, datetime(2024, 3, 6)], [3, datetime(2024, 3, 6, 0, 20)]]
    assert lines(xlsx("a.xlsx", Day=[["Vlak", "Příjezd"], *rows]))[1:] == ["1;23:50", "2;24:00", "3;24:20"]
    assert lines(xlsx("a.xlsx", Day=[["Vlak", "Příjezd", "Den"], *rows]))[1:] == ["1;23:50;", "2;0:00;", "3;0:20;"]


@pytest.mark.parametrize("cell", [0.3056, 0.25, 1.05, 7.2, 720, (7.2, "h:mm"), date(2024, 10, 7), True])
def test_a_number_that_may_be_one_of_two_times_is_refused(cell):
    with pytest.raises(FileError, match="line 2: There is no such time"):
        load_scenario(xlsx("a.xlsx", Day=[HEADINGS, [*DAY[1][:4], cell]]))


@pytest.mark.parametrize(
    "write",
    [
        lambda rows: xlsx("a.xlsx", Day=rows("#N/A")),
        lambda rows: xlsx("a.xlsx", Day=rows("=A2")),
        lambda rows: xls("a.xls", rows("#REF!")),
        lambda rows: xlsb("a.xlsb", rows("#REF!")),
        lambda rows: ods("a.ods", rows(ODS_ERROR)),
        lambda rows: ods("a.ods", rows('<table:table-cell table:formula="of:=[.A2]"/>')),
    ],
)
def test_an_error_or_a_formula_with_no_result_is_refused_but_not_among_the_notes(write):
    assert lines(write(lambda cell: [["Vlak", "Poznámka", "Odkud"], ["1", cell, "Milín"]]))[1] == "1;;Milín"
    with pytest.raises(FileError, match="line 2: Cell C2 holds an error"):
        lines(write(lambda cell: [["Vlak", "Poznámka", "Odkud"], ["1", "x", cell]]))


def test_a_merged_cell_holds_for_each_row_that_has_a_train():
    rows = [["Title"], ["Vlak", "Odkud"], [1, "Milín"], [2], [], [3]]
    expected = ["Title;", "Vlak;Odkud", "1;Milín", "2;Milín", ";", "3;"]
    assert lines(xlsx("a.xlsx", Day=rows, merged=["A1:B1", "B3:B5", "A4:A5"])) == expected
    spanning = '<table:table-cell table:number-rows-spanned="2" office:value-type="float" office:value="5"/>'
    rows = [["Vlak", "Odkud"], ["1", spanning], ["2", "<table:covered-table-cell/>"]]
    assert lines(ods("a.ods", rows))[1:] == ["1;5", "2;5"]


def _repeated(cell):
    return f'<table:table-row table:number-rows-repeated="1048000">{cell}</table:table-row>'


def test_the_empty_rows_that_libreoffice_writes_to_the_sheets_end_are_nothing():
    assert (
        len(lines(ods("a.ods", [*TYPED, _repeated('<table:table-cell table:number-columns-repeated="1024"/>')]))) == 2
    )


def _written(data):
    Path("a.xlsx").write_bytes(data)
    return "a.xlsx"


@pytest.mark.parametrize(
    ("write", "cause"),
    [
        (lambda: _written(Path(xlsx("a.xlsx", Day=DAY)).read_bytes()[:2000]), "is damaged"),
        (lambda: _written(Path(xls("a.xls", DAY)).read_bytes()[:700]), "is damaged"),
        (lambda: zipped("a.xlsx", {"xl/workbook.xml": "<workbook"}), "is damaged"),
        (lambda: _written(b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")), "has a password"),
        (lambda: ods("a.ods", TYPED, "<manifest:encryption-data/>"), "has a password"),
        (lambda: zipped("a.xlsx", {"xl/workbook.xml": " " * 31_000_000}), "larger than the limit"),
        (lambda: xlsx("a.xlsx", Day=[*DAY, *[[]] * 99_997, [*[None] * 16_383, "x"]]), "as far as cell XFD100000"),
        (
            lambda: ods("a.ods", [*TYPED, _repeated('<table:table-cell office:value-type="float" office:value="1"/>')]),
            "as far as cell E1048002",
        ),
        (lambda: "missing.xlsx", "cannot be read"),
    ],
)
def test_a_workbook_that_cannot_be_read_says_why(write, cause):
    with pytest.raises(FileError, match=cause):
        lines(write())


def test_a_csv_file_does_not_wait_for_the_workbook_readers():
    Path("a.csv").write_text("\n".join(map(",".join, TYPED)), "utf-8")
    code = "import sys, scenarios; scenarios.load_scenario(sys.argv[1]); print(*sys.modules)"
    command = [sys.executable, "-c", code, Path("a.csv").resolve()]
    modules = subprocess.check_output(command, cwd=Path(__file__).parents[2], text=True).split()
    assert {"stations.files.workbook", "python_calamine", "xlrd"} & set(modules) == {"stations.files.workbook"}
