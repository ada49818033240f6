"""Rules that one bundled place brought in hold wherever the same equipment stands."""

from tests.grading.driver import Play, at
from tests.mixtures.places import template, two_each_way


def test_a_plain_block_posts_report_needs_an_order():
    report = at("start", "keeper", "report 1 from Westbury track 1")
    assert Play(two_each_way(template("block-post")), report).found >= {("keeper", "false-report")}
