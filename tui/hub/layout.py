"""Where everything of a hub falls on a grid, worked out from its graph. Nothing here changes during a run."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from fsm.place_layout import PlaceLayout
from fsm.running.track import LEGS, Edge, Port
from stations.station import Station
from tui.drawing.canvas import Canvas
from tui.drawing.schematic import LIGHT, Cell, shapes
from tui.hub.lanes import lanes_of, packed
from tui.hub.spacing import Post, Spacing

EVERYTHING, SIGNAL_NAMES, BARE = range(3)  # how much is named
_TRAIN_ROOM = (9, 8, 7)
_PLACES = ("track", "line")  # they have a name, and no sign


class Thing(NamedTuple):
    kind: str  # signal, points, derailer, crossing, track or line
    name: str


class Label(NamedTuple):
    """`x` is the cell of the thing's sign, and its name is written from `text_x`."""

    x: int
    y: int
    text_x: int
    text: str
    rising: bool  # a signal faces to the right


class _Item(NamedTuple):
    km: float
    y: int
    thing: Thing | None = None
    text: str = ""
    before: bool = True  # its name stands to the left of its sign
    room: int = 0
    to_y: int | None = None  # for upright track

    @property
    def post(self) -> Post:
        top, foot = sorted((self.y, self.y if self.to_y is None else self.to_y))
        left, right = (len(self.text), self.room) if self.before else (0, len(self.text) + self.room)
        return Post(self.km, top, foot, left, right)


