"""What the screen lets a seat know of faults and news, and the keys that deal with them."""

import random

import pytest

from fsm.actions import VERBS, Action
from fsm.staffing import verbs_at, workers
from tests.junction.cases import BRANCH, junction
from tests.runs import scenario_of
from tests.screens.player import box, play
from tui.box.guesses import Guesses, slots_of
from tui.box.menus import FAULTS, OTHER_WORK, TELEPHONE, items_for
from tui.play_session import PlaySession
from tui.words.reader import LANGUAGES, Reader
from tui.words.steps import instruction

ARRIVAL = "number: 7902, from: Milín, arrive: 06:12, track: 3"
EXTRA = "number: 47301, from: Březnice, to: Milín, pass: 06:50"


def with_faults(*faults):
    return scenario_of(ARRIVAL, f"faults: [{', '.join(f'{{{fault}}}' for fault in faults)}]")


def after_step(scenario, seat, step, keys=""):
    async def moves(player):
        await player.follow_hints(step)
        await player.press(keys)

    return " ".join(play(box(scenario, seat, "lesson"), moves).split())


@pytest.mark.parametrize("seat", ["dispatcher", "st1", "shunter"])
@pytest.mark.parametrize("keys", ["", "f 2", "f 2 up", "f 3", "f 5", "f a", "f b", "n tab 1"])
@pytest.mark.slow
def test_a_fault_that_nobody_has_found_changes_nothing_on_the_screen(seat, keys):
    hidden = with_faults(
        *("kind: signal, target: ML", "kind: lock, target: 2r", "kind: points, target: 10"),
        *("kind: box-phone, target: st2", "kind: no-contact, target: Březnice", "kind: block-instrument, target: S"),
    )
    assert play(box(hidden, seat, "exam"), keys) == play(box(scenario_of(ARRIVAL), seat, "exam"), keys)


def test_the_office_learns_nothing_of_a_permit_that_the_neighbour_has_taken_out():
    def at_half_past(scenario):
        async def moves(player):
            await player.type("wait 06:30")
            assert player.app.stack.front.sitting.railway.states["permit:Březnice"] != "stored"

        return play(box(scenario, "dispatcher", "exam"), moves)

    assert "permit" not in at_half_past(with_faults("kind: no-contact, target: Březnice"))


def test_a_failed_signal_is_found_by_its_lever_and_announced_in_three_keys():
    scenario = with_faults("kind: signal, target: ML")
    found = after_step(scenario, "st1", "» Pull lever ML", "h enter")
    assert "the signal stays at stop" in found
    assert "signal ML: found" in found
    announced = after_step(scenario, "st1", "» Pull lever ML", "h enter f 2 enter")
    assert "You: I announce a fault: signal ML." in announced
    assert "signal ML: announced" in announced
    assert "ML given by word" in after_step(scenario, "st1", "» Call a train on by hand")


def test_a_fault_is_known_only_to_its_finder_until_it_is_announced():
    screen = after_step(with_faults("kind: signal, target: ML"), "all", "» Announce a fault", "s")
    assert "TOCHOVICE · St 2" in screen
    assert "signal ML: found" not in screen
    assert "Faults" not in screen


def test_the_recorders_lamp_goes_out_and_the_maintainer_says_when_it_is_mended():
    scenario = with_faults("kind: recorder, at: 06:01, until: 06:03")
    assert "● recorder" in play(box(scenario, "dispatcher"), "")
    out = after_step(scenario, "dispatcher", "» Announce a fault")
    assert "○ recorder ● power supply" in out
    assert "The recorder's lamp has gone out." in out
    mended = after_step(scenario, "dispatcher", "» Resume normal working")
    assert "Maintainer: Repaired: recorder." in mended
    assert "recorder: repaired" in mended
    assert "recorder: repaired" not in after_step(scenario, "dispatcher", "» Resume normal working", "h enter")


