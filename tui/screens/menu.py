"""The menu: each place's course of exercises."""

from fsm.core.phrase import Phrase
from scenarios.scenario import bundled_exercises, load_scenario
from tui.drawing.canvas import Canvas, shorten, wrap
from tui.keys import Key, digit, draw_keys
from tui.screens.base import GLOSSARY, HELP, LANGUAGE, DrawnScreen
from tui.screens.briefing import BriefingPage, seat_name
from tui.words.reader import Reader
from tui.words.steps import MODE_NAMES

_SEMAPHORE = (("  ╭━━━━●", "bad"), ("  ┃", "text"), ("━━┻━━━━━━━━", "text"))


class MenuScreen(DrawnScreen):
    KEYS = (
        Key("down up pagedown pageup home end", "↑↓", "move", Phrase("select"), Phrase("Choose an exercise")),
        Key("enter", "⏎", "open", Phrase("open"), Phrase("Read its briefing, and begin")),
        Key("q", "q", "quit", Phrase("quit"), Phrase("Quit the program")),
        GLOSSARY,
        LANGUAGE,
        HELP,
    )

    def __init__(self, say: Reader) -> None:
        super().__init__(say)
        self._exercises = [load_scenario(name) for name in bundled_exercises()]
        self._index = 0

    def draw(self, canvas: Canvas) -> None:
        say, chosen = self.say, self._exercises[self._index]
        for y, (line, ink) in enumerate(_SEMAPHORE, 1):
            canvas.put(2, y, line, ink)
        canvas.put(canvas.put(16, 1, "S T A V Ě D L O", "focus") + 3, 1, say(Phrase("A signal box trainer")), "strong")
        canvas.put(16, 2, say(Phrase("New here? Begin with number 1: it takes five minutes.")))
        rows = min(canvas.height - 12, len(self._exercises) + 2)
        self._draw_list(canvas.part(0, 4, canvas.width, rows).frame(say(chosen.station.name), focused=True))
        about = canvas.part(0, 4 + rows, canvas.width, canvas.height - 5 - rows).frame(say(chosen.title))
        lines = wrap(say(chosen.briefing), min(about.width - 2, 100))
        for y, line in enumerate(lines):
            about.put(1, y, line + ("…" if y + 1 == about.height < len(lines) else ""))
        draw_keys(canvas.part(0, canvas.height - 1, canvas.width, 1), self.KEYS, say)

    def _draw_list(self, canvas: Canvas) -> None:
        top = max(0, min(self._index - canvas.height // 2, len(self._exercises) - canvas.height))
        for y, scenario in enumerate(self._exercises[top : top + canvas.height]):
            index = top + y
            lead = f"{'▸' if index == self._index else ' '}{index + 1:2}  {shorten(self.say(scenario.title), 40):40}"
            x = canvas.put(1, y, lead, "cursor" if index == self._index else "text", f"exercise {index}")
            seat, mode = self.say(seat_name(scenario, scenario.seat)), self.say(MODE_NAMES[scenario.mode])
            canvas.put(x + 1, y, f"{seat:12}{mode}", "dim")

    def press(self, key: str) -> None:
        if (number := digit(key)) and 1 <= int(number) <= len(self._exercises):
            self._index = int(number) - 1
        super().press(key)

    def click(self, spot: str) -> None:
        if spot.startswith("exercise "):
            before, self._index = self._index, int(spot.split()[1])
            if before == self._index:
                self.press("enter")
        super().click(spot)

    def do_move(self, key: str) -> None:
        count = len(self._exercises)
        step = {"up": -1, "down": 1, "pageup": -10, "pagedown": 10, "home": -count, "end": count}[key]
        self._index = min(max(self._index + step, 0), count - 1)

    def do_open(self, _: str) -> None:
        self.trainer.open(BriefingPage(self.say, self._exercises[self._index]))
