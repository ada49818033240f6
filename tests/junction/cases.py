"""Each rule that a junction's keeper can break, broken and skirted."""

from tests.grading.cases import Case
from tests.grading.driver import Play, at, instead, skip
from tests.runs import scenario_from

K = "keeper"


def junction(*parts):
    trains, others = ([part for part in parts if part.startswith("number") == kind] for kind in (True, False))
    books = [] if "books: true" in others else ["books: false"]
    lines = ["station: predni-porici", "start: 06:00", "trains:", *(f"  - {{{t}}}" for t in trains), *books, *others]
    return scenario_from("\n".join(lines))


class JunctionCase(Case):
    def play(self):
        return Play(junction(*self.trains), *self.deviations)


def breach(rule, story, trains, *deviations):
    return JunctionCase(rule, story, trains, deviations, K)


def lawful(rule, story, trains, *deviations):
    return JunctionCase(rule, story, trains, deviations)


def fault(words):
    return (f"faults: [{{kind: {words}}}]",)


UP = ("number: 1, from: Tochovice, to: Březnice, pass: 06:10",)
DOWN = ("number: 1, from: Březnice, to: Tochovice, pass: 06:10",)
SLOW = ("number: 1, from: Březnice, to: Tochovice, pass: 06:10, length: 700",)
FOLLOWING = (*SLOW, "number: 2, from: Březnice, to: Tochovice, pass: 06:11")
BRANCH = ("number: 1, from: Březnice, to: Rožmitál, pass: 06:10",)
LATER = ("number: 2, from: Tochovice, to: Březnice, pass: 06:40",)
MISCOMMANDED = (*DOWN, "mistakes: [{kind: wrong-track, train: 1}]")
NO_SIGNAL = DOWN + fault("signal, target: S")
DEAD = DOWN + fault("box-phone, target: keeper")
NO_DEPENDENCE = DOWN + fault("dependence")
CUT_OFF = fault("no-contact, target: Březnice")
HOURS = (*LATER, "unstaffed: {from: 06:05, until: 06:20}")
FAILED_POINTS = BRANCH + fault("points, target: 2")
TWO_CUT_OFF = (*DOWN, "number: 2, from: Březnice, to: Tochovice, pass: 06:12", *CUT_OFF)
CLEAR = ("pull bolt-2", "pull Bz-Rz", "lock-route", "look", "pull S")

