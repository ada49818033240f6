"""A junction keeper's workplace: the block instrument and the lever frame."""

from fsm.actions import Action
from fsm.core.phrase import Phrase
from fsm.equipment.frame import COMMANDED, NO_COMMAND, ROUTE_LOCK
from fsm.view import SeatView
from tui.box.panels import Panel
from tui.box.routes import RouteInstruments
from tui.drawing.canvas import shorten
from tui.words.reader import Reader


class FrameDesk(RouteInstruments):
    """`rows` is the height inside a panel of the upper shelf."""

    def __init__(self, view: SeatView, seat: str, say: Reader, rows: int) -> None:
        super().__init__(view, seat, say, rows)
        self._frame = self._site.frames[0]
        self._homes = [name for name, signal in self._site.signals.items() if signal.kind == "home"]

    def shelf(self) -> list[Panel]:
        return [self._instrument(), self._junction_levers()]

    def _instrument(self) -> Panel:
        panel, pitch, roomy = Panel("blocks", Phrase("Block")), 7 + 2 * self._roomy, self._roomy
        for index, name in enumerate(self._homes):
            x = index * pitch
            panel.add(x + 1, 0, name.center(pitch - 3), "strong", Action(self._seat, "return", name))
            panel.add(x, 1, *self._face(f"block:{name}", pitch - 1))
            panel.add(x, 2 + 2 * roomy, *self._face(f"block-stop:{name}", pitch - 1))
        x = len(self._homes) * pitch
        panel.add(x + 1, 0, self._say(Phrase("route"))[: pitch - 2], "strong", Action(self._seat, "lock-route"))
        panel.add(x, 1, *self._face(ROUTE_LOCK, pitch - 1))
        if roomy:
            panel.add(0, 3, self._say(Phrase("block stops, which the train frees")), "dim")
        else:
            panel.add(x, 2, self._say(Phrase("←stops"))[:6], "dim")
        # The indicator shows the command only while a signal block is released.
        released = any(self._states[f"block:{name}"] == "white" for name in self._homes)
        commanded = self._states[COMMANDED] if released else NO_COMMAND
        x = panel.add(0, self._rows - 1, self._say(Phrase("indicator")), "dim") + 1
        if (route := self._frame.routes.get(commanded)) is None:
            panel.add(x, self._rows - 1, " " * 7, "black window")
        else:
            x = panel.add(x, self._rows - 1, f" {commanded} ", "white window")
            panel.add(x + 1, self._rows - 1, shorten(f"→{route.track}", pitch * (len(self._homes) + 1) - x - 2), "text")
        return panel

    def _junction_levers(self) -> Panel:
        points = [f"points:{name}" for name in self._site.plan.fouling_m]
        bolts, routes, signals = (
            [f"lever:{name}" for name in names]
            for names in (self._frame.bolts.values(), self._frame.routes, self._homes)
        )
        return self._lever_frame(*([*map(self._lever_of, group)] for group in (points + bolts, routes, signals)))