class Layout:
    """With a size, it is an overview that fills just that."""

    def __init__(self, station: Station, size: tuple[int, int] | None = None) -> None:
        self._station, self._site, self._hub = station, station.site, station.site.as_hub
        self.is_overview = size is not None
        self._lanes = lanes = lanes_of(station)
        self._edges = list(self._site.plan.edges)
        self.lines = self._line_edges()
        if size and len({*lanes.edges.values()}) > size[1]:
            used = {edge for journey in self._hub.journeys.values() for edge in journey.edges}
            used |= self.lines.keys()
            self._edges = [edge for edge in self._edges if edge in used or (edge.track and not edge.siding)]
        self._y = packed(self._weights(), size[1] if size else len(self._edges) * 3)
        for detail in (SIGNAL_NAMES, BARE) if size else (EVERYTHING,):
            items = list(self._items(detail))
            spacing = Spacing([item.post for item in items], gap=int(detail == EVERYTHING))
            if not size or spacing.narrowest <= size[0]:
                break
        self.width = max(size[0] if size else 0, spacing.narrowest)
        self._columns = spacing.columns(self.width)
        self.height = max(self._y.values()) + 1
        self.paths = {edge: self._path(edge) for edge in self._edges}
        self.labels = {item.thing: self._label(item) for item in items if item.thing}
        self.lies = {name: lie for name in self._hub.points if (lie := self._lie(name))}
        self._sides = {edge: shapes([path]) for edge, path in self.paths.items()}
        self.edge_at = {cell: edge for edge, path in self.paths.items() for cell in path[1:-1]}
        self.seats = {name: self._x_near(seat.km) for name, seat in self._site.seats.items() if seat.area}
        self.signs = {(label.x, label.y): thing for thing, label in self.labels.items() if thing.kind not in _PLACES}
        self.written = {
            (x, label.y): thing
            for thing, label in self.labels.items()
            for x in range(label.text_x, label.text_x + len(label.text))
        }

    def _line_edges(self) -> dict[Edge, str]:
        """Those that the line's own track circuits lie on."""
        circuits = {name: (line.short, line.home) for name, line in self._hub.lines.items()}
        return {e: name for name, pair in circuits.items() for c in pair for e, _ in self._site.track_circuits[c]}

    def _weights(self) -> dict[int, float]:
        arrivals = {j.track for j in self._hub.journeys.values() if j.kind == "arrival"}
        weights: dict[int, float] = {}
        for edge in self._edges:
            lane = self._lanes.edges[edge]
            weight = 9 if edge.track in arrivals else 1 if edge.track in self._hub.stands else 0.1
            weights = {self._lanes.at(edge, port): 0.1 for port in (edge.a, edge.b)} | weights
            weights[lane] = max(weight, weights.get(lane, 0))
        return weights

    def _items(self, detail: int) -> Iterator[_Item]:
        for edge in self._edges:
            y = self._y[self._lanes.edges[edge]]
            for port, km, other_km in ((edge.a, edge.a_km, edge.b_km), (edge.b, edge.b_km, edge.a_km)):
                end_y = self._y[self._lanes.at(edge, port)]
                yield _Item(km, y, to_y=end_y)
                if port.leg == "line":
                    name = self._hub.lines[port.node].short if detail == BARE else port.node
                    yield _Item(km, y, Thing("line", port.node), f" {name} ", km < other_km)
                elif port.leg != "buffer":
                    yield _Item(km, end_y, Thing("points", port.node), port.node * (detail == EVERYTHING))
        yield from self._marked(detail)
        yield from self._track_names(detail)

    def _marked(self, detail: int) -> Iterator[_Item]:
        found, edges = set(), set(self._edges)
        for way in (way for way in self._site.plan.ways if way.edge in edges):
            y = self._y[self._lanes.edges[way.edge]]
            for mark in way.marks:
                thing = Thing(mark.kind.removeprefix("shunt-"), mark.id)
                main = mark.kind == "signal" and self._site.signals[mark.id].kind != "distant"
                lesser = detail == EVERYTHING and thing.kind in ("signal", "derailer", "crossing")
                if thing not in found and (main or lesser):
                    found.add(thing)
                    yield _Item(mark.km, y, thing, mark.id * (detail != BARE), way.rising or thing.kind != "signal")
        for name, signal in self._station.sheet.signals.items() if detail == EVERYTHING else ():
            # A repeater governs nothing, so no way bears its mark.
            if Thing("signal", name) not in found and (ways := self._site.plan.ways_at(signal.km, signal.tracks)):
                y = self._y[self._lanes.edges[ways[0].edge]]
                yield _Item(signal.km, y, Thing("signal", name), name, signal.faces == "up")

    def _track_names(self, detail: int) -> Iterator[_Item]:
        longest = {edge.track: edge for edge in sorted(self._edges, key=lambda edge: edge.length_m) if edge.track}
        sharing: dict[int, list[tuple[int, str, float]]] = defaultdict(list)
        for track, edge in longest.items():
            km, lane = round((edge.a_km + edge.b_km) / 2, 4), self._lanes.edges[edge]
            if stand := self._hub.stands.get(track):
                km = min(max(self._site.km, stand.low_km + 0.03), stand.high_km - 0.03) if not edge.siding else km
            running = not edge.siding or track == self._hub.depot
            if detail == EVERYTHING or (stand and not edge.siding) or (detail != BARE and running):
                sharing[self._y[lane]].append((lane, track, km))
        for y, tracks in sharing.items():
            names = [track for _, track, _ in sorted(tracks) if track in self._hub.stands]
            if len({lane for lane, track, _ in tracks if track in names}) > 1:
                yield _Item(tracks[0][2], y, Thing("track", names[0]), f"({names[0]}…{names[-1]})", False)
                continue
            for _, track, km in tracks:
                roomy = track in self._hub.stands and not self._hub.stands[track].role
                yield _Item(km, y, Thing("track", track), f"({track})", False, _TRAIN_ROOM[detail] * roomy)

    def _label(self, item: _Item) -> Label:
        x = self._x_at(item.y, item.km)
        return Label(x, item.y, x - len(item.text) if item.before else x + 1, item.text, item.before)

    def _x_at(self, y: int, km: float) -> int:
        kms, xs = self._columns[y]
        index = min(max(bisect_left(kms, km), 1), len(kms) - 1)
        (low_km, high_km), (low, high) = kms[index - 1 : index + 1], xs[index - 1 : index + 1]
        return round(low + (high - low) * min(max((km - low_km) / (high_km - low_km), 0), 1))

    def x_of(self, edge: Edge, km: float) -> int:
        return self._x_at(self._y[self._lanes.edges[edge]], km)

    def _x_near(self, km: float) -> int:
        """Where the running tracks pass a kilometre."""
        xs = sorted(self.x_of(edge, km) for edge in self._edges if edge.covers(km) and not edge.siding)
        return xs[len(xs) // 2] if xs else 0

    def _path(self, edge: Edge) -> list[Cell]:
        y, from_x, to_x = self._y[self._lanes.edges[edge]], self.x_of(edge, edge.a_km), self.x_of(edge, edge.b_km)
        path = [(from_x, self._y[self._lanes.at(edge, edge.a)])]
        for end_x, end_y in ((from_x, y), (to_x, y), (to_x, self._y[self._lanes.at(edge, edge.b)])):
            while (last := path[-1]) != (end_x, end_y):
                x, at = last
                path.append((x + (end_x > x) - (end_x < x), at + (end_y > at) - (end_y < at)))
        return path

    def _lie(self, name: str) -> dict[str, str]:
        """For each position, the sides by which track then leaves the points' cell."""
        stubs = {}
        for leg in ("toe", *LEGS):
            edge = self._site.plan.leaving(port := Port(name, leg)).edge
            if len(path := self.paths.get(edge, [])) > 1:
                stubs[leg] = path[:2] if edge.a == port else path[:-3:-1]
        if "toe" not in stubs:
            return {}
        return {leg: shapes([stubs["toe"], stubs[leg]])[stubs["toe"][0]] for leg in LEGS if leg in stubs}

    def cells(self, edge: Edge, from_km: float, to_km: float) -> list[tuple[Cell, str]]:
        """Those of an edge between two kilometres, from the first, each with the sides by which the edge leaves it."""
        low, high = sorted((from_km, to_km))
        if (
            not (sides := self._sides.get(edge))
            or high <= min(edge.a_km, edge.b_km)
            or low >= max(edge.a_km, edge.b_km)
        ):
            return []
        left, right = self.x_of(edge, low), self.x_of(edge, high)
        left += low > min(edge.a_km, edge.b_km) and left == self.x_of(edge, min(edge.a_km, edge.b_km))
        right -= high < max(edge.a_km, edge.b_km) and right == self.x_of(edge, max(edge.a_km, edge.b_km))
        found = [(cell, sides[cell]) for cell in self.paths[edge] if left <= cell[0] <= right]
        return found if (to_km >= from_km) == (edge.b_km > edge.a_km) else found[::-1]

    def blank(self, seen: Container[Cell], shown: Container[Thing]) -> Canvas:
        """The track and its names. What a seat does not see is faint."""
        canvas, running = Canvas(self.width, self.height), set[Cell]()
        for edge, path in self.paths.items():
            running.update(path if not edge.siding or edge.track in self._hub.stands else ())
        for cell, sides in shapes(list(self.paths.values())).items():
            glyph = {"l": "┤", "r": "├"}.get(sides, LIGHT[sides])
            canvas.put(*cell, glyph, "dim" if cell in running and cell in seen else "faint")
        for thing, (x, y, text_x, text, _) in self.labels.items():
            canvas.put(text_x, y, text, self.ink_of(thing) if thing in shown or thing.kind in _PLACES else "faint")
            if thing.kind == "line":
                canvas.put(x, y, "─", "dim")
        return canvas

    def ink_of(self, thing: Thing) -> str:
        stand = self._hub.stands.get(thing.name) if thing.kind == "track" else None
        if thing.kind == "line" or (stand and stand.platform_m):
            return "heading"
        return "text" if stand or (thing.kind == "signal" and self._site.signals[thing.name].kind != "shunt") else "dim"


@lru_cache(maxsize=16)
def _layout(key: "_Same", size: tuple[int, int] | None) -> Layout:
    return Layout(key.station, size)


@dataclass(frozen=True)
class _Same:
    """A station's sheet cannot be hashed, but its site stands for it."""

    site: PlaceLayout
    station: Station = field(compare=False)


def layout_of(station: Station, size: tuple[int, int] | None = None) -> Layout:
    return _layout(_Same(station.site, station), size)
