"""`stavedlo play`: straight into a signal box."""

from argparse import Namespace

from fsm.core.names import resolve
from fsm.core.phrase import Phrase
from scenarios.scenario import load_scenario
from scenarios.sheet import MODES
from tui.commands.opening import seat_named
from tui.commands.screen import show
from tui.screens.box import BoxScreen
from tui.sitting import Sitting
from tui.words.reader import Reader


def main(options: Namespace, say: Reader) -> int:
    scenario = load_scenario(options.scenario)
    mode = resolve(options.mode or scenario.mode, MODES, Phrase("mode"))
    sitting = Sitting.begin(scenario, seat_named(options.seat or scenario.seat, scenario), mode)
    return show(lambda: BoxScreen(say, sitting), say)
