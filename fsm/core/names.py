"""Matching names as people type them: any case, with or without diacritics."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from fsm.core.phrase import InputError, Phrase, series

_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
_LISTED_AT_MOST = 14


@lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """The form in which two spellings of one name are equal."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return _DECIMAL_COMMA.sub(".", "-".join(letters.casefold().replace("_", " ").split()))


def find(name: str, known: Iterable[str]) -> str | None:
    folded = fold(name)
    return next((candidate for candidate in known if fold(candidate) == folded), None)


def mend(name: str, known: Iterable[str]) -> Phrase:
    """The nearest spelling, or else the choices."""
    from difflib import get_close_matches  # only bad input pays for the import

    choices = {fold(candidate): candidate for candidate in known}
    if near := get_close_matches(fold(name)[:80], choices, n=1):
        return Phrase("Did you mean {name}?", name=choices[near[0]])
    if not choices:
        return Phrase("There are none here.")
    listed = list(choices.values())
    if len(listed) > _LISTED_AT_MOST:
        listed[_LISTED_AT_MOST:] = ["…"]
    return Phrase("Choose from: {names}.", names=series(listed))


def only_near(name: str, known: Iterable[str]) -> str | None:
    """The known name that a misspelling is near, if it is clearly nearer than any other."""
    from difflib import SequenceMatcher

    likeness = {candidate: SequenceMatcher(None, fold(name)[:80], fold(candidate)).ratio() for candidate in known}
    best, second = sorted([*likeness.values(), 0, 0], reverse=True)[:2]
    return max(likeness, key=likeness.__getitem__) if best >= 0.7 and best - second >= 0.1 else None


def resolve(name: str, known: Iterable[str], noun: Phrase) -> str:
    """The known name that `name` spells, or an error with the likely mend."""
    known = tuple(known)
    if (found := find(name, known)) is None:
        raise InputError(Phrase("Unknown {noun} “{name}”. {mend}", noun=noun, name=name[:80], mend=mend(name, known)))
    return found


def train_number(text: str) -> str:
    """`Os 7903` and `7903` are the same train."""
    if not (match := re.fullmatch(r"(?:[^\W\d_]{1,4}\s*)?([0-9]{1,6})", text.strip())):
        raise InputError(Phrase("“{text}” is not a train number. Write up to six digits, as in 7903.", text=text[:80]))
    return match[1]
