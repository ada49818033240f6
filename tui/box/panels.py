"""A seat's instruments, drawn from the station's data as they stand now."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from fsm.actions import Action
from fsm.core.guards import all_of, devices_in
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase, Value
from fsm.equipment.refusals import STATE_WORDS
from fsm.equipment.tables import in_lock, with_seat
from fsm.running.track import LEGS, Port
from fsm.view import SeatView
from tui.equipment import commanded_lines
from tui.words.reader import Reader

TAGS = {"square": "■", "triangle": "▲", "circle": "●", "tree": "♣", "plain": "◆"}
_WINDOW = 7


class PanelPiece(NamedTuple):
    """A piece of a panel's picture. One with an action can be selected, and has a free cell to its left."""

    x: int
    y: int
    text: str
    ink: str = "text"
    action: Action | None = None
    asks: bool = False  # Enter opens the action's form, on which the rest is chosen


@dataclass
class Panel:
    name: str
    title: Value
    marks: list[PanelPiece] = field(default_factory=list)

    @property
    def controls(self) -> list[PanelPiece]:
        return [mark for mark in self.marks if mark.action]

    @property
    def width(self) -> int:
        return max((mark.x + len(mark.text) for mark in self.marks), default=0)

    def add(self, x: int, y: int, text: str, ink: str = "text", action: Action | None = None) -> int:
        self.marks.append(PanelPiece(x, y, text, ink, action))
        return x + len(text)

    def ask(self, x: int, y: int, text: str, ink: str, action: Action) -> int:
        self.marks.append(PanelPiece(x, y, text, ink, action, asks=True))
        return x + len(text)


