"""Text on its way to a person: in their language, and with nothing that a terminal would obey."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from fsm.core.phrase import ENGLISH, Language, Value, render

LANGUAGES = ("en", "cs")
# Control characters, those that reorder or break lines, and halves of surrogate pairs.
_UNSAFE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def plain(text: str) -> str:
    return _UNSAFE.sub("\ufffd", text)


@cache
def bundled_table(name: str) -> dict[str, Any]:
    import tomllib  # English needs no catalogue

    return tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8"))


class Reader:
    """One person's language. Call it to render a value."""

    def __init__(self, code: str = "en") -> None:
        self.language = ENGLISH
        self.spells_keys = False  # for a terminal with no signs for them
        self.choose(code)

    def choose(self, code: str) -> None:
        self.language = ENGLISH if code == "en" else Language(code, bundled_table(code))

    @property
    def reads_czech(self) -> bool:
        return self.language.code == "cs"

    def __call__(self, value: Value) -> str:
        text = plain(render(value, self.language))
        return text.replace("⏎", "Enter").replace("␣", "Space") if self.spells_keys else text

    def sentence(self, value: Value) -> str:
        text = self(value)
        return text[:1].upper() + text[1:]
