"""A train's real origin or destination, such as Praha hl.n., as the neighbour that it lies beyond."""

import re
from collections.abc import Iterable, Mapping
from typing import TypeAlias

from fsm.core.names import fold, mend, only_near
from fsm.core.phrase import InputError, Phrase, series

Beyond: TypeAlias = Mapping[str, Iterable[str]]  # for each neighbour, the places that lie past it
_Words: TypeAlias = tuple[str, ...]
_MAIN_STATION = re.compile(r"[\s-]+(hl\.?[\s-]*n\.?|hlavni-nadrazi)$")


def _words(name: str) -> _Words:
    """A name without its punctuation, and without the “hl. n.” of a town's main station."""
    return tuple(re.findall(r"\w+", _MAIN_STATION.sub("", fold(name))))


class Ends:
    """The names that `from` and `to` can take. Each stands for one of `ends`, or for the empty name of this place."""

    def __init__(self, ends: Iterable[str], own_names: Iterable[str], *beyond: Beyond) -> None:
        """A later `beyond` overrules an earlier one."""
        self._ends = list(ends)
        self._own = {_words(name) for name in own_names}
        self._spellings = list(self._ends)
        self._known: dict[_Words, str] = {}
        for table in beyond:
            for end in filter(self._ends.__contains__, table):
                self._known |= {_words(place): end for place in table[end]}
                self._spellings += table[end]
        self._known |= {_words(end): end for end in self._ends}

    def find(self, name: str) -> str | None:
        """The longest known name that this one begins with decides, so “Praha-Smíchov” is found under “Praha”."""
        words = _words(name)
        if words in self._own and words not in self._known:
            return ""
        # A station of the same town may be written with the town's name in front.
        for rest in (words, *(words[len(own) :] for own in self._own if words[: len(own)] == own)):
            for count in range(len(rest), 0, -1):
                if rest[:count] in self._known:
                    return self._known[rest[:count]]
        shortened = {end for known, end in self._known.items() if words and known[: len(words)] == words}
        return shortened.pop() if len(shortened) == 1 else None

    def resolve(self, name: str) -> str:
        if (end := self.find(name)) is not None:
            return end
        advice: Phrase = mend(name, self._spellings)
        if not only_near(name, self._spellings):
            example = f"beyond: {{{self._ends[0]}: [{name[:80]}]}}"
            way_round = Phrase("If it lies past one of them, say so in the scenario, as in “{text}”.", text=example)
            advice = Phrase("{text}", text=series((mend("", self._ends), way_round), " "))
        raise InputError(
            Phrase("Unknown {noun} “{name}”. {mend}", noun=Phrase("neighbour"), name=name[:80], mend=advice)
        )
