"""Cases for degraded working."""

from tests.grading.cases import FROM_BREZNICE, FROM_MILIN, MEETING, ONTO_TRACK_3, TO_MILIN, TWO_TO_MILIN, breach, lawful
from tests.grading.driver import at, instead, skip

D = "dispatcher"


def fault(*faults):
    return ("faults: [" + ", ".join(f"{{kind: {words}}}" for words in faults) + "]",)


RECORDER = FROM_MILIN + fault("recorder, at: 06:01, until: 06:12")
SIGNAL = FROM_MILIN + fault("signal, target: ML")
BLOCK = FROM_MILIN + fault("block-instrument, target: ML, until: 06:21")
LOCK = ONTO_TRACK_3 + fault("lock, target: 2t")
POINTS = ONTO_TRACK_3 + fault("points, target: 2")
BOX_PHONE = FROM_BREZNICE + fault("box-phone, target: st2")
POWER = FROM_MILIN + fault("power")
NO_TAIL = FROM_MILIN + fault("tail-missing, target: 1")
JAMMED = FROM_MILIN + fault("crossing, target: 60.668")
CUT_OFF = fault("no-contact, target: Milín")
AWAITED = ("number: 2, from: Milín, to: Březnice, arrive: 06:50, depart: 06:51",)
PMD = ("number: 1, to: Milín, depart: 06:08, track: 3, length: 12, pmd: {km: 62, back: 06:25}",)

