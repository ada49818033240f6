"""Named tuples to JSON and back, by their type hints, so that a new event or field needs no code here.

Fields go by name and defaults are left out. A field added with a default therefore keeps old journals readable.
"""

from collections.abc import Callable
from functools import cache, partial
from math import isfinite
from string import Formatter
from types import UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from fsm.core.phrase import Phrase, Value

_Decoder = Callable[[Any], Any]


class ShapeError(ValueError):
    """The JSON is not what the type calls for."""


class _StoredPhrase(Phrase):
    """Its template is data. If this release has reworded it, it is shown in English as it was stored."""

    __slots__ = ()


def encode(value: Any) -> Any:
    if isinstance(value, Phrase):
        return {"phrase": value.template, "values": {name: encode(item) for name, item in value.values.items()}}
    if not isinstance(value, tuple):
        return value
    kind: Any = type(value)
    if kind is tuple:
        return [encode(item) for item in value]
    defaults = kind._field_defaults
    fields = zip(kind._fields, value, strict=True)
    return {name: encode(item) for name, item in fields if name not in defaults or item != defaults[name]}


def decode(hint: Any, data: Any) -> Any:
    return _decoder(hint)(data)


@cache
def _decoder(hint: Any) -> _Decoder:
    origin, arguments = get_origin(hint), get_args(hint)
    if origin in (Union, UnionType):
        return partial(_either, [_decoder(option) for option in arguments])
    if origin is tuple and arguments[-1] is ...:
        return partial(_many, _decoder(arguments[0]))
    if origin is tuple:
        return partial(_row, [_decoder(item) for item in arguments])
    if hint is Phrase:
        return _phrase
    if hint is float:
        return _number
    return partial(_record if hasattr(hint, "_fields") else _exactly, hint)


@cache
def _fields(kind: type) -> dict[str, _Decoder]:
    """Asked for only when one is read, because a type may hold itself."""
    return {name: _decoder(hint) for name, hint in get_type_hints(kind).items()}


def _exactly(kind: type, data: Any) -> Any:
    if type(data) is not kind:
        raise ShapeError
    return data


def _number(data: Any) -> Any:
    if type(data) not in (int, float) or not (abs(data) < 1e15 and isfinite(data)):
        raise ShapeError
    return data


def _either(options: list[_Decoder], data: Any) -> Any:
    for option in options:
        try:
            return option(data)
        except ShapeError:
            continue
    raise ShapeError


def _many(item: _Decoder, data: Any) -> tuple[Any, ...]:
    return tuple(map(item, _exactly(list, data)))


def _row(items: list[_Decoder], data: Any) -> tuple[Any, ...]:
    if len(_exactly(list, data)) != len(items):
        raise ShapeError
    return tuple(item(value) for item, value in zip(items, data, strict=True))


def _record(kind: type, data: Any) -> Any:
    fields = _fields(kind)
    try:
        return kind(**{name: fields[name](value) for name, value in _exactly(dict, data).items()})
    except (KeyError, TypeError):
        raise ShapeError from None


def _phrase(data: Any) -> Phrase:
    template, values = _exactly(str, _exactly(dict, data).get("phrase")), _exactly(dict, data.get("values"))
    try:
        slots = [slot for _, *slot in Formatter().parse(template) if slot[0] is not None]
    except ValueError:
        raise ShapeError from None
    # A template from a file may only name its values: `format` would also follow attributes and pad to any width.
    if not all(name in values and str(name).isidentifier() and not spec and not cast for name, spec, cast in slots):
        raise ShapeError
    return _StoredPhrase(template, **{name: decode(Value, value) for name, value in values.items()})
