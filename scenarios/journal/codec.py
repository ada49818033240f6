"""The building blocks from which the journal's vocabulary says how each value is written as JSON."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from math import isfinite
from string import Formatter
from typing import Any, NamedTuple

from fsm.core.phrase import Caption, Phrase, Series

_REQUIRED: Any = ...


class ShapeError(ValueError):
    """The JSON is not what the codec calls for."""


class UnknownWordError(ShapeError):
    """A field or a word that the codec does not know. The error's argument names it."""


class Codec(NamedTuple):
    """How one value is read from JSON and written to it. A value with a `default` is left out when it has that."""

    read: Callable[[Any], Any]
    write: Callable[[Any], Any] = lambda value: value
    default: Any = _REQUIRED

    @property
    def is_optional(self) -> bool:
        return self.default is not _REQUIRED

    def or_else(self, default: Any) -> "Codec":
        return self._replace(default=default)


def _exactly(kind: type, data: Any) -> Any:
    if type(data) is not kind:
        raise ShapeError
    return data


def _number(data: Any) -> Any:
    if type(data) not in (int, float) or not (abs(data) < 1e15 and isfinite(data)):
        raise ShapeError
    return data


TEXT = Codec(partial(_exactly, str))
WHOLE = Codec(partial(_exactly, int))
FLAG = Codec(partial(_exactly, bool))
NUMBER = Codec(_number)


def nullable(codec: Codec) -> Codec:
    return Codec(
        lambda data: None if data is None else codec.read(data),
        lambda value: None if value is None else codec.write(value),
        None,
    )


def many(item: Codec) -> Codec:
    """A tuple of any length, as a list."""
    return Codec(lambda data: tuple(map(item.read, _exactly(list, data))), lambda items: [*map(item.write, items)])


def pair(first: Codec, second: Codec) -> Codec:
    return Row(lambda *values: values, {"first": first, "second": second}).codec


def one_of(known: Collection[str]) -> Codec:
    def read(data: Any) -> Any:
        if _exactly(str, data) not in known:
            raise UnknownWordError(data)
        return data

    return Codec(read)


def words(**engine_words: str) -> Codec:
    """Each keyword is a stored word, with `_` for `-`, and its value is the engine's. Any other word is kept."""
    inward = {stored.replace("_", "-"): word for stored, word in engine_words.items()}
    outward = {word: stored for stored, word in inward.items()}
    return Codec(lambda data: inward.get(_exactly(str, data), data), lambda word: outward.get(word, word))


class Row:
    """A named tuple whose fields are stored in this order and under these names, whatever the code calls them."""

    def __init__(self, make: Callable[..., Any], fields: Mapping[str, Codec]) -> None:
        self.make, self.fields = make, fields
        self._codecs = list(fields.values())
        self._defaults = [codec.default for codec in self._codecs]
        self._required = sum(not codec.is_optional for codec in self._codecs)

    @property
    def codec(self) -> Codec:
        """For the row as a list. Defaults are left off its end."""
        return Codec(self.from_list, self.to_list)

    def to_list(self, value: Any) -> list[Any]:
        count = len(value)
        while count > self._required and value[count - 1] == self._defaults[count - 1]:
            count -= 1
        return [codec.write(item) for codec, item in zip(self._codecs, value, strict=True)][:count]

    def from_list(self, data: Any) -> Any:
        if not self._required <= len(_exactly(list, data)) <= len(self._codecs):
            raise ShapeError
        given = [codec.read(item) for codec, item in zip(self._codecs, data, strict=False)]
        return self.make(*given, *self._defaults[len(given) :])

    def to_object(self, value: Any) -> dict[str, Any]:
        fields = zip(self.fields.items(), value, strict=True)
        return {name: codec.write(item) for (name, codec), item in fields if item != codec.default}

    def from_object(self, data: Any) -> Any:
        if unknown := _exactly(dict, data).keys() - self.fields.keys():
            raise UnknownWordError(min(unknown))
        values = [codec.read(data[name]) if name in data else codec.default for name, codec in self.fields.items()]
        if _REQUIRED in values:
            raise ShapeError
        return self.make(*values)


def record(make: Callable[..., Any], /, **fields: Codec) -> Codec:
    """A named tuple as an object."""
    row = Row(make, fields)
    return Codec(row.from_object, row.to_object)


class _StoredPhrase(Phrase):
    """Its template is data. If this release has reworded it, it is shown in English as it was stored."""

    __slots__ = ()


def _read_phrase(data: Any) -> Phrase:
    template, values = _exactly(str, _exactly(dict, data).get("phrase")), _exactly(dict, data.get("values"))
    try:
        slots = [slot for _, *slot in Formatter().parse(template) if slot[0] is not None]
    except ValueError:
        raise ShapeError from None
    # A template from a file may only name its values: `format` would also follow attributes and pad to any width.
    if not all(name in values and str(name).isidentifier() and not spec and not cast for name, spec, cast in slots):
        raise ShapeError
    return _StoredPhrase(template, **{name: _read_value(value) for name, value in values.items()})


def _write_phrase(phrase: Phrase) -> dict[str, Any]:
    return {"phrase": phrase.template, "values": {name: _write_value(item) for name, item in phrase.values.items()}}


def _read_value(data: Any) -> Any:
    if type(data) in (str, int):
        return data
    return (PHRASE if "phrase" in _exactly(dict, data) else _SERIES if "items" in data else CAPTION).read(data)


def _write_value(value: Any) -> Any:
    if isinstance(value, Phrase):
        return _write_phrase(value)
    return (_SERIES if isinstance(value, Series) else CAPTION).write(value) if isinstance(value, tuple) else value


PHRASE = Codec(_read_phrase, _write_phrase)
CAPTION = record(Caption, en=TEXT.or_else(""), cs=TEXT.or_else(""))
_SERIES = record(Series, items=many(Codec(_read_value, _write_value)), separator=TEXT)
