import pytest

from tests.hub.cases import CASES

ARTICLES = {
    "7, 21": "no-platform",
    "9A": "dead-section",
    38: "recorder-untold",
    56: "no-consent clear-back-early complete-unreported",
    63: "counter-unnoted entry-missing entry-wrong",
    71: "tail-unseen",
    75: "no-look",
    77: "expected-untold read-back release-unreported false-report command-unordered points-unguarded points-unchecked"
    " points-unclamped points-unlocked crossing-unclosed dead-end-unwarned track-unfit",
    79: "priority",
    86: "alarm-ignored opened-unsafely",
    95: "no-permit",
    102: "shunt-unallowed",
    104: "flank-unpinned shunt-against-train",
    137: "escort",
}
SOURCES = {
    rule: f"SŘ Hradec Králové hl. n., art. {article}" for article, rules in ARTICLES.items() for rule in rules.split()
}


@pytest.mark.parametrize("case", [case for case in CASES if case.seat], ids=str)
def test_a_breach_is_found_with_its_seat_and_source_and_nobody_else_is_blamed(case):
    case.assert_breach(SOURCES)


@pytest.mark.parametrize("case", [case for case in CASES if not case.seat], ids=str)
def test_lawful_work_at_the_edge_of_a_rule_keeps_full_marks(case):
    play = case.play()
    assert (play.found, play.result.score) == (set(), 100)
