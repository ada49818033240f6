"""Our parsers, on input that Hypothesis makes up. The examples are the same in every run."""

import csv
import io
import os
from contextlib import suppress
from random import Random

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from fsm import Railway
from fsm.core.clock import DAY, MINUTE, SECOND, hhmm, hhmmss, time_of_day
from fsm.core.names import find
from fsm.core.phrase import InputError
from fsm.parser import Parser
from scenarios import bundled_exercises, load_scenario
from scenarios.scenario import Scenario, read_scenario
from scenarios.script import read_script
from stations import FileError, bundled_stations, load_station
from stations.files.forms import read_number
from stations.files.problems import Problems
from stations.files.text import decode, read_text
from stations.files.tree import read_tree
from stations.station import read_station
from tests.files.checking import problems_of
from tests.files.mangling import mangled
from tests.runs import scenario_from
from tools.soak.actions import random_words

TIMES = int(os.environ.get("SOAK_TIMES", "1"))  # `make soak` asks for more
ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1250", "iso-8859-2")
each_station = pytest.mark.parametrize("name", bundled_stations())
seeds = st.integers(0, 2**32).map(Random)
czech = st.lists(st.sampled_from(["Březnice", "Žďár", "Šťáhlavy", "kůň", "ŘÍČANY", "17:30", "\n", "účet"]), min_size=1)
yamlish = st.text(alphabet="ab1:-,[]{}&*!|>#'\"?<~ \n\t\xa0ř", max_size=40)


def examples(count):
    patient = {"deadline": None, "suppress_health_check": list(HealthCheck)}
    return settings(max_examples=count * TIMES, derandomize=True, database=None, **patient)


@examples(60)
@given(czech.map(" ".join), st.sampled_from(ENCODINGS))
def test_czech_text_comes_back_from_every_encoding(tmp_path, text, encoding):
    (tmp_path / "a").write_bytes(f"title: {text}".encode(encoding))
    assert read_text(tmp_path / "a") == f"title: {text}"


@examples(60)
@given(st.binary(max_size=60))
def test_any_bytes_decode_to_text_that_can_be_printed(data):
    assert decode(data).encode("utf-8").decode("utf-8") == decode(data)


@examples(60)
@given(st.integers(0, DAY // SECOND - 1).map(SECOND.__mul__), st.sampled_from(":."))
def test_a_time_reads_as_it_was_written(time_ms, mark):
    assert time_of_day(hhmmss(time_ms).replace(":", mark)) == time_ms
    assert time_of_day(hhmm(time_ms).replace(":", mark).removeprefix("0")) == time_ms // MINUTE * MINUTE


@examples(60)
@given(st.integers(0, 9_999_000), st.sampled_from(".,"), st.sampled_from(["", " km", "km"]))
def test_a_kilometre_reads_with_either_mark(metres, mark, unit):
    assert read_number(f"{metres // 1000}{mark}{metres % 1000:03}{unit}", 0, 9999, unit="km") == metres / 1000


@examples(200)
@given(yamlish | st.text(max_size=30))
def test_any_text_is_a_scenario_or_a_station_or_an_error_with_its_file(text):
    for read in (lambda: read_scenario(text, "a.yaml", "a"), lambda: read_station(text, "a.yaml")):
        with pytest.raises(FileError, match=r"^a\.yaml"):
            read()


@each_station
@examples(12)
@pytest.mark.slow
@given(seeds, st.integers(1, 3))
def test_a_mangled_station_opens_or_has_its_problems_on_its_own_lines(name, chance, slips):
    text = load_station(name).text.partition("\nassumptions:")[0]
    for _ in range(slips):
        text = mangled(text, chance)
    try:
        assert Railway(read_station(text, "a.yaml").site).states
    except FileError as error:
        assert error.problems
        assert all(0 <= line <= text.count("\n") + 2 and str(cause) for line, cause in error.problems)


@examples(80)
@given(st.sampled_from(bundled_exercises()), seeds)
def test_a_mangled_exercise_opens_or_is_a_file_error(name, chance):
    try:
        assert scenario_from(mangled(load_scenario(name).text, chance)).drawn(0).railways()
    except FileError as error:
        assert str(error).startswith("test.yaml")


@each_station
@examples(60)
@given(seeds)
def test_an_action_reads_back_from_its_own_words_in_any_case(name, chance):
    site = load_station(name).site
    parser, seat = Parser(site), chance.choice(list(site.seats))
    with suppress(InputError):
        action = parser.action(seat, random_words(Railway(site), parser, chance))
        try:
            again = [parser.line(spelt) for spelt in (str(action), str(action).upper())]
        except InputError as error:
            pytest.fail(f"{action}: {error}")
        assert again == [action, action]


@each_station
@examples(50)
@given(st.data())
def test_a_script_of_any_words_gives_known_seats_or_numbered_problems(name, data):
    station = load_station(name)
    known = [word for names in Parser(station.site).names.values() for word in names[:3]]
    word = st.sampled_from([*known, "take", "order", "offer", "from", "track", "6:00", "7"]) | st.text(max_size=4)
    text = f"{station.site.dispatcher}: " + " ".join(data.draw(st.lists(word, max_size=6)))
    try:
        assert all(find(cue.action.seat, station.site.seats) for cue in read_script(text, Scenario("a", station)))
    except FileError as error:
        assert all(line > 0 for line, _ in error.problems)


@examples(40)
@given(
    st.lists(st.tuples(st.booleans(), st.integers(6 * 60, 12 * 60), st.integers(5, 600)), min_size=1, max_size=5),
    st.permutations(range(5)),
    st.sampled_from(";,\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.text(alphabet='ab ;,"', max_size=10),
)
def test_a_spreadsheet_in_any_dialect_gives_what_the_yaml_gives(tmp_path, trains, order, delimiter, quoting, title):
    keys, ends = ("number", "from", "to", "pass", "length"), ("Milín", "Březnice")
    rows = [(n + 1, ends[up], ends[not up], hhmm(at * MINUTE), m) for n, (up, at, m) in enumerate(trains)]
    writer = csv.writer(table := io.StringIO(), delimiter=delimiter, quoting=quoting)
    writer.writerows([[title], [], *([row[column] for column in order] for row in (keys, *rows))])
    (tmp_path / "t.csv").write_bytes(table.getvalue().encode())
    (tmp_path / "a.yaml").write_text("station: tochovice\ntrains: t.csv")
    as_yaml = f"station: tochovice\ntrains: {[dict(zip(keys, row, strict=True)) for row in rows]}"
    assert load_scenario(tmp_path / "a.yaml").timetable == scenario_from(as_yaml).timetable


def test_one_stray_byte_does_not_turn_a_utf_8_file_into_another_code_page(tmp_path):
    (tmp_path / "a").write_bytes("name: Žďár\r\nabout: Šťáhlavy".encode() + b"\xe9")
    [(line, cause)] = problems_of(read_text, tmp_path / "a")
    assert (line, "save as UTF-8" in cause) == (2, True)


def test_a_pasted_hard_space_is_a_space_and_a_tab_is_named():
    assert read_tree("a:\xa0b\nc: d", Problems("a")) == {"a": "b", "c": "d"}
    assert "spaces in place of the tab" in problems_of(read_tree, "a:\n\tb: c", Problems("a"))[0][1]
