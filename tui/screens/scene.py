"""How the signal box's screen is divided, in a run and in a replay alike."""

from typing import NamedTuple

from scenarios.scenario import Scenario
from tui.box.desk import Desk
from tui.box.guidance import draw_hand
from tui.box.log import draw_log
from tui.box.reminders import draw_reminders
from tui.drawing.canvas import Canvas
from tui.drawing.diagram import Diagram
from tui.drawing.schematic import Shape, rows_needed, shape_of
from tui.sitting import Sitting
from tui.words.reader import Reader


class Scene(NamedTuple):
    desk: Canvas
    shelf_rows: int
    hand: Canvas
    guidance: Canvas


def draw_watched_desk(scene: Scene, desk: Desk, sitting: Sitting, say: Reader, *, cursor: bool = False) -> None:
    """For someone who only looks on."""
    draw_log(desk.draw(scene.desk, scene.shelf_rows, None, active=cursor), sitting, say)
    draw_reminders(scene.desk, sitting.knowledge, sitting.seat, say)
    draw_hand(scene.hand, sitting, None, say)


def shapes_of(scenario: Scenario) -> dict[str, Shape]:
    return {place.station.id: shape_of(place.station) for place in scenario.places}


def draw_scene(canvas: Canvas, shape: Shape, sitting: Sitting, say: Reader) -> Scene:
    """Draw the track, and share out what is left between the top and bottom lines."""
    width = canvas.width
    spaced = canvas.height >= rows_needed(shape, spaced=True) + 22
    diagram_rows = min(rows_needed(shape, spaced=spaced), canvas.height - 19)
    guidance_rows = 4 if canvas.height >= 30 else 3
    desk_rows = canvas.height - diagram_rows - guidance_rows - 3
    Diagram(canvas.part(0, 1, width, diagram_rows), shape, sitting.railway, sitting.seat, spaced=spaced).draw(say)
    y = 1 + diagram_rows + desk_rows
    return Scene(
        canvas.part(0, 1 + diagram_rows, width, desk_rows),
        9 if desk_rows >= 18 and width >= 100 else 6,
        canvas.part(0, y, width, 1),
        canvas.part(0, y + 1, width, guidance_rows),
    )
