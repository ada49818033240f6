"""What takes the keys for a moment: a list to choose from, and the typed line."""

from collections.abc import Callable
from os.path import commonprefix
from typing import NamedTuple

from fsm.actions import Action
from fsm.core.phrase import Phrase, Value
from tui.drawing.canvas import Canvas, shorten
from tui.keys import Key, digit
from tui.words.reader import Reader

BACK = Key("escape", "Esc", "", Phrase("back"))
_SHORTCUTS = "123456789abcdefghijklmnopqrstuvwx"  # no y or z: Czech keyboards swap them
_LONGEST_LINE = 200


class Dialog:
    keys: tuple[Key, ...] = (BACK,)
    action: Action | None = None  # what Enter would do, on a form
    awaits: Phrase | None = None  # what must be done before that

    def takes(self, key: str) -> bool:
        """A form leaves the hint's key to the screen."""
        return key != "h" or self.action is None

    def press(self, key: str) -> None:
        raise NotImplementedError

    def draw(self, desk: Canvas, shelf_rows: int, say: Reader) -> None:
        raise NotImplementedError


class Option(NamedTuple):
    label: Value
    choose: Callable[[], None]


class Chooser(Dialog):
    keys = (Key("up", "↑↓←→", "", Phrase("select")), Key("enter", "⏎", "", Phrase("choose")), BACK)

    def __init__(self, title: Value, options: list[Option]) -> None:
        self._title = title
        self._options = options
        self._index = 0
        self._rows = len(options)

    def press(self, key: str) -> None:
        steps = {"up": -1, "down": 1, "left": -self._rows, "right": self._rows, "tab": 1, "shift+tab": -1}
        shortcuts = list(_SHORTCUTS[: len(self._options)])
        if key in steps:
            self._index = (self._index + steps[key]) % len(self._options)
        elif key == "enter":
            self._options[self._index].choose()
        elif (shortcut := digit(key) or key.lower()) in shortcuts:
            self._options[shortcuts.index(shortcut)].choose()

    def draw(self, desk: Canvas, shelf_rows: int, say: Reader) -> None:
        labels = [say(option.label) for option in self._options]
        columns = max(1, (desk.width - 2) // min(max(map(len, labels)) + 4, 39))
        self._rows = max(shelf_rows - 2, -(-len(labels) // columns))
        inside = desk.part(0, 0, desk.width, self._rows + 2).frame(say(self._title), focused=True)
        width = inside.width // -(-len(labels) // self._rows)
        for index, (label, shortcut) in enumerate(zip(labels, _SHORTCUTS, strict=False)):
            x, y, chosen = index // self._rows * width + 1, index % self._rows, index == self._index
            inside.put(x, y, shortcut + ("▸" if chosen else " "), "heading")
            inside.put(x + 2, y, shorten(label, width - 3), "cursor" if chosen else "text", f"key {shortcut}")


class TypedLine(Dialog):
    keys = (Key("tab", "Tab", "", Phrase("complete")), Key("enter", "⏎", "", Phrase("do it")), BACK)

    def __init__(self, complete: Callable[[str], list[str]], submit: Callable[[str], None], past: list[str]) -> None:
        self.text = ""
        self._complete = complete
        self._submit = submit
        self._past = past
        self._back = 0

    def press(self, key: str) -> None:
        if key == "enter":
            self._past.append(self.text)
            self._submit(self.text)
        elif key == "backspace":
            self.text = self.text[:-1]
        elif key in ("ctrl+u", "ctrl+w"):
            self.text = "" if key == "ctrl+u" else self.text[: self.text.rstrip().rfind(" ") + 1]
        elif key in ("up", "down"):
            self._back = min(max(self._back + (1 if key == "up" else -1), 0), len(self._past))
            self.text = self._past[-self._back] if self._back else ""
        elif key in ("tab", "right") and (options := self._complete(self.text)):
            start = self.text.rfind(" ") + 1
            word = f"{options[0]} " if len(options) == 1 else commonprefix(options)  # noqa: RUF071
            if len(word) >= len(self.text) - start:
                self.text = self.text[:start] + word
        elif key == "space" or len(key) == 1:
            self.text = (self.text + (" " if key == "space" else key))[:_LONGEST_LINE]

    def draw(self, desk: Canvas, shelf_rows: int, say: Reader) -> None:
        inside = desk.part(0, desk.height - 4, desk.width, 4).frame(say(Phrase("Type an action")), focused=True)
        x = inside.put(1, 0, f": {self.text[-(inside.width - 5) :]}", "strong")
        inside.put(x, 0, "▏", "focus")
        inside.put(3, 1, shorten("  ".join(self._complete(self.text)), inside.width - 4), "dim")
