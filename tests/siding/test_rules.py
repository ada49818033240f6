import pytest

from tests.siding.cases import CASES

ARTICLES = {
    16: "key-not-issued key-not-returned first-move last-move on-the-joint shunt-too-fast line-not-cleared"
    " lock-in-unreported out-unallowed left-unlocked line-held",
    18: "leaving-unreported left-unordered points-unprotected damaged-points-used derailer-unscotched driver-unwarned"
    " crossing-unclosed telephone-block not-shut-in fault-unannounced fault-unmeasured no-permit no-written-order",
}
SOURCES = {rule: f"OŘ Točník, art. {article}" for article, rules in ARTICLES.items() for rule in rules.split()}


@pytest.mark.parametrize("case", [case for case in CASES if case.seat], ids=str)
def test_a_breach_is_found_with_its_seat_and_source_and_nobody_else_is_blamed(case):
    case.assert_breach(SOURCES)


@pytest.mark.parametrize("case", [case for case in CASES if not case.seat], ids=str)
def test_lawful_work_at_the_edge_of_a_rule_keeps_full_marks(case):
    play = case.play()
    assert (play.found, play.result.score) == (set(), 100)
