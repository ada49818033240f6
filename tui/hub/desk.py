"""A hub's desk: as many panels of one size as the screen holds, with the rest behind tabs in the last."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.core.phrase import Phrase, Value
from tui.box.desk import Cursor, Desk
from tui.box.panels import PanelPiece
from tui.box.reminders import faults_panel, reminders
from tui.drawing.canvas import Area, Canvas
from tui.hub.box_panels import BoxPanels
from tui.hub.notes import HubKnowledge
from tui.hub.office_panels import LinePanels, StationPanels
from tui.hub.panels import Panels
from tui.words.reader import Reader

PANEL_ROWS = 9
_NARROWEST = 50
_CROWDED = ("frame", "hand", "signals")  # a small number would run into the names beside it
_KINDS: dict[str, type[Panels]] = {"signaller": BoxPanels, "panel": StationPanels, "dispatcher": LinePanels}
_DIRECTIONS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}


def panels_width(desk_width: int) -> int:
    """The rest is the telephone's."""
    return max(_NARROWEST, desk_width - min(max(desk_width // 3, 30), 46))


class HubDesk(Desk):
    def __init__(self, knowledge: HubKnowledge, seat: str, say: Reader) -> None:
        super().__init__(knowledge, seat, say)
        self._notes = knowledge
        self._areas: list[Area] = []
        self._stamp: object = None
        self.reminders: list[tuple[Value, str]] = []

    def arrange(self, width: int, shelf_rows: int) -> None:
        """`shelf_rows` is the whole desk's height. Nothing on it changes but with an event."""
        say, stamp = self._say, self._stamp
        self._stamp = width, shelf_rows, self._notes.events, say.language.code, say.spells_keys
        if stamp == self._stamp:
            return
        room = panels_width(width)
        across, down = min(room // _NARROWEST, 2), max(shelf_rows // PANEL_ROWS, 1)
        xs, ys = [room * n // across for n in range(across + 1)], [shelf_rows * n // down for n in range(down + 1)]
        self._areas = [
            Area(xs[x], ys[y], xs[x + 1] - xs[x], ys[y + 1] - ys[y]) for y in range(down) for x in range(across)
        ]
        inside = room // across - 2, shelf_rows // down - 2
        panels = _KINDS[self._view.site.seats[self._seat].role](self._notes, self._seat, say, *inside).panels()
        fixed = min(len(self._areas), len(panels)) - 1
        self._shelf, self._drawer = panels[:fixed], panels[fixed:]
        if (faults := faults_panel(self._notes, self._seat, say, inside[0] - 1)).marks:
            self._drawer.append(faults)
        self.reminders = [*reminders(self._notes, self._seat), *self._own_reminders()]
        self.select(self._focused.name, self._cursor.number)

    def _own_reminders(self) -> Iterator[tuple[Value, str]]:
        hub, seat, states, site = self._notes.hub, self._seat, self._view.states, self._view.site
        for name, crossing in site.light_crossings.items():
            if crossing.seat == seat and states.get(f"alarm:{name}", "").startswith("ringing"):
                yield Phrase("the bell of {name} rings", name=name), "red window"
            if crossing.seat == seat and states[f"closing:{name}"] == "pressed":
                yield Phrase("{name} closed by hand", name=name), "label"
        for name, points in hub.points.items():
            if points.seat == seat and states.get(f"pin:{name}") == "on":
                yield Phrase("pin {name}", name=name), "label"
            if points.seat == hub.panel and seat == site.dispatcher and states[f"clamp:{name}"] == "on":
                yield Phrase("portable lock on {name}", name=name), "label"
        if states.get(f"watch:{seat}", "indoors") != "indoors":
            yield Phrase("second signaller out"), "label"
        for area in site.seats:
            concerned = seat in (area, hub.panel) or (seat, area) == (site.dispatcher, hub.panel)
            if concerned and states.get(f"cranks:{area}") == "issued":
                yield Phrase("cranks out: {area}", area=site.name_of(area)), "label"
        if seat == hub.panel and (footway := states["footway:"]) != "idle":
            yield Phrase("an escort asks to cross") if footway == "asked" else Phrase("an escort is crossing"), "tag"

    def _find(self, action: Action | None) -> Cursor | None:
        """The control that does it, or else one that opens its form."""
        exact, near = None, None
        # The list of trains is no place to be sent to: it would hide the instruments, and teach nothing.
        for panel in (panel for panel in self._shelf + self._drawer if action and panel.name != "trains"):
            for number, (*_, offered, asks) in enumerate(panel.controls):
                if offered == action:
                    exact = exact or Cursor(panel.name, number)
                elif asks and action and offered and offered.verb == action.verb:
                    same = offered.train in ("", action.train) and offered.thing in ("", action.thing)
                    near = near or (
                        Cursor(panel.name, number) if same and offered.target in ("", action.target) else None
                    )
        return exact or near

    def move(self, direction: str) -> None:
        step_x, step_y = _DIRECTIONS[direction]
        from_x, from_y = self._places.get(self._cursor, (0, 0))
        costs = {}
        for cursor, (x, y) in self._places.items():
            along, across = (x - from_x) * step_x + (y - from_y) * step_y, abs(y - from_y if step_x else x - from_x)
            same_panel = cursor.panel == self._cursor.panel
            if along > 0 and not (step_x and same_panel and across):
                costs[cursor] = (not same_panel, along + 4 * across if step_x else 6 * along + across)
        if costs:
            self.select(*min(costs, key=costs.__getitem__))
        elif step_x:
            self.next_panel(step_x)

    def form_area(self) -> Area:
        """The last panel's, so that the instruments and the telephone stay in sight where there is room."""
        return self._areas[-1]

    def draw(self, canvas: Canvas, shelf_rows: int, hinted: Action | None, *, active: bool) -> Canvas:
        self._places = {}
        hint, last = self._find(hinted), self._areas[len(self._shelf)]
        for area, panel in zip(self._areas, (*self._shelf, self._panel(self._open, self._drawer)), strict=False):
            self._draw_panel(canvas, area, panel, hint, active)
        self._draw_tabs(canvas.part(last.x + 1, last.y, last.width - 2, 1), hint)
        return canvas.part(panels_width(canvas.width), 0, canvas.width, canvas.height)

    def _draw_control(
        self, canvas: Canvas, mark: PanelPiece, cursor: Cursor, hint: Cursor | None, focused: bool
    ) -> None:
        """A window keeps its colour under the cursor, which shows at its two ends."""
        super()._draw_control(canvas, mark, cursor, hint, focused)
        if cursor.panel in _CROWDED and cursor not in (hint, self._cursor):
            canvas.put(mark.x - 1, mark.y, " ")
        if mark.ink.endswith(" window") and mark.text != mark.text.strip():
            canvas.put(mark.x + 1, mark.y, mark.text[1:-1], mark.ink)

    def _indent(self, panel_width: int, room: int) -> int:
        return 0
