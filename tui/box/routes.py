"""The panels by which a seat locks routes: a lever frame with its block windows, and a route panel."""

from itertools import groupby

from fsm.actions import Action
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase, series
from fsm.equipment.frame import NO_COMMAND
from fsm.equipment.refusals import STATE_WORDS
from fsm.running.aspects import aspect
from tui.box.panels import Instruments, Panel
from tui.drawing.canvas import shorten
from tui.drawing.diagram import LAMP_INKS
from tui.equipment import commanded_lines, named_routes

_WINDOW_INKS = {"red": "red window", "white": "white window", "green": "green window"}
_ROUTE_SIGNS = {"free": ("·", "dim"), "setting": ("?", "warning"), "locked": ("▶", "good")}
_UNDER_A_TRAIN = ("■", "bad")


class RouteInstruments(Instruments):
    def shelf(self) -> list[Panel]:
        """The wide panels come first, because the drawer takes what is left over."""
        windows = [self._windows(home, line) for home, line in commanded_lines(self._site, self._seat).items()]
        return [panel for panel in (self._route_panel(), self._own_frame(), *windows, *super().shelf()) if panel.marks]

    def _face(self, device: str, width: int) -> tuple[str, str]:
        """A block window: the word for its colour, and its ink."""
        state = self._states[device]
        return self._say(STATE_WORDS[state])[:width].center(width), _WINDOW_INKS.get(state, "black window")

    def _windows(self, home: str, line: str) -> Panel:
        """One line's instrument, which the office and the box both see, and each work in their own way."""
        in_office = self._seat == self._site.dispatcher
        panel = Panel(f"command:{home}", line)
        routes = [name for name, named in named_routes(self._site).items() if named.route.neighbour == line]
        labels = [Phrase("command") if in_office else Phrase("indicator")]
        labels += [Phrase("signal block"), Phrase("route block"), Phrase("block stop")]
        x, width = max(len(self._say(label)) for label in labels) + 2, max(7, *map(len, routes))
        command = self._states[f"command:{home}"]
        face = ("·".center(width), "black window") if command == NO_COMMAND else (command.center(width), "tag")
        if in_office and command == NO_COMMAND:
            panel.ask(x, 0, *face, Action(self._seat, "command", routes[0]))
        else:
            panel.add(x, 0, *face, Action(self._seat, "restore", home) if in_office else None)
        for y, (kind, verb) in enumerate(
            (("block", "release" if in_office else "return"), ("route-block", "unlock" if in_office else "lock")), 1
        ):
            panel.add(x, y, *self._face(f"{kind}:{home}", width), Action(self._seat, verb, home))
        panel.add(x, 3, *self._face(f"block-stop:{home}", width))
        for y, label in enumerate(labels):
            panel.add(0, y, self._say(label), "dim")
        if self._states.get(f"tag:{self._seat} {home}") == "on":
            panel.title = series((line, Phrase("TAG")), " · ")
        return panel

    def _route_panel(self) -> Panel:
        """A button for each route, in a column for each line's ways in and another for its ways out."""
        panel, x = Panel("panel", Phrase("Route panel")), 1
        own = {
            n: named for n, named in named_routes(self._site).items() if named.on_a_panel and named.seat == self._seat
        }
        tallest = 0
        for _, column in groupby(own, key=lambda name: (own[name].route.neighbour, own[name].route.kind)):
            names = list(column)
            pitch = 1 + (self._roomy and len(self._site.running_tracks) < 4)
            for y, name in enumerate(names):
                self._route_button(panel, x, y * pitch, name, self._states[own[name].device])
            x, tallest = x + max(map(len, names)) + 3, max(tallest, (len(names) - 1) * pitch + 1)
        x = 0
        for name in dict.fromkeys(name for named in own.values() for name in named.route.circuits):
            taken = self._states[f"circuit:{name}"] == "occupied"
            lamp = f"{'●' if taken else '○'}{name}"
            x = panel.add(x + 1, max(tallest, self._rows - 1), lamp, "bad" if taken else "dim")
        return panel

    def _route_button(self, panel: Panel, x: int, y: int, name: str, state: str) -> None:
        sign, ink = _ROUTE_SIGNS.get(state, _UNDER_A_TRAIN)
        if state == "free":
            x = panel.add(x, y, name, "strong", Action(self._seat, "set-route", name))
        elif state in _ROUTE_SIGNS:
            x = panel.add(x, y, name, ink, Action(self._seat, "cancel-route", name))
        else:  # too risky for a single key
            x = panel.ask(x, y, name, ink, Action(self._seat, "force-release", name, remark="asdf"))
        panel.add(x, y, sign, ink)

    def _own_frame(self) -> Panel:
        devices = self._in_the_frame()
        routes = [
            Action(self._seat, "replace" if self._states[named.device] == name else "pull", name)
            for name, named in named_routes(self._site).items()
            if named.seat == self._seat and not named.on_a_panel
        ]
        points = [self._lever_of(device) for device in devices if kind_of(device) != "lever"]
        return self._lever_frame(points, routes, [self._lever_of(d) for d in devices if kind_of(d) == "lever"])

    def _lever_of(self, device: str) -> Action:
        """What would move it to its other position."""
        name, state = id_of(device), self._states[device]
        if kind_of(device) == "lever":
            return Action(self._seat, "replace" if state == "pulled" else "pull", name)
        return Action(self._seat, "throw", name, "normal" if state.endswith("reverse") else "reverse")

    def _lever_frame(self, points: list[Action], routes: list[Action], signals: list[Action]) -> Panel:
        panel, x = Panel("frame", Phrase("Lever frame")), 0
        groups = (
            (Phrase("points"), points, "dim"),
            (Phrase("routes"), routes, "hint"),
            (Phrase("signals"), signals, "bad"),
        )
        for title, levers, knob in (group for group in groups if group[1]):
            start, label = x, f" {self._say(title)} "
            for action in levers:
                x = self._lever(panel, x, action, knob)
            panel.add(start + 1, self._rows - 1, label.center(x - start - 1, "─"), "frame")
            x = max(x, start + len(label))
        return panel

    def _lever(self, panel: Panel, x: int, action: Action, knob: str) -> int:
        name, over = action.thing, action.verb == "replace" or action.target == "normal"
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
        names = [id_of(device) for device in self._worked("signal")]
        for y, name in enumerate(names):
            shown, calling = aspect(self._site, self._states, name), self._states[f"signal:{name}"] == "calling_on"
            panel.add(1, y, name, "heading")
            for x, lamp in enumerate(shown.lamps, max(map(len, names)) + 2):
                panel.add(x, y, "*" if lamp.endswith("*") else "●", LAMP_INKS[lamp.rstrip("*")])
            button = f"[{self._say(Phrase('put out') if calling else Phrase('call on'))}]"
            x = max(map(len, names)) + 5
            panel.add(x, y, shorten(self._say(shown.meaning), width - x - len(button) - 1))
            panel.add(
                width - len(button), y, button, "text", Action(self._seat, "end-call" if calling else "call-on", name)
            )
        return panel
