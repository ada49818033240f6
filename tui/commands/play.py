"""`stavedlo play`: straight into a signal box."""

from argparse import Namespace

from fsm.core.names import resolve
from fsm.core.phrase import Phrase
from scenarios.journal.store import JournalStore
from scenarios.scenario import load_scenario
from scenarios.schema import MODES
from tui.commands.opening import seat_named
from tui.commands.screen import show
from tui.play_session import PlaySession, fresh_seed
from tui.screens.box import BoxScreen
from tui.words.reader import Reader


def main(options: Namespace, say: Reader) -> int:
    scenario = load_scenario(options.scenario)
    mode = resolve(options.mode or scenario.mode, MODES, Phrase("mode"))
    seat, shelf = seat_named(options.seat or scenario.seat, scenario), JournalStore()
    seed = fresh_seed() if options.seed is None else options.seed
    # The sitting begins only once there is a screen, so that a refusal leaves no empty journal.
    return show(lambda: BoxScreen(say, PlaySession.begin(scenario, seat, mode, seed, shelf)), say, shelf, options.seed)
