import codecs
import random

import pytest

from fsm import InputError
from fsm.core.clock import DAY, HOUR, MINUTE, hhmm
from scenarios import load_scenario
from stations import FileError
from stations.files.text import LARGEST_BYTES
from tests.files.checking import SAMPLES, problems_of
from tests.files.mangling import mangled
from tests.runs import scenario_from, scenario_of

ENDS = "from: Milín, to: Březnice"
TRAIN = f"number: 1, {ENDS}, pass: 7:00"
WHOLE = f"station: tochovice\ntrains:\n  - {{{TRAIN}}}\n"


@pytest.mark.parametrize("written", ["17:30", "'17:30'", "17.30", "'17,30'", "17:30:00"])
def test_a_time_is_not_read_as_a_number(written):
    assert scenario_of(f"number: 1, {ENDS}, pass: {written}").timetable[0].arrive_ms == 17 * HOUR + 30 * MINUTE


def test_words_that_yaml_would_convert_stay_as_written():
    scenario = scenario_from("title: no\n" + WHOLE.replace("number: 1", "number: 010, length: 010"))
    assert (scenario.title.en, scenario.timetable[0].number, scenario.timetable[0].length_m) == ("no", "010", 10)


def test_keys_and_names_may_be_in_any_case_and_without_diacritics():
    typed = "STATION: Tochovice\nTrains:\n- Number: Sp 1\n  FROM: milin\n  to: BREZNICE\n  pass: 7,00\n  track:\n"
    assert scenario_from(typed).timetable == scenario_from(WHOLE.replace("number: 1", "number: Sp 1")).timetable


def test_an_anchor_can_be_merged_into_another_train():
    text = f"station: tochovice\ntrains:\n- &a {{{TRAIN}}}\n- {{<<: *a, Number: 2, pass: 8:00}}"
    assert [(s.number, s.origin, hhmm(s.arrive_ms)) for s in scenario_from(text).timetable] == [
        ("1", "Milín", "07:00"),
        ("2", "Milín", "08:00"),
    ]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1250", "iso-8859-2"])
def test_a_file_opens_in_each_encoding_that_a_czech_editor_saves(tmp_path, encoding, newline):
    (path := tmp_path / "a.yaml").write_bytes(f"title: Žluťoučký kůň\n{WHOLE}".replace("\n", newline).encode(encoding))
    scenario = load_scenario(path)
    assert (scenario.title.en, scenario.timetable[0].destination) == ("Žluťoučký kůň", "Březnice")


def test_every_problem_is_reported_at_once_with_its_line_and_nearest_spelling():
    text = f"""\
station: tochovice
mode: exma
trains:
  - {{number: 1, from: Mlín, to: Březnice, pass: 7:00}}
  - {{number: 2, {ENDS}, pass: 49:00, lenght: 40}}
  - {{{ENDS}, pass: 8:00}}
mode: exam
"""
    assert problems_of(scenario_from, text) == [
        (2, "Unknown word “exma”. Did you mean exam?"),
        (4, "Unknown neighbour “Mlín”. Did you mean Milín?"),
        (5, "There is no such time as “49:00”. Write hours and minutes, as in 17:30."),
        (5, "Unknown key “lenght”. Did you mean length?"),
        (6, "“number” is missing."),
        (7, "“mode” is given twice; first on line 2."),
    ]


def test_a_train_that_cannot_run_is_reported_along_with_misspellings_elsewhere():
    text = f"{WHOLE}  - {{{TRAIN}}}\n  - {{number: 3, from: Mlín, arrive: 8:00}}\n  - {{number: 4, {ENDS}}}\nmode: x"
    assert [line for line, _ in problems_of(scenario_from, text)] == [4, 5, 6, 7]


def test_the_message_names_the_file_and_stops_listing_after_fifty_problems():
    with pytest.raises(FileError) as error:
        scenario_of(*(f"number: {n}, {ENDS}, pass: 7:00, key{n}: x" for n in range(60)))
    lines = str(error.value).split("\n")
    assert lines[0].startswith("test.yaml, line 4: ")
    assert lines[50:] == ["Further problems: 10."]


