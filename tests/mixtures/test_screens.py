"""Every seat of a station that mixes its equipment can see it, and work it by keyboard."""

import random

import pytest

from fsm.actions import VERBS, Action
from fsm.degraded.tables import targets
from scenarios.journal.store import JournalStore
from tests.mixtures.places import AUTHORS, TEMPLATES, day, template, two_each_way
from tests.screens.player import box, play, replay_of
from tui.box.desk import Desk
from tui.box.guesses import Guesses, slots_of
from tui.box.menus import FAULTS, OTHER_WORK, TELEPHONE, items_for
from tui.cli import main
from tui.narration import status
from tui.play_session import PlaySession
from tui.words.reader import Reader
from tui.words.steps import instruction

NAMES = sorted(path.stem for path in TEMPLATES.glob("*.yaml"))
SEATS = [(name, seat) for name in NAMES for seat in template(name).site.seats if seat != "shunter"]
ON_A_KEY = ("look", "tail", "bell", "enter", "log", "wait")
WESTWARD = ("  Westbury: {box: west, speed: 80}", "  Westbury: {box: west, speed: 80, working: automatic}")


def at(name, seat="dispatcher", *faults, mode="practice", lang="en"):
    return box(two_each_way(template(name), *faults), seat, mode, lang)


def on_the_menus(sitting, seat):
    return [item for menu in (TELEPHONE, FAULTS, OTHER_WORK) for item in items_for(menu, sitting, seat)]


def steps_of(sitting):
    """Each hinted action of the run, just before it is done."""
    while not sitting.run.over:
        if advice := sitting.advice():
            yield advice.action
            sitting.act(advice.action)
        else:
            sitting.begin_wait()
            sitting.go_on_waiting()


def out_of_reach(scenario, seat):
    """The hinted actions that neither the desk nor a form offers, so that they would have to be typed."""
    sitting = PlaySession.begin(scenario, seat, "practice")
    desk, missing = Desk(sitting.knowledge, seat, Reader("en")), []
    for action in steps_of(sitting):
        desk.arrange(80, 6)
        if action.verb in ON_A_KEY or desk.go_to(action):
            continue
        guesses, verbs = Guesses(sitting, seat), {item.verb for item in on_the_menus(sitting, seat)} | {"command"}
        slots = (slot for slot in slots_of(action, sitting.site) if slot.kind != "time" and getattr(action, slot.field))
        if action.verb not in verbs or any(getattr(action, s.field) not in guesses.options(action, s) for s in slots):
            missing.append(str(action))
    return missing


@pytest.mark.parametrize(("name", "seat"), SEATS)
@pytest.mark.slow
def test_a_whole_day_is_worked_by_following_the_hints(name, seat):
    assert "PASSED with 100" in play(at(name, seat), lambda player: player.follow_hints())


@pytest.mark.parametrize("name", AUTHORS)
@pytest.mark.slow
def test_a_day_with_a_fault_needs_no_typing(name):
    scenario = day(name)
    assert [action for seat in scenario.seats for action in out_of_reach(scenario, seat)] == []


@pytest.mark.slow
@pytest.mark.parametrize(("name", "seat"), SEATS)
def test_no_fault_needs_typing(name, seat):
    station = template(name)
    for kind, known in targets(station.site, ["1"]).items():
        for target in known[-1:] if kind != "no-contact" or not station.site.on_open_line else ():
            named = f", target: '{target}'" * bool(target)
            assert out_of_reach(two_each_way(station, f"{{kind: {kind}{named}, at: 6:10, for: 45}}"), seat) == []


@pytest.mark.parametrize(("name", "seat"), SEATS)
def test_every_form_opens_filled_in_and_each_of_its_values_has_words(name, seat):
    sitting = PlaySession.begin(two_each_way(template(name)), seat, "exam")
    guesses = Guesses(sitting, seat)
    for item in on_the_menus(sitting, seat):
        guessed = guesses.filled(Action(seat, item.verb, remark=item.remark))
        needed = (slot for slot in VERBS[item.verb].slots if not slot.optional and slot.field != "track")
        assert all(getattr(guessed, slot.field) for slot in needed), guessed
        for slot in slots_of(guessed, sitting.site):
            for value in guesses.options(guessed, slot):
                assert Reader("cs")(instruction(guessed._replace(**{slot.field: value}), sitting.view))


def test_one_person_is_offered_no_orders_to_a_box_and_a_post_no_junction_work():
    assert "Offer a train" in (telephone := play(at("panel"), "t"))
    assert "Order a route" not in telephone
    assert "Light the calling-on signal" in play(at("panel"), "f")
    assert "Hand over the shift" in (other := play(at("block-post", "keeper"), "o"))
    assert "unstaffed" not in other
    assert "Ring on the line" not in play(at("block-post", "keeper"), "t")


