"""`stavedlo` alone: the menu."""

from argparse import Namespace

from tui.commands.screen import show
from tui.screens.menu import MenuScreen
from tui.words.reader import Reader


def main(options: Namespace, say: Reader) -> int:
    return show(lambda: MenuScreen(say), say)
