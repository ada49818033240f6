"""Whatever a colleague does at the hub, a person can do in a few keys."""

from collections import Counter
from statistics import mean

import pytest

from fsm.events import Began
from fsm.staffing import verbs_of
from scenarios import bundled_exercises, load_scenario
from scenarios.journal.store import JournalStore
from scenarios.run import Run
from tests.hub.timetables import SITE, STATION, random_scenario, scenario
from tests.hub.typist import keys_for
from tui.box.menus import FAULTS, OTHER_WORK, TELEPHONE
from tui.hub.menus import items_at_a_hub
from tui.play_session import PlaySession
from tui.screens.box import BoxScreen
from tui.screens.stack import Stack
from tui.words.reader import Reader
from tui.words.steps import instruction

EXERCISES = [name for name in bundled_exercises() if load_scenario(name).station.id == STATION.id]
MOST_KEYS = 16


class Shadow(PlaySession):
    """Sits beside the colleagues. What it is told to do is noted, and left to them."""

    done = None

    def act(self, action):
        self.done = action


def keys_needed(exercise):
    """For each action of the model run: it, and how many keys gave just that action at that moment."""
    sitting, counts = Shadow(Run(exercise), exercise.seats, "practice"), []
    stack = Stack(say := Reader(), JournalStore(), ticking=False)
    stack.open(screen := BoxScreen(say, sitting))

    def follow(event):
        if isinstance(event, Began) and event.action.seat in SITE.seats and not sitting.run.over:
            sitting.seat, sitting.done, pressed = event.action.seat, None, []
            for key in keys_for(screen, event.action):
                pressed.append(key)
                screen.press(key)
            assert sitting.done == event.action, pressed
            assert say(instruction(event.action, sitting.railway))
            counts.append((event.action, len(pressed)))

    sitting.run.listen(follow)
    sitting.run.finish()
    return counts


def holds_for(counts):
    assert [(str(action), count) for action, count in counts if count > MOST_KEYS] == []
    assert mean(count for _, count in counts) < 4


@pytest.mark.parametrize("exercise", EXERCISES)
@pytest.mark.slow
def test_every_action_of_an_exercises_model_run_takes_a_few_keys(exercise):
    holds_for(keys_needed(load_scenario(exercise)))


@pytest.mark.slow
def test_every_action_in_random_faults_takes_a_few_keys():
    counts = [pair for seed in range(25) for pair in keys_needed(random_scenario(seed, most_faults=6))]
    holds_for(counts)
    verbs = Counter(action.verb for action, _ in counts)
    assert {"call-on", "crank", "force-release", "write", "set-shunt", "silence"} - verbs.keys() == set()


@pytest.mark.parametrize("seat", ["line-dispatcher", "station-dispatcher", "st1"])
def test_each_of_a_seats_actions_is_in_a_menu_or_has_a_key_of_its_own(seat):
    listed = {item.verb for menu in (TELEPHONE, FAULTS, OTHER_WORK) for item in items_at_a_hub(menu, SITE, seat)}
    assert listed == set(verbs_of(SITE, seat)) - {"look", "wait", "tail"}


@pytest.mark.parametrize("seat", SITE.seats)
def test_every_form_opens_and_can_be_sent_whatever_is_typed_into_it(seat):
    sitting = Shadow(Run(scenario("to: Všestary, depart: 06:30, track: 5")), [seat], "exam")
    stack = Stack(say := Reader(), JournalStore(), ticking=False)
    stack.open(screen := BoxScreen(say, sitting))
    for key, menu in {"t": TELEPHONE, "f": FAULTS, "o": OTHER_WORK}.items():
        for item, shortcut in zip(items_at_a_hub(menu, SITE, seat), "123456789abcdefghijk", strict=False):
            for pressed in (key, shortcut, *"0700", "up", "right", "down", "x"):
                stack.press(pressed)
            for pressed in ("enter", *"asdf", "enter") if screen.dialog.awaits else ("enter",):
                stack.press(pressed)
            assert sitting.done.verb == item.verb
            assert say(sitting.railway.refusal(sitting.done) or instruction(sitting.done, sitting.railway))
