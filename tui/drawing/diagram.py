"""The live track diagram, as one seat sees it. What lies out of that seat's view is dimmed and lifeless."""

from collections.abc import Iterator
from itertools import product
from math import inf

from fsm.core.machine import kind_of
from fsm.place_layout import Signal, Span
from fsm.running.aspects import aspect
from fsm.running.track import LEGS, Port, Way
from fsm.sight import Sighting
from fsm.view import SeatView
from tui.drawing.canvas import Canvas
from tui.drawing.schematic import HEAVY, LIGHT, Cell, Shape, schematic_for, shapes
from tui.equipment import circuits_shown
from tui.words.reader import Reader
from tui.words.sights import is_wagons

_BARRIERS = {"down": ("╪", "good"), "up": ("┼", "warning")}
_BARRIERS |= {"shut": ("╪", "good"), "passing": ("╪", "good"), "dark": ("╳", "bad")}
_BARRIERS |= dict.fromkeys(("open", "cancelling"), ("┼", "text"))
LAMP_INKS = {"red": "bad", "yellow": "warning", "green": "good", "white": "white"}


class Diagram:
    """With no seat, it is the plan alone: all of it, and no trains."""

    def __init__(self, canvas: Canvas, shape: Shape, view: SeatView, *, spaced: bool) -> None:
        self._canvas = canvas
        self._view = view
        self._site = view.site
        self._states = view.states
        self._seat = seat = view.seat
        self._spaced = spaced
        self._in_sight = self._site.seats[seat].view if seat else Span(0, inf)
        self._grid = schematic_for(shape, canvas.width, spaced, canvas.height)
        self._main_y = self._grid.y_of[""]
        # The dispatcher who serves a siding has lamps for all its signals, crossings and sections.
        self._has_lamps = bool(self._site.siding) and seat == self._site.dispatcher
        self._left, self._right = sorted(map(self._grid.x_of, self._in_sight))

    def draw(self, say: Reader) -> None:
        for (x, y), sides in self._grid.track.items():
            self._canvas.put(x, y, LIGHT[sides], self._ink(x, "text"))
        for (x, y), sides in shapes(list(self._roads())).items():
            self._canvas.put(x, y, HEAVY[sides], "strong")
        self._indications()
        self._track_names()
        self._points()
        self._neighbours()
        for name, signal in self._site.signals.items():
            if signal.kind != "post":
                self._signal(name, signal)
        self._crossings()
        for name, seat in self._site.seats.items():
            if seat.area:
                text, x = f"⌂{say(seat.name)}", self._grid.x_of(seat.km)
                rows = [self._canvas.height - 1, 0, 1] if seat.role == "dispatcher" else [0, 1, self._canvas.height - 1]
                self._label(x - len(text) // 2, rows, text, "focus" if name == self._seat else "dim", slack=12)
        for sighting in self._view.trains():
            self._train(sighting)

    def _ink(self, x: int, ink: str) -> str:
        return ink if self._left <= x <= self._right else "frame"

    def _label(self, x: int, rows: list[int], text: str, ink: str, slack: int = 2) -> None:
        """Write in the nearest free place, or not at all."""
        for shift in sorted(range(-slack, slack + 1), key=abs):
            for y in rows:
                if self._canvas.is_blank(x + shift - 1, y, len(text) + 2):
                    self._canvas.put(x + shift, y, text, ink)
                    return

    def _roads(self) -> Iterator[list[Cell]]:
        """Where a train from each line would go as the points lie, as far as the platform."""
        middle_x = self._grid.x_of(self._site.km)
        if self._site.commanded_from:  # every route begins or ends at the commanding station
            onward: Way | None = self._site.plan.leaving(Port(self._site.commanded_from, "line"))
            while onward:
                yield [(x, y) for x, y in self._grid.paths[onward.edge] if self._left <= x <= self._right]
                against = onward.end.leg in LEGS and self._states[f"points:{onward.end.node}"] != onward.end.leg
                onward = None if against else self._site.plan.onward(onward, self._states)
            return
        if siding := self._site.siding:
            ahead: Way | None = self._site.plan.leaving(Port(siding.far_end, "line"))
            while ahead and self._seat == siding.guard:
                yield [(x, y) for x, y in self._grid.paths[ahead.edge] if self._left <= x <= self._right]
                ahead = self._site.plan.onward(ahead, self._states)
            return
        for name, line in self._site.lines.items():
            if self._seat not in (line.box, self._site.dispatcher, *self._site.with_role("shunter")):
                continue
            way = self._site.plan.leaving(Port(name, "line"))
            side = self._grid.x_of(way.start_km) - middle_x
            while True:
                path = self._grid.paths[way.edge]
                yield [(x, y) for x, y in path if (x - middle_x) * side >= 0 and self._left <= x <= self._right]
                against = way.end.leg in LEGS and self._states[f"points:{way.end.node}"] != way.end.leg
                onward = self._site.plan.onward(way, self._states)
                if onward is None or against or way.edge.covers(self._site.km):
                    break
                way = onward

    def _indications(self) -> None:
        """The occupied track circuits of the seat's line blocks and its panel, and a siding's insulated joint."""
        for name in circuits_shown(self._site, self._seat):
            taken = self._states[f"circuit:{name}"] == "occupied"
            for edge, span in self._site.track_circuits[name] if taken or self._has_lamps else ():
                low, high = sorted(map(self._grid.x_of, span))
                line = ("═" if taken else "─") * (high - low + 1)
                self._canvas.put(low, self._grid.y_of_edge[edge], line, "bad" if taken else "text")
        if siding := self._site.siding:
            kms = (km for _, span in self._site.track_circuits[siding.joint] for km in span)
            x = self._grid.x_of(min(kms, key=lambda km: abs(km - self._site.km)))
            self._canvas.put(x, self._main_y, "╎", self._ink(x, "warning"))

    def _track_names(self) -> None:
        edges = sorted(self._site.plan.edges, key=lambda e: (not e.siding and e.covers(self._site.km), e.length_m))
        for track, edge in {edge.track: edge for edge in edges if edge.track}.items():
            low, high = sorted((self._grid.x_of(edge.a_km), self._grid.x_of(edge.b_km)))
            marks = (mark for way in self._site.plan.ways if edge.siding and way.edge is edge for mark in way.marks)
            for at, name in sorted({(self._grid.x_of(m.km), m.id) for m in marks if m.kind == "derailer"}):
                if -len(track) - 2 < (low + high - len(track)) // 2 - at < len(name):  # it would cover the track's name
                    low, high = (low, at - 1) if at - low > high - at else (at + len(name) - 2, high)
            if high - low > len(track) + 5 and (edge.siding or not self._site.commanded_from):
                x = (low + high - len(track)) // 2 - 1
                self._canvas.put(x, self._grid.y_of_edge[edge], f"({track})", "dim" if edge.siding else "heading")
        for edge in edges:
            for port, km, other_km in ((edge.a, edge.a_km, edge.b_km), (edge.b, edge.b_km, edge.a_km)):
                if port.leg == "buffer":
                    x = self._grid.x_of(km)
                    glyph = "┤" if x > self._grid.x_of(other_km) else "├"
                    self._canvas.put(x, self._grid.y_of_edge[edge], glyph, self._ink(x, "text"))

    def _points(self) -> None:
        for way in self._site.plan.ways:
            for mark in way.marks:
                if mark.kind == "derailer" and way.rising:
                    x = self._grid.x_of(mark.km)
                    self._canvas.put(x - 1, self._grid.y_of_edge[way.edge], mark.id, self._ink(x, "dim"))
                elif mark.kind == "points" and way.end.leg == "toe":
                    x = self._grid.x_of(mark.km)
                    self._canvas.put(x, self._grid.y_of_points(mark.id), mark.id, self._ink(x, "strong"))

    def _neighbours(self) -> None:
        used = {True: 0, False: 0}
        for name in self._site.lines:
            if self._line_y(name) < self._main_y:  # the top rows are that line's, so the main line is named from below
                used[self._site.neighbours[name].km < self._site.km] = self._main_y + 1
        for line in self._site.lines.values():
            for party in reversed(line.parties[1:]):
                on_left = self._grid.x_of(self._site.neighbours[party].km) < self._canvas.width // 2
                ink = "heading" if party in self._site.lines else "dim"
                x = 1 if on_left else self._canvas.width - len(party) - 1
                if (line_y := self._line_y(line.parties[-1])) != self._main_y:
                    away = 1 if line_y > self._main_y else -1
                    self._label(x, [line_y + away, line_y - away], party, ink, slack=0)
                    continue
                self._label(x, [used[on_left]], party, ink, slack=0)
                used[on_left] += 1

    def _line_y(self, line: str) -> int:
        return self._grid.y_of_edge[self._site.plan.leaving(Port(line, "line")).edge]

    def _signal(self, name: str, signal: Signal) -> None:
        x, neighbour_x = self._grid.x_of(signal.km), self._grid.x_of(self._site.neighbours[signal.line].km)
        outbound = self._site.signals[signal.announces if signal.kind == "distant" else name].kind == "starter"
        rightward = (neighbour_x > x) == outbound
        line_y, right = self._line_y(signal.line), 1 if rightward else -1  # signals stand on the driver's right
        if not (self._in_sight.covers(signal.km) or self._has_lamps or self._repeats(signal)):
            glyph, ink = "·", "frame"
        elif signal.light:
            lamp = aspect(self._site, self._states, name).lamps[0 if self._states[f"signal:{name}"] == "clear" else -1]
            go = "*" if lamp.endswith("*") else "●" if lamp == "yellow" else "▶" if rightward else "◀"
            glyph, ink = "■" if lamp == "red" else go, LAMP_INKS[lamp.rstrip("*")]
        elif self._states[f"signal:{name}"] == "clear":
            glyph, ink = "▶" if rightward else "◀", "good"
        else:
            glyph, ink = ("●", "warning") if signal.kind == "distant" else ("■", "bad")
        sides = [(x - len(name), name + glyph), (x, glyph + name)]
        if own := self._grid.own_starters.get(name):
            start, text = sides[not rightward]
            self._canvas.put(start, self._grid.y_of_edge[own], text, ink)
            return
        for y, shift in product((line_y + right, line_y - right), (0, -1, 1, -2, 2, -3, 3)):
            for start, text in sides if rightward else sides[::-1]:
                if self._canvas.is_blank(start + shift, y, len(text)):
                    self._canvas.put(start + shift, y, text, ink)
                    return

    def _repeats(self, signal: Signal) -> bool:
        """Whether the seat's panel shows this signal, however far away it stands."""
        return signal.seat == self._seat and any(kind_of(device) == "route" for device in signal.instruments)

    def _crossings(self) -> None:
        crossings = [(name, c.km, f"barrier:{name}") for name, c in self._site.crossings.items()]
        crossings += [(name, c.km, f"crossing:{name}") for name, c in self._site.light_crossings.items()]
        for name, km, device in crossings:
            lights = self._site.light_crossings.get(name)
            seen = self._in_sight.covers(km) or self._has_lamps or bool(lights and lights.seat == self._seat)
            line = self._site.crossings[name].line if name in self._site.crossings else ""
            on_its_line = line and self._site.plan.leaving(Port(line, "line")).edge.covers(km)
            x, y = self._grid.x_of(km), self._line_y(line) if on_its_line else self._main_y
            glyph, ink = _BARRIERS.get(self._states[device], ("╫", "warning")) if seen else ("┊", "frame")
            self._canvas.put(x, y, glyph, ink)
            rows = [y + step for step in ((-1, 1, 2, -2) if self._spaced else (-1, 1, -2))]
            self._label(x - len(name) // 2, rows, name, "dim")

    def _train(self, sighting: Sighting) -> None:
        cells: list[Cell] = []
        for way, from_m, to_m in sighting.covers:
            tail_x, front_x = (self._grid.x_of(way.km_at(at_m)) for at_m in (from_m, to_m))
            step = 1 if self._grid.x_of(way.km_at(way.length_m)) >= self._grid.x_of(way.start_km) else -1
            cells += [(x, self._grid.y_of_edge[way.edge]) for x in range(tail_x, front_x + step, step)]
        if not cells:
            return
        service = self._view.services[sighting.number]
        if is_wagons(service):
            for x, y in cells:
                self._canvas.put(x, y, "▭", "wagons")
            track = sighting.covers[0].way.edge.track
            innermost = not self._site.siding or self._view.wagons_standing().get(track, ())[:1] == (sighting.number,)
            if innermost and self._states[f"chocks:{track}"] == "on":
                self._canvas.put(min(cells)[0] - 1, min(cells)[1], "◢", "warning")
            return
        for x, y in cells:
            self._canvas.put(x, y, "=", "train")
        x, y = cells[-1]
        self._canvas.put(x, y, "▶" if step > 0 else "◀", "train")
        number = sighting.number
        if service.serves:  # its number would hide the wagons that it is shunting
            self._label(x - len(number) // 2, [y - 1, y + 1], number, "hinted", slack=6)
            return
        start = x - len(number) if step > 0 else x + 1
        if not 0 <= start <= self._canvas.width - len(number):
            start = x + 1 if step > 0 else x - len(number)
        for index, digit in enumerate(number):
            self._canvas.put(start + index, y, digit, "train" if (start + index, y) in cells else "hinted")
