"""`stavedlo replay`: stepping through a stored run, or printing one moment of it."""

import sys
from argparse import Namespace

from fsm.core.clock import DAY, hhmmss, time_of_day
from fsm.core.phrase import InputError, Phrase
from scenarios.journal.journal import Journal, load_journal
from tui.commands.output import print_json
from tui.replay import Replay
from tui.reports.moment import moment_in_words, moment_of
from tui.words.reader import Reader
from tui.words.steps import TRAIN_STATES


def main(options: Namespace, say: Reader) -> int:
    if options.json and options.at is None:
        raise InputError(Phrase("--json needs a time, as in --at 06:10:00."))
    journal = load_journal(options.journal)
    time_ms = None if options.at is None else _time_in(journal, options.at)
    replay = Replay(journal, journal.grade())
    for warning in replay.warnings:
        print(say(warning), file=sys.stderr)
    if time_ms is None:
        from tui.commands.screen import show  # a moment in words need not wait for Textual
        from tui.screens.replay import ReplayScreen

        return show(lambda: ReplayScreen(say, replay), say)
    replay.go_to(time_ms)
    if replay.time_ms != time_ms:
        span = Phrase("The run lasts from {start} to {end}.", start=hhmmss(replay.start_ms), end=hhmmss(replay.end_ms))
        print(say(span), file=sys.stderr)
    moment = moment_of(replay.viewer, time_ms)
    if any(train.state not in TRAIN_STATES for train in moment.trains):
        raise journal.misfit(0)
    if options.json:
        print_json(moment.as_json())
    else:
        print("\n".join(map(say, moment_in_words(moment))))
    return 0


def _time_in(journal: Journal, text: str) -> int:
    """The first such time in the run, or else the nearest to it. As in a script, `+1` after it means the next day."""
    clock, plus, days = text.partition("+")
    if plus and not (days.isascii() and days.isdigit() and len(days) < 5):
        clock = text  # for the message about a time
    time_ms, start_ms = time_of_day(clock), journal.scenario.start_ms
    if plus:
        return time_ms + int(days) * DAY
    time_ms = start_ms + (time_ms - start_ms) % DAY
    return time_ms - DAY if time_ms - journal.until_ms > start_ms - (time_ms - DAY) else time_ms