@pytest.mark.parametrize(
    ("trains", "cause"),
    [
        ([f"number: 1, {ENDS}"], "needs a time"),
        ([f"{TRAIN}, arrive: 7:00"], "either passes or stops"),
        (["number: 1, to: Milín, pass: 7:00"], "“from” is missing"),
        (["number: 1, from: Milín, arrive: 7:00, depart: 7:01"], "“to” is missing"),
        (["number: 1, from: Milín, to: Milín, pass: 7:00"], "must stop"),
        ([f"number: 1, {ENDS}, arrive: 7:00, depart: 6:59"], "departs before it arrives"),
        ([f"{TRAIN}, track: 5"], "Choose from: 1, 3"),
        ([f"{TRAIN}, length: 1501"], "from 5 to 1500"),
        ([f"{TRAIN}, length: 45 ft"], "from 5 to 1500"),
        ([f"{TRAIN}, late: -1"], "from 0 to 1440"),
        ([f"{TRAIN}, day: 1.5"], "whole number"),
        ([f"{TRAIN}, track: [1, 3]"], "One value is expected"),
        ([f"number: 1, {ENDS}, pass: 48:01"], "no such time"),
        ([f"number: 1, {ENDS}, pass: 630"], "no such time"),
        ([TRAIN, TRAIN], "twice"),
        (["number: 1, from: Milín, arrive: 7:00, length: 900"], "at most"),
        ([f"number: {n}, from: Milín, arrive: 7:00" for n in (1, 2, 3, 4)], "fill every running track"),
        ([f"number: {n}, to: Milín, depart: 7:00, track: 1" for n in (1, 2, 3, 4)], "no track or siding is left"),
    ],
)
def test_a_train_that_cannot_run_is_refused_on_its_own_line(trains, cause):
    ((line, found),) = problems_of(scenario_of, *trains)
    assert line == 3 + len(trains)
    assert cause in found


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(9))
BAD_TEXTS = {
    "“station” is missing": "",
    "Keys with values are expected": "- a\n- b",
    "Did you mean tochovice?": WHOLE.replace("tochovice", "tochovce"),
    "A list is expected": "station: tochovice\ntrains: many",
    "from 1 to 5000 trains": "station: tochovice\ntrains: []",
    "reads format 2, not “3”": f"format: 3\n{WHOLE}",
    "not valid YAML": "station: tochovice\n\ttrains: [",
    "control characters": "station: tochovice\ntitle: \x07",
    "A second document": f"{WHOLE}---\n{WHOLE}",
    "No anchor": "trains: &a [*a]",
    "A key must be a plain word": "[a]: b",
    "nested deeper": "a: " + "[" * 500 + "]" * 500,
    "expands to more than": BOMB,
}


@pytest.mark.parametrize("cause", BAD_TEXTS)
def test_a_text_that_is_no_scenario_is_refused_in_plain_words(cause):
    assert any(cause in found for _, found in problems_of(scenario_from, BAD_TEXTS[cause]))


def test_a_file_that_is_missing_huge_binary_or_a_folder_is_refused(tmp_path):
    (tmp_path / "huge.yaml").write_bytes(b"#" * (LARGEST_BYTES + 1))
    (tmp_path / "binary.yaml").write_bytes(codecs.BOM_UTF8 + bytes(range(256)))
    causes = {"gone.yaml": "cannot be read", "huge.yaml": "larger than", "binary.yaml": "not a text", "": "cannot be"}
    for name, cause in causes.items():
        assert cause in problems_of(load_scenario, tmp_path / name)[0][1]


def test_a_name_that_is_neither_bundled_nor_a_file_is_an_input_error():
    with pytest.raises(InputError, match="neither bundled nor a file"):
        load_scenario("no-such-exercise")


@pytest.mark.parametrize(
    ("start", "times", "arrive_ms", "depart_ms"),
    [
        ("23:00", "pass: 0:10", DAY + 10 * MINUTE, DAY + 10 * MINUTE),
        ("23:00", "pass: 24:00", DAY, DAY),
        ("23:00", "arrive: 23:59, depart: 0:01", DAY - MINUTE, DAY + MINUTE),
        ("23:00", "arrive: 23:59, depart: 24:00", DAY - MINUTE, DAY),
        ("24:00", "pass: 0:10", 10 * MINUTE, 10 * MINUTE),
        ("06:00", "pass: 6:00", 6 * HOUR, 6 * HOUR),
        ("06:00", "pass: 7:00, day: 2", 2 * DAY + 7 * HOUR, 2 * DAY + 7 * HOUR),
    ],
)
def test_times_run_on_across_midnight(start, times, arrive_ms, depart_ms):
    (service,) = scenario_of(f"number: 1, {ENDS}, {times}", start=start).timetable
    assert (service.arrive_ms, service.depart_ms) == (arrive_ms, depart_ms)


@pytest.mark.parametrize(
    ("times", "start"), [(["9:00", "8:00"], "07:45"), (["0:05"], "23:50"), (["0:30", "23:30"], "23:15")]
)
def test_without_a_start_the_run_begins_a_quarter_of_an_hour_before_the_first_train(times, start):
    scenario = scenario_of(*(f"number: {n}, {ENDS}, pass: {time}" for n, time in enumerate(times)), start="")
    assert hhmm(scenario.start_ms) == start
    assert scenario.timetable[0].arrive_ms - scenario.start_ms == 15 * MINUTE


def test_a_mangled_scenario_either_opens_or_is_a_file_error():
    text = (SAMPLES / "scenario-1.yaml").read_text(encoding="utf-8").replace("station-1.yaml", "tochovice")
    refused = 0
    for seed in range(300):
        try:
            assert scenario_from(mangled(text, random.Random(seed))).timetable
        except FileError as error:
            refused += 1
            assert str(error).startswith("test.yaml")
    assert 100 < refused < 300