@pytest.mark.parametrize(
    ("fault", "seat", "step", "words"),
    [
        ("kind: block-instrument, target: ML", "dispatcher", "» Put up a tag", "TAG"),
        ("kind: points, target: 2", "st1", "» Put up a tag", "safety tag"),
        ("kind: points, target: 2", "st1", "» Fit the portable lock", "portable lock on 2"),
        ("kind: power", "st1", "» Light the paraffin lamps", "paraffin lamps lit"),
    ],
)
def test_what_is_put_up_against_a_fault_stays_in_sight(fault, seat, step, words):
    async def moves(player):
        await player.follow_hints(step)
        await player.press("h enter")

    assert words in "\n".join(play(box(with_faults(fault), seat, "lesson"), moves).splitlines()[:19])


def test_an_extra_train_is_unknown_until_its_notice_and_to_the_box_until_it_is_passed_on():
    scenario = scenario_of(ARRIVAL, EXTRA, "changes: [{train: 47301, at: 06:01}]")
    for keys in ("", "i", "t 5 up", "t 5 up up", "n", "n down", ": o r d e r space"):
        assert "47301" not in play(box(scenario, "dispatcher", "exam"), keys)
    assert "Traffic control: Extra train 47301" in play(box(scenario, "dispatcher", "exam"), "w")
    assert "47301" in play(box(scenario, "dispatcher", "exam"), "w i")
    assert "47301" not in play(box(scenario, "all", "exam"), "w s i")
    assert "47301" in play(box(scenario, "all", "exam"), "w t e enter s i")


def test_the_shift_is_handed_over_with_the_count_that_the_trainee_gives():
    scenario = scenario_of(ARRIVAL, "handover: 06:01")
    assert "relief is here" in play(box(scenario, "st1"), "w")
    assert "Faults handed over: 2. Faults not ended: 0." in play(box(scenario, "st1"), "w o 2 2 enter")
    right = play(box(scenario, "st1"), "w o 2 enter")
    assert "relief is here" not in right
    assert "✗" not in right


def test_every_verb_has_a_key_or_a_place_on_a_menu_of_each_role_whose_work_it_is():
    own_key = {"bell", "look", "tail", "wait", "enter", "log", "noted"}  # the last is only a post's
    sitting = PlaySession.begin(scenario_of(ARRIVAL), "all", "exam")
    site = sitting.site
    for name, verb in ((name, VERBS[name]) for name in verbs_at(site)):
        menus = (TELEPHONE, FAULTS, OTHER_WORK)
        offered = {s for s in site.seats for m in menus for item in items_for(m, sitting, s) if item.verb == name}
        if name not in own_key and (verb.group != "equipment" or name == "give"):
            assert offered, name
            assert not verb.roles or offered == set(workers(site, name)), name


@pytest.mark.parametrize("seat", ["dispatcher", "st1", "shunter", "keeper"])
def test_every_value_on_every_form_has_its_words_and_can_be_put_to_the_railway(seat):
    sitting = PlaySession.begin(junction(*BRANCH) if seat == "keeper" else scenario_of(ARRIVAL, EXTRA), seat, "exam")
    guesses = Guesses(sitting, seat)
    for item in (item for menu in (TELEPHONE, FAULTS, OTHER_WORK) for item in items_for(menu, sitting, seat)):
        guessed = guesses.filled(Action(seat, item.verb, remark=item.remark))
        for slot in slots_of(guessed, sitting.site):
            for value in guesses.options(guessed, slot):
                action = guessed._replace(**{slot.field: value})
                assert all(Reader(code)(instruction(action, sitting.railway)) for code in LANGUAGES)
                assert str(sitting.railway.refusal(action))


@pytest.mark.parametrize("seat", ["dispatcher", "st1", "shunter"])
@pytest.mark.slow
def test_no_run_of_keys_breaks_the_screen_with_faults_about_and_no_train_yet_known(seat):
    chance = random.Random(seat)
    faults = "[{kind: power, at: 06:01, for: 9}, {kind: no-contact, target: Milín}, {kind: box-phone, target: st1}]"
    scenario = scenario_of(EXTRA, "changes: [{train: 47301, at: 06:20}]", "handover: 06:05", f"faults: {faults}")
    keys = [*"ffttoonnhwc1234567890abcde", *["enter"] * 9, "up", "down", "left", "right", "tab"]

    async def moves(player):
        for _ in range(300):
            await player.press(chance.choice(keys))
            assert len(player.screen.splitlines()) == 24

    play(box(scenario, seat, "practice"), moves)
