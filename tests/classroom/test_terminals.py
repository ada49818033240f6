import random
import re
import sys

import pytest

from tests.classroom.clients import CLEAR, until
from tests.classroom.school import ROOT, in_a_loop
from tui.classroom.keyboard import Click, Keyboard, Pasted
from tui.drawing.look import Look

COLOUR = re.compile(rb"\x1b\[[\d;]*?\b(?:[349][0-7]|10[0-7]|[34]8)[;m]")
RICH_COLOUR = re.compile(rb"\x1b\[[\d;]*?\b[34]8;[25];")
TERMINALS = [
    ({"TERM": "xterm-256color"}, 256, False),
    ({"TERM": "linux"}, 16, False),
    ({"TERM": "xterm-256color", "NO_COLOR": "1"}, 0, False),
    ({"TERM": "xterm", "STAVEDLO_ASCII": "1"}, 16, True),
    ({"TERM": "screen", "LANG": "en_GB.ISO-8859-1"}, 16, True),
    ({"TERM": "vt100"}, 0, True),
]


def look_of(sent):
    return 256 if RICH_COLOUR.search(sent) else 16 if COLOUR.search(sent) else 0, sent.isascii()


@in_a_loop
async def test_each_terminal_gets_what_it_can_show_while_others_get_more(school):
    async with school.open():
        rich = await school.sign_in("ben")
        for settings, colours, ascii_only in TERMINALS:
            client = await school.sign_in("ana", term_type=settings["TERM"], env=settings)
            for other in (client, rich):
                other.received.clear()
                await other.press()
            assert look_of(client.received.split(CLEAR)[-1]) == (colours, ascii_only)
            assert look_of(rich.received.split(CLEAR)[-1]) == (256, False)


@pytest.mark.parametrize(("settings", "colours", "ascii_only"), TERMINALS[:4])
@pytest.mark.slow
@in_a_loop
async def test_a_local_terminal_gets_the_same(school, monkeypatch, settings, colours, ascii_only):
    monkeypatch.delenv("COLORTERM", raising=False)
    client = school.start([sys.executable, "-m", "tui", "play", "first-lesson"], **settings)
    await until(lambda: b"help" in client.received)
    client.drop()
    assert look_of(client.received) == (colours, ascii_only)


@in_a_loop
async def test_keys_switch_to_ascii_and_to_fewer_colours(school):
    async with school.open():
        ana = await school.begin("ana", "first-lesson")
        await ana.press("c f2 f3 f3")
        assert look_of(ana.received.split(CLEAR)[-1]) == (0, True)
        assert ana.sees("Breznice")
        assert ana.sees("Enter")  # its sign would have to be one of the keys that do something else
        assert "?" not in ana.screen.rpartition("\n")[0]


def test_every_sign_that_the_program_draws_has_a_stand_in():
    files = [
        path for folder in ("tui", "stations/places", "scenarios/exercises") for path in (ROOT / folder).rglob("*")
    ]
    signs = {sign for path in files if path.suffix in (".py", ".toml", ".yaml") for sign in path.read_text("utf-8")}
    assert {sign for sign in signs - {"?"} if Look(ascii=True).text(sign) == "?"} == set()


@pytest.mark.parametrize("signs", ["━─", "┼╪┊", "■▲●◆♣", "■●▶·", "●○", "✓✗", "▸»", "═─", "║│"])
def test_signs_that_mean_different_things_differ_in_ascii(signs):
    assert len(set(Look(ascii=True).text(signs))) == len(signs)


@in_a_loop
async def test_a_window_can_be_resized_and_one_too_small_says_so(school):
    async with school.open():
        ana = await school.begin("ana", "first-lesson")
        ana.resize(79, 24)
        await ana.wait_for("This window is 79×24. Make it at least 80×24.")
        ana.resize(120, 40)
        await ana.wait_for("TOCHOVICE · St 1")
        assert max(map(len, ana.screen.splitlines())) == 120


@in_a_loop
async def test_sending_only_the_changes_leaves_the_screen_right(school):
    async with school.open():
        ana = await school.begin("ana", "first-lesson")
        ana.send("w tab t escape : 日 本 é backspace backspace x enter escape h m q ? down q :")
        stack = school.room.visits["ana"].stack
        await ana.wait_for("Type an action")
        await until(
            lambda: not school.room.visits["ana"]._inputs and ana.screen == str(stack.canvas), lambda: ana.screen
        )


@in_a_loop
async def test_a_czech_keyboards_number_row_types_digits_and_a_czech_locale_gets_czech(school):
    async with school.open():
        ana = await school.sign_in("ana", env={"LANG": "cs_CZ.UTF-8"})
        assert ana.sees("e zkoušky")
        await ana.press("c ě enter enter")
        assert ana.sees("7904")
        await ana.type("lower ž+.éýš")
        assert re.search(r"61\.073 . down", ana.screen)


@in_a_loop
async def test_bytes_that_are_not_utf8_do_no_harm(school):
    async with school.open():
        ana = await school.begin("ana", "first-lesson")
        ana.write(b":lo\xff\xc3\xfe\xed\xa0\x80\x9b\x00o\xe8k\r")
        await ana.wait_for("Your area is clear.")


@pytest.mark.parametrize("name", ["ana", "teacher"])
@pytest.mark.slow
@in_a_loop
async def test_no_run_of_keys_or_bytes_breaks_a_classrooms_screens(school, caplog, name):
    chance = random.Random(name)
    keys = [*"\r\r\r\t defrtsbxnpaw.12", "\x1b[A", "\x1b[B", "\x1b[B", "\x1b[C", "\x1b\x00", "\x1b[<0;9;4M"]
    async with school.open():
        await school.share("through-run", "ben")
        await school.begin("cyril", "first-lesson")
        for start in ("d", "d enter", "d b", "e", "s", "s enter enter space"):
            client = await school.sign_in(name)
            client.send(start)
            client.write("".join(chance.choices(keys, k=120)).encode() + chance.randbytes(40) + b"\x03\x03")
            await client.wait_until_gone()
    assert [record.exc_text for record in caplog.records if record.exc_info] == []


@pytest.mark.parametrize(
    ("sent", "read"),
    [
        ("aě \r\n\t\x7f\x15", ["a", "ě", "space", "enter", "tab", "backspace", "ctrl+u"]),
        ("\x1b[A\x1bOB\x1b[5~\x1b[Z\x1b[[B", ["up", "down", "pageup", "shift+tab", "f2"]),
        ("\x1b\x1bq\x1b", ["escape", "escape", "q", "escape"]),
        ("\x1b[?62;4c\x1b[99~x\x1b[1;", ["x"]),
        ("\x1b[<0;10;5M\x1b[<0;10;5m\x1b[<65;1;1M", [Click(9, 4), "down"]),
        ("\x1b[200~q\r\x1b[A\x1b[201~q", [Pasted("q\r"), "q"]),
        ("\x1b[200~" + "a" * 5000, [Pasted("a" * 1000)]),
    ],
    ids=range(7),
)
@pytest.mark.parametrize("chunk", [1, 10_000])
def test_keys_are_read_however_they_are_split(sent, read, chunk):
    keyboard, data = Keyboard(), sent.encode()
    found = [key for at in range(0, len(data), chunk) for key in keyboard.feed(data[at : at + chunk])]
    assert found + keyboard.settle() == read
