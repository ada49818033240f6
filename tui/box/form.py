"""The form on which an action's values are chosen. Its first values are guesses, and may be wrong."""

from collections.abc import Callable
from typing import Any

from fsm.actions import SPOKEN, VERBS, Action, Slot
from fsm.core.clock import DAY, MINUTE, hhmm, time_of_day
from fsm.core.phrase import InputError, Phrase
from tui.box.dialogs import BACK, Dialog
from tui.box.guesses import Guesses, slots_of
from tui.drawing.canvas import Canvas, wrap
from tui.keys import Key, digit
from tui.viewer import Viewer
from tui.words.formulas import speech_for
from tui.words.reader import Reader
from tui.words.steps import field_name, instruction, value_name


def in_words(action: Action, viewer: Viewer, say: Reader, width: int, rows: int) -> list[tuple[str, str]]:
    """What will be said or done, as lines with their inks."""
    if VERBS[action.verb].group in SPOKEN or action.verb == "bell":
        speech = speech_for(action, viewer.place.station, viewer.view.services)
        texts = [(f"„{speech.czech}“", "speech"), *([] if say.reads_czech else [(speech.english, "text")])]
    else:
        texts = [(f"{say(instruction(action, viewer.view))}.", "text")]
    lines = [(line, ink) for text, ink in texts for line in wrap(text, width)]
    # Of two languages that do not fit, the reader's own stays.
    return lines if len(lines) <= rows else [(line, ink) for line, ink in lines if ink == texts[-1][1]]


class Form(Dialog):
    action: Action
    keys = (
        Key("right", "←→", "", Phrase("field")),
        Key("up", "↑↓", "", Phrase("change")),
        Key("1", "0–9", "", Phrase("track, rings or time")),
        Key("enter", "⏎", "", Phrase("do it")),
        BACK,
    )

    def __init__(self, viewer: Viewer, action: Action, submit: Callable[[Action], None]) -> None:
        self._viewer = viewer
        self._guesses = Guesses(viewer, action.seat)
        self._submit = submit
        self.action = action
        self._typed = ""
        self._begin()

    def _begin(self) -> None:
        """On the first value that there is a choice of. In the books, the train and the column are chosen already."""
        settled = ("train", "remark") if self.action.verb in ("enter", "log") else ()
        choices = (i for i, s in enumerate(self._slots) if s.field not in settled and len(self._options(s)) != 1)
        self._index = next(choices, 0)

    @property
    def _slots(self) -> list[Slot]:
        # The form's own Enter stands in for a typed confirmation.
        return [slot for slot in slots_of(self.action, self._viewer.site) if slot.kind != "asdf"]

    def _options(self, slot: Slot) -> list[Any]:
        return self._guesses.options(self.action, slot)

    def guess(self, train: str = "") -> "Form":
        self.action = self._guesses.filled(self.action, train)
        self._begin()
        return self

    def press(self, key: str) -> None:
        if key == "enter":
            self._submit(self.action)
        elif not self._slots:
            return
        elif key in ("left", "right", "tab", "shift+tab"):
            self._index = (self._index + (1 if key in ("right", "tab") else -1)) % len(self._slots)
        elif key in ("up", "down"):
            self._change(self._slots[self._index], 1 if key == "up" else -1)
        elif number := digit(key):
            self._type(number)
            return
        self._typed = ""

    def _set(self, slot: Slot, value: Any) -> None:
        self.action = self.action._replace(**{slot.field: value})

    def _change(self, slot: Slot, step: int) -> None:
        value = getattr(self.action, slot.field)
        if slot.kind == "time":
            self._set(slot, ((value or 0) + step * MINUTE) % DAY)
        elif options := self._options(slot):
            value = options[(options.index(value) + step) % len(options) if value in options else 0]
            self._set(slot, value)
            if slot.kind in ("train", "entry", "matter", "form"):  # the other values follow from these
                self.action = self._guesses.filled(self.action, self.action.train)
                self._set(slot, value)

    def _type(self, number: str) -> None:
        current = self._slots[self._index]
        for slot in (current, *self._slots):
            if slot.kind == "time":
                self._index, self._typed = self._slots.index(slot), self._typed + number
                if len(self._typed) == 4:
                    typed, self._typed = self._typed, ""
                    try:
                        self._set(slot, time_of_day(f"{typed[:2]}:{typed[2:]}") % DAY)
                    except InputError:
                        return
                return
            if slot.kind != "train" and (found := [o for o in self._options(slot) if str(o) == number]):
                self._index = self._slots.index(slot)
                self._set(slot, found[0])
                return

    def _shown(self, slot: Slot, say: Reader) -> str:
        value = getattr(self.action, slot.field)
        if slot.kind == "time":
            typed = self._typed.ljust(4, "_")
            return f"{typed[:2]}:{typed[2:]}" if self._typed else hhmm(value or 0)
        return say(value_name(slot.kind, value, self._viewer.site)) or "–"

    def draw(self, desk: Canvas, shelf_rows: int, say: Reader) -> None:
        action, verb, viewer = self.action, VERBS[self.action.verb], self._viewer
        inside = desk.part(0, 0, desk.width, shelf_rows).frame(say(verb.summary), focused=True)
        x, y = 1, 0
        for index, slot in enumerate(self._slots):
            name, text, chosen = say(field_name(slot)), self._shown(slot, say), index == self._index
            if x + len(name) + len(text) + 3 > inside.width:
                x, y = 1, y + 1
            x = inside.put(x, y, f"{name} ", "dim")
            x = inside.put(x, y, f"‹{text}›" if chosen else f" {text} ", "cursor" if chosen else "strong") + 2
        lines = in_words(action, viewer, say, inside.width - 2, inside.height - y - 1)
        top = min(y + 2, max(y + 1, inside.height - len(lines))) if self._slots else 1
        for row, (line, ink) in enumerate(lines, top):
            inside.put(1, row, line, ink)
