import pytest

from fsm.actions import AWAITED, CAUSES, VERBS, Action
from fsm.parser import Parser
from stations import load_station
from tui.words.formulas import speech_for

STATION = load_station("tochovice")


@pytest.mark.parametrize(
    ("line", "czech"),
    [
        ("dispatcher: offer 7903 Milín 7:05", "Přijmete vlak 7903 s odjezdem z Tochovic v 7:05? Novák"),
        ("dispatcher: offer 7903 Milín 17:05 pass", "Přijmete vlak 7903 s průjezdem v Tochovicích v 17:05? Novák"),
        ("dispatcher: accept 7903 Březnice 0:05", "Ano, přijímám vlak 7903 s odjezdem z Březnice v 0:05. Novák"),
        ("dispatcher: refuse 7903 Milín line-busy", "Nikoliv, čekejte. Trať obsazena. Novák"),
        ("dispatcher: clear-back 7903 Milín", "Vlak 7903 v Tochovicích. Novák"),
        ("dispatcher: confirm 7903 Březnice", "Vlak 7903 v Březnici. Rozuměl. Novák"),
        ("dispatcher: expect 7903 from Milín 7:05", "Vlak 7903 odjede z Milína v 7:05. Novák"),
        ("dispatcher: order 7903 from Milín track 1", "Vlak 7903 z Milína na první kolej. Novák"),
        ("dispatcher: order 7903 to Milín track 3", "Vlak 7903 z třetí koleje do Milína. Novák"),
        ("dispatcher: order 7903 to Milín track 7", "Vlak 7903 ze sedmé koleje do Milína. Novák"),
        ("dispatcher: order 7903 from Milín track 2", "Vlak 7903 z Milína na druhou kolej. Novák"),
        ("dispatcher: order 7903 from Milín track 5a", "Vlak 7903 z Milína na kolej 5a. Novák"),
        ("dispatcher: order 1 from Milín to Březnice track 1", "Vlak 1 z Milína po první koleji do Březnice. Novák"),
        ("st1: read-back 7903 from Milín track 1", "Vlak 7903 z Milína na první kolej, první stavědlo rozumí. Dvořák"),
        (
            "st1: report 7903 from Milín track 1",
            "První stavědlo. Pro vlak 7903 z Milína na první kolej postaveno a volno. Dvořák",
        ),
    ],
)
def test_messages_are_spoken_in_the_czech_formulas(line, czech):
    assert speech_for(Parser(STATION.site).line(line), STATION).czech == czech


def test_every_message_and_remark_has_words_of_its_own_in_both_languages():
    base = Action("dispatcher", "", "", "Milín", "7903", "Milín", "", "1", 0)
    actions = [base._replace(verb=name) for name, verb in VERBS.items() if verb.group in ("line", "box")]
    actions += [base._replace(verb="object", remark=remark) for remark in (*CAUSES, *AWAITED)]
    speeches = [speech_for(action, STATION) for action in actions]
    assert len({speech.czech for speech in speeches}) == len({speech.english for speech in speeches}) == len(actions)
