"""The panels for what lies out on the line: line blocks, and crossings with lights."""

from fsm.actions import Action
from fsm.core.phrase import Phrase, Value, series
from fsm.equipment.light_crossing import WARNING
from fsm.equipment.line_block import LineBlock
from fsm.equipment.refusals import STATE_WORDS
from tui.box.panels import Instruments, Panel
from tui.box.reminders import permit_place
from tui.drawing.canvas import shorten
from tui.knowledge import Knowledge
from tui.words.reader import Reader
from tui.words.route_steps import BUTTONS
from tui.words.steps import SECTION_STATES


class LineInstruments(Instruments):
    def __init__(self, knowledge: Knowledge, seat: str, say: Reader, rows: int) -> None:
        super().__init__(knowledge.view_of(seat), seat, say, rows)
        self._knowledge = knowledge
        self._pitch = 1 + self._roomy

    def _lamp(self, panel: Panel, x: int, y: int, label: Value, *, lit: bool, ink: str = "good") -> int:
        x = panel.add(x, y, "● " if lit else "○ ", ink if lit else "dim")
        return panel.add(x, y, self._say(label), "text" if lit else "dim")

    def _button(self, panel: Panel, x: int, y: int, name: str, label: Value) -> int:
        return panel.add(x, y, f"[{self._say(label)}]", "strong", Action(self._seat, "press", name))

    def line_blocks(self) -> list[Panel]:
        blocks = self._site.line_blocks.values()
        return [self._line_block(block) for block in blocks if block.senders["outbound"] == self._seat]

    def _line_block(self, block: LineBlock) -> Panel:
        """The arrow points the way in which trains may be sent."""
        say, pitch, states, site = self._say, self._pitch, self._states, self._site
        title = Phrase("Line block") if block.automatic else Phrase("Relay block")
        panel = Panel(
            f"line-block:{block.line}",
            series((title, block.short), " ") if site.line_blocks.keys() - {block.line} else title,
        )
        ours = block.set_for("outbound").holds(states)
        x = panel.add(1, 0, shorten(site.seats[self._seat].at or site.name, 8), "good" if ours else "dim")
        x = panel.add(x + 1, 0, "━━━━▶" if ours else "◀━━━━", "good" if ours else "warning")
        panel.add(x + 1, 0, shorten(block.line, 8), "dim" if ours else "warning")
        x = self._lamp(panel, 1, pitch, Phrase("line free"), lit=block.line_free.holds(states))
        if block.automatic:
            label, called = Phrase("asked"), states[f"request:{block.line}"] == "asked"
        else:
            label, called = BUTTONS["clear-back"], states[f"line-clear:{block.line}"] == "arrived"
        self._lamp(panel, x + 1, pitch, label, lit=called, ink="warning")
        x = 1
        for name in ("ask", "grant") if block.automatic else ("consent", "clear-back"):
            x = self._button(panel, x, 2 * pitch, f"{name}-{block.short}", BUTTONS[name]) + 2
        words: Value = Phrase("automatic") if block.automatic else Phrase("relay block")
        if block.by_telephone.holds(states):
            section = f"section:{block.line}"
            booking, state = self._view.booking(section), say(SECTION_STATES[states[section]])
            words = permit_place(self._knowledge, block.line) or f"☎ {booking.train if booking else ''} {state}"
        elif not block.healthy.holds(states):
            words = Phrase("failed")
        usual = block.healthy.holds(states) and not block.by_telephone.holds(states)
        panel.add(1, 3 * pitch, shorten(" ".join(say(words).split()), 23).ljust(23), "dim" if usual else "warning")
        return panel

    def crossings(self) -> Panel:
        panel, say = Panel("crossings", Phrase("Crossings")), self._say
        own = [crossing for crossing in self._site.light_crossings.items() if crossing[1].seat == self._seat]
        for index, (name, crossing) in enumerate(own):
            y, pressed = index * (2 + self._roomy), self._states[f"closing:{name}"] == "pressed"
            x = panel.add(1, y, name, "strong", Action(self._seat, "reopen" if pressed else "close", name))
            lights, health = self._states[f"crossing:{name}"], self._states[f"health:{name}"]
            panel.add(x + 1, y, say(STATE_WORDS[lights]).ljust(16), "good" if lights in WARNING else "text")
            note = Phrase("closed by hand") if pressed else STATE_WORDS[health]
            if not (pressed or crossing.works.holds(self._states) or health == "failed"):
                note = Phrase("cut out")
            panel.add(3, y + 1, say(note), "dim" if note == STATE_WORDS["healthy"] else "warning")
        return panel
