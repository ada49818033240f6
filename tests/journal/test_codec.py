"""Whatever the railway can say goes into a line and comes back."""

from types import NoneType, UnionType
from typing import Union, get_args, get_origin, get_type_hints

import pytest

from fsm.actions import Action
from fsm.core.phrase import Caption, InputError, Phrase, series
from fsm.events import Abandoned, Event
from fsm.timetable import Service
from scenarios.journal.codec import decode, encode
from scenarios.journal.lines import Mark, entry_line, read_entry
from tui.words.reader import Reader

PLAIN = {str: 'Milín "\n\u2028', int: 7, float: 59.506, bool: True, Phrase: Phrase("nothing")}


def example(hint):
    """A value with no field left at its default. A field of a type that is not here needs a decoder too."""
    origin, arguments = get_origin(hint), get_args(hint)
    if origin in (Union, UnionType):
        return example(next(option for option in arguments if option is not NoneType))
    if origin is tuple:
        return tuple(example(arguments[0] if item is ... else item) for item in arguments)
    return hint(*map(example, get_type_hints(hint).values())) if hasattr(hint, "_fields") else PLAIN[hint]


@pytest.mark.parametrize("kind", [*get_args(Event), *get_args(Mark)], ids=lambda kind: kind.__name__)
def test_every_kind_of_line_comes_back_as_it_went_in(kind):
    line = entry_line(example(kind))
    assert line.count(b"\n") == 1
    assert repr(read_entry(line)) == repr(example(kind))


def test_a_line_could_carry_a_whole_train():
    assert decode(Service, encode(example(Service))) == example(Service)


def test_a_stored_phrase_is_still_translated_and_so_is_what_it_holds():
    keys = series((Phrase("nothing"), Caption("key", "klíč"), 3, "{x}"))
    line = entry_line(Abandoned(0, Action("st1", "look"), Phrase("In hand: {keys}", keys=keys)))
    assert Reader("cs")(read_entry(line).reason) == "V ruce: nic, klíč, 3, {x}"


@pytest.mark.parametrize("template", ["{a.real}", "{a:>99}", "{b}", "{", "{}"])
def test_a_stored_phrase_may_only_name_its_values(template):
    line = entry_line(Abandoned(0, Action("st1", "look"), Phrase(template, a=1)))
    with pytest.raises(InputError, match="This line is damaged"):
        read_entry(line)
