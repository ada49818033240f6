"""Choosing among many names by typing the start of one."""

import re
from collections.abc import Mapping

from fsm.core.names import fold
from tui.keys import digit

_WORDS = re.compile(r"[\s/(),:]+")


def matches(typed: str, labels: Mapping[str, str]) -> list[str]:
    """The keys whose labels fit, the best first. A Czech keyboard's number row may stand for digits."""
    for text in dict.fromkeys((fold("".join(digit(key) or key for key in typed)), fold(typed))):
        ranks = {key: _rank(text, fold(key), label) for key, label in labels.items()}
        if found := sorted((key for key, rank in ranks.items() if rank), key=lambda key: -ranks[key]):
            return found
    return []


def _rank(text: str, key: str, label: str) -> int:
    if text in (key, fold(label)):
        return 3
    if key.startswith(text) or fold(label).startswith(text):
        return 2
    return int(any(fold(word).startswith(text) for word in _WORDS.split(label)))
