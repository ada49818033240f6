"""YAML as a tree of text.

PyYAML's own loader would read `17:30` as 1050, drop the zero of `59.740` and let a repeated key
win. So the tree is built from the parser's events: every scalar stays text and keeps its line.
"""

from collections.abc import Iterator
from typing import TypeAlias

import yaml

from fsm.core.names import fold
from fsm.core.phrase import Phrase, series
from stations.files.problems import FileError, Place, Problem, Problems

Tree: TypeAlias = "str | list[Tree] | dict[str, Tree] | None"

DEEPEST = 20
MOST_VALUES = 200_000
_NOTHING = ("", "~", "null")
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def read_tree(text: str, problems: Problems) -> Tree:
    """Parse one document. Repeated keys are noted; what stops the parse is raised. A pasted hard space is a space."""
    try:
        return _Builder(yaml.parse(text.replace("\xa0", " "), _LOADER), problems).document()
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        line, cause = mark.line + 1 if mark else 0, error.problem or ""
        if error.context and error.context_mark and error.context_mark.line + 1 != line:
            cause += f" ({error.context}, {error.context_mark.line + 1})"
    except yaml.reader.ReaderError as error:
        line, cause = text.count("\n", 0, text.find(chr(int(error.character)))) + 1, error.reason
    invalid = Phrase("This is not valid YAML: {cause}.", cause=cause)
    written = "".join(text.split("\n")[line - 1 : line])
    mend = Phrase("Check the indentation and the brackets, and put quotes round text that has “: ” or “#” in it.")
    if "\t" in written:
        mend = Phrase("Use spaces in place of the tab.")
    raise FileError(
        problems.file, [*problems.found, Problem(line, Phrase("{text}", text=series((invalid, mend), " ")))]
    )


class _Builder:
    def __init__(self, events: Iterator[yaml.Event], problems: Problems) -> None:
        self._events = events
        self._problems = problems
        self._anchors: dict[str, tuple[Tree, int]] = {}
        self._values = 0

    def document(self) -> Tree:
        trees: list[Tree] = []
        for event in self._events:
            if isinstance(event, yaml.NodeEvent) and (tree := self._node(event, ())):
                if trees:
                    raise self._stop(event, Phrase("A second document begins here. A file holds one."))
                trees.append(tree)
        return trees[0] if trees else None

    def _stop(self, event: yaml.Event, cause: Phrase) -> FileError:
        return FileError(self._problems.file, [*self._problems.found, Problem(_line(event), cause)])

    def _node(self, event: yaml.Event, place: Place) -> Tree:
        before = self._values
        self._values += 1
        anchor: str | None = getattr(event, "anchor", None)
        tree: Tree
        if len(place) > DEEPEST:
            raise self._stop(event, Phrase("It is nested deeper than the limit of {limit} levels.", limit=DEEPEST))
        if isinstance(event, yaml.AliasEvent):
            if anchor not in self._anchors:
                raise self._stop(event, Phrase("No anchor is called “{name}”.", name=str(anchor)[:80]))
            tree, size = self._anchors[anchor]
            self._values += size
        elif isinstance(event, yaml.ScalarEvent):
            tree = None if not event.style and event.value in _NOTHING else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            tree = self._sequence(place)
        else:
            tree = self._mapping(place)
        if self._values > MOST_VALUES:
            raise self._stop(event, Phrase("It expands to more than {limit} values.", limit=MOST_VALUES))
        if anchor and not isinstance(event, yaml.AliasEvent):
            self._anchors[anchor] = tree, self._values - before
        return tree

    def _sequence(self, place: Place) -> list[Tree]:
        items: list[Tree] = []
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            self._problems.lines.setdefault((*place, len(items)), _line(event))
            items.append(self._node(event, (*place, len(items))))
        return items

    def _mapping(self, place: Place) -> dict[str, Tree]:
        entries: dict[str, Tree] = {}
        merged: dict[str, Tree] = {}
        seen: dict[str, int] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent) or not fold(event.value):
                raise self._stop(event, Phrase("A key must be a plain word."))
            key, inner = event.value.strip(), (*place, fold(event.value))
            self._problems.lines.setdefault(inner, _line(event))
            value = self._node(next(self._events), inner)
            if fold(key) in seen:
                cause = Phrase("“{key}” is given twice; first on line {line}.", key=key[:80], line=seen[fold(key)])
                self._problems.found.append(Problem(_line(event), cause))
            elif key == "<<" and isinstance(value, dict):
                merged = value
            elif value is not None:
                entries[key] = value
            seen.setdefault(fold(key), _line(event))
        return {key: value for key, value in merged.items() if fold(key) not in seen} | entries


def _line(event: yaml.Event) -> int:
    return event.start_mark.line + 1 if event.start_mark else 0