class Instruments:
    """`rows` is the height inside a panel of the upper shelf."""

    def __init__(self, view: SeatView, seat: str, say: Reader, rows: int) -> None:
        self._view = view
        self._site = view.site
        self._apparatus = view.site.apparatus
        self._states = view.states
        self._seat = seat
        self._say = say
        self._rows = rows
        self._roomy = rows > 4
        self._locks = [id_of(name) for name, d in self._apparatus.devices.items() if kind_of(name) == "lock"]
        self._locks = [name for name in self._locks if seat in self._apparatus.devices[f"lock:{name}"].seats]

    def _worked(self, *kinds: str) -> list[str]:
        return [
            name
            for name, moves in self._apparatus.moves_of.items()
            if kind_of(name) in kinds and any(move.seat == self._seat for _, move in moves)
        ]

    def _action_on(self, device: str) -> Action:
        """The move from where the thing stands, or else one whose refusal will say why there is none."""
        moves = [move for _, move in self._apparatus.moves_of[device] if move.seat == self._seat]
        move = next((move for move in moves if move.steps[0].source == self._states[device]), moves[0])
        return Action(self._seat, move.verb, move.thing, move.target)

    def _locks_on(self, device: str) -> list[str]:
        return [name for name in self._apparatus.locks_on.get(device, ()) if name in self._locks]

    def _in_the_frame(self) -> list[str]:
        """The points and signal levers that stand beside the seat's route levers, if it has any."""
        if not self._worked("route-lever"):
            return []
        moves = self._apparatus.moves_of
        remote = [name for name in self._worked("points", "derailer") if not any(m.settles for _, m in moves[name])]
        return remote + [lever for lever in self._worked("lever") if not self._locks_on(lever)]

    def _slot(self, panel: Panel, x: int, y: int, lock: str, key: str, *, named: bool = True) -> int:
        """A keyhole: `( )` empty, `(■)` with a key that will come out, `[■]` with one that is trapped."""
        label, tag = key if named else "", TAGS[self._apparatus.keys[key].tag]
        if self._states[f"key:{key}"] != in_lock(lock):
            return panel.add(x + 1, y, f"( ){label}", "dim", Action(self._seat, "insert", key, lock))
        move = self._apparatus.move_for(self._seat, "take", key, "", self._states)
        text, ink = (f"({tag})", "strong") if move and move.needs.holds(self._states) else (f"[{tag}]", "text")
        return panel.add(x + 1, y, text + label, ink, Action(self._seat, "take", key))

    def _lock_line(self, panel: Panel, y: int, lock: str, label: str) -> None:
        x = panel.add(0, y, label, "dim")
        for key in self._apparatus.locks[lock].keys:
            x = self._slot(panel, x, y, lock, key) + self._roomy

    def _keyholes(self, panel: Panel, x: int, device: str) -> None:
        for lock in self._locks_on(device):
            for key in self._apparatus.locks[lock].keys:
                x = self._slot(panel, x, self._rows - 1, lock, key, named=False)

    def shelf(self) -> list[Panel]:
        """What stands in the box itself."""
        panels = [self._blocks(), *self._central_locks(), self._levers(), self._barriers()]
        return [panel for panel in panels if panel.marks]

    def _blocks(self) -> Panel:
        panel, pitch = Panel("blocks", Phrase("Block")), _WINDOW + 1 + self._roomy
        devices = [device for device in self._worked("block") if id_of(device) not in commanded_lines(self._site)]
        for index, device in enumerate(devices):
            x, state = index * pitch, self._states[device]
            panel.add(x + 1, 0, id_of(device).center(_WINDOW - 2), "strong", self._action_on(device))
            face = [self._say(STATE_WORDS[state]).center(_WINDOW)]
            face = [" " * _WINDOW, *face, " " * _WINDOW] if self._roomy else face
            for y, text in enumerate(face, 1 + self._roomy):
                panel.add(x, y, text, f"{state} window")
            sill, ink = "▀" * _WINDOW, state
            by_word = self._states[f"consent:{id_of(device)}"] == "by_hand"
            if self._states.get(f"tag:{self._seat} {id_of(device)}") == "on":
                sill, ink = self._say(Phrase("TAG")).center(_WINDOW), "tag"
            elif by_word and not self._roomy:
                sill, ink = self._say(Phrase("by word")).center(_WINDOW), "label"
            if by_word and self._roomy:
                panel.add(x, 1, self._say(Phrase("by word")).center(_WINDOW), "label")
            panel.add(x, 1 + self._roomy + len(face), sill, ink)
        for index, device in enumerate(devices):
            self._keyholes(panel, index * pitch + 1, device)
        return panel

    def _central_locks(self) -> Iterator[Panel]:
        for name in self._locks:
            if (lock := self._apparatus.locks[name]).kind != "central":
                continue
            panel, x, rows = Panel(name, Phrase("Central lock")), 0, min(4, self._rows)
            for first in range(0, len(lock.keys), rows):
                column = enumerate(lock.keys[first : first + rows])
                x = max([self._slot(panel, x, y * (1 + self._roomy), name, key) for y, key in column]) + 1 + self._roomy
            yield panel

    def _levers(self) -> Panel:
        panel, signals = Panel("levers", Phrase("Levers")), self._view.site.signals
        columns, x, base = [], 0, self._rows - 2 - self._roomy
        for device in (lever for lever in self._worked("lever") if lever not in self._in_the_frame()):
            name, pulled = id_of(device), self._states[device] == "pulled"
            width = max(len(name) + 1, 4) + 1 + 2 * self._roomy
            for y in range(base):
                lean = base - y if pulled else 0
                knob = "good" if pulled else "warning" if signals[name].kind == "distant" else "bad"
                panel.add(x + 2 + lean, y, "●" if y == 0 else "╱" if pulled else "┃", knob if y == 0 else "text")
            if self._roomy:
                panel.add(x, base, "══╧".ljust(width, "═"), "frame")
            panel.add(x + 1, self._rows - 2, name.center(3), "good" if pulled else "strong", self._action_on(device))
            columns.append((x, device))
            x += width
        for x, device in columns:
            self._keyholes(panel, x, device)
        return panel

    def _barriers(self) -> Panel:
        panel, y = Panel("barriers", Phrase("Barriers")), 0
        for device in self._worked("barrier"):
            state = self._states[device]
            glyph, ink = {"down": ("━", "good"), "up": ("┃", "warning")}.get(state, ("╱", "warning"))
            x = panel.add(1, y, id_of(device), "strong", self._action_on(device))
            panel.add(x + 1, y, f"{glyph} {self._say(STATE_WORDS[state]):6}", ink)
            for lock in self._locks_beside(device):
                self._lock_line(panel, y := y + 1, lock, f" {lock}")
            y += 1 + self._roomy
        return panel

    def _locks_beside(self, device: str) -> list[str]:
        """The locks on a device, and the free-standing ones that take their keys."""
        locks, own = self._apparatus.locks, self._locks_on(device)
        keys = {key for name in own for key in locks[name].keys}
        return own + [name for name in self._free_standing() if keys & set(locks[name].keys)]

    def _free_standing(self) -> list[str]:
        return [n for n in self._locks if (lock := self._apparatus.locks[n]).kind == "plain" and not lock.on]

    def drawer(self) -> Iterator[Panel]:
        """What is seen one at a time: each set of points, and the remaining locks."""
        rings = [name for name, lock in self._apparatus.locks.items() if lock.kind == "ring"]
        kept = [name for name in rings if self._apparatus.keeper(f"key:{name}") == self._seat]
        # A borrowed ring comes first, since the work begins with its keys.
        held = [name for name in rings if self._states[f"key:{name}"] == with_seat(self._seat)]
        yield from (self._lock_panel(name) for name in held if name not in kept)
        devices = [d for d in self._worked("points", "derailer") if self._locks_on(d) or d not in self._in_the_frame()]
        routes = [dict(route.points) for route in self._view.site.routes.values()]
        # The points that are thrown for trains come first.
        devices.sort(key=lambda device: len({route.get(id_of(device)) for route in routes} - {None}) < 2)
        for device in devices:
            panel = Panel(device, id_of(device))
            panel.add(1, 0, self._lie(device), "strong", self._action_on(device))
            labels = {lock: self._say(Phrase("lock {name}", name=lock)) for lock in self._locks_on(device)}
            for y, (lock, label) in enumerate(labels.items(), 1):
                self._lock_line(panel, y, lock, f" {label}".ljust(max(map(len, labels.values())) + 2))
            locked = not self._apparatus.unlocked(device).holds(self._states) or self._is_held_by_a_route(device)
            note = Phrase("locked") if locked else Phrase("not locked")
            if self._states[f"clamp:{id_of(device)}"] == "on":
                locked, note = True, Phrase("held by the portable lock")
            panel.add(1, len(labels) + 1, self._say(note), "good" if locked else "warning")
            yield panel
        shown = {lock for device in self._worked("barrier") for lock in self._locks_beside(device)}
        yield from map(self._lock_panel, (*kept, *(name for name in self._free_standing() if name not in shown)))

    def _is_held_by_a_route(self, device: str) -> bool:
        terms = (term for _, move in self._apparatus.moves_of[device] if move.seat for term in all_of(move.guard).terms)
        holds = (term for term in terms if {"route", "route-lever"} & {*map(kind_of, devices_in(term))})
        return not all(term.holds(self._states) for term in holds)

    def _lock_panel(self, lock: str) -> Panel:
        panel = Panel(f"lock:{lock}", lock)
        for y, key in enumerate(self._apparatus.locks[lock].keys):
            self._slot(panel, 0, y, lock, key)
        return panel

    def _lie(self, device: str) -> str:
        state = self._states[device]
        words = self._say(STATE_WORDS[state])
        if kind_of(device) == "derailer" and state in LEGS:
            return self._say(Phrase("on the rail") if state == "normal" else Phrase("off the rail"))
        if state in LEGS and (track := self._view.site.plan.leaving(Port(id_of(device), state)).edge.track):
            return self._say(Phrase("{state}, to track {track}", state=words, track=track))
        return words
