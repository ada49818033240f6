"""The time-distance graph in characters. Planned and actual differ by sign, so it needs no colour."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from fsm.core.clock import MINUTE, hhmm
from fsm.core.phrase import Phrase
from scenarios.graph import Graph, Point, Sheet
from tui.drawing.canvas import shorten
from tui.words.reader import Reader
from tui.words.report import Paragraph, heading

GRAPH = Phrase("Planned and actual running")
TICKS = 6
SPANS_MS = tuple(minutes * MINUTE for minutes in (6, 12, 18, 24, 30, 60, 90, 120))
_ROWS = 15
_NAME = 13
_PLANNED, _ACTUAL, _RULE = "·", "●", "─"


def plot(graphs: Sequence[Graph], width: int, say: Reader) -> Iterator[Paragraph]:
    if not (drawn := [(graph, sheets) for graph in graphs if (sheets := graph.sheets(SPANS_MS, TICKS))]):
        return
    yield from heading(GRAPH)
    yield Paragraph(Phrase("{planned} planned   {actual} actual", planned=_PLANNED * 3, actual=_ACTUAL * 3), indent=2)
    for graph, sheets in drawn:
        yield from _plot(graph, sheets, width, _ROWS if len(graphs) == 1 else _ROWS // 2, say)


def _plot(graph: Graph, sheets: list[Sheet], width: int, rows: int, say: Reader) -> Iterator[Paragraph]:
    # Where two places share a row, the station in the middle matters less than that the ends are named.
    places = (*graph.places[1:], graph.places[0])
    names = {round(graph.depth(km) * (rows - 1)): shorten(say(name), _NAME) for name, km in places}
    margin = max(map(len, names.values())) if rows == _ROWS else _NAME
    step = (width - margin - 5) // TICKS
    for sheet in sheets:
        yield Paragraph()
        for y, row in enumerate(_Grid(graph, sheet, step * TICKS + 1, rows, names).rows):
            yield Paragraph(f"{names.get(y, ''):>{margin}} {'┤' if y in names else '│'}{''.join(row)}".rstrip())
        yield Paragraph(f"{'':{margin}} └{'┬'.ljust(step, '─') * TICKS}┬", "dim")
        times = (hhmm(sheet.from_ms + (sheet.to_ms - sheet.from_ms) * tick // TICKS) for tick in range(TICKS + 1))
        yield Paragraph(" " * margin + "".join(time.ljust(step) for time in times).rstrip(), "dim")


class _Grid:
    def __init__(self, graph: Graph, sheet: Sheet, width: int, rows: int, ruled: dict[int, str]) -> None:
        self._graph = graph
        self._sheet = sheet
        self._width = width
        self.rows = [[_RULE if y in ruled else " "] * width for y in range(rows)]
        paths = [(trace.train, self._cells(trace.planned), self._cells(trace.actual)) for trace in sheet.traces]
        for x, y in (cell for _, planned, _ in paths for cell in planned):
            self.rows[y][x] = _PLANNED
        for x, y in (cell for _, _, actual in paths for cell in actual):
            self.rows[y][x] = _ACTUAL
        for train, planned, actual in paths:
            self._label(train, [cell for cell in actual + planned if cell[1] not in ruled] + actual + planned)

    def _cells(self, points: list[Point]) -> list[tuple[int, int]]:
        from_ms, to_ms, _ = self._sheet
        places = [
            ((time_ms - from_ms) / (to_ms - from_ms) * (self._width - 1), self._graph.depth(km) * (len(self.rows) - 1))
            for time_ms, km in points
        ]
        between = places[:1]
        for (x, y), (next_x, next_y) in pairwise(places):
            steps = int(max(next_x - x, abs(next_y - y))) + 1
            between += [(x + (next_x - x) * n / steps, y + (next_y - y) * n / steps) for n in range(1, steps + 1)]
        return list(dict.fromkeys((round(x), round(y)) for x, y in between))

    def _label(self, text: str, cells: list[tuple[int, int]]) -> None:
        """Beside the first part of the trace that has room."""
        for x, y in cells:
            for left in (x + 1, x - len(text) - 2):
                room = self.rows[y][max(left, 0) : max(left + len(text) + 2, 0)]
                if len(room) == len(text) + 2 and set(room) <= {" ", _RULE}:
                    self.rows[y][left + 1 : left + 1 + len(text)] = text
                    return
