"""Whatever the railway can say goes into a line and comes back."""

import re
from types import NoneType, UnionType
from typing import Union, get_args, get_origin, get_type_hints

import pytest

from fsm.actions import Action
from fsm.core.machine import kind_of
from fsm.core.phrase import Caption, InputError, Phrase, series
from fsm.events import Abandoned, Changed
from scenarios import bundled_exercises, load_scenario
from scenarios.journal.devices import DEVICE_KINDS, as_stored, in_engine
from scenarios.journal.entries import Entry
from scenarios.journal.lines import entry_line, read_entry
from tui.words.reader import Reader

PLAIN = {str: 'Milín "\n\u2028', int: 7, float: 59.506, bool: True, Phrase: Phrase("nothing")}
WORDS = {"verb": "look", "rule": "no-look"}


def example(hint):
    """A value with no field left at its default. A field of a type that is not here needs a codec too."""
    origin, arguments = get_origin(hint), get_args(hint)
    if origin in (Union, UnionType):
        return example(next(option for option in arguments if option is not NoneType))
    if origin is tuple:
        return tuple(example(arguments[0] if item is ... else item) for item in arguments)
    if not hasattr(hint, "_fields"):
        return PLAIN[hint]
    return hint(**{name: WORDS.get(name) or example(field) for name, field in get_type_hints(hint).items()})


@pytest.mark.parametrize("kind", get_args(Entry), ids=lambda kind: kind.__name__)
def test_every_kind_of_line_comes_back_as_it_went_in(kind):
    line = entry_line(example(kind))
    assert line.count(b"\n") == 1
    assert repr(read_entry(line)) == repr(example(kind))


def test_every_device_and_state_of_the_engine_has_a_stored_word():
    places = {place.station.id: name for name in bundled_exercises() for place in load_scenario(name).places}
    exercises = {*places.values(), "locking-in", "hradec-dead-wire"}
    boards = [railway._board for name in exercises for railway in load_scenario(name).railways()]
    pairs = {(device, state) for board in boards for device, rows in board.tables.items() for state in rows.states}
    unlisted = []
    for device, state in pairs:
        stored_device, stored_state = as_stored(device, state)
        words = re.sub(r"=\S+", "", DEVICE_KINDS[kind_of(stored_device)].states)
        if not re.fullmatch(re.sub(r"<\w+>", ".+", words.replace(" ", "|")), stored_state):
            unlisted.append((device, state))
        assert in_engine(stored_device, stored_state) == (device, state)
    assert unlisted == []
    assert {kind_of(as_stored(device)[0]) for device, _ in pairs} == set(DEVICE_KINDS)


def test_a_state_that_the_engine_renames_keeps_its_stored_word(monkeypatch):
    monkeypatch.setitem(DEVICE_KINDS, "semaphore", DEVICE_KINDS["signal"]._replace(states="stop clear=proceed"))
    line = b'["changed",0,"semaphore:ML","clear"]\n'
    assert read_entry(line) == Changed(0, "signal:ML", "proceed", "")
    assert as_stored("semaphore:ML", "proceed") == ("semaphore:ML", "clear")


def test_a_stored_phrase_is_still_translated_and_so_is_what_it_holds():
    keys = series((Phrase("nothing"), Caption("key", "klíč"), 3, "{x}"))
    line = entry_line(Abandoned(0, Action("st1", "look"), Phrase("In hand: {keys}", keys=keys)))
    assert Reader("cs")(read_entry(line).reason) == "V ruce: nic, klíč, 3, {x}"


@pytest.mark.parametrize("template", ["{a.real}", "{a:>99}", "{b}", "{", "{}"])
def test_a_stored_phrase_may_only_name_its_values(template):
    line = entry_line(Abandoned(0, Action("st1", "look"), Phrase(template, a=1)))
    with pytest.raises(InputError, match="This line is damaged"):
        read_entry(line)
