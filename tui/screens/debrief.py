"""The debrief that ends a run."""

from collections.abc import Iterator

from fsm.core.phrase import Phrase, series
from scenarios.sheet import EVERY_SEAT
from tui.keys import Key
from tui.screens.base import GLOSSARY, HELP, LANGUAGE
from tui.screens.briefing import BriefingPage, seat_name
from tui.screens.pages import SCROLL, Page
from tui.sitting import Sitting
from tui.words.reader import Reader
from tui.words.report import Paragraph, report
from tui.words.steps import MODE_NAMES


class DebriefPage(Page):
    # Not Enter: one press too many at the end of a run must not sweep the grade away.
    KEYS = (
        Key("m escape", "m", "menu", Phrase("menu"), Phrase("Back to the exercises")),
        Key("r", "r", "again", Phrase("again"), Phrase("Try this exercise again")),
        SCROLL,
        Key("q", "q", "quit", Phrase("quit"), Phrase("Quit the program")),
        GLOSSARY,
        LANGUAGE,
        HELP,
    )

    def __init__(self, say: Reader, sitting: Sitting) -> None:
        scenario = sitting.run.scenario
        self._seat = sitting.seat if len(sitting.seats) == 1 else EVERY_SEAT
        parts = (Phrase("Debrief"), scenario.title, seat_name(scenario, self._seat), MODE_NAMES[sitting.mode])
        super().__init__(say, series(parts, " · "))
        self._sitting = sitting
        self.result = sitting.result()

    def paragraphs(self, width: int) -> Iterator[Paragraph]:
        return report(self.result, self._sitting.site)

    def do_again(self, _: str) -> None:
        self.trainer.replace(BriefingPage(self.say, self._sitting.run.scenario, self._seat, self._sitting.mode))

    def do_menu(self, _: str) -> None:
        from tui.screens.menu import MenuScreen

        if any(isinstance(screen, MenuScreen) for screen in self.app.screen_stack):
            self.trainer.close()
        else:
            self.trainer.replace(MenuScreen(self.say))
