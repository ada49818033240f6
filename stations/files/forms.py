"""The pieces that station and scenario schemas are made of, and their errors in plain words."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, TypeVar

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    PlainValidator,
    ValidationError,
    ValidationInfo,
    model_validator,
)
from pydantic_core.core_schema import CoreSchema, no_info_plain_validator_function, with_info_plain_validator_function

from fsm.core.clock import time_of_day
from fsm.core.names import fold, mend, only_near, resolve
from fsm.core.phrase import Caption, InputError, Phrase
from stations.files.problems import Place, Problems
from stations.files.tree import Tree

_FormT = TypeVar("_FormT", bound="Form")
_NUMBER = re.compile(r"([+-]?[0-9]{1,9}(?:[.,][0-9]{1,17})?(?:[eE][+-]?[0-9]{1,2})?)\s*([^\W\d]*)")


class Form(BaseModel):
    """A mapping whose keys may be written in any case."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, defer_build=True, alias_generator=lambda name: fold(name.rstrip("_"))
    )

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        """A form within a form is prepared when a file first has one. Most belong to other kinds of place."""
        if handler.field_name is None:
            return handler(source)
        return with_info_plain_validator_function(lambda value, info: cls.model_validate(value, context=info.context))

    @model_validator(mode="before")
    @classmethod
    def _fold_keys(cls, data: Any, info: ValidationInfo) -> Any:
        if not isinstance(data, dict):
            return data
        data = {fold(key): value for key, value in data.items()}
        known = [str(entry.alias) for entry in cls.model_fields.values()]
        if info.context is not None:
            info.context["meant"].update({key: known for key in data if key not in known})
        return data