CASES = [
    breach("offer-unconfirmed", "an acceptance is not confirmed", UP, skip("keeper: noted")),
    breach("offer-unconfirmed", "a branch train is not acknowledged", BRANCH, skip("keeper: understood")),
    lawful(
        "offer-unconfirmed",
        "it is confirmed two minutes on",
        UP,
        skip("keeper: noted", until="section:Tochovice accepted +120"),
    ),
    breach(
        "section-occupied",
        "the second train is signalled before the clear-back",
        FOLLOWING,
        at("keeper: noted 2 +55", K, "look", "pull S"),
    ),
    lawful("section-occupied", "the route is locked while the signal waits", FOLLOWING, at("start", K, "look")),
    breach(
        "wrong-command",
        "a Tochovice train is signalled onto the branch",
        MISCOMMANDED,
        instead("keeper: bell Březnice 5", "wait 10", "bell Březnice 1", "throw 1 reverse", "throw 2 reverse", *CLEAR),
    ),
    lawful("wrong-command", "five rings get the right route", MISCOMMANDED, at("start", K, "look")),
    breach("bell-untested", "the test is not answered", DEAD, skip("keeper: bell Březnice 4", until="start +400")),
    lawful("bell-untested", "it is answered in two minutes", DEAD, skip("keeper: bell Březnice 4", until="start +180")),
    breach("unstaffed-hours", "the keeper stays on", HOURS, skip("keeper: take")),
    breach("unstaffed-hours", "the keeper comes late", HOURS, skip("keeper: sign-on", until="start +1800")),
    breach("unstaffed-hours", "the keeper goes home early", LATER, at("start", K, "take 2", "sign-off")),
    lawful(
        "unstaffed-hours",
        "a train is waited for",
        (*UP, *LATER, "unstaffed: {from: 06:08, until: 06:25}"),
        at("start", K, "look"),
    ),
    breach("no-look", "the signal is cleared unseen", UP, skip("keeper: look")),
    breach("tail-unseen", "the block is returned unseen", UP, skip("keeper: tail")),
    breach("bell-code", "no three rings are given", UP, skip("keeper: bell Březnice 3")),
    breach("bell-code", "five rings dispute a right command", UP, at("block:TL white +6", K, "bell Březnice 5")),
    breach("clear-back-missing", "no clear-back is given", UP, skip("keeper: clear-back")),
    breach("clear-back-unconfirmed", "a clear-back is not repeated", UP, skip("keeper: confirm")),
    breach(
        "false-clear-back",
        "it is given with the train still out",
        UP,
        at("train:1 approaching", K, "ring 3", "clear-back 1"),
    ),
    breach(
        "clear-back-early",
        "it is given before the block is back",
        UP,
        instead("keeper: replace TL", "ring 3", "clear-back 1"),
    ),
    breach("route-taken-back", "the signal is put back in the driver's face", UP, at("1 trusts TL", K, "replace TL")),
    breach("not-restored", "the points stay over", BRANCH, skip("keeper: throw 2 normal")),
    breach("delay", "the signal is forgotten", UP, skip("keeper: pull TL", until="train:1 waiting +200")),
    breach(
        "fault-unannounced", "a failed signal is kept quiet", NO_SIGNAL, skip("keeper: announce", until="start +700")
    ),
    breach("read-back", "the order is not repeated", NO_SIGNAL, skip("keeper: read-back")),
    breach("unauthorised", "calling-on is lit before the word", NO_SIGNAL, instead("keeper: report", "call-on S")),
    breach(
        "unauthorised",
        "the keeper does not wait for the dispatcher",
        NO_DEPENDENCE,
        at("train:1 waiting", K, "pull bolt-2", "call-on S"),
    ),
    lawful(
        "unauthorised",
        "the train is called on by hand",
        NO_SIGNAL,
        skip("keeper: call-on"),
        at("train:1 waiting", K, "hand-signal 1"),
    ),
    lawful(
        "unauthorised",
        "the train goes on order V",
        NO_SIGNAL,
        skip("keeper: call-on"),
        at("train:1 waiting", K, "write 1 V"),
    ),
    breach(
        "false-report",
        "points are reported with no bolt",
        DOWN + fault("block-instrument, target: S"),
        instead("keeper: pull bolt-2", "look", "report 1 from Březnice to Tochovice"),
    ),
    breach(
        "complete-unreported",
        "a stuck block stop is left",
        UP + fault("block-stop, target: TL"),
        skip("keeper: complete", until="start +900"),
    ),
    breach(
        "points-under-train",
        "points are thrown before a train that is called on",
        NO_DEPENDENCE,
        at("keeper: call-on", K, "throw 1 reverse"),
    ),
    breach(
        "signal-onto-occupied",
        "the next train is called on with the last still on the points",
        (*UP, "number: 2, from: Rožmitál, to: Březnice, pass: 06:14"),
        at("1 front signal TL", K, "call-on RL"),
    ),
    breach("no-written-order", "a train goes on with no order", DOWN + CUT_OFF, skip("keeper: write")),
    breach(
        "no-permit",
        "a train goes with the permit sent away",
        DOWN + CUT_OFF,
        at("permit:Tochovice here", K, "send-permit Tochovice"),
        at("train:1 waiting", K, "pull bolt-2", "write 1 V", "look", "call-on S"),
    ),
    breach(
        "permit-kept",
        "the permit is not sent home",
        (
            *DOWN,
            DOWN[0].replace("1", "2", 1).replace("06:10", "06:55"),
            *fault("no-contact, target: Březnice, until: 06:32"),
        ),
        skip("keeper: send-permit"),
    ),
    breach(
        "following-too-close",
        "the second train is sent at once behind one that was held",
        TWO_CUT_OFF,
        skip("keeper: call-on", until="train:1 waiting +240"),
        at("train:2 waiting", K, "pull bolt-2", "write 2 V", "look", "call-on S"),
    ),
    lawful(
        "following-too-close",
        "the second train waits",
        TWO_CUT_OFF,
        skip("keeper: call-on", until="train:1 waiting +50"),
    ),
    breach(
        "block-returned-early", "“complete” is said at the signal", NO_SIGNAL, at("1 front signal S", K, "complete 1")
    ),
    breach(
        "incomplete-train",
        "a train with no tail signal is cleared back",
        UP + fault("tail-missing, target: 1"),
        at("mode:tail-missing 1 noticed", K, "ring 3", "clear-back 1"),
    ),
    breach("fault-unmeasured", "no lock is fetched", FAILED_POINTS, skip("keeper: portable-lock", until="start +900")),
    breach(
        "points-unclamped",
        "failed points are reported with no lock",
        FAILED_POINTS,
        instead("keeper: clamp", "report 1 from Březnice to Rožmitál"),
    ),
    breach(
        "wrong-track",
        "a train is called on with no bolt",
        NO_DEPENDENCE,
        instead("keeper: pull bolt-2", "look", "call-on S"),
    ),
    breach("needless-measure", "a sound signal is announced", UP, at("start", K, "announce signal-S")),
    breach("wrong-message", "a train that has not come is reported complete", UP, at("start", K, "complete 1")),
    breach("handover", "the dispatcher is kept waiting", NO_DEPENDENCE, skip("keeper: hand-over", until="start +1600")),
    breach("entry-missing", "a report is not entered", (*NO_SIGNAL, "books: true"), skip("keeper: enter 1 set")),
    breach(
        "entry-wrong",
        "the report is entered for the wrong direction",
        (*NO_SIGNAL, "books: true"),
        instead("keeper: enter 1 set", "enter 1 set {time} to Rožmitál"),
    ),
]
