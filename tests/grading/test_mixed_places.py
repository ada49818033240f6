"""Rules that one bundled place brought in hold wherever the same equipment stands."""

from tests.grading.driver import Play, at, instead
from tests.mixtures.places import template, two_each_way


def test_a_plain_block_posts_report_needs_an_order():
    report = at("start", "keeper", "report 1 from Westbury track 1")
    assert Play(two_each_way(template("block-post")), report).found >= {("keeper", "false-report")}


def test_points_promised_by_calling_on_stay_as_they_lie_on_a_panel():
    thrown = instead("dispatcher: set-route We-2", "call-on L", "throw 1 reverse")
    assert ("dispatcher", "points-under-train") in Play(two_each_way(template("panel")), thrown).found
