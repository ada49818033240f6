"""A grid of characters, each with the name of its ink. Text put here is never read as markup."""

import textwrap
import unicodedata
from collections.abc import Iterator
from copy import copy
from functools import lru_cache
from typing import NamedTuple

from rich.cells import cell_len, get_character_cell_size


class Area(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    def holds(self, x: int, y: int) -> bool:
        return 0 <= x - self.x < self.width and 0 <= y - self.y < self.height


@lru_cache(maxsize=4096)
def _cells(text: str) -> tuple[str, ...]:
    """One entry a column. A wide character is followed by an empty one."""
    cells: list[str] = []
    for character in unicodedata.normalize("NFC", text):
        if character.isspace() or not character.isprintable():
            cells.append(" " if character.isspace() else "\ufffd")
        elif size := get_character_cell_size(character):
            cells += [character, ""][:size]
    return tuple(cells)


@lru_cache(maxsize=2048)
def wrap(text: str, width: int) -> tuple[str, ...]:
    columns = width if cell_len(text) <= len(text) else width // 2
    return tuple(textwrap.wrap(text, max(columns, 1), break_on_hyphens=False)) or ("",)


def shorten(text: str, width: int) -> str:
    return text if len(text) <= width else text[: max(width - 1, 0)] + "…"


class Canvas:
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.characters = [[" "] * width for _ in range(height)]
        self.inks = [["text"] * width for _ in range(height)]
        self.spots: list[tuple[Area, str]] = []  # what a click in each area stands for
        self._left = self._top = 0

    def part(self, x: int, y: int, width: int, height: int) -> "Canvas":
        """A window onto the same grid. What falls outside it is cut off."""
        part = copy(self)
        part._left, part._top = self._left + x, self._top + y
        part.width, part.height = max(0, min(width, self.width - x)), max(0, min(height, self.height - y))
        return part

    def put(self, x: int, y: int, text: str, ink: str = "text", spot: str = "") -> int:
        """Write the text, and return the column after it."""
        cells = _cells(text)
        first, last = max(0, -x), min(len(cells), self.width - x)
        if 0 <= y < self.height and first < last:
            row, start, end = self.characters[self._top + y], self._left + x + first, self._left + x + last
            if row[start] == "":
                row[start - 1] = " "
            row[start:end] = cells[first:last]
            if end < len(row) and row[end] == "":
                row[end] = " "
            if row[start] == "":
                row[start] = " "
            if last < len(cells) and cells[last] == "":
                row[end - 1] = " "
            self.inks[self._top + y][start:end] = [ink] * (end - start)
            if spot:
                self.spots.append((Area(start, self._top + y, end - start, 1), spot))
        return x + len(cells)

    def spot(self, area: Area, name: str) -> None:
        """Give a meaning to a click on what is there already."""
        self.spots.append((area._replace(x=self._left + area.x, y=self._top + area.y), name))

    def show(self, other: "Canvas", left: int, top: int) -> None:
        """Fill this with the part of a whole canvas that begins at that cell."""
        first, last = max(0, left), min(other.width, left + self.width)
        start, end = self._left + first - left, self._left + last - left
        for y in range(max(0, top), min(other.height, top + self.height)) if first < last else ():
            row = self.characters[self._top + y - top]
            row[start:end] = other.characters[y][first:last]
            self.inks[self._top + y - top][start:end] = other.inks[y][first:last]
            row[start] = row[start] or " "
            if other.characters[y][last : last + 1] == [""]:
                row[end - 1] = " "

    def put_right(self, y: int, text: str, ink: str = "text") -> None:
        self.put(self.width - len(_cells(text)), y, text, ink)

    def clear(self, ink: str = "text") -> None:
        for y in range(self.height):
            self.put(0, y, " " * self.width, ink)

    def is_blank(self, x: int, y: int, width: int) -> bool:
        if not (0 <= y < self.height and x >= 0 and x + width <= self.width):
            return False
        return all(cell == " " for cell in self.characters[self._top + y][self._left + x : self._left + x + width])

    def frame(self, title: str = "", *, focused: bool = False) -> "Canvas":
        """Draw a border, doubled if it has the focus, and return the inside."""
        (a, b, c, d, across, down), ink = ("╔╗╚╝═║", "focus") if focused else ("╭╮╰╯─│", "frame")
        inner = self.width - 2
        self.put(0, 0, a + across * inner + b, ink)
        for y in range(1, self.height - 1):
            self.put(0, y, down + " " * inner + down, ink)
        self.put(0, self.height - 1, c + across * inner + d, ink)
        if title:
            self.put(1, 0, f" {shorten(title, inner - 2)} ", "focus" if focused else "heading")
        return self.part(1, 1, inner, self.height - 2)

    def changes_from(self, old: "Canvas") -> Iterator[Area]:
        """The stretch of each row that differs from an earlier canvas of this size. It cuts no wide character."""
        for y, (cells, inks) in enumerate(zip(self.characters, self.inks, strict=True)):
            were, had = old.characters[y], old.inks[y]
            if cells != were or inks != had:
                changed = [x for x in range(self.width) if cells[x] != were[x] or inks[x] != had[x]]
                start, end = changed[0] - (cells[changed[0]] == ""), changed[-1] + 1
                yield Area(start, y, end - start + (cells[end : end + 1] == [""]), 1)

    def spot_at(self, x: int, y: int) -> str:
        return next((spot for area, spot in reversed(self.spots) if area.holds(x, y)), "")

    def __str__(self) -> str:
        return "\n".join("".join(row).rstrip() for row in self.characters)
