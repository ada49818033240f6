"""The two desks in a hub's office: the station dispatcher's, and the line dispatcher's."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.core.clock import hhmm
from fsm.core.phrase import Phrase, Value
from fsm.degraded.tables import FAULTY
from fsm.equipment.line_block import by_telephone
from fsm.equipment.parts import Part
from fsm.equipment.refusals import STATE_WORDS
from fsm.timetable import Service
from tui.box.panels import Panel
from tui.box.reminders import permit_place
from tui.drawing.canvas import shorten
from tui.hub.diagram import OCCUPIED_IN_ASCII, sections_of
from tui.hub.guesses import things_worked
from tui.hub.notes import RegisterRow
from tui.hub.panels import Panels
from tui.words.route_steps import BUTTONS
from tui.words.steps import SECTION_STATES

_WINDOWS = (
    (Phrase("command"), ""),
    (Phrase("signal block"), "block"),
    (Phrase("route block"), "route-block"),
    (Phrase("block stop"), "block-stop"),
)
_WORKINGS = {
    "telephone": Phrase("telephone"),
    "automatic": Phrase("automatic"),
    "semi-automatic": Phrase("relay block"),
}
_COUNTERS = {"call-on": Phrase("calling-on"), "force-release": Phrase("release"), "force": Phrase("seals")}
REGISTER_COLUMNS = {
    "expected": Phrase("due"),
    "agreed": Phrase("agreed"),
    "left": Phrase("left"),
    "here": Phrase("here"),
    "cleared": Phrase("cleared"),
}
_ENTRIES_SHOWN = 60


class _OfficePanels(Panels):
    def _booked(self, line: str) -> tuple[str, str]:
        """The train that a line is promised to, pointing the way that it runs: the station is on the right."""
        if (booking := self._view.booking(f"section:{line}")) is None:
            return "", "text"
        ink = "train" if self._states[f"section:{line}"] == "occupied" else "warning"
        return f"{booking.train}▶" if booking.inbound else f"◀{booking.train}", ink

    def _name_width(self, rest: int) -> int:
        return max(min(max(map(len, self._hub.lines)), self._width - rest), 2)


class StationPanels(_OfficePanels):
    def panels(self) -> list[Panel]:
        return [self._instrument(), self._panel(), self._trains(), self._line_blocks()]

    def _train_action(self, service: Service) -> Action:
        train, orders = service.number, self._knowledge.orders
        if (train, "departure") in orders:
            return self._do("dispatch", train=train)
        return self._do("order" if train in self._knowledge.tracks else "assign", train=train)

    def _instrument(self) -> Panel:
        """A row for each line, which is worked from left to right."""
        panel, left = Panel("blocks", Phrase("Command")), self._name_width(38) + 1
        pitch = min((self._width - left - 2) // len(_WINDOWS), 14)
        places = [(left, pitch + 1), *((left + 2 + pitch * index, pitch - 1) for index in range(1, len(_WINDOWS)))]
        for (x, width), (label, _) in zip(places, _WINDOWS, strict=True):
            words = self._say(label).split(" ", 1)
            for y, word in enumerate(words, 2 - len(words)):
                panel.add(x, y, shorten(word, width).center(width), "dim")
        for y, (line, (home, *_)) in enumerate(self._hub.lines.items(), 2):
            panel.add(0, y, shorten(line, left - 1), "heading")
            x, width = places[0]
            if self._states[f"command:{home}"] == "none":
                panel.ask(x, y, *self._indicator(home, width), self._do("command", self._command_for(line)))
            else:
                panel.add(x, y, *self._indicator(home, width), self._do("restore", home))
            for (x, width), (_, kind), verb in zip(
                places[1:], _WINDOWS[1:], ("release", "unlock", "free-stop"), strict=True
            ):
                add = panel.ask if verb == "free-stop" else panel.add
                add(x, y, *self._face(f"{kind}:{home}", width), self._do(verb, home))
        return panel

    def _command_for(self, line: str) -> str:
        """The route that has been ordered on a line, or else its first."""
        ordered = (order.journey.box_part for order in self._knowledge.live_orders(self._seat))
        return next(part.name for part in (*ordered, *self._hub.parts.values()) if part and part.line == line)

    def _panel(self) -> Panel:
        panel = Panel("panel", Phrase("JOP panel"))
        x, y = 1, 0
        for label, verb in (
            *((Phrase("set route"), "set-route"), (Phrase("shunting"), "set-shunt")),
            *((Phrase("points"), "throw"), (Phrase("calling-on"), "call-on")),
        ):
            x = self._button(panel, x, 0, label, self._do(verb), asks=True) - 1
        wanted = {p.name: o.train for o in self._knowledge.live_orders(self._seat) for p in o.journey.parts}
        for name in things_worked(self._site, self._seat, "set-route"):
            if self._states[(part := self._hub.parts[name]).locked.device] != "free":
                self._route(panel, y := y + 1, part, wanted.get(name, ""))
        for text, action in self._knowledge.lit(self._seat):
            panel.add(1, y := y + 1, text, "white window", action)
        if not y:
            self._note(panel, 2, Phrase("No route is set. Press r, or click its start."))
        self._counters(panel, max(y + 1, self._rows - 1))
        return panel

    def _route(self, panel: Panel, y: int, part: Part, train: str) -> None:
        """Its sections: those released behind the train, the occupied ones, and those still locked."""
        state = self._states[part.locked.device]
        used = int(state.removeprefix("on_")) - 1 if state.startswith("on_") else None
        if used is None:
            x = panel.add(1, y, part.name.ljust(8), "strong", self._do("cancel-route", part.name))
        else:
            x = panel.ask(1, y, part.name.ljust(8), "strong", self._do("force-release", part.name))
        x = panel.add(x + 1, y, train.ljust(5), "hint")
        if state == "setting":
            panel.add(x + 1, y, self._say(STATE_WORDS[state]), "warning")
            return
        sections, occupied = sections_of(part, self._hub), OCCUPIED_IN_ASCII if self._say.spells_keys else "═"
        named = x + sum(len(name) + 2 for name in sections) <= self._width
        for index, name in enumerate(sections):
            sign, ink = (occupied, "bad") if self._states[f"circuit:{name}"] == "occupied" else ("━", "good")
            sign, ink = ("─", "faint") if index < (used or 0) else (sign, ink)
            x = panel.add(x + 1, y, sign + (name if named else sign * 2), ink)

    def _counters(self, panel: Panel, y: int) -> None:
        counters = self._knowledge.counters
        x = self._button(panel, 1, y, Phrase("counters"), self._do("note-counter")) - 1
        for verb, label in _COUNTERS.items():
            verbs = ("force", "free-stop") if verb == "force" else (verb,)
            count = sum(count for (_, counted), count in counters.items() if counted in verbs)
            x = panel.add(x, y, self._say(label), "dim")
            x = panel.add(x + 1, y, str(count), "warning" if count else "text") + 2

    def _line_blocks(self) -> Panel:
        panel, left = Panel("line-block", Phrase("Line blocks")), self._name_width(39) + 1
        buttons = things_worked(self._site, self._seat, "press")
        for y, (line, equipment) in enumerate(self._hub.lines.items()):
            panel.add(0, y, shorten(line, left - 1), "heading")
            panel.add(left + 8, y, *self._booked(line))
            if (block := self._site.line_blocks.get(line)) is None:
                panel.add(left + 16, y, self._say(Phrase("by telephone")), "dim")
                continue
            free, ours = block.line_free.holds(self._states), block.set_for("outbound").holds(self._states)
            rail = ("─" if free else "═") * 4
            panel.add(left, y, f"◀{rail}" if ours else f"{rail}▶", "bad" if not free else "good" if ours else "text")
            called = (
                "asked" in (self._states.get(f"request:{line}"),) or self._states.get(f"line-clear:{line}") == "arrived"
            )
            lamp = (
                ("✗", "bad") if not block.healthy.holds(self._states) else ("●", "warning") if called else ("○", "dim")
            )
            panel.add(left + 6, y, *lamp)
            x = left + 16
            for name, label in BUTTONS.items():
                if (button := f"{name}-{equipment.short}") in buttons:
                    x = self._button(panel, x, y, label, self._do("press", button)) - 1
        self._note(panel, len(self._hub.lines), Phrase("◀ we may send  ▶ they may  ═ line occupied"))
        self._note(panel, len(self._hub.lines) + 1, Phrase("● direction asked for, or clear-back due"))
        return panel


class LinePanels(_OfficePanels):
    def panels(self) -> list[Panel]:
        return [self._lines(), self._register(), self._trains(), self._equipment()]

    def _train_action(self, service: Service) -> Action:
        return self._do("offer" if service.destination else "write", train=service.number)

    def _message_for(self, line: str) -> Action:
        """The one that usually comes next on it."""
        section, steps = f"section:{line}", self._knowledge.steps
        if (booking := self._view.booking(section)) is None:
            waiting = (s for s in self._knowledge.next_trains(self._seat) if s.destination == line)
            train = next((s.number for s in waiting if (s.number, "consent") not in steps), "")
            return self._do("offer", target=line, train=train)
        offered = self._states[section] == "offered"
        if booking.inbound:
            return self._do("accept" if offered else "clear-back", target=line, train=booking.train)
        if not offered and (booking.train, "consent") not in steps:
            return self._do("consent", train=booking.train)
        return self._do("cancel" if offered else "departed", target=line, train=booking.train)

    def _lines(self) -> Panel:
        panel, left, say = Panel("lines", Phrase("Lines")), self._name_width(36) + 2, self._say
        length = min(self._width - left - 25, 30)
        block_x = left + length + 18
        panel.add(1, 0, say(Phrase("neighbour")), "dim")
        panel.add(left + length + 1 - len(say(Phrase("here"))), 0, say(Phrase("here")), "dim")
        panel.add(block_x, 0, say(Phrase("block")).center(7), "dim")
        for y, (line, equipment) in enumerate(self._hub.lines.items(), 1):
            panel.ask(1, y, shorten(line, left - 2), "heading", self._message_for(line))
            section = f"section:{line}"
            state, booking = self._states[section], self._view.booking(section)
            rail, ink = {"free": ("─", "dim"), "offered": ("┅", "warning"), "accepted": ("━", "good")}.get(
                state, ("═", "bad")
            )
            panel.add(left, y, rail * length + "┤", ink)
            text, train_ink = self._booked(line)
            at_our_end = booking and booking.inbound != (state != "occupied")
            panel.add(left + (length - len(text) - 1 if at_our_end else 1), y, text, train_ink)
            words: Value = SECTION_STATES[state]
            if booking and state != "occupied":
                words = f"{say(words)} {hhmm(booking.time_ms)}"
            permit = permit_place(self._knowledge, line)
            panel.add(left + length + 2, y, shorten(say(permit or words), 15), "warning" if permit else ink)
            panel.add(block_x, y, *self._face(f"block:{equipment.home}", 7))
        self._note(panel, len(self._hub.lines) + 1, Phrase("A train is in once its block is red again."))
        return panel

    def _equipment(self) -> Panel:
        panel, left = Panel("working", Phrase("Working")), self._name_width(26) + 2
        faults = self._knowledge.faults[self._seat]
        for y, (line, equipment) in enumerate(self._hub.lines.items()):
            panel.add(1, y, shorten(line, left - 2), "heading")
            by_phone = by_telephone(line, self._states)
            x = panel.add(left, y, self._say(_WORKINGS["telephone" if by_phone else equipment.working]).ljust(12))
            note = Phrase("you clear back") if by_phone else Phrase("block clears back")
            panel.add(x, y, shorten(self._say(note), self._width - x), "dim")
        x = 1
        for name, label in (("recorder", Phrase("recorder")), ("register", Phrase("electronic register"))):
            out = faults.get(name) in FAULTY
            x = panel.add(x, len(self._hub.lines) + 1, "○ " if out else "● ", "bad" if out else "good")
            x = panel.add(x, len(self._hub.lines) + 1, self._say(label), "bad" if out else "dim") + 2
        return panel

    def _register(self) -> Panel:
        """The newest first. It fills itself in from the messages and the signals."""
        panel, y = Panel("register", Phrase("Register")), 0
        pitch = min((self._width - 13) // len(REGISTER_COLUMNS), 9)
        for index, label in enumerate(REGISTER_COLUMNS.values()):
            panel.add(
                10 + index * pitch, 0, shorten(self._say(label), pitch - (index < len(REGISTER_COLUMNS) - 1)), "dim"
            )
        if self._knowledge.faults[self._seat].get("register") in FAULTY:
            text = self._say(Phrase("Stopped. Press n, and write on paper."))
            panel.add(1, y := 1, f" {shorten(text, self._width - 3)} ", "red window")
        for y, entry in enumerate(self._entries(), y + 1):  # noqa: B020
            short, done = self._hub.lines[entry.line].short, entry.refused or "cleared" in entry.times_ms
            action = self._do("write", train=entry.train) if done else self._message_for(entry.line)
            x = panel.ask(1, y, entry.train.rjust(5), "dim" if done else "strong", action)
            panel.add(x, y, f"{'←' if entry.inbound else '→'}{short}", "dim" if done else "heading")
            for index, matter in enumerate(REGISTER_COLUMNS):
                if matter in entry.times_ms:
                    panel.add(10 + index * pitch, y, hhmm(entry.times_ms[matter]), "dim" if done else "hint")
            if entry.refused:
                panel.add(10 + pitch, y, self._say(Phrase("not agreed")), "warning")
            panel.add(10 + len(REGISTER_COLUMNS) * pitch, y, entry.track, "dim" if done else "heading")
        return panel

    def _entries(self) -> Iterator[RegisterRow]:
        return (
            entry for entry, _ in zip(reversed(self._knowledge.register.values()), range(_ENTRIES_SHOWN), strict=False)
        )
