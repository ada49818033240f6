"""Everything that a person reads exists in English and in Czech."""

import tomllib
from collections.abc import Iterator

import pytest
from pydantic import BaseModel

from fsm.core.phrase import Caption, Phrase
from scenarios import bundled_exercises, load_scenario
from stations.station import bundled_stations, load_station
from tools.phrases import Use, all_uses, missing, placeholders, read_catalogue, report, unused, uses_in
from tui.words.reader import LANGUAGES, Reader, bundled_table


@pytest.fixture(scope="module")
def uses() -> list[Use]:
    return all_uses()


def captions_in(value: object) -> Iterator[Caption]:
    if isinstance(value, Caption):
        yield value
    elif isinstance(value, BaseModel):
        yield from captions_in(vars(value))
    elif isinstance(value, dict):
        yield from captions_in(list(value.values()))
    elif isinstance(value, list | tuple):
        for item in value:
            yield from captions_in(item)


def test_every_template_has_a_czech_translation(uses):
    assert uses
    assert missing(uses, read_catalogue()) == []


def test_every_translation_is_used(uses):
    assert unused(uses, read_catalogue()) == []


def test_every_phrase_has_a_literal_template(uses):
    assert [use for use in uses if use.template is None] == []


def test_a_translation_has_exactly_the_placeholders_of_its_template():
    assert {en: cs for en, cs in read_catalogue().items() if placeholders(en) != placeholders(cs)} == {}


def test_translations_use_czech_quotation_marks():
    assert [cs for cs in read_catalogue().values() if "”" in cs or '"' in cs or cs.count("„") != cs.count("“")] == []


def test_a_czech_reader_gets_a_phrase_and_the_phrases_inside_it_in_czech():
    assert Reader("cs")(Phrase("In hand: {keys}", keys=Phrase("nothing"))) == "V ruce: nic"


@pytest.mark.parametrize("exercise", bundled_exercises())
def test_an_exercise_has_its_title_and_briefing_in_both_languages(exercise):
    scenario = load_scenario(exercise)
    assert all(scenario.title)
    assert all(scenario.briefing)


@pytest.mark.parametrize("station", bundled_stations())
def test_a_station_has_its_captions_in_both_languages(station):
    sheet = load_station(station).sheet
    names = [seat.name for seat in sheet.seats.values()]  # one such as "St 1" serves both languages
    captions = [caption for caption in captions_in(sheet) if any(caption) and caption not in names]
    assert sheet.about in captions
    assert [caption for caption in captions if not all(caption)] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_glossary_entry_has_a_term_of_its_own_and_a_definition(language):
    entries = [entry[language] for entry in bundled_table("glossary")["term"]]
    assert entries
    assert [entry for entry in entries if len(entry) != 2 or not all(entry)] == []
    assert len({term for term, _ in entries}) == len(entries)


def test_the_search_finds_nested_split_and_computed_templates():
    source = 'Phrase("a " "{b}", b=phrase.Phrase("c"))\nPhrase(f"{d}")\nother("e")'
    assert uses_in(source, "x.py") == [Use("x.py", 1, "a {b}"), Use("x.py", 1, "c"), Use("x.py", 2, None)]


def test_the_report_is_toml_to_fill_in_and_names_what_is_unused_or_computed():
    found = [Use("x.py", 1, 'say "a"'), Use("x.py", 2, 'say "a"'), Use("x.py", 3, "done"), Use("x.py", 4, None)]
    lines = list(report(found, {"done": "hotovo", "old": "staré"}))
    assert tomllib.loads("\n".join(lines)) == {'say "a"': ""}
    assert lines[-2:] == ['# unused: "old"', "# not a literal template: x.py:4"]
