"""Whoever works signals in person is graded on the same rules as a box and its dispatcher together."""

import pytest

from tests.mixtures.places import replayed, template, two_each_way


def without(words):
    def change(lines):
        lines.remove(next(line for line in lines if line.endswith(words)))
        return lines

    return change


def first(old, new):
    def change(lines):
        index = next(i for i, line in enumerate(lines) if line.endswith(old))
        return [*lines[:index], lines[index].replace(old, new), *lines[index + 1 :]]

    return change


DARK_CROSSING = "{kind: crossing, target: '12.500', at: 6:05, for: 45}"


@pytest.mark.parametrize(
    ("name", "faults", "change", "seat", "rule"),
    [
        ("panel", (), without("tail 2"), "dispatcher", "tail-unseen"),
        ("panel", (), without("clear-back 2 Eastleigh"), "dispatcher", "clear-back-missing"),
        ("panel", (), first("set-route We-2", "call-on L"), "dispatcher", "needless-measure"),
        ("panel", (DARK_CROSSING,), without("write 2 Op 12.500"), "dispatcher", "driver-unwarned"),
        ("lever-frame", (), without("press clear-back-Ea"), "dispatcher", "clear-back-missing"),
        ("lever-frame", (), without("west: tail 1"), "west", "tail-unseen"),
        ("lever-frame", (), without("east: look"), "east", "no-look"),
        ("block-post", (), without("keeper: look"), "keeper", "no-look"),
        ("block-post", (), without("raise 10.020"), "keeper", "road-shut"),
        ("block-post", (), without("tail 1"), "keeper", "tail-unseen"),
        ("block-post", (), without("clear-back 1 Westbury"), "keeper", "clear-back-missing"),
    ],
)
def test_a_slip_is_found_with_its_seat(name, faults, change, seat, rule):
    findings = replayed(two_each_way(template(name), *faults), change).findings
    assert (seat, rule) in [(finding.seat, finding.rule) for finding in findings]
