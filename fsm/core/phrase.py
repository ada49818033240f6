"""Text for people, kept unrendered until the reader's language is known."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeAlias


class Language(NamedTuple):
    """A language code and its translations, keyed by the English template."""

    code: str
    catalogue: Mapping[str, str]


ENGLISH = Language("en", {})


class Phrase:
    """An English template and its values. Values are never read as templates."""

    __slots__ = ("template", "values")

    def __init__(self, template: str, /, **values: "Value") -> None:
        self.template = template
        self.values = values

    def render(self, language: Language = ENGLISH) -> str:
        template = language.catalogue.get(self.template, self.template)
        return template.format_map({k: render(v, language) for k, v in self.values.items()})

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"Phrase({self.render()!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Phrase) and self.render() == other.render()

    def __hash__(self) -> int:
        return hash(self.render())


class Caption(NamedTuple):
    """An author's own text, in the languages that the author gave."""

    en: str = ""
    cs: str = ""

    def render(self, language: Language = ENGLISH) -> str:
        return (self.cs if language.code == "cs" else self.en) or self.en or self.cs


class Series(NamedTuple):
    """Several values in a row."""

    items: "tuple[Value, ...]"
    separator: str

    def render(self, language: Language = ENGLISH) -> str:
        return self.separator.join(render(item, language) for item in self.items)


Value: TypeAlias = str | int | Phrase | Caption | Series


def series(items: Iterable[Value], separator: str = ", ") -> Series:
    return Series(tuple(items), separator)


def render(value: Value, language: Language = ENGLISH) -> str:
    return str(value) if isinstance(value, (str, int)) else value.render(language)


class InputError(ValueError):
    """Something that a person typed or wrote cannot be understood."""

    def __init__(self, phrase: Phrase) -> None:
        super().__init__(phrase)
        self.phrase = phrase
