"""The stored runs: the unfinished ones to resume, and then the others with their debriefs."""

from fsm.core.clock import hhmm
from fsm.core.phrase import InputError, Phrase, Value
from scenarios.journal.entries import Ended
from scenarios.journal.journal import load_journal
from scenarios.journal.store import JournalStore, Summary
from tui.box.guidance import draw_guidance
from tui.drawing.canvas import Canvas, shorten
from tui.keys import Key, draw_keys
from tui.play_session import PlaySession
from tui.screens.base import HELP, LANGUAGE, DrawnScreen
from tui.screens.box import BoxScreen
from tui.words.reader import Reader
from tui.words.report import Paragraph
from tui.words.steps import MODE_NAMES

MOVES = "down up pagedown pageup home end"


def moved(index: int, key: str, count: int) -> int:
    step = {"up": -1, "down": 1, "pageup": -10, "pagedown": 10, "home": -count, "end": count}[key]
    return max(min(index + step, count - 1), 0)


def window(index: int, rows: int, count: int) -> range:
    """The entries that a list has room for, with the chosen one near the middle."""
    top = max(0, min(index - rows // 2, count - rows))
    return range(top, min(top + rows, count))


def draw_more(frame: Canvas, shown: range, count: int) -> None:
    """Say on a list's frame how many entries lie beyond each end."""
    for y, arrow, hidden in ((0, "↑", shown.start), (frame.height - 1, "↓", count - shown.stop)):
        if hidden:
            frame.put(frame.width - 9, y, f" {arrow} {hidden} ", "hint")


def grade_in_brief(ended: Ended) -> tuple[str, str]:
    """With its ink."""
    return (f"✓ {ended.score:3}", "good") if ended.passed else (f"✗ {ended.score:3}", "bad")


def screen_for(run: Summary, say: Reader, shelf: JournalStore) -> DrawnScreen:
    """Its debrief, or its signal box if it has not ended."""
    from tui.screens.debrief import DebriefPage

    if run.ended:
        return DebriefPage(say, load_journal(run.path))
    return BoxScreen(say, PlaySession.resume(run.path, shelf))


class RunsScreen(DrawnScreen):
    KEYS = (
        Key(MOVES, "↑↓", "move", Phrase("select"), Phrase("Choose a run")),
        Key("enter", "⏎", "open", Phrase("open"), Phrase("Resume an unfinished run, or read a debrief")),
        Key("escape q r", "Esc", "back", Phrase("back"), Phrase("Go back")),
        LANGUAGE,
        HELP,
    )

    def __init__(self, say: Reader, shelf: JournalStore) -> None:
        super().__init__(say)
        self._shelf = shelf
        self._runs = sorted(shelf.summaries(), key=lambda run: run.ended is not None)
        self._index = 0
        self._trouble: Value | None = None

    def draw(self, canvas: Canvas) -> None:
        say = self.say
        frame = canvas.part(0, 0, canvas.width, canvas.height - 5)
        rows = frame.frame(say(Phrase("Your runs")), focused=True)
        shown = window(self._index, rows.height, len(self._runs))
        draw_more(frame, shown, len(self._runs))
        for y, index in enumerate(shown):
            self._draw_run(rows.part(1, y, rows.width - 1, 1), self._runs[index], index)
        if not self._runs:
            rows.put(1, 0, say(Phrase("None yet. Every run is saved here as you play.")), "dim")
        notes = [Paragraph(self._trouble, "warning")] if self._trouble else []
        if self._runs and not self._trouble:
            run = self._runs[self._index]
            tip = Phrase("Press ⏎ for its debrief.") if run.ended else Phrase("Unfinished. Press ⏎ to go on with it.")
            notes += [Paragraph(tip, "hint"), Paragraph(Phrase("Journal: {file}", file=str(run.path)), "dim")]
        if count := self._shelf.unreadable:
            notes.append(Paragraph(Phrase("Unreadable journals: {count}. “stavedlo grade” says why.", count=count)))
        draw_guidance(canvas.part(0, canvas.height - 5, canvas.width, 4), notes, say)
        draw_keys(canvas.part(0, canvas.height - 1, canvas.width, 1), self.KEYS, say)

    def _draw_run(self, canvas: Canvas, run: Summary, index: int) -> None:
        say, header, chosen = self.say, run.header, index == self._index
        lead = f"{'▸' if chosen else ' '}{header.day_and_time}  {shorten(say(header.title), 37):37}"
        canvas.put(0, 0, lead, "cursor" if chosen else "text", f"run {index}")
        mode = Phrase("taken over") if header.taken_over_ms is not None else MODE_NAMES[header.mode]
        x = canvas.put(56, 0, f" {say(mode):11}", "dim")
        if run.ended:
            canvas.put(x, 0, *grade_in_brief(run.ended))
        else:
            canvas.put(x, 0, f"… {hhmm(run.time_ms) if run.time_ms else ''}", "hint")

    def click(self, spot: str) -> None:
        if spot.startswith("run "):
            before, self._index = self._index, int(spot.split()[1])
            if before == self._index:
                self.press("enter")
        super().click(spot)

    def do_move(self, key: str) -> None:
        self._index, self._trouble = moved(self._index, key, len(self._runs)), None

    def do_open(self, _: str) -> None:
        if not self._runs:
            return
        try:
            self.stack.replace(screen_for(self._runs[self._index], self.say, self._shelf))
        except InputError as error:
            self._trouble = error.phrase
