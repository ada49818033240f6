"""What the grader's ledger knows of a place."""

from scenarios.grading.ledger import Ledger
from stations import load_station


def test_a_derailer_has_a_keeper_as_points_have():
    ledger = Ledger(load_station("tochovice").site, (), lambda through: None)
    assert [ledger.keeper_of(name) for name in ("1", "Vk1", "Vk2")] == ["st1", "st1", "dispatcher"]
