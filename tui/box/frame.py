"""A junction keeper's workplace: the block instrument, the lever frame, and the signals' repeaters."""

from fsm.actions import Action
from fsm.core.phrase import Phrase
from fsm.equipment.frame import COMMANDED, NO_COMMAND, ROUTE_LOCK
from fsm.equipment.refusals import STATE_WORDS
from fsm.running.aspects import aspect
from fsm.view import SeatView
from tui.box.panels import Panel
from tui.drawing.canvas import shorten
from tui.drawing.diagram import LAMP_INKS
from tui.words.reader import Reader

_WINDOW_INKS = {"red": "red window", "white": "white window", "green": "green window"}


class FrameDesk:
    """`rows` is the height inside a panel of the upper shelf."""

    def __init__(self, view: SeatView, seat: str, say: Reader, rows: int) -> None:
        self._site, self._states, self._seat, self._say, self._rows = view.site, view.states, seat, say, rows
        self._frame = self._site.frames[0]
        self._homes = [name for name, signal in self._site.signals.items() if signal.kind == "home"]
        self._roomy = rows > 4

    def shelf(self) -> list[Panel]:
        return [self._instrument(), self._levers()]

    def _window(self, panel: Panel, x: int, y: int, device: str) -> None:
        state, width = self._states[device], 6 + 2 * self._roomy
        panel.add(x, y, self._say(STATE_WORDS[state])[:width].center(width), _WINDOW_INKS.get(state, "black window"))

    def _instrument(self) -> Panel:
        panel, pitch, roomy = Panel("blocks", Phrase("Block")), 7 + 2 * self._roomy, self._roomy
        for index, name in enumerate(self._homes):
            x = index * pitch
            panel.add(x + 1, 0, name.center(pitch - 3), "strong", Action(self._seat, "return", name))
            self._window(panel, x, 1, f"block:{name}")
            self._window(panel, x, 2 + 2 * roomy, f"block-stop:{name}")
        x = len(self._homes) * pitch
        panel.add(x + 1, 0, self._say(Phrase("route"))[: pitch - 2], "strong", Action(self._seat, "lock-route"))
        self._window(panel, x, 1, ROUTE_LOCK)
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

    def _levers(self) -> Panel:
        panel, x = Panel("levers", Phrase("Lever frame")), 0
        groups = (
            (Phrase("points"), [*self._site.plan.fouling_m, *self._frame.bolts.values()], "dim"),
            (Phrase("routes"), list(self._frame.routes), "hint"),
            (Phrase("signals"), self._homes, "bad"),
        )
        for title, names, knob in groups:
            start = x
            for name in names:
                x = self._lever(panel, x, name, knob)
            panel.add(start + 1, self._rows - 1, f" {self._say(title)} ".center(x - start - 1, "─"), "frame")
        return panel

    def _lever(self, panel: Panel, x: int, name: str, knob: str) -> int:
        if (lever := f"lever:{name}") in self._states and name not in self._site.plan.fouling_m:
            over = self._states[lever] == "pulled"
            action = Action(self._seat, "replace" if over else "pull", name)
        else:
            over = self._states[f"points:{name}"] in ("reverse", "going_reverse")
            action = Action(self._seat, "throw", name, "normal" if over else "reverse")
        width, base = max(len(name), 2) + 1 + 2 * self._roomy, self._rows - 2 - self._roomy
        middle = x + 1 + (len(name) - 1) // 2
        for y in range(base):
            lean = (base - y) // (1 + self._roomy) - (not self._roomy) if over else 0
            panel.add(
                middle + lean, y, "●" if y == 0 else "╱" if over else "┃", "text" if y else "good" if over else knob
            )
        if self._roomy:
            panel.add(x, base, "╧".rjust(middle - x + 1, "═").ljust(width, "═"), "frame")
        panel.add(x + 1, self._rows - 2, name, "good" if over else "strong", action)
        return x + width

    def repeaters(self, width: int) -> Panel:
        """What each signal shows, with its calling-on button."""
        panel = Panel("signals", Phrase("Signals"))
        for y, name in enumerate(self._homes):
            shown, calling = aspect(self._site, self._states, name), self._states[f"signal:{name}"] == "calling_on"
            panel.add(1, y, name, "heading")
            for x, lamp in enumerate(shown.lamps, max(map(len, self._homes)) + 2):
                panel.add(x, y, "*" if lamp.endswith("*") else "●", LAMP_INKS[lamp.rstrip("*")])
            button = f"[{self._say(Phrase('put out') if calling else Phrase('call on'))}]"
            x = max(map(len, self._homes)) + 5
            panel.add(x, y, shorten(self._say(shown.meaning), width - x - len(button) - 1))
            panel.add(
                width - len(button), y, button, "text", Action(self._seat, "end-call" if calling else "call-on", name)
            )
        return panel
