import pytest

from scenarios import Run, load_scenario
from scenarios.journal.journal import stored_scenario
from scenarios.schema import MOST_TRAINS
from stations import FileError
from tests.runs import scenario_from

AS_YAML = """station: tochovice
trains:
  - {number: 7903, from: Březnice, to: Milín, arrive: 17:20, depart: 17:26, track: 3, length: 45.5}
  - {number: 1245, from: Milín, to: Březnice, pass: 17:24, late: 4}
"""
PLAIN = """number,from,to,arrive,depart,pass,track,length,late
7903,Březnice,Milín,17:20,17:26,,3,45.5,
1245,Milín,Březnice,,,17:24,,,4
"""
CZECH = """Jízdní řád, večer;;;;;;;;;
;;;;;;;;;

Vlak;Odkud;Kam;Příjezd;Odjezd;Průjezd;Kolej;Délka [m];Zpoždění (min);Poznámka
Os 7903;BREZNICE;milín;17.20;17:26:00;–;3;45,5;;"školní; jede v Po"
;;;;;;;;;
R 1245 ;Milín;Březnice;;;5:24 PM;;;4;
"""


@pytest.fixture
def load(tmp_path):
    def loaded(table, encoding="utf-8", alone=False):
        (tmp_path / "day.csv").write_bytes(table.encode(encoding))
        (tmp_path / "a.yaml").write_text("station: tochovice\ntrains: day.csv\n")
        return load_scenario(tmp_path / ("day.csv" if alone else "a.yaml"))

    return loaded


@pytest.mark.parametrize("alone", [False, True])
@pytest.mark.parametrize(
    ("table", "encoding"),
    [
        (PLAIN, "utf-8"),
        (PLAIN.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        (PLAIN, "utf-16-le"),
        (PLAIN, "utf-16-be"),
        ("sep=;\r" + PLAIN.replace(",", ";").replace("\n", "\r"), "utf-8-sig"),
        (PLAIN.replace("7903", "7\xa0903").replace(",3,45.5", ",3.0,4.55E+01"), "utf-8"),
        (CZECH, "cp1250"),
        (CZECH.replace("–", "-"), "iso-8859-2"),
    ],
)
def test_a_spreadsheet_gives_the_timetable_that_the_yaml_gives(load, table, encoding, alone):
    timetable = tuple(service._replace(category="") for service in load(table, encoding, alone).timetable)
    assert timetable == scenario_from(AS_YAML).timetable


def test_a_stored_scenario_needs_no_csv_file(load, tmp_path):
    scenario = load(CZECH)
    (tmp_path / "day.csv").unlink()
    stored = stored_scenario("a", scenario.text, scenario.station.text)
    assert stored.timetable == scenario.timetable
    assert Run(stored).finish().score == 100


@pytest.mark.parametrize("alone", [False, True])
def test_every_problem_names_the_csv_file_and_its_row(load, alone):
    table = CZECH.replace("Kolej", "Koley").replace("milín", "Mlín").replace("5:24 PM", "17,2")
    with pytest.raises(FileError) as error:
        load(table, alone=alone)
    assert sorted(line.rpartition("/")[2] for line in str(error.value).split("\n")) == [
        "day.csv, line 4: Unknown column “Koley”. Did you mean kolej?",
        "day.csv, line 5: Unknown neighbour “Mlín”. Did you mean Milín?",
        "day.csv, line 7: There is no such time as “17,2”. Write hours and minutes, as in 17:30.",
    ]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (PLAIN.partition("\n")[2], "No row has the heading “number”"),
        (PLAIN.replace("late", "kolej"), "line 1: Two columns hold “track”"),
        (PLAIN.replace("45.5,", "45,5,2"), "line 2: This row has more cells than there are headings"),
        (PLAIN + "1,Milín,Březnice,,,17:24\n" * MOST_TRAINS, "from 1 to 5000 trains"),
        (PLAIN.partition("\n")[0], "from 1 to 5000 trains"),
    ],
    ids=["no headings", "a column twice", "a decimal comma among commas", "too many", "none"],
)
def test_a_table_that_cannot_be_understood_says_why(load, table, cause):
    with pytest.raises(FileError, match=cause):
        load(table)


def test_a_timetable_alone_must_tell_its_station(load):
    with pytest.raises(FileError, match="do not tell the station"):
        load("number,from,to,pass\n1,Here,There,7:00", alone=True)


@pytest.mark.parametrize("cell", ["#N/A", "#REF!", "#HODNOTA!", "######", "#7903"])
def test_a_spreadsheet_error_in_the_first_column_is_not_taken_for_a_comment(load, cell):
    with pytest.raises(FileError, match=f"line 2: “{cell}” is not a train number"):
        load(PLAIN.replace("7903", cell))


def test_a_row_can_be_commented_out(load):
    assert [train.number for train in load(PLAIN.replace("7903", "# 7903")).timetable] == ["1245"]
