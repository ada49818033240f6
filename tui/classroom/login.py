"""One person from signing in to signing out, whatever carries their terminal.

A turn deals with one key and sends what has changed. Turns never wait for the client, so nobody
can hold up the rest.
"""

import asyncio
from collections import deque
from collections.abc import Mapping
from time import monotonic, thread_time
from typing import Protocol

from fsm.core.phrase import InputError, Phrase, Value, series
from scenarios.classroom.roster import Person
from tui.classroom.keyboard import Click, Input, Keyboard, Pasted, Resized
from tui.classroom.limits import Allowance
from tui.classroom.painter import ENTER, LEAVE, Painter, to_clipboard
from tui.classroom.room import MISHAP, Room, log
from tui.classroom.stack import ClassStack
from tui.drawing.look import Look
from tui.screens.stack import SMALLEST, TICK_S

_ESCAPE_S = 0.05  # for the rest of a sequence to come
_PROCESSOR_SAVED_S = 1.0


class Link(Protocol):
    @property
    def clogged(self) -> bool:
        """The client is not taking what it has been sent."""

    def send(self, data: bytes) -> None: ...

    def hang_up(self, status: int) -> None: ...


class Login:
    def __init__(self, room: Room, person: Person, link: Link, settings: Mapping[str, str]) -> None:
        locale = next(filter(None, map(settings.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), "")
        self.stack = ClassStack(room, person, "cs" if locale.startswith("cs") else room.say.language.code)
        self.stack.look = Look.of(settings)
        self._room = room
        self._link = link
        self._keyboard, self._painter = Keyboard(), Painter()
        self._inputs: deque[Input] = deque()
        self._size: Resized | None = None  # only the last of several counts
        self._processor = Allowance(room.limits.processor_share, _PROCESSOR_SAVED_S)
        self._ticked_s = self._fed_s = self._typed_s = self._drained_s = self._rested_s = monotonic()
        self._next: asyncio.TimerHandle | None = None
        self._ended = False

    def begin(self, width: int, height: int) -> None:
        """A person is in one place at a time, so a link that died unnoticed never keeps them out."""
        name = self.stack.person.name
        if earlier := self._room.visits.get(name):
            earlier.end(Phrase("You have signed in from somewhere else."))
        self._room.visits[name] = self
        log.info(self._room.say(Phrase("{name} has signed in.", name=name)))
        self._link.send(ENTER)
        self.resize(width, height)

    @property
    def idle_s(self) -> float:
        return monotonic() - self._typed_s

    def resize(self, width: int, height: int) -> None:
        limits = self._room.limits
        self._size = Resized(min(width or SMALLEST[0], limits.columns), min(height or SMALLEST[1], limits.rows))
        self._turn_in(0)

    def feed(self, data: bytes) -> None:
        self._fed_s = monotonic()
        for found in self._keyboard.feed(data):
            if isinstance(found, Resized):
                self.resize(*found)
            elif len(self._inputs) < self._room.limits.keys_waiting:
                self._inputs.append(found)
            else:
                self.end(Phrase("Too much was typed at once. Your run is saved."))
                return
        self._turn_in(0)

    def _turn_in(self, seconds: float) -> None:
        if self._next:
            self._next.cancel()
        if not self._ended:
            self._next = asyncio.get_running_loop().call_later(max(seconds, self._rested_s - monotonic()), self._turn)

    def _turn(self) -> None:
        began_s = thread_time()
        try:
            self._work()
            self._show()
        except InputError as error:
            log.warning(self._room.say(error.phrase))
            self.end(error.phrase)
        except Exception:
            log.exception("screens of %s", self.stack.person.name)
            self.end(MISHAP)
        self._rested_s = monotonic() + self._processor.spend(thread_time() - began_s)
        to_tick_s = self._ticked_s + TICK_S - monotonic()
        self._turn_in(0 if self._inputs else min(to_tick_s, _ESCAPE_S) if self._keyboard.undecided else to_tick_s)

    def _work(self) -> None:
        stack, now_s = self.stack, monotonic()
        if not stack.screens:
            stack.begin()
        stack.settle()
        if self._size:
            stack.resize(*self._size)
            self._size = None
            self._painter.forget()
        if now_s - self._fed_s >= _ESCAPE_S:
            self._inputs += self._keyboard.settle()
        if self._inputs:
            self._typed_s = now_s
            self._deal_with(self._inputs.popleft())
        if now_s - self._ticked_s >= TICK_S and not stack.done:
            real_s, self._ticked_s = now_s - self._ticked_s, now_s
            stack.tick(real_s)
        stack.settle()

    def _deal_with(self, found: Input) -> None:
        if isinstance(found, Click):
            self.stack.click(*found)
        elif isinstance(found, Pasted):
            self.stack.paste(found.text)
        elif isinstance(found, str):
            self.stack.press(found)

    def _show(self) -> None:
        stack, limits = self.stack, self._room.limits
        if stack.done:
            self.end(stack.unsaved)
        elif self.idle_s > limits.idle_s:
            self.end(
                Phrase("No key was pressed for {minutes} min. Your run is saved.", minutes=round(limits.idle_s / 60))
            )
        elif not self._link.clogged:
            self._drained_s = monotonic()
            copied, stack.clipboard = to_clipboard(stack.clipboard) if stack.clipboard else b"", ""
            if data := copied + self._painter.paint(stack.canvas, stack.look):
                self._link.send(data)
        elif monotonic() - self._drained_s > limits.stalled_s:
            self.end(Phrase("Your terminal stopped reading. Your run is saved."))

    def end(self, why: Value | None = None) -> None:
        """Their run is put away before this returns, so another visit can take it up at once."""
        if self._ended:
            return
        self._ended = True
        self._turn_in(0)
        stack, name = self.stack, self.stack.person.name
        del self._room.visits[name]
        try:
            stack.shut()
        except Exception:
            log.exception("screens of %s", name)
        why = why or stack.unsaved
        log.info(self._room.say(series(filter(None, (Phrase("{name} has gone.", name=name), why)), " ")))
        self._link.send(LEAVE + (f"{stack.look.text(stack.say(why))}\r\n".encode() if why else b""))
        self._link.hang_up(int(bool(why)))
