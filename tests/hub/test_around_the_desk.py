"""What surrounds a run at the hub: its words, debrief, report, replay, classroom, and keys pressed at random."""

import asyncio
import subprocess
import sys
from random import Random

import pytest

from fsm.parser import Parser
from scenarios import load_scenario
from scenarios.journal.store import JournalStore
from tests.classroom.school import School, in_a_loop
from tests.hub.timetables import SITE, STATION, random_scenario, scenario
from tests.journal.sittings import good_run
from tests.screens.player import box, menu, play, replay_of
from tools.terminal import number_of
from tui.drawing.look import Look
from tui.play_session import PlaySession
from tui.reports.debrief import Debrief
from tui.reports.page import Page
from tui.screens.box import BoxScreen
from tui.screens.stack import Stack
from tui.words.formulas import speech_for
from tui.words.reader import Reader

TURNING = scenario("from: Opatovice, to: Všestary, arrive: 06:08, depart: 06:12, track: 15")


@pytest.mark.parametrize(
    ("line", "czech", "english"),
    [
        (
            "station-dispatcher: order 1 from Slezské Předměstí track 8/2b",
            "Vlak 1 ze Slezska na osmou kolej po koleji 2b. Černá",
            "Set the route: 1 from Slezské Předměstí onto track 8 by way of 2b.",
        ),
        (
            "st2: read-back 1 to Předměřice track 27",
            "Vlak 1 z 27. koleje do Předměřic, Sever rozumí. Marek",
            "1 from track 27 to Předměřice, understood.",
        ),
        (
            "st1: report 1 from Opatovice track 6/x1",
            "Stavědlo 1. Pro vlak 1 z Opatovic na šestou kolej mimořádnou cestou 1 postaveno a volno. Pokorný",
            "Set and clear for 1 from Opatovice onto track 6 by exceptional route 1.",
        ),
        (
            "line-dispatcher: consent 1",
            "Souhlasím s odjezdem vlaku 1 do Všestar. Dvořák",
            "I consent to 1 leaving for Všestary.",
        ),
        ("station-dispatcher: assign 1 5a", "Vlak 1 vezmu na kolej 5a. Černá", "I will take 1 onto track 5a."),
        (
            "station-dispatcher: shunt 1 from 2 to 10c",
            "Posun: 1 z druhé koleje na kolej 10c. Černá",
            "Shunt 1 from track 2 to 10c.",
        ),
    ],
)
def test_a_message_has_its_czech_formula_and_an_english_rendering(line, czech, english):
    assert speech_for(Parser(SITE, TURNING.timetable).line(line), STATION, TURNING.railway().services) == (
        czech,
        english,
    )


def test_the_debrief_and_the_report_have_a_graph_for_each_line_that_was_used():
    debrief = Debrief.of(good_run(TURNING, "st1"))
    graphs = {({name for name, _ in graph.places} - {SITE.name}).pop(): graph for graph in debrief.graphs()}
    assert list(graphs) == ["Opatovice", "Všestary"]
    (coming,), (going,) = (graph.traces for graph in graphs.values())
    assert (coming.actual[0].km, going.actual[-1].km) == tuple(SITE.neighbours[line].km for line in graphs)
    page = Page(Reader())
    assert page.html([page.article(debrief)]).count('<polyline class="actual"') == 2
    assert "Všestary ┤" in play(menu(), "r enter t")


def test_a_replay_shows_each_seat_and_the_overview_and_can_be_taken_over():
    async def moves(player):
        await player.press("down " * 9)
        assert player.sees("St 1 06:09:00")
        await player.press("s s v v")
        assert player.sees("Line dispatcher")
        assert player.sees("1▶")
        await player.press("v t")
        await player.follow_hints()

    assert "PASSED" in play(replay_of(good_run(TURNING, "st1")), moves)


