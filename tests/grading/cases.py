"""The shape of a case, and the timetables and runs of key work that the cases share."""

from typing import NamedTuple

from tests.grading.driver import Play
from tests.runs import scenario_of


class Case(NamedTuple):
    rule: str
    story: str
    trains: tuple[str, ...]
    deviations: tuple
    seat: str = ""  # who breaks the rule; nobody in a lawful case
    others: tuple[str, ...] = ()  # seats that the story makes break other rules

    def play(self):
        return Play(scenario_of(*self.trains), *self.deviations)

    def assert_breach(self, sources):
        """It is found with its seat and its source, and nobody else is blamed."""
        play = self.play()
        found = {(finding.seat, str(finding.source)) for finding in play.result.findings if finding.rule == self.rule}
        assert found == {(self.seat, sources.get(self.rule, "general operating rules"))}, (found, play.found)
        assert {seat for seat, _ in play.found} == {self.seat, *self.others}, play.found

    def __str__(self):
        return f"{self.rule}: {self.story}"


def breach(rule, seat, story, trains, *deviations, others=()):
    return Case(rule, story, trains, deviations, seat, others)


def lawful(rule, story, trains, *deviations):
    return Case(rule, story, trains, deviations)


FROM_MILIN = ("number: 1, from: Milín, to: Březnice, arrive: 06:15, depart: 06:25, track: 1",)
FROM_BREZNICE = ("number: 1, from: Březnice, to: Milín, arrive: 06:15, depart: 06:25, track: 1",)
ONTO_TRACK_3 = ("number: 1, from: Milín, to: Březnice, arrive: 06:15, depart: 06:25, track: 3",)
LONG = ("number: 1, from: Březnice, to: Milín, arrive: 06:15, depart: 06:25, track: 3, length: 550",)
THROUGH = ("number: 1, from: Milín, to: Březnice, pass: 06:20, track: 1",)
TO_MILIN = ("number: 1, to: Milín, depart: 06:15, track: 1",)
TO_BREZNICE = ("number: 1, to: Březnice, depart: 06:15, track: 1",)
TWO_TO_MILIN = (*TO_MILIN, "number: 2, to: Milín, depart: 06:18, track: 3")
MEETING = (*FROM_MILIN, "number: 2, from: Březnice, to: Milín, arrive: 06:15, depart: 06:25, track: 3")
# Train 2 stands on track 1 all the while that train 1 comes in.
BESIDE_ANOTHER = (*ONTO_TRACK_3, "number: 2, to: Milín, depart: 06:35, track: 1")

UNLOCK_3 = ("take 4/3t/3", "insert 4/3t/3 4", "take 3t/3", "insert 3t/3 3t", "take 3", "insert 3 3")
UNLOCK_2 = ("take 2t/2", "insert 2t/2 2t", "take 2", "insert 2 2")


def clear(signal):
    """St 1's way from a white window to a clear signal."""
    block, lever = f"block-{signal}", f"lever-{signal}"
    return f"take {block}", f"insert {block} central-1", f"take {lever}", f"insert {lever} {lever}", f"pull {signal}"


def put_back(signal):
    """St 1's way from a clear signal until the central lock lets the other keys go."""
    return f"replace {signal}", f"take lever-{signal}", f"insert lever-{signal} central-1"