@dataclass(frozen=True)
class Reading(PlainValidator):
    """A value's reader, with the JSON Schema of its plain spellings for editors."""

    schema: Mapping[str, Any] = field(default_factory=dict, compare=False)

    def __get_pydantic_core_schema__(self, source_type: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        """Forms are only read, so the start is spared working out how to write one."""
        read: Any = self.func
        wants_context = read.__code__.co_argcount == 2
        return (with_info_plain_validator_function if wants_context else no_info_plain_validator_function)(read)


# For a section left out. As a factory, `list` or `dict` itself would cost pydantic a slow look at its signature.
NO_ITEMS: Any = Field(default_factory=lambda: [])  # noqa: PIE807
NO_ENTRIES: Any = Field(default_factory=lambda: {})  # noqa: PIE807


# An editor reads `1` and `17.30` as numbers, and may read `on` as true.
ANY_WORD = {"type": ["string", "number", "boolean"]}


def word(value: object) -> str:
    if not isinstance(value, str):
        raise InputError(Phrase("One value is expected here, not a list or a mapping."))
    return " ".join(value.split())


def scalar(read: Callable[[str], object], schema: Mapping[str, Any] = ANY_WORD) -> PlainValidator:
    return Reading(lambda value: read(word(value)), schema=schema)


def read_number(text: str, low: float, high: float, *, whole: bool = False, unit: str = "") -> float:
    """A number between limits, with a decimal point or comma, and perhaps its unit."""
    match = _NUMBER.fullmatch(text)
    value = float(match[1].replace(",", ".")) if match and match[2] in ("", unit) else None
    if value is not None and low <= value <= high and not (whole and value % 1):
        return int(value) if whole else value
    limits = {"text": text[:80], "low": f"{low:g}", "high": f"{high:.12g}"}
    if whole:
        raise InputError(Phrase("“{text}” is not a whole number from {low} to {high}.", **limits))
    raise InputError(Phrase("“{text}” is not a number from {low} to {high}.", **limits))


def number(low: float, high: float, *, whole: bool = False, unit: str = "") -> PlainValidator:
    plain = {"type": ["integer" if whole else "number", "string"], "minimum": low, "maximum": high}
    schema = plain | {"pattern": f"^[+-]?[0-9]+([.,][0-9]+)? *({unit})?$"}
    return scalar(lambda text: read_number(text, low, high, whole=whole, unit=unit), schema)


def choice(*words: str) -> PlainValidator:
    return scalar(lambda text: resolve(text, words, Phrase("word")), {"enum": list(words)})


def version(newest: int) -> PlainValidator:
    def read(text: str) -> int:
        if text not in map(str, range(1, newest + 1)):
            cause = Phrase("This release reads format {newest}, not “{text}”.", newest=newest, text=text[:80])
            raise InputError(cause)
        return int(text)

    return scalar(read, {"enum": list(range(1, newest + 1))})


def _caption(value: object) -> Caption:
    if isinstance(value, dict):
        return Caption(**{resolve(code, Caption._fields, Phrase("language")): word(v) for code, v in value.items()})
    return Caption(word(value))


Word = Annotated[str, scalar(str)]
_WORDS = {"anyOf": [ANY_WORD, {"type": "array", "items": ANY_WORD}]}
Words = Annotated[
    tuple[str, ...],
    Reading(lambda value: tuple(map(word, value if isinstance(value, list) else [value])), schema=_WORDS),
]
_BY_LANGUAGE = {"type": "object", "properties": dict.fromkeys(Caption._fields, ANY_WORD), "additionalProperties": False}
Text = Annotated[Caption, Reading(_caption, schema={"anyOf": [ANY_WORD, _BY_LANGUAGE]})]
Km = Annotated[float, number(0, 9999, unit="km")]
_SWITCH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_SWITCH |= {"ano": True, "ne": False}
Switch = Annotated[
    bool, scalar(lambda text: _SWITCH[resolve(text, _SWITCH, Phrase("word"))], {"enum": [True, False, *_SWITCH]})
]
TimeOfDay = Annotated[
    int, scalar(time_of_day, {"type": ["string", "number"], "pattern": "^([01]?[0-9]|2[0-4])[:.,][0-5][0-9]"})
]


def _last_key(place: Place) -> str:
    return next((part[:80] for part in reversed(place) if isinstance(part, str)), "")


def filled(form: type[_FormT], tree: Tree, problems: Problems, **context: object) -> _FormT:
    """The form as the tree fills it. Raises with every problem so far, if it cannot be filled."""
    meant: dict[str, list[str]] = {}
    try:
        return form.model_validate({} if tree is None else tree, context={"meant": meant, **context})
    except ValidationError as failure:
        # A misspelt key is one problem, not also a missing one.
        unknown = [error["loc"] for error in failure.errors() if error["type"] == "extra_forbidden"]
        misspelt = {(*at[:-1], only_near(str(at[-1]), meant.get(str(at[-1]), ()))) for at in unknown}
        for error in failure.errors():
            place: Place = error["loc"]
            key = str(place[-1])[:80] if place else ""
            raised = error.get("ctx", {}).get("error")
            if error["type"] == "missing" and place in misspelt:
                continue
            if isinstance(raised, InputError):
                cause = raised.phrase
            elif error["type"] == "missing" and isinstance(place[-1], int):
                cause = Phrase("“{key}” has the wrong number of entries.", key=_last_key(place))
            elif error["type"] == "missing":
                cause = Phrase("“{key}” is missing.", key=key)
            elif error["type"] == "extra_forbidden":
                cause = Phrase("Unknown key “{key}”. {mend}", key=key, mend=mend(key, meant.get(key, ())))
            elif error["type"] in ("list_type", "tuple_type"):
                cause = Phrase("A list is expected here, as in [a, b] or one “- ” a line.")
            elif error["type"] in ("too_long", "too_short"):
                cause = Phrase("“{key}” has the wrong number of entries.", key=_last_key(place))
            else:
                cause = Phrase("Keys with values are expected here, as in “key: value”.")
            problems.add(place, cause)
        problems.raise_any()
        raise