CASES = [
    breach("fault-unannounced", D, "the recorder's lamp is ignored", RECORDER, skip("dispatcher: announce")),
    breach(
        "fault-unannounced",
        "st1",
        "the box keeps a failed signal to itself",
        SIGNAL,
        skip("st1: announce", until="st1: pull ML +400"),
    ),
    breach(
        "fault-unannounced",
        D,
        "the substitutes are not tried",
        TO_MILIN + fault("line-phone, target: Milín"),
        skip("dispatcher: substitute", until="start +1000"),
    ),
    lawful(
        "fault-unannounced",
        "it is announced after four minutes",
        RECORDER,
        skip("dispatcher: announce", until="mode:recorder noticed +240"),
    ),
    breach(
        "fault-unmeasured",
        D,
        "the spare key is not sent",
        LOCK,
        skip("dispatcher: spare-key", until="st1: announce +400"),
    ),
    lawful(
        "fault-unmeasured",
        "the spare key is sent after four minutes",
        LOCK,
        skip("dispatcher: spare-key", until="st1: announce +240"),
    ),
    breach("fault-not-ended", D, "nobody is told of the repair", RECORDER, skip("dispatcher: resume")),
    lawful(
        "fault-not-ended",
        "it is ended four minutes after the repair",
        RECORDER,
        skip("dispatcher: resume", until="mode:recorder repaired +240"),
    ),
    breach(
        "needless-measure", "st2", "a sound signal is announced", FROM_MILIN, at("start", "st2", "announce signal S")
    ),
    breach("needless-measure", D, "a fault is ended unrepaired", RECORDER, at("start +200", D, "resume recorder")),
    breach("needless-measure", D, "a train is stopped for nothing", FROM_MILIN, at("train:1 approaching", D, "stop 1")),
    lawful("needless-measure", "a fault is announced twice", RECORDER, at("start +200", D, "announce recorder")),
    breach(
        "report-not-in-person",
        "st2",
        "the box reports by radio",
        BOX_PHONE,
        instead("st2: report", "report 1 from Březnice track 1"),
    ),
    lawful("report-not-in-person", "the other box reports from where it is", BOX_PHONE),
    breach(
        "unauthorised",
        "st1",
        "the box calls the train in on its own",
        SIGNAL,
        skip("dispatcher: authorise", until="st1: hand-signal"),
        at("train:1 waiting", "st1", "hand-signal 1"),
    ),
    breach("unauthorised", D, "order Z is given out of the blue", TO_MILIN, at("start", D, "write 1 Z")),
    lawful("unauthorised", "a train leaves on order Z", TO_MILIN + fault("signal, target: SM")),
    breach(
        "complete-unreported",
        "st1",
        "the box says nothing with its block failed",
        BLOCK,
        skip("st1: complete", until="st1: tail +300"),
    ),
    breach("complete-unreported", "st1", "a PMD gets only the block", PMD, skip("st1: complete")),
    lawful(
        "complete-unreported",
        "the block is mended before the train is in",
        FROM_MILIN + fault("block-instrument, target: ML, until: 06:13"),
    ),
    breach(
        "incomplete-train",
        D,
        "the clear-back is given with the tail missing",
        NO_TAIL,
        at("dispatcher: examine", D, "clear-back 1"),
    ),
    lawful(
        "incomplete-train",
        "a through train is stopped and examined",
        ("number: 1, from: Milín, to: Březnice, pass: 06:20", *fault("tail-missing, target: 1")),
    ),
    breach(
        "points-unclamped",
        "st1",
        "points are levered over and left",
        POINTS,
        instead("st1: clamp", "report 1 from Milín track 3"),
    ),
    lawful("points-unclamped", "points that fail unseen lie right", FROM_MILIN + fault("points, target: 2")),
    breach("tags", D, "a failed block has no tag", BLOCK, skip("dispatcher: tag")),
    breach("tags", "st1", "the tag is left up", BLOCK, skip("st1: untag")),
    breach("tags", D, "no safety tag stands for the points", POINTS, skip("dispatcher: tag")),
    lawful("tags", "a tag is put up and taken down again", FROM_MILIN, at("start", D, "tag ML", "untag ML")),
    breach("signals-unlit", "st1", "the lamps stay in the box", POWER, skip("st1: lamps")),
    lawful("signals-unlit", "the power fails with the route ordered", FROM_MILIN + fault("power, when: release ML")),
    breach("crossing-open", D, "a train is not warned of jammed barriers", JAMMED, skip("dispatcher: stop")),
    lawful("crossing-open", "a warned train crawls over the open crossing", JAMMED),
    breach(
        "crossing-reopened",
        "st1",
        "with no contact, the road is opened without the walk",
        TO_MILIN + CUT_OFF,
        instead("st1: inspect", "wait 120", "raise 61.073", "raise 60.668"),
    ),
    breach("road-shut", "st1", "with no contact, nobody walks out", TWO_TO_MILIN[:1] + CUT_OFF, skip("st1: inspect")),
    breach(
        "no-permit",
        D,
        "a train is sent before the permit has come",
        TO_MILIN + CUT_OFF,
        at("start +600", D, "look", "order 1 to Milín track 1"),
        skip("dispatcher: withdraw"),
        at("st1: report", D, "release SM", "bell st1 1"),
        at("signal:SM clear", D, "write 1 V", "dispatch 1"),
    ),
    lawful(
        "no-permit",
        "a train accepted before contact was lost still goes",
        TO_MILIN + fault("no-contact, target: Milín, when: order 1"),
    ),
    breach(
        "no-written-order", D, "a train goes on the permit with no order", TO_MILIN + CUT_OFF, skip("dispatcher: write")
    ),
    breach("no-written-order", D, "a PMD goes with no order", PMD, skip("dispatcher: write")),
    lawful("no-written-order", "the order is given long before", TO_MILIN + CUT_OFF, at("start", D, "write 1 V")),
    breach(
        "following-too-close",
        D,
        "the second train follows at once",
        TWO_TO_MILIN + CUT_OFF,
        skip("st1: inspect"),
        at("train:1 leaving +200", D, "look", "order 2 to Milín track 3"),
        at("st1: report 2", D, "release SM", "bell st1 1", "wait 60", "write 2 V", "dispatch 2"),
        others=("st1",),
    ),
    lawful("following-too-close", "the second train waits its ten minutes", TWO_TO_MILIN + CUT_OFF),
    breach(
        "permit-kept",
        D,
        "the permit is left in the drawer",
        TO_MILIN + AWAITED + CUT_OFF,
        skip("dispatcher: hand-permit|dispatcher: send-permit", until="start +4500"),
    ),
    lawful(
        "permit-kept",
        "it goes by road after the last train",
        TO_MILIN + AWAITED + CUT_OFF,
        skip("dispatcher: hand-permit"),
    ),
    breach(
        "two-arrivals",
        D,
        "a second train is authorised in",
        MEETING + fault("signal, target: ML"),
        at("signal:S clear", D, "wait 40", "authorise 1 ML"),
    ),
    lawful("two-arrivals", "the second is authorised after the first is in", MEETING + fault("signal, target: ML")),
]
