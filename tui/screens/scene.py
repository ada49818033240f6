"""One seat's track and desk, in a run, in a replay and under an instructor's eye alike."""

from collections.abc import Callable
from typing import NamedTuple

from fsm.actions import Action
from fsm.core.phrase import Phrase
from fsm.sight import Sighting
from tui.box.desk import Desk
from tui.box.dialogs import Dialog
from tui.box.form import Form
from tui.box.guidance import draw_hand
from tui.box.log import draw_log
from tui.box.menus import Item, Menu, items_for
from tui.box.reminders import draw_reminders, reminders
from tui.drawing.canvas import Canvas
from tui.drawing.diagram import Diagram
from tui.drawing.schematic import rows_needed, shape_of
from tui.keys import Key
from tui.viewer import Viewer
from tui.words.reader import Reader


class Scene(NamedTuple):
    desk: Canvas
    shelf_rows: int
    hand: Canvas
    guidance: Canvas


class Workplace:
    """A kind of place whose screen is laid out in another way has a subclass."""

    legend: dict[str, Phrase] | None = None  # for the help, if its signs are its own

    def __init__(self, viewer: Viewer, say: Reader) -> None:
        self.viewer, self.seat, self.say = viewer, viewer.seat, say
        self.desk = self._make_desk()

    def _make_desk(self) -> Desk:
        self._shape = shape_of(self.viewer.place.station)
        return Desk(self.viewer.knowledge, self.seat, self.say)

    @property
    def role(self) -> str:
        seat = self.viewer.site.seats[self.seat]
        return "base" if seat.at else seat.role

    def keys(self, usual: tuple[Key, ...], *, at_work: bool) -> tuple[Key, ...]:
        return usual

    def press(self, key: str, *, at_work: bool) -> bool:
        """Says whether the key only changes the view, and has done so."""
        return False

    def shortcut(self, key: str) -> Action | None:
        """The action whose form a key of the workplace's own opens."""
        return None

    def clicked(self, spot: str, dialog: Dialog | None) -> Action | None:
        """The same, for a click on the track."""
        return None

    def items(self, menu: Menu) -> tuple[Item, ...]:
        return items_for(menu, self.viewer, self.seat)

    def form(self, action: Action, submit: Callable[[Action], None], *, guessing: bool) -> Dialog:
        form = Form(self.viewer, action, submit)
        return form.guess(action.train) if guessing else form

    def meaning(self, action: Action) -> Phrase | None:
        """What the thing that it works is for."""
        return None

    def sightings(self) -> list[Sighting]:
        """All that is drawn and that changes with time alone."""
        return self.viewer.view_of(self.seat).trains()

    def draw_track(self, canvas: Canvas, dialog: Dialog | None = None) -> Scene:
        """Draw it, share out what is left between the top and bottom lines, and lay the desk out."""
        width, shape = canvas.width, self._shape
        spaced = canvas.height >= rows_needed(shape, spaced=True) + 22
        diagram_rows = min(rows_needed(shape, spaced=spaced), canvas.height - 19)
        guidance_rows = 4 if canvas.height >= 30 else 3
        desk_rows = canvas.height - diagram_rows - guidance_rows - 3
        track = canvas.part(0, 1, width, diagram_rows)
        Diagram(track, shape, self.viewer.view_of(self.seat), spaced=spaced).draw(self.say)
        y, shelf_rows = 1 + diagram_rows + desk_rows, 9 if desk_rows >= 18 and width >= 100 else 6
        self.desk.arrange(width, shelf_rows)
        return Scene(
            canvas.part(0, 1 + diagram_rows, width, desk_rows),
            shelf_rows,
            canvas.part(0, y, width, 1),
            canvas.part(0, y + 1, width, guidance_rows),
        )

    def draw_desk(self, scene: Scene, hinted: Action | None = None, *, cursor: bool = False) -> None:
        draw_log(self.desk.draw(scene.desk, scene.shelf_rows, hinted, active=cursor), self.viewer, self.say)
        draw_reminders(scene.desk, reminders(self.viewer.knowledge, self.seat), self.say)

    def draw_hand(self, scene: Scene, selected: Action | None = None) -> None:
        draw_hand(scene.hand, self.viewer, selected, self.say)

    def draw_dialog(self, scene: Scene, dialog: Dialog) -> None:
        dialog.draw(scene.desk, scene.shelf_rows, self.say)


class Workplaces:
    """Each is made when its seat first comes into view."""

    def __init__(self, say: Reader) -> None:
        self._say = say
        self._made: dict[str, Workplace] = {}

    def of(self, viewer: Viewer) -> Workplace:
        """Of the seat in view. One that was made for another run is made again."""
        made = self._made.get(viewer.seat)
        if made is None or made.viewer.knowledge_of(made.seat) is not viewer.knowledge:
            made = self._made[viewer.seat] = self._make(viewer)
        made.viewer = viewer
        return made

    def _make(self, viewer: Viewer) -> Workplace:
        if not viewer.site.hub:
            return Workplace(viewer, self._say)
        from tui.hub.workplace import HubWorkplace

        return HubWorkplace(viewer, self._say)
