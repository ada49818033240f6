"""The desk: a shelf of panels above, a drawer of them below, and the cursor that moves among them."""

from typing import NamedTuple

from fsm.actions import Action
from fsm.core.machine import kind_of
from fsm.core.phrase import Phrase
from tui.box.boards import line_panel, trains_panel
from tui.box.frame import FrameDesk
from tui.box.line_instruments import LineInstruments
from tui.box.panels import Panel, PanelPiece
from tui.box.reminders import faults_panel
from tui.box.routes import RouteInstruments
from tui.box.siding import siding_desk
from tui.box.yard import Yard
from tui.drawing.canvas import Area, Canvas
from tui.knowledge import Knowledge
from tui.words.reader import Reader

_DRAWER_ROWS = 7
_RAISED = "¹²³⁴⁵⁶⁷⁸⁹"  # so that a control's number is not read as part of its name
_DIRECTIONS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}


class Cursor(NamedTuple):
    panel: str
    number: int


def _drawer_width(desk_width: int) -> int:
    return desk_width * 2 // 5 if desk_width > 90 else 32


class Desk:
    def __init__(self, knowledge: Knowledge, seat: str, say: Reader) -> None:
        self._knowledge = knowledge
        self._view = knowledge.view_of(seat)
        self._seat = seat
        self._say = say
        self._shelf: list[Panel] = []
        self._drawer: list[Panel] = []
        self._open = ""  # the drawer's panel that is on top
        self._cursor = Cursor("", 0)
        self._places: dict[Cursor, tuple[int, int]] = {}

    def _panel(self, name: str, among: list[Panel]) -> Panel:
        return next((panel for panel in among if panel.name == name), among[0])

    @property
    def _focused(self) -> Panel:
        return self._panel(self._cursor.panel, self._shelf + self._drawer)

    @property
    def selected(self) -> Action | None:
        """What Enter would do."""
        controls = self._focused.controls
        return controls[self._cursor.number].action if self._cursor.number < len(controls) else None

    @property
    def asks(self) -> bool:
        """Whether Enter would only open a form."""
        return any(control.asks for control in self._focused.controls[self._cursor.number :][:1])

    def arrange(self, width: int, shelf_rows: int) -> None:
        """Draw up the panels afresh. Those that do not fit the shelf go into the drawer."""
        if self._view.site.siding:
            desk = siding_desk(self._knowledge, self._seat, self._say, shelf_rows - 2)
            self._shelf, self._drawer = desk.panels(width, _drawer_width(width))
            self._fit_shelf(width)
        else:
            self._arrange_a_box(width, shelf_rows)
        faults = faults_panel(self._knowledge, self._seat, self._say, _drawer_width(width) - 3)
        if faults.marks:
            self._drawer.insert(0, faults)
        if not self._drawer:
            self._drawer.append(trains_panel(self._knowledge, self._seat, self._say, 30, _DRAWER_ROWS - 2))
        self.select(self._focused.name, self._cursor.number)

    def _fit_shelf(self, width: int) -> None:
        wanted, self._shelf = self._shelf[1:], self._shelf[:1]
        for panel in wanted:
            fits = sum(other.width + 2 for other in (*self._shelf, panel)) <= width
            (self._shelf if fits else self._drawer).append(panel)

    def _arrange_a_box(self, width: int, shelf_rows: int) -> None:
        site, rows = self._view.site, shelf_rows - 2
        instruments = (FrameDesk if site.frames else RouteInstruments)(self._view, self._seat, self._say, rows)
        self._shelf, self._drawer = instruments.shelf(), list(instruments.drawer())
        repeaters = instruments.repeaters(_drawer_width(width) - 3)
        if site.frames:
            self._drawer = [repeaters, *(panel for panel in self._drawer if len(panel.controls) > 1)]
        elif repeaters.marks:
            self._drawer.insert(0, repeaters)
        if site.seats[self._seat].role == "shunter":
            self._shelf += Yard(self._knowledge, self._seat, self._say, rows).shelf()
        if site.line_blocks or site.light_crossings:
            line = LineInstruments(self._knowledge, self._seat, self._say, rows)
            self._shelf += [panel for panel in (*line.line_blocks(), line.crossings()) if panel.marks]
        self._fit_shelf(width)
        if self._seat == self._view.site.dispatcher:
            room = width - sum(panel.width + 3 for panel in self._shelf) - 2
            trains = trains_panel(self._knowledge, self._seat, self._say, max(room, 30), shelf_rows - 2)
            (self._shelf if room >= 30 else self._drawer).append(trains)
            self._drawer.insert(0, line_panel(self._knowledge, self._say))

    def select(self, panel_name: str, number: int) -> None:
        panel = self._panel(panel_name, self._shelf + self._drawer)
        self._cursor = Cursor(panel.name, max(0, min(number, len(panel.controls) - 1)))
        if panel in self._drawer:
            self._open = panel.name

    def select_number(self, number: int) -> None:
        if 1 <= number <= len(self._focused.controls):
            self.select(self._cursor.panel, number - 1)

    def _find(self, action: Action | None) -> Cursor | None:
        for panel in self._shelf + self._drawer:
            for number, control in enumerate(panel.controls):
                if control.action == action:
                    return Cursor(panel.name, number)
        return None

    def go_to(self, action: Action) -> bool:
        """Put the cursor on whatever does this action, if anything here does."""
        if found := self._find(action):
            self.select(*found)
        return found is not None

    def click(self, spot: str) -> bool:
        """Select what was clicked, and say whether it was selected already."""
        panel, _, number = spot.rpartition(" ")
        before = self._cursor
        self.select(panel, int(number or 0))
        return bool(number) and self._cursor == before

    def next_panel(self, step: int) -> None:
        panels = self._shelf + self._drawer
        self.select(panels[(panels.index(self._focused) + step) % len(panels)].name, 0)

    def move(self, direction: str) -> None:
        step_x, step_y = _DIRECTIONS[direction]
        from_x, from_y = self._places.get(self._cursor, (0, 0))
        in_drawer = self._focused in self._drawer
        costs = {}
        for cursor, (x, y) in self._places.items():
            along, across = (x - from_x) * step_x + (y - from_y) * step_y, abs(y - from_y if step_x else x - from_x)
            same_panel = cursor.panel == self._cursor.panel
            if step_x and (cursor.panel == self._open) == in_drawer and along > 0 and not (same_panel and across):
                costs[cursor] = (not same_panel, along + 4 * across)
            elif step_y and along > 0 and (same_panel or in_drawer or cursor.panel == self._open):
                costs[cursor] = (not same_panel, 3 * along + across)
        if costs:
            self.select(*min(costs, key=costs.__getitem__))
        elif step_x and in_drawer:
            self.select(self._drawer[(self._drawer.index(self._focused) + step_x) % len(self._drawer)].name, 0)

    def draw(self, canvas: Canvas, shelf_rows: int, hinted: Action | None, *, active: bool) -> Canvas:
        """Draw the panels, and return the part of the canvas that is left for the telephone."""
        self._places = {}
        hint = self._find(hinted) if hinted else None
        spare, x = max(0, canvas.width - sum(panel.width + 2 for panel in self._shelf)), 0
        for index, panel in enumerate(self._shelf):
            width = panel.width + 2 + (spare + index) // len(self._shelf)
            self._draw_panel(canvas, Area(x, 0, width, shelf_rows), panel, hint, active)
            x += width
        width = _drawer_width(canvas.width)
        below = canvas.height - shelf_rows
        listed = self._seat != self._view.site.dispatcher and below >= _DRAWER_ROWS + 4
        area = Area(0, shelf_rows, width, _DRAWER_ROWS if listed else below)
        self._draw_panel(canvas, area, self._panel(self._open, self._drawer), hint, active)
        self._draw_tabs(canvas.part(1, shelf_rows, width - 2, 1), hint)
        if listed:
            trains = trains_panel(self._knowledge, self._seat, self._say, width - 2, below - _DRAWER_ROWS - 2)
            self._draw_panel(canvas, Area(0, area.y + area.height, width, below - area.height), trains, None, False)
        return canvas.part(width, shelf_rows, canvas.width, below)

    def _draw_panel(self, canvas: Canvas, area: Area, panel: Panel, hint: Cursor | None, active: bool) -> None:
        focused, in_drawer = active and panel is self._focused, panel in self._drawer
        inside = canvas.part(*area).frame("" if in_drawer else self._say(panel.title), focused=focused)
        controls = panel.controls
        left = 0 if in_drawer or panel.name == "trains" else self._indent(panel.width, inside.width)
        top = 0
        if focused and controls:  # a panel larger than its frame scrolls to the cursor
            x, y, text, *_ = controls[self._cursor.number]
            left, top = min(left, inside.width - x - len(text)), min(0, inside.height - 1 - y)
        if in_drawer:
            self._open = panel.name
            self._places[Cursor(panel.name, 0)] = area.x + 2, area.y + 1
        for mark in panel.marks:
            if not mark.action:
                inside.put(mark.x + left, mark.y + top, mark.text, mark.ink)
        for number, mark in enumerate(controls):
            cursor = Cursor(panel.name, number)
            self._places[cursor] = area.x + 1 + mark.x + left, area.y + 1 + mark.y + top
            self._draw_control(inside, mark._replace(x=mark.x + left, y=mark.y + top), cursor, hint, focused)

    def _indent(self, panel_width: int, room: int) -> int:
        return max(0, (room - panel_width) // 2)

    def _draw_control(
        self, canvas: Canvas, mark: PanelPiece, cursor: Cursor, hint: Cursor | None, focused: bool
    ) -> None:
        lead, lead_ink, ink = _RAISED[cursor.number : cursor.number + 1] if focused else "", "heading", mark.ink
        if cursor == hint:
            lead, lead_ink, ink = "»", "hint", "hinted"
        if focused and cursor == self._cursor:
            lead, ink = "»" if cursor == hint else "▸", "cursor"
        canvas.put(mark.x - 1, mark.y, lead, lead_ink)
        canvas.put(mark.x, mark.y, mark.text, ink, spot=f"desk {cursor.panel} {cursor.number}")

    def _draw_tabs(self, canvas: Canvas, hint: Cursor | None) -> None:
        tabs: list[tuple[str, str, str]] = []
        for panel in self._drawer:
            title, spot = self._say(panel.title), f"desk {panel.name} "
            if panel.name == self._open:
                named = {
                    "points": Phrase("Points {name}", name=title),
                    "derailer": Phrase("Derailer {name}", name=title),
                }
                tabs.append((f" {self._say(named.get(kind_of(panel.name), title))} ", "heading", spot))
            elif hint and hint.panel == panel.name:
                tabs.append((f"»{title}", "hinted", spot))
            else:
                tabs.append((f" {title}", "dim", spot))
        opened = [panel.name for panel in self._drawer].index(self._open)
        x = min(0, canvas.width - sum(len(text) for text, _, _ in tabs[: opened + 1]))
        for text, ink, spot in tabs:
            x = canvas.put(x, 0, text, ink, spot)
        canvas.put(x, 0, " ")
