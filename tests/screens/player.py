"""Playing the real application by key presses, knowing only what its screen shows."""

import asyncio

from textual import events

from scenarios import load_scenario
from scenarios.journal.store import JournalStore
from tui.play_session import PlaySession
from tui.replay import Replay
from tui.screens.app import Trainer
from tui.screens.box import BoxScreen
from tui.screens.menu import MenuScreen
from tui.screens.replay import ReplayScreen
from tui.words.reader import Reader


def box(scenario, seat="", mode="", lang="en", ticking=False):
    scenario = load_scenario(scenario) if isinstance(scenario, str) else scenario
    say, shelf = Reader(lang), JournalStore()
    sitting = PlaySession.begin(scenario, seat or scenario.seat, mode or scenario.mode, 0, shelf)
    return Trainer(say, lambda: BoxScreen(say, sitting), ticking=ticking, shelf=shelf, seed=0)


def opened(screen, lang="en"):
    """`screen` makes the first screen, given the reader."""
    say = Reader(lang)
    return Trainer(say, lambda: screen(say), ticking=False, seed=0)


def menu(lang="en", exercises=None):
    return opened(lambda say: MenuScreen(say, exercises), lang)


def replay_of(journal, lang="en"):
    return opened(lambda say: ReplayScreen(say, Replay(journal, journal.grade())), lang)


class Player:
    def __init__(self, pilot):
        self.pilot = pilot
        self.app = pilot.app

    @property
    def screen(self):
        return str(self.app.stack.canvas)

    def sees(self, text):
        return text in " ".join(self.screen.split())

    async def _send(self, keys):
        # Pilot.press idles after every key, which would make a whole shift take minutes.
        for key in keys:
            self.app.post_message(events.Key(key, key if len(key) == 1 else None))
        dealt_with = asyncio.Event()
        self.app.call_later(dealt_with.set)
        while not dealt_with.is_set():
            assert self.app.return_code is None, "The application has ended"
            await asyncio.sleep(0)

    async def press(self, keys):
        await self._send(keys.split())

    async def type(self, action):
        await self._send([":", *("space" if character == " " else character for character in action), "enter"])

    async def wait_for(self, text):
        for _ in range(200):
            if self.sees(text):
                return
            await self.press("w")
        raise AssertionError(f"“{text}” never came:\n{self.screen}")

    async def follow_hints(self, until="Debrief", skipping=None):
        """Ask for each step and do it, or wait if there is none."""
        for _ in range(2000):
            await self.press("" if self.sees(until) else "h")
            if self.sees(until):
                return
            if skipping and self.sees(skipping):
                await self.press("escape w")
            elif self.sees("Type asdf"):
                await self.press("a s d f enter")
            else:
                await self.press("enter" if self.sees("Press ⏎") else "w")
        raise AssertionError(f"“{until}” never came:\n{self.screen}")


def play(app, moves, size=(80, 24)):
    """Run `moves(player)` against the app, and return the last screen."""

    async def sit():
        async with app.run_test(size=size) as pilot:
            await pilot.pause()
            player = Player(pilot)
            await (player.press(moves) if isinstance(moves, str) else moves(player))
            return player.screen

    return asyncio.run(sit())
