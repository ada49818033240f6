"""The desk of a box at one end of a hub: block instrument, orders, frame, signals and crossings."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase, Value
from fsm.equipment.light_crossing import WARNING
from fsm.equipment.refusals import STATE_WORDS
from fsm.running.track import LEGS
from fsm.timetable import Service
from tui.box.panels import Panel
from tui.drawing.canvas import shorten
from tui.hub.guesses import things_worked
from tui.hub.notes import Order
from tui.hub.panels import Lever, Panels

_STEPS = (
    Phrase("indicator"),
    Phrase("route lever"),
    Phrase("route block"),
    Phrase("signal lever"),
    Phrase("block stop"),
    Phrase("signal block"),
)
_LIES = {"normal": "+", "reverse": "−"}  # as in a locking table


class BoxPanels(Panels):
    def panels(self) -> list[Panel]:
        panels = (self._instrument(), self._orders(), self._frame(), self._crossings(), self._signals(), self._hand())
        return [*(panel for panel in panels if panel.marks), self._trains()]

    def _train_action(self, service: Service) -> Action:
        return self._do("tail", train=service.number)

    @property
    def _lines(self) -> list[str]:
        return [name for name, line in self._site.lines.items() if line.box == self._seat]

    def _instrument(self) -> Panel:
        """A column for each line, which is worked from the top down."""
        panel, labels = Panel("blocks", Phrase("Block")), [self._say(step) for step in _STEPS]
        left = max(map(len, labels)) + 2
        pitch = min((self._width - left + 1) // max(len(self._lines), 1), 20)
        for y, label in enumerate(labels, 1):
            panel.add(0, y, label, "dim")
        for index, line in enumerate(self._lines):
            x, width, home = left + index * pitch, pitch - 1, self._hub.lines[line].home
            command, lever = self._states[f"command:{home}"], self._states[f"route-lever:{home}"]
            panel.add(x, 0, shorten(line, width).center(width), "heading")
            panel.add(x, 1, *self._indicator(home, width))
            if lever != "none":
                panel.add(x, 2, f"╱ {lever}".center(width), "good", self._do("replace", lever))
            elif command != "none":
                panel.add(x, 2, f"┃ {command}".center(width), "text", self._do("pull", command))
            else:
                panel.ask(x, 2, "┃".center(width), "text", self._do("pull"))
            panel.add(x, 3, *self._face(f"route-block:{home}", width), self._do("lock", home))
            route = self._hub.parts.get(command if lever == "none" else lever)
            name, over, _, action, _ = self._signal_lever(route.signal if route else home)
            aspect = self._states[f"signal:{name}"]
            ink = "good" if aspect == "clear" else "warning" if over else "text"
            panel.add(
                x, 4, f"{'╱' if over else '┃'} {name} {'▶' if aspect == 'clear' else '■'}".center(width), ink, action
            )
            panel.add(x, 5, *self._face(f"block-stop:{home}", width))
            panel.add(x, 6, *self._face(f"block:{home}", width), self._do("return", home))
        return panel

    def _signal_lever(self, name: str) -> Lever:
        over, clear = self._states[f"lever:{name}"] == "pulled", self._states[f"signal:{name}"] == "clear"
        return Lever(name, over, "good" if clear else "bad", self._do("replace" if over else "pull", name))

    def _orders(self) -> Panel:
        """Each order in hand, over its line of the locking table."""
        panel, y = Panel("orders", Phrase("Orders")), 0
        for order in self._knowledge.live_orders(self._seat):
            lies = [lie for lie in (*order.journey.settings, *order.journey.pins) if self._is_own(lie[0])]
            if lies or order.journey.box == self._seat:
                self._heading(panel, y, order)
                y = self._card(panel, y + 1, order, lies)
        if not y:
            self._note(panel, 0, Phrase("No route has been ordered."))
        if y < self._rows:
            self._note(panel, self._rows - 1, Phrase("Wanted: + normal, − reverse. [ ] is to do."))
        return panel

    def _is_own(self, points: str) -> bool:
        return self._hub.points[points].seat == self._seat

    def _heading(self, panel: Panel, y: int, order: Order) -> None:
        journey, own = order.journey, order.journey.box == self._seat
        verb = "move-onto" if journey.kind == "shunt" else "understood" if not own else "read-back"
        if own and (self._seat, verb) in order.said:
            verb = "report" if order.by_hand or journey.spoken else "look"
        if verb == "look":
            x = panel.add(1, y, order.train, "strong", self._do(verb))
        else:
            x = panel.ask(1, y, order.train, "strong", self._do(verb, train=order.train))
        start = f"({journey.line})" if journey.kind == "shunt" else journey.line
        ends = (start, f"({journey.label})")[:: -1 if journey.kind == "departure" else 1]
        x = panel.add(x + 1, y, " → ".join(ends), "heading" if own else "text")
        note: Value = Phrase("calling-on") if order.by_hand else ""
        if journey.kind == "shunt" or not own:
            note = Phrase("shunting") if journey.kind == "shunt" else Phrase("other end")
        elif journey.box_part and not order.by_hand:
            note = journey.box_part.name
        panel.add(
            x + 2, y, shorten(self._say(note), max(self._width - x - 2, 1)), "warning" if order.by_hand else "dim"
        )

    def _tasks(self, order: Order, lies: list[tuple[str, str]]) -> Iterator[tuple[str, bool, Action | None]]:
        """Each with whether it is done, and what would do it. Coupled points are one."""
        levers: dict[tuple[str, ...], tuple[str, str]] = {}
        for name, lie in lies:
            levers.setdefault(self._hub.points[name].group, (name, lie))
        for name, lie in levers.values():
            state = self._states[f"points:{name}"]
            yield f"{name}{_LIES[lie]}", state == lie, self._do("throw", name, lie) if state in LEGS else None
        for name in (name for name, _ in order.journey.pins if self._is_own(name)):
            yield self._say(Phrase("pin {name}", name=name)), self._states[f"pin:{name}"] == "on", self._do("pin", name)
        for part in order.journey.parts if order.journey.kind == "shunt" else ():
            if part.seat == self._seat:
                yield part.name, part.locked.holds(self._states), self._do("set-shunt", part.name)

    def _card(self, panel: Panel, y: int, order: Order, lies: list[tuple[str, str]]) -> int:
        x = start = 2
        for text, done, action in self._tasks(order, lies):
            if x + len(text) + 2 > self._width:
                x, y = start, y + 1
            shown = f" {text} " if done else f"[{text}]" if action else f" {text}…"
            x = panel.add(x, y, shown, "good" if done else "warning", None if done else action) + 1
        return y + (x > start)

    def _points_levers(self, *works: str) -> list[Lever]:
        """Coupled points share one."""
        levers = []
        for group in dict.fromkeys(
            p.group for p in self._hub.points.values() if p.seat == self._seat and p.works in works
        ):
            names, state = list(map(id_of, group)), self._states[group[0]]
            lost = any(self._states.get(f"detection:{name}") == "lost" for name in names)
            held = any(self._states.get(f"{kind}:{name}") == "on" for name in names for kind in ("pin", "clamp"))
            action = self._do("throw", names[0], "normal" if state.endswith("reverse") else "reverse")
            over = state == "reverse" if state in LEGS and not lost else None
            levers.append(
                Lever("/".join(names), over, "bad" if lost else "good" if over else "blue", action, "■" * held)
            )
        return levers

    def _frame(self) -> Panel:
        panel = Panel("frame", Phrase("Points"))
        if (levers := self._points_levers("motor", "lever")) and self._levers(
            panel, 0, levers, self._rows
        ) < self._rows:
            self._note(panel, self._rows - 1, Phrase("┃ normal  ╱ reverse  ■ pinned or locked"))
        return panel

    def _hand(self) -> Panel:
        panel = Panel("hand", Phrase("Outside"))
        if levers := self._points_levers("hand"):
            state = self._states[f"watch:{self._seat}"]
            x = panel.add(1, 0, self._say(Phrase("second signaller")), "dim")
            x = panel.add(x + 1, 0, self._say(STATE_WORDS[state]), "text" if state == "indoors" else "warning")
            label, verb = (Phrase("send out"), "guard-points") if state == "indoors" else (Phrase("call in"), "recall")
            self._button(panel, x + 2, 0, label, self._do(verb))
            self._levers(panel, 1, levers, self._rows - 1)
        return panel

    def _signals(self) -> Panel:
        panel = Panel("signals", Phrase("Signals"))
        names = [name for name in things_worked(self._site, self._seat, "pull") if name in self._site.signals]
        y = self._levers(panel, 0, map(self._signal_lever, names), self._rows - 1)
        x = self._button(panel, 1, y, Phrase("calling-on"), self._do("call-on"), asks=True)
        x = self._button(panel, x, y, Phrase("shunting"), self._do("set-shunt"), asks=True)
        for text, action in self._knowledge.lit(self._seat):
            if x + len(text) > self._width:
                x, y = 1, y + 1
            x = panel.add(x, y, text, "white window", action) + 2
        return panel

    def _crossings(self) -> Panel:
        panel, say = Panel("crossings", Phrase("Crossings")), self._say
        names = [(line, name) for line in self._lines for name in self._hub.lines[line].crossings]
        for y, (line, name) in enumerate(names):
            lights, health, alarm = (self._states[f"{kind}:{name}"] for kind in ("crossing", "health", "alarm"))
            pressed = self._states[f"closing:{name}"] == "pressed"
            x = panel.add(0, y, self._hub.lines[line].short, "dim")
            x = panel.add(
                x + 1,
                y,
                name.rjust(6),
                "tag" if pressed else "strong",
                self._do("reopen" if pressed else "close", name),
            )
            word: Value = Phrase("road open") if lights == "open" else STATE_WORDS[lights]
            ink = "bad" if lights == "dark" else "good" if lights in WARNING else "text"
            lamp = {"healthy": ("●", "good"), "emergency": ("!", "warning"), "failed": ("✗", "bad")}[health]
            room = self._width - x - 22
            x = panel.add(
                panel.add(x + 1, y, *lamp) + 1, y, shorten(say(word), min(room, 14)).ljust(min(room, 14)), ink
            )
            if alarm == "quiet":
                panel.add(x + 1, y, say(Phrase("bell off"))[:9], "faint")
            else:
                ringing = alarm != "silenced"
                text = say(Phrase("RINGING") if ringing else STATE_WORDS[alarm])[:9]
                verb = "silence" if alarm == "ringing" else "unsilence"
                panel.add(x + 1, y, text, "red window" if ringing else "tag", self._do(verb, name))
            panel.ask(x + 11, y, f"[{say(Phrase('sealed'))[:6]}]", "dim", self._do("hold-open", name))
        if names and len(names) < self._rows:
            self._note(panel, self._rows - 1, Phrase("● works  ! emergency state  ✗ failed"))
        return panel
