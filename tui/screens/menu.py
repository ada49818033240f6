"""The menu: each place's course of exercises, and how far this person has got."""

from fsm.core.phrase import Phrase
from scenarios.journal.lines import Ended
from scenarios.journal.shelf import best_results
from scenarios.scenario import bundled_exercises, load_scenario
from tui.drawing.canvas import Canvas, shorten, wrap
from tui.keys import Key, digit, draw_keys
from tui.screens.base import GLOSSARY, HELP, LANGUAGE, DrawnScreen
from tui.screens.briefing import BriefingPage, seat_name
from tui.screens.runs import MOVES, RunsScreen, grade_in_brief, moved
from tui.words.reader import Reader
from tui.words.steps import MODE_NAMES

_BAR = 15
_SEMAPHORE = (("  ╭━━━━●", "bad"), ("  ┃", "text"), ("━━┻━━━━━━━━", "text"))


class MenuScreen(DrawnScreen):
    KEYS = (
        Key(MOVES, "↑↓", "move", Phrase("select"), Phrase("Choose an exercise")),
        Key("enter", "⏎", "open", Phrase("open"), Phrase("Read its briefing, and begin")),
        Key("r", "r", "runs", Phrase("your runs"), Phrase("Resume an unfinished run, or read a debrief")),
        Key("q", "q", "quit", Phrase("quit"), Phrase("Quit the program")),
        GLOSSARY,
        LANGUAGE,
        HELP,
    )

    def __init__(self, say: Reader) -> None:
        super().__init__(say)
        self._exercises = [load_scenario(name) for name in bundled_exercises()]
        self._index = 0
        self._best: dict[str, Ended] = {}
        self._unfinished: list[str] = []

    def on_mount(self) -> None:
        self._take_stock()
        self._index = next((index for index in range(len(self._exercises)) if not self._passed(index)), 0)

    def on_screen_resume(self) -> None:
        self._take_stock()
        self.repaint()

    def _take_stock(self) -> None:
        runs = self.trainer.shelf.summaries()
        self._best = best_results(runs)
        self._unfinished = [run.header.scenario_id if run.header.bundled else "" for run in runs if not run.ended]

    def _passed(self, index: int) -> bool:
        best = self._best.get(self._exercises[index].id)
        return best is not None and best.passed

    def _draw_progress(self, canvas: Canvas) -> None:
        say, count = self.say, len(self._exercises)
        if self._best:
            passed = sum(map(self._passed, range(count)))
            x = canvas.put(0, 0, ("█" * -(-passed * _BAR // count)).ljust(_BAR, "░"), "good")
            canvas.put(x + 2, 0, say(Phrase("Exercises passed: {passed} of {count}", passed=passed, count=count)))
        else:
            canvas.put(0, 0, say(Phrase("New here? Begin with number 1: it takes five minutes.")))
        if waiting := len(self._unfinished):
            canvas.put(0, 1, say(Phrase("Unfinished runs: {count}. Press r to resume one.", count=waiting)), "hint")

    def draw(self, canvas: Canvas) -> None:
        say, chosen = self.say, self._exercises[self._index]
        for y, (line, ink) in enumerate(_SEMAPHORE, 1):
            canvas.put(2, y, line, ink)
        canvas.put(canvas.put(16, 1, "S T A V Ě D L O", "focus") + 3, 1, say(Phrase("A signal box trainer")), "strong")
        self._draw_progress(canvas.part(16, 2, canvas.width, 2))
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
            x = canvas.put(x + 1, y, f"{shorten(seat, 13):14}{mode:9}", "dim")
            if best := self._best.get(scenario.id):
                canvas.put(x, y, *grade_in_brief(best))
            if scenario.id in self._unfinished:
                canvas.put(x + 6, y, "…", "hint")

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
        self._index = moved(self._index, key, len(self._exercises))

    def do_runs(self, _: str) -> None:
        self.trainer.open(RunsScreen(self.say, self.trainer.shelf))

    def do_open(self, _: str) -> None:
        self.trainer.open(BriefingPage(self.say, self._exercises[self._index]))
