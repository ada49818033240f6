"""Each rule has one owner, and no part of the grader belongs to a kind of place."""

import ast

import pytest

from scenarios.grading.rules import RULES
from stations import load_station
from stations.station import bundled_stations
from tests.grading.owners import modules, raised_in, rules_at

MODULES = modules()
RAISED = {name: raised_in(tree) for name, tree in MODULES.items()}


@pytest.mark.parametrize("rule", RULES)
def test_a_rule_is_raised_in_one_module(rule):
    owners = [name for name, rules in RAISED.items() if rule in rules]
    assert len(owners) == 1, owners


def test_every_rule_is_watched_at_some_bundled_place():
    assert {rule for name in bundled_stations() for rule in rules_at(load_station(name).site)} == set(RULES)


def test_nothing_reads_the_kind_of_a_place():
    reads = (
        name
        for name, tree in MODULES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute) and ast.unparse(node).endswith("site.kind")
    )
    assert list(reads) == []
