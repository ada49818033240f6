import pytest

from fsm.actions import AWAITED, CAUSES, SPOKEN, VERBS, Action
from fsm.parser import Parser
from stations import load_station
from tests.runs import scenario_of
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
        ("dispatcher: stop", "Zadržte vlaky! Novák"),
        ("st1: announce signal ML", "Hlásím poruchu: návěstidlo ML. Dvořák"),
        ("st1: announce box-phone st2", "Hlásím poruchu: telefon stavědel. Dvořák"),
        ("dispatcher: announce no-contact Milín", "Nemožné dorozumění, směr Milín. Zavádím jízdu na povolenku. Novák"),
        (
            "st1: report 7903 from Milín track 1",
            "První stavědlo. Pro vlak 7903 z Milína na první kolej postaveno a volno. Dvořák",
        ),
    ],
)
def test_messages_are_spoken_in_the_czech_formulas(line, czech):
    assert speech_for(Parser(STATION.site).line(line), STATION).czech == czech


def test_every_message_and_remark_has_words_of_its_own_in_both_languages():
    base = Action("dispatcher", "", "signal ML", "Milín", "7903", "Milín", "", "1", 0)
    actions = [base._replace(verb=name) for name, verb in VERBS.items() if verb.group in SPOKEN]
    actions += [base._replace(verb="object", remark=remark) for remark in (*CAUSES, *AWAITED)]
    speeches = [speech_for(action, STATION) for action in actions]
    assert len({speech.czech for speech in speeches}) == len({speech.english for speech in speeches}) == len(actions)


def test_a_pmd_is_asked_for_and_ended_in_its_own_words():
    scenario = scenario_of("number: 900, to: Milín, depart: 06:10, track: 1, pmd: {km: 63.5, back: 06:40}")
    parser, services = Parser(STATION.site, scenario.timetable), scenario.railway().services
    assert speech_for(parser.line("dispatcher: offer 900 6:10 pmd"), STATION, services).czech == (
        "Žádám o souhlas k jízdě PMD 900 z Tochovic do km 63,500 a zpět. Povolená doba posunu od 6:10 do 6:40. Novák"
    )
    ended = speech_for(parser.line("dispatcher: clear-back 901"), STATION, services)
    assert ended.czech == "PMD 901 v Tochovicích, traťová kolej volná. Novák"