def test_the_help_has_the_hubs_own_keys_signs_and_actions():
    text = " ".join(play(box("hradec-panel"), "?", (100, 200)).split())
    assert [
        words for words in ("by its start and its end", "A locked route", "force-release") if words not in text
    ] == []
    assert "keyhole" not in text


def test_nothing_of_the_hubs_screens_is_imported_elsewhere():
    code = (
        "import sys; from tests.screens.player import box, play; play(box('first-lesson'), 'h ?');"
        "print([name for name in sys.modules if name.startswith(('tui.hub', 'tui.words.hub'))])"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"


_KEYS = [*"hhhww1235789ěabcdefklnoprstvv/:é漢", *["enter"] * 5, "tab", "tab", "escape", "escape", "backspace", "space"]
_KEYS += ["up", "down", "left", "right", "shift+left", "shift+down", "shift+tab"]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
def test_any_keys_and_clicks_at_any_size_leave_a_screen_that_ascii_can_show(seed):
    chance, stack = Random(seed), Stack(Reader(), JournalStore(), ticking=False)
    run = random_scenario(seed, most_faults=8) if seed else load_scenario("hradec-depot-engines")
    stack.open(screen := BoxScreen(stack.say, PlaySession.begin(run, "all", "practice")))
    stack.resize(80, 24)
    signs = set()
    for _ in range(500):
        if stack.front is not screen:
            break
        if chance.random() < 0.02:
            stack.resize(chance.randint(70, 200), chance.randint(20, 60))
        elif chance.random() < 0.1:
            stack.click(chance.randrange(stack.width), chance.randrange(stack.height - 1))
        elif (key := chance.choice(_KEYS)) != "escape" or screen.dialog:
            stack.press(key)
        signs.update(str(stack.canvas))
    assert screen.sitting.run.events_seen > 20
    assert {sign for sign in signs - {"?", "漢"} if Look(ascii=True).text(sign) == "?"} == set()


async def _to_the_hub(client):
    for _ in range(9):
        await client.press("" if client.sees("[Hradec") else "right")


@pytest.mark.slow
@in_a_loop
async def test_four_people_share_the_hub_over_ssh_and_an_instructor_watches(tmp_path):
    async with School(tmp_path).open() as school:
        clients = [await school.sign_in(name) for name in ("ana", "ben", "cyril")]
        clients.append(await school.sign_in("karel", password=school.password))
        for client in clients:
            await _to_the_hub(client)
            await client.press(f"{number_of('hradec-panel')} s enter enter")
        teacher = await school.sign_in("teacher")
        await teacher.press("d enter v v")
        await teacher.wait_for("overview")
        await clients[0].press("space")
        await asyncio.gather(*(client.follow_hints() for client in clients))
    assert sorted((grade.seats, grade.passed) for grade in school.grades()) == [
        (seat, True) for seat in sorted(SITE.seats)
    ]


@in_a_loop
async def test_an_instructor_adds_a_train_and_a_fault_to_a_trainees_run(tmp_path):
    async with School(tmp_path).open() as school:
        ana, teacher = await school.sign_in("ana"), await school.sign_in("teacher")
        await _to_the_hub(ana)
        await ana.press(f"{number_of('hradec-five-lines')} enter enter")
        await teacher.press("d enter t 7 7 enter")
        await ana.wait_for("Extra train 77")
        await teacher.press("f r e g enter")
        await ana.wait_for("electronic register: found")


def test_a_withdrawal_takes_only_the_trains_latest_order_off_the_screen():
    through = scenario("from: Opatovice, to: Předměřice, pass: 06:20, track: 2")
    sitting, parser = PlaySession.begin(through, "station-dispatcher", "practice"), Parser(SITE, through.timetable)
    for words in ("order 1 from Opatovice track 2", "order 1 to Předměřice track 2", "withdraw 1"):
        assert sitting.act(parser.action(sitting.seat, words)) is None
    assert [order.journey.kind for order in sitting.knowledge.live_orders("st1")] == ["arrival"]
