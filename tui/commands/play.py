"""`stavedlo play`: straight into a signal box."""

from argparse import Namespace

from fsm.core.names import resolve
from fsm.core.phrase import Phrase
from scenarios.journal.shelf import Shelf
from scenarios.scenario import load_scenario
from scenarios.sheet import MODES
from tui.commands.opening import seat_named
from tui.commands.screen import show
from tui.screens.box import BoxScreen
from tui.sitting import Sitting, fresh_seed
from tui.words.reader import Reader


def main(options: Namespace, say: Reader) -> int:
    scenario = load_scenario(options.scenario)
    mode = resolve(options.mode or scenario.mode, MODES, Phrase("mode"))
    seat, shelf = seat_named(options.seat or scenario.seat, scenario), Shelf()
    seed = fresh_seed() if options.seed is None else options.seed
    # The sitting begins only once there is a screen, so that a refusal leaves no empty journal.
    return show(lambda: BoxScreen(say, Sitting.begin(scenario, seat, mode, seed, shelf)), say, shelf, options.seed)
