"""A hub's whole diagram as it stands now, for one seat.

The office has a lamp for everything. A box has its own equipment, and the track in its view.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from math import inf

from fsm.core.guards import Is
from fsm.equipment.parts import Part
from fsm.hub.layout import Hub, Journey
from fsm.place_layout import Span
from fsm.running.track import LEGS, Edge
from fsm.sight import Sighting
from fsm.view import SeatView
from tui.drawing.canvas import Canvas
from tui.drawing.schematic import HEAVY, LIGHT, Cell
from tui.hub.layout import Label, Layout, Thing

Stroke = list[tuple[Cell, str]]  # cells, each with the sides by which the track leaves it
_DOUBLE = dict(zip(LIGHT, "═║╔╗╚╝═════════", strict=True)) | {"u": "║", "d": "║"}
OCCUPIED_IN_ASCII = "x"  # where a double line and a heavy one look alike
_DASHED = HEAVY | {"lr": "┅", "du": "┇"}
_CROSSINGS = {"open": ("┼", "text"), "cancelling": ("┼", "text"), "warning": ("╫", "warning"), "dark": ("╳", "bad")}
_CROSSINGS |= {"up": _CROSSINGS["open"], "lowering": _CROSSINGS["warning"], "raising": _CROSSINGS["warning"]}


def sections_of(part: Part, hub: Hub) -> list[str]:
    """Of a panel route: the track circuits that are released one by one behind a train."""
    at_points = {points.circuit for points in hub.points.values()}
    return [name for name in part.circuits if name in at_points] or [*part.circuits[:1]]


class HubDiagram:
    def __init__(self, layout: Layout, view: SeatView) -> None:
        self.layout = layout
        self._site, self._states, self._seat = view.site, view.states, view.seat
        self._hub = hub = view.site.as_hub
        in_office = self._site.seats[view.seat].role != "signaller"
        in_sight = Span(-inf, inf) if in_office else self._site.seats[view.seat].view
        self._stretches = cache(self._stretches_of)
        seen = {cell for edge in layout.paths for cell, _ in layout.cells(edge, *in_sight)}
        self._shown = {
            thing: label
            for thing, label in layout.labels.items()
            if (label.x, label.y) in seen or self._keeper(thing) == view.seat
        }
        self._blank = layout.blank(seen, self._shown)
        self._seen = seen
        names = dict.fromkeys((*hub.circuits, *(line.short for line in hub.lines.values())))
        self._circuits = {f"circuit:{name}": list(self._pieces(name)) for name in names}
        self._parts: dict[str, dict[str, Part]] = {}  # by the machine that locks each, and its state then
        for part in (*hub.parts.values(), *hub.shunts.values()):
            self._parts.setdefault(part.locked.device, {})[part.locked.state] = part
        self._canvas, self._occupied = self._blank, _DOUBLE
        self._lies: dict[Cell, str] = {}
        self.trains: dict[str, Cell] = {}  # where each one's front was last drawn

    def _pieces(self, circuit: str) -> Iterator[tuple[list[Is], Stroke]]:
        """Each with the lie that leads onto it, so that the branch which no train could take stays dark."""
        for edge, span in self._site.track_circuits[circuit]:
            legs = (port for port in (edge.a, edge.b) if port.leg in LEGS)
            own = [Is(f"points:{name}", leg) for name, leg in legs if self._hub.points[name].circuit == circuit]
            yield own, self.layout.cells(edge, *span)

    def _keeper(self, thing: Thing) -> str:
        if thing.kind == "crossing":
            return (self._site.crossings.get(thing.name) or self._site.light_crossings[thing.name]).seat
        return self._site.signals[thing.name].seat if thing.kind == "signal" else ""

    def _stretches_of(self, edges: frozenset[Edge], from_km: float, to_km: float) -> Stroke:
        """In running order, which a set of edges does not have."""
        in_order = sorted(edges, key=lambda edge: edge.a_km + edge.b_km, reverse=to_km < from_km)
        return [step for edge in in_order for step in self.layout.cells(edge, from_km, to_km)]

    def stroke_of(self, way: Part | Journey) -> Stroke:
        return self._stretches(way.edges, *way.ends_km)

    def paint(self, sightings: list[Sighting], proposed: Part | Journey | None, *, in_ascii: bool) -> Canvas:
        self._occupied = dict.fromkeys(_DOUBLE, OCCUPIED_IN_ASCII) if in_ascii else _DOUBLE
        self._canvas = Canvas(self.layout.width, self.layout.height)
        self._canvas.show(self._blank, 0, 0)
        self._points()
        self._routes()
        for device, pieces in self._circuits.items():
            for lies, stroke in pieces if self._states[device] == "occupied" else ():
                if all(lie.holds(self._states) for lie in lies):
                    self._stroke(stroke, self._occupied, "bad")
        if proposed:
            self._stroke(self.stroke_of(proposed), _DASHED, "hint", as_they_lie=False)
        for thing, label in self._shown.items():
            if thing.kind != "points":
                self._sign(thing, label)
        self.trains = {}
        for sighting in sightings:
            self._train(sighting)
        return self._canvas

    def _mark(self, x: int, y: int, glyph: str, ink: str) -> None:
        self._canvas.characters[y][x], self._canvas.inks[y][x] = glyph, ink

    def _points(self) -> None:
        """Each is drawn as it lies, so the other way is seen to be broken."""
        self._lies = {}
        for name, lie in self.layout.lies.items():
            if label := self._shown.get(Thing("points", name)):
                state, (x, y) = self._states[f"points:{name}"], label[:2]
                if state not in LEGS or self._states.get(f"detection:{name}") == "lost":
                    self._lies[x, y] = ""
                    self._mark(x, y, "?", "warning" if state not in LEGS else "bad")
                elif state in lie:
                    self._lies[x, y] = lie[state]
                    if not self.layout.is_overview:  # where so many gaps would hide the plan
                        self._canvas.characters[y][x] = LIGHT[lie[state]]

    def _stroke(
        self, stroke: Iterable[tuple[Cell, str]], glyphs: dict[str, str], ink: str, as_they_lie: bool = True
    ) -> None:
        layout, characters, inks = self.layout, self._canvas.characters, self._canvas.inks
        for cell, sides in stroke:
            x, y = cell
            if as_they_lie and (cell not in self._seen or not (sides := self._lies.get(cell, sides))):
                continue
            if named := layout.written.get(cell):
                inks[y][x] = ink if named.kind == "track" else inks[y][x]
            elif (sign := layout.signs.get(cell)) is None or sign.kind in ("points", "derailer"):
                characters[y][x], inks[y][x] = glyphs[sides] if len(sides) > 1 else characters[y][x], ink
                if sign and sign.kind == "points":
                    start = layout.labels[sign].text_x
                    inks[y][start:x] = [ink] * (x - start)

    def _routes(self) -> None:
        for device, parts in self._parts.items():
            state = self._states[device]
            if state in ("none", "free"):
                continue
            part = parts.get(state) or parts["locked"]
            if state == "setting":
                seen = (step for step in self.stroke_of(part) if step[0] in self._seen)
                self._stroke(seen, _DASHED, "warning", as_they_lie=False)
            else:
                ends_km = part.ends_km if state in parts else (self._released_to(part, state), part.ends_km[1])
                ink = "white" if device.startswith("shunting:") else "good"
                self._stroke(self._stretches(part.edges, *ends_km), HEAVY, ink)

    def _released_to(self, part: Part, state: str) -> float:
        section = sections_of(part, self._site.as_hub)[int(state.removeprefix("on_")) - 1]
        kms = [km for edge, span in self._site.track_circuits[section] if edge in part.edges for km in span]
        return min(kms, key=lambda km: abs(km - part.ends_km[0]))

    def _sign(self, thing: Thing, label: Label) -> None:
        name, states = thing.name, self._states
        if thing.kind == "signal":
            kind, state = self._site.signals[name].kind, states.get(f"signal:{name}")
            governed = self._site.signals[name].announces if kind == "shunt" else ""
            sign = {"shunt": ("▪", "blue"), "distant": ("●", "warning")}.get(kind, ("■", "bad"))
            if state == "clear":
                sign = "▶" if label.rising else "◀", "good"
            elif state == "calling_on":
                sign = "*", "white window"
            elif states.get(f"shunting:{governed or name}", "none") != "none":
                sign = "▷" if label.rising else "◁", "white"
            self._mark(label.x, label.y, *sign)
            if sign[1] not in ("blue", "warning", "bad"):
                self._canvas.put(label.text_x, label.y, label.text, "good" if state == "clear" else "white")
        elif thing.kind == "crossing":
            state = states.get(f"barrier:{name}") or states[f"crossing:{name}"]
            self._mark(label.x, label.y, *_CROSSINGS.get(state, ("╪", "good")))
        elif thing.kind == "derailer" and states[f"derailer:{name}"] == "normal":
            self._mark(label.x, label.y, "◢", "dim")

    def _train(self, sighting: Sighting) -> None:
        stroke: Stroke = []
        for way, from_m, to_m in sighting.covers:
            stroke += self.layout.cells(way.edge, way.km_at(from_m), way.km_at(to_m))
        if not stroke:
            return
        self._stroke(stroke, self._occupied, "bad")
        rising, number = sighting.covers[-1].way.rising, sighting.number
        level = [cell for cell, sides in stroke if sides == "lr"] or [stroke[-1][0]]
        x, y = self.trains[number] = level[-1]
        text = f"{number}▶" if rising else f"◀{number}"
        wanted = min(max(x - len(text) + 1 if rising else x, 0), self.layout.width - len(text))
        # It draws back from its front until it hides no signal, and if it can, no name at all.
        places = [wanted + (-back if rising else back) for back in (*range(12), *range(-1, -6, -1))]
        start = min(places, key=lambda start: self._hidden(start, y, len(text)))
        for thing in {self.layout.written.get((at, y)) for at in (start, start + len(text) - 1)}:
            if thing and thing.kind in ("track", "points"):  # half a name would read as a part of the number
                self._canvas.put(
                    self.layout.labels[thing].text_x,
                    y,
                    self._occupied["lr"] * len(self.layout.labels[thing].text),
                    "bad",
                )
        self._canvas.put(start, y, text, "train")

    def _hidden(self, start: int, y: int, length: int) -> int:
        layout, cost = self.layout, 0
        for cell in ((x, y) for x in range(start, start + length)):
            thing = layout.written.get(cell) or layout.signs.get(cell)
            on_track = cell in layout.edge_at or thing
            taken = 0 <= cell[0] < layout.width and self._canvas.inks[y][cell[0]] == "train"
            cost += 9 if taken or not on_track or (thing and thing.kind == "signal") else bool(thing)
        return cost