def test_a_panels_button_sets_its_route_and_cancels_it():
    set_for_two = play(at("panel"), "2 enter w")
    assert "We-2▶" in set_for_two
    assert "Cancel route We-2, from Westbury onto track 2" in set_for_two
    assert "We-2·" in play(at("panel"), "2 enter enter")


def test_a_route_that_another_holds_is_refused_with_the_reason():
    assert "route We-1" in play(at("panel"), "1 enter 2 enter").splitlines()[-4]


def test_a_route_under_a_train_is_released_only_on_a_form():
    async def moves(player):
        await player.follow_hints("» Set route We-2")
        await player.press("enter")
        for _ in range(60):
            if player.sees("We-2■"):
                break
            await player.type("wait 10")
        await player.press("enter")
        assert player.sees("Force the release of route We-2, from Westbury onto track 2.")
        await player.press("escape")

    assert "We-2■" in play(at("panel"), moves)


def test_a_failed_track_circuit_shows_on_the_panel_and_the_diagram():
    async def moves(player):
        await player.type("wait 120")

    screen = play(at("panel", "dispatcher", "{kind: track-circuit, target: 2, at: 6:01}"), moves)
    assert "○1 ●2" in screen
    assert "═(2)═" in screen


def test_the_command_opens_with_the_route_that_was_ordered():
    async def moves(player):
        await player.follow_hints("» Command route")
        await player.press("escape")
        while not player.sees("╔ Westbury"):
            await player.press("tab")
        await player.press("1 enter")
        assert player.sees("route ‹We-2›")
        await player.press("enter")

    assert "Put the command for Westbury back" in play(at("lever-frame"), moves)


def test_each_line_block_has_the_buttons_of_its_sort():
    screen = play(box(two_each_way(template("lever-frame", WESTWARD)), "dispatcher"), "", (120, 40))
    assert all(text in screen for text in ("Line block We", "[grant]", "Relay block Ea", "[consent]", "[clear-back]"))


def test_a_light_crossing_is_shown_and_closed_by_hand():
    assert "12.500 open to the road" in play(at("panel"), "", (120, 40))
    assert "12.500 closed by hand" in play(at("panel"), "tab tab enter", (120, 40))


def test_only_barriers_are_checked_on_foot():
    barriers = "crossings:\n  9.600: {line: Westbury, inbound: past, outbound: past}\nlight-crossings:"
    scenario = two_each_way(template("panel", ("light-crossings:", barriers)))
    guesses = Guesses(PlaySession.begin(scenario, "dispatcher", "exam"), "dispatcher")
    assert guesses.options(Action("dispatcher", "inspect"), VERBS["inspect"].slots[0]) == ["9.600"]


def test_a_box_with_no_bell_can_be_asked_again():
    scenario = two_each_way(template("lever-frame", ("bells: [[dispatcher, west], [dispatcher, east]]", "")))
    guesses = Guesses(PlaySession.begin(scenario, "dispatcher", "exam"), "dispatcher")
    assert guesses.filled(Action("dispatcher", "remind")).target == "west"


def test_the_console_tells_a_box_its_indicator():
    sitting = PlaySession.begin(two_each_way(template("lever-frame")), "west", "practice")
    next(action for action in steps_of(sitting) if action.verb == "lock")
    told = [Reader("en")(line) for line in status(sitting, Reader("en"))]
    assert {"command L We-2", "route lever L We-2", "block stop L black"} <= {*told}


@pytest.mark.parametrize("name", NAMES)
def test_a_run_is_replayed_from_every_seat(name):
    scenario = two_each_way(template(name))
    sitting = PlaySession.begin(scenario, scenario.station.site.dispatcher, "practice", 0, JournalStore())
    assert list(steps_of(sitting))

    async def moves(player):
        for _ in scenario.seats:
            await player.press("home pagedown pagedown tab")
            assert player.sees("Westbury")
            await player.press("s end")

    play(replay_of(sitting.end()), moves)


def test_show_names_each_route_as_its_lever_does_and_prints_no_empty_heading(capsys):
    assert main(["show", str(TEMPLATES / "lever-frame.yaml")]) == 0
    assert "Westbury → 2 (We-2): signal L; points 1 reverse" in (shown := capsys.readouterr().out)
    assert "Keys and locks" not in shown
    assert main(["show", str(TEMPLATES / "block-post.yaml")]) == 0
    assert "Westbury → Eastleigh: signal Lo\n" in capsys.readouterr().out


@pytest.mark.slow
@pytest.mark.parametrize(("name", "seat"), SEATS)
def test_no_run_of_keys_breaks_the_screen(name, seat):
    chance = random.Random(name + seat)
    keys = [*"ffttoonbhhwc1234567890acde", *["enter"] * 9, *["tab"] * 3, "up", "down", "left", "right"]

    async def moves(player):
        for _ in range(400):
            await player.press(chance.choice(keys))
            assert len(player.screen.splitlines()) == 24

    play(at(name, seat), moves)
