"""The part of a hub's diagram that is on the screen: scrolling, the overview, and going to a thing by its name."""

from fsm.core.phrase import Phrase, Value, series
from fsm.equipment.parts import Part
from fsm.hub.layout import Journey
from fsm.sight import Sighting
from stations.station import Station
from tui.drawing.canvas import Area, Canvas, shorten
from tui.drawing.schematic import Cell
from tui.hub.choosing import matches
from tui.hub.diagram import OCCUPIED_IN_ASCII, HubDiagram
from tui.hub.layout import Thing, layout_of
from tui.hub.notes import HubKnowledge
from tui.words.reader import Reader

_STEPS = {"left": (-12, 0), "right": (12, 0), "up": (0, -3), "down": (0, 3)}
_KINDS = {
    "train": Phrase("train"),
    "signal": Phrase("signal"),
    "track": Phrase("track"),
    "points": Phrase("points"),
    "crossing": Phrase("crossing"),
    "line": Phrase("line"),
    "derailer": Phrase("derailer"),
}
_LONGEST_NAME = 24


class Window:
    def __init__(self, station: Station, knowledge: HubKnowledge, seat: str, say: Reader) -> None:
        self._station, self._knowledge, self._seat, self._say = station, knowledge, seat, say
        self._whole = HubDiagram(layout_of(station), knowledge.view_of(seat))
        self._layout = self._whole.layout
        self._small: HubDiagram | None = None
        self._left = self._top = self._width = self._height = 0
        self._wanted: list[Cell] = []  # to be brought into the window when it is next drawn
        self._followed: object = None
        self._painted: tuple[object, Canvas] | None = None
        self.found: Thing | None = None  # by its name, and kept in the window until something else is
        self.typed: str | None = None  # while a name is being typed
        self._choice = 0

    def scroll(self, direction: str) -> None:
        step_x, step_y = _STEPS[direction]
        self._left, self._top, self.found = self._left + step_x, self._top + step_y, None

    def follow(self, subject: Thing | Part | Journey | None) -> None:
        """Bring it into the window, once."""
        if subject is not None and subject != self._followed:
            self.bring(subject)
        self._followed = subject

    def bring(self, subject: Thing | Part | Journey) -> None:
        if self.typed is None:
            self.found, self._wanted = None, self._cells(subject)

    def _cells(self, subject: Thing | Part | Journey) -> list[Cell]:
        """The most telling first."""
        if not isinstance(subject, Thing):
            own = (name for name, _ in subject.points if self._knowledge.hub.points[name].seat == self._seat)
            lead = [Thing("signal", subject.signal)] if isinstance(subject, Part) else []
            things = (*lead, *(Thing("points", name) for name in own))
            return [
                *(c for thing in things for c in self._cells(thing)),
                *(c for c, _ in self._whole.stroke_of(subject)),
            ]
        if subject.kind == "train":
            return [cell] if (cell := self._whole.trains.get(subject.name)) else []
        label = self._layout.labels.get(subject)
        return [(label.x, label.y), (label.text_x, label.y)] if label else []

    def _names(self) -> dict[str, Thing]:
        trains = [Thing("train", number) for number in self._whole.trains]
        things = sorted((*trains, *self._layout.labels), key=lambda thing: list(_KINDS).index(thing.kind))
        return {f"{thing.name} ({self._say(_KINDS[thing.kind])})": thing for thing in things}

    def _candidates(self) -> list[Thing]:
        names = self._names()
        by_name = matches(self.typed or "", {thing.name: thing.name for thing in names.values()})
        return [thing for name in by_name[:20] for thing in names.values() if thing.name == name]

    def type(self, key: str) -> None:
        """The window goes to the best match as its name is typed."""
        typed = self.typed or ""
        if key in ("enter", "escape"):
            self.typed, self.found = None, self.found if key == "enter" else None
            return
        if key in ("tab", "right", "down", "shift+tab", "left", "up"):
            self._choice += 1 if key in ("tab", "right", "down") else -1
        elif key == "backspace" or len(key) == 1:
            self.typed, self._choice = typed[:-1] if key == "backspace" else (typed + key)[:_LONGEST_NAME], 0
        found = self._candidates()
        self.found = found[self._choice % len(found)] if found and self.typed else None
        if self.found and (cells := self._cells(self.found)):
            self._left, self._top = cells[0][0] - self._width // 2, cells[0][1] - self._height // 2

    def _reveal(self, cells: list[Cell]) -> None:
        """As many of them as fit, in their order. The window moves only if it must."""
        (left, top), (right, foot) = cells[0], cells[0]
        for x, y in cells:
            if max(right, x) - min(left, x) < self._width - 12 and max(foot, y) - min(top, y) < self._height:
                left, top, right, foot = min(left, x), min(top, y), max(right, x), max(foot, y)
        if not self._left + 4 <= left <= right < self._left + self._width - 4:
            self._left = (left + right + 1 - self._width) // 2
        margin = min(2, (self._height - foot + top - 1) // 2)
        if not self._top + margin <= top <= foot < self._top + self._height - margin:
            self._top = (top + foot + 2 - self._height) // 2

    def _home(self) -> Cell:
        """The middle of what the seat works, or else the platforms."""
        hub, labels = self._knowledge.hub, self._layout.labels
        own = [
            Thing("points", n) for n, p in hub.points.items() if p.seat == self._seat and p.works in ("motor", "lever")
        ]
        platforms = [Thing("track", name) for name, stand in hub.stands.items() if stand.platform_m]
        things = own if self._seat != hub.panel and own else [*own, *platforms]
        cells = [labels[thing][:2] for thing in things if thing in labels] or [(0, 0)]
        return sum(x for x, _ in cells) // len(cells), sum(y for _, y in cells) // len(cells)

    def _paint(self, diagram: HubDiagram, sightings: list[Sighting], proposed: Part | Journey | None) -> Canvas:
        stamp = diagram, self._knowledge.events, sightings, proposed, self._say.spells_keys
        if self._painted is None or self._painted[0] != stamp:
            self._painted = stamp, diagram.paint(sightings, proposed, in_ascii=self._say.spells_keys)
        return self._painted[1]

    def draw(
        self, canvas: Canvas, sightings: list[Sighting], proposed: Part | Journey | None, marked: Thing | None
    ) -> None:
        """The last line is a ruler, or else takes the name that is being typed."""
        plan, painted = (
            canvas.part(0, 0, canvas.width, canvas.height - 1),
            self._paint(self._whole, sightings, proposed),
        )
        middle = (self._left + self._width // 2, self._top + self._height // 2) if self._width else self._home()
        self._width, self._height = plan.width, plan.height
        self._left, self._top = middle[0] - plan.width // 2, middle[1] - plan.height // 2
        if wanted := self._cells(self.found) if self.found else self._wanted:
            self._reveal(wanted)
        self._wanted = []
        self._left = _within(self._left, painted.width - plan.width)
        self._top = _within(self._top, painted.height - plan.height)
        plan.show(painted, self._left, self._top)
        self._name_the_tracks(plan, painted)
        self._offer(plan)
        self._highlight(plan, self._whole, self.found or marked, self._left, self._top)
        self._ruler(canvas.part(0, plan.height, canvas.width, 1))

    def draw_overview(self, canvas: Canvas, sightings: list[Sighting]) -> None:
        layout = layout_of(self._station, (canvas.width, canvas.height - 1))
        if self._small is None or self._small.layout is not layout:
            self._small = HubDiagram(layout, self._knowledge.view_of(self._seat))
        top = (layout.height - canvas.height + 1) // 2
        plan = canvas.part(0, 0, canvas.width, canvas.height - 1)
        plan.show(self._paint(self._small, sightings, None), 0, top)
        self._highlight(plan, self._small, self.found, 0, top)
        self._ruler(canvas.part(0, plan.height, canvas.width, 1), whole=True)

    def _offer(self, plan: Canvas) -> None:
        """What can be clicked."""
        left, top = self._left, self._top
        for (x, y), thing in self._layout.signs.items():
            if left <= x < left + plan.width and top <= y < top + plan.height and thing.kind in ("signal", "points"):
                _, _, text_x, text, _ = self._layout.labels[thing]
                plan.spot(Area(min(x, text_x) - left, y - top, len(text) + 1, 1), f"plan {thing.kind} {thing.name}")

    def _highlight(self, plan: Canvas, diagram: HubDiagram, thing: Thing | None, left: int, top: int) -> None:
        if thing and (label := diagram.layout.labels.get(thing)):
            plan.put(label.text_x - left, label.y - top, label.text, "cursor")

    def _name_the_tracks(self, plan: Canvas, painted: Canvas) -> None:
        """At the window's edge, those whose own name has scrolled out of it."""
        layout, lines = self._layout, self._layout.lines
        for y in range(max(0, self._top), min(painted.height, self._top + plan.height)):
            for x, at_left in ((self._left + 1, True), (self._left + plan.width - 2, False)):
                if (edge := layout.edge_at.get((x, y))) is None:
                    continue
                thing = Thing("line", lines[edge]) if edge in lines else Thing("track", edge.track)
                label = layout.labels.get(thing)
                if label is None or self._left <= label.text_x <= self._left + plan.width - len(label.text):
                    continue
                start = x if at_left else x + 1 - len(label.text)
                cells = range(start, start + len(label.text))
                if all(
                    0 <= at < painted.width and painted.characters[y][at] in f"─━═┅{OCCUPIED_IN_ASCII}" for at in cells
                ):
                    plan.put(start - self._left, y - self._top, label.text, layout.ink_of(thing))

    def _ruler(self, canvas: Canvas, *, whole: bool = False) -> None:
        say, layout = self._say, self._layout
        if self.typed is not None:
            canvas.clear("bar")
            x = canvas.put(1, 0, f"{say(Phrase('Go to:'))} ", "bar key")
            x = canvas.put(x, 0, f"{self.typed}▏  ", "bar strong")
            found = self._candidates() if self.typed else []
            if not found:
                tip = Phrase("nothing here has that name") if self.typed else Phrase("a signal, track, train or points")
                canvas.put(x, 0, say(tip), "bar")
            first = max(0, found.index(self.found) - 2) if self.found in found and self.found else 0
            for thing in found[first:]:
                text = f"{say(_KINDS[thing.kind])} {thing.name}"
                x = canvas.put(x, 0, text, "cursor" if thing == self.found else "bar") + 2
            return
        more = "↑" * (self._top > 0) + "↓" * (self._top + self._height < layout.height)
        note: Value = Phrase("overview") if whole else series((more, Phrase("v: more")), " ")
        text = f" {shorten(say(note).strip(), 20)} "
        span = canvas.width - len(text)
        canvas.put(0, 0, "┄" * span, "faint")
        first, last = (x * span // layout.width for x in (max(self._left, 0), self._left + self._width))
        thumb = range(0) if whole else range(first, min(last, span))
        canvas.put(first, 0, "━" * len(thumb), "bar")
        canvas.put(span, 0, text, "dim", "key v")
        places = self._small.layout if whole and self._small else layout
        own_km = self._station.site.seats[self._seat].km
        for name, at in places.seats.items():
            seat = self._station.site.seats[name]
            text = f" ⌂{say(seat.name if seat.role == 'signaller' else Phrase('Office'))} "
            x = at * (canvas.width if whole else span) // places.width - len(text) // 2
            for column, letter in enumerate(text, max(0, min(x, span - len(text)))):
                inks = ("bar", "bar key") if column in thumb else ("dim", "focus")
                canvas.put(column, 0, letter, inks[seat.km == own_km])


def _within(start: int, spare: int) -> int:
    """A diagram that is smaller than its window stands in the middle."""
    return min(max(start, 0), spare) if spare >= 0 else spare // 2
