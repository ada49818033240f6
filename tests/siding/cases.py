"""For each rule at a siding, a run that breaks it and one that comes close."""

from tests.grading.cases import Case
from tests.grading.driver import Play, at, instead, skip
from tests.siding.bench import LOCK_1, OPEN_1, down, fault, goods, scenario_of, up


class SidingCase(Case):
    def play(self):
        return Play(scenario_of(*self.trains), *self.deviations)


def breach(rule, seat, story, trains, *deviations, others=()):
    return SidingCase(rule, story, trains, deviations, seat, others)


def lawful(rule, story, trains, *deviations):
    return SidingCase(rule, story, trains, deviations)


D, G = "dispatcher", "guard"
LOCK_IN, RETURN = (goods(),), (goods("return", depart="09:30"),)
SORT = (goods("return", "{name: A, to: ACHP}, {name: B, from: 3}", depart="10:20"),)
BY_WORD = (up("09:15"), down("09:40"), fault("line-block"))
HELD = (*RETURN, up("09:20"), fault("line-block"))
PERMIT = (up("09:30"), up("09:32", 4), fault("line-block", "no-contact, target: Švihov"))
POINTS = (*RETURN, up("10:30"), fault("points, target: 1"))
DERAILER = (*RETURN, fault("points, target: Vk1"))
LK = (*RETURN, fault("signal, target: Lk"))
JAM = (*LOCK_IN, up("10:30"), fault("lock, target: central"))
DARK = (up("09:15"), fault("crossing, target: 52.373"))
LONG = (goods("return", more=", length: 230", depart="09:30"), fault("crossing, target: 53.803"))
CUT_OFF = (*RETURN, fault("signal, target: Lk, at: 09:27", "no-contact, target: Klatovy, at: 09:08, until: 10:30"))
FAST = instead("guard: secure", "secure 3", "shunt-speed 1 40")

CASES = [
    breach("key-not-issued", D, "sent with no key", RETURN, instead("dispatcher: take token", "dispatch 1")),
    lawful(
        "key-not-issued", "the other key", LOCK_IN, instead("dispatcher: take PK", "take token", "give token guard")
    ),
    breach("handover", D, "not signed", (*RETURN, "handover: 09:15"), skip("dispatcher: hand-over")),
    lawful("handover", "after a minute", (*RETURN, "handover: 09:15"), instead("dispatcher: hand-over", "wait 60")),
    breach("key-not-returned", G, "kept", RETURN, skip("guard: give")),
    lawful("key-not-returned", "after two minutes", RETURN, instead("guard: give", "wait 120")),
    breach("not-restored", D, "not locked in again", RETURN, skip("dispatcher: insert token")),
    breach("left-unlocked", G, "the token forgotten", RETURN, instead("guard: take token", "leaving 1", "dispatch 1")),
    lawful("left-unlocked", "the jammed key is left", JAM),
    breach("first-move", G, "back over points 3", RETURN, instead("guard: move-past", "move-past 1 3")),
    lawful("first-move", "after unlocking", RETURN, instead("guard: move-past", "insert token central", *OPEN_1)),
    breach(
        "last-move",
        G,
        "drawn up afterwards",
        RETURN,
        instead("guard: leaving", "move-past 1 3", "wait 90", "move-onto 1 1", "wait 90", "leaving 1", "dispatch 1"),
    ),
    lawful("last-move", "out and back again", RETURN, instead("guard: take token", "move-past 1 1")),
    breach(
        "on-the-joint",
        G,
        "set back too far",
        RETURN,
        instead(
            "guard: move-onto 1 1", "move-past 1 3", "wait 140", *LOCK_1[1:], "take token", "leaving 1", "dispatch 1"
        ),
    ),
    lawful("on-the-joint", "a long train just clear", (goods("return", more=", length: 265", depart="09:30"),)),
    breach("shunt-too-fast", G, "out at 40", RETURN, FAST),
    lawful("shunt-too-fast", "out at 30", RETURN, instead("guard: secure", "secure 3", "shunt-speed 1 30")),
    breach(
        "line-not-cleared",
        G,
        "locked in from the line",
        LOCK_IN,
        instead("guard: move-past", "insert PK EMZ1", "take master", "insert master EMZ3"),
        skip("dispatcher: take auxiliary"),
    ),
    lawful(
        "line-not-cleared", "after sorting on the line", (goods("lock-in", "{name: A, to: ACHP}, {name: B, from: 3}"),)
    ),
    breach("lock-in-unreported", G, "only one told", LOCK_IN, skip("guard: locked-in 1 Švihov")),
    lawful("lock-in-unreported", "in the other order", LOCK_IN, instead("guard: locked-in", "locked-in 1 Švihov")),
    breach(
        "out-unallowed",
        G,
        "no word waited for",
        LOCK_IN,
        skip("dispatcher: allow-shunt"),
        at("relay:freed picked", G, "take master"),
    ),
    lawful(
        "out-unallowed", "with no contact", (*LOCK_IN, fault("no-contact, target: Klatovy, at: 09:30, until: 11:00"))
    ),
    breach("leaving-unreported", G, "without a word", RETURN, instead("guard: leaving", "dispatch 1")),
    lawful(
        "leaving-unreported",
        "early",
        RETURN,
        at("key:token with:guard +1500", G, "look"),
        instead("guard: leaving", "leaving 1", "dispatch 1"),
    ),
    breach("vehicles-unsecured", G, "no chocks", RETURN, skip("guard: secure")),
    breach("vehicles-unsecured", G, "no hand brake on the line", SORT, skip("guard: brake")),
    breach("vehicles-unsecured", G, "the hand brake left on", SORT, skip("guard: unbrake")),
    breach("vehicles-unsecured", G, "the chocks left under", SORT, skip("guard: unsecure")),
    lawful("vehicles-unsecured", "a hand brake for chocks", RETURN, instead("guard: secure", "brake A")),
    breach("shunt-undone", G, "nothing done", RETURN, instead("guard: move-past", "leaving 1", "dispatch 1")),
    breach(
        "left-unordered",
        G,
        "not waiting",
        LK,
        skip("dispatcher: allow-leave"),
        at("dispatcher: write-signal", G, "dispatch 1"),
    ),
    lawful("left-unordered", "on the order", LK, instead("guard: dispatch", "wait 20")),
    breach("no-look", G, "the locks not checked", JAM, skip("guard: look")),
    breach("points-unprotected", G, "no stop signal", POINTS, skip("guard: protect")),
    lawful("points-unprotected", "the call first", POINTS, instead("guard: protect", "announce points 1")),
    breach("damaged-points-used", G, "shunted over", POINTS, at("guard: announce", G, "move-past 1 1")),
    lawful("damaged-points-used", "only keys worked", POINTS, at("guard: announce", G, "insert token central")),
    breach(
        "points-unclamped",
        G,
        "left loose",
        POINTS,
        skip("guard: clamp"),
        at(
            "points:1 normal +300",
            G,
            "move-onto 1 1",
            "wait 150",
            *LOCK_1[1:],
            "take token",
            "leaving 1",
            "wait 30",
            "dispatch 1",
        ),
    ),
    breach(
        "derailer-unscotched",
        G,
        "no scotch",
        DERAILER,
        instead("guard: leaving", "unclamp Vk1", "leaving 1", "wait 20", "dispatch 1"),
    ),
    lawful(
        "derailer-unscotched",
        "nothing left behind it",
        (goods("return", "{name: A, from: 3, to: train}"), DERAILER[-1]),
        at("start", G, "look"),
    ),
    breach("driver-unwarned", D, "no order Op", DARK, skip("dispatcher: write")),
    breach("driver-unwarned", D, "no order V", POINTS, skip("dispatcher: write-points 2")),
    lawful("driver-unwarned", "a crossing not on its way", LONG),
    breach("crossing-unclosed", D, "past Lk with the road open", LK, skip("dispatcher: close")),
    breach("crossing-unclosed", G, "shunting over a dark one", LONG, skip("guard: protect")),
    lawful(
        "crossing-unclosed",
        "order Op instead",
        LK,
        instead("dispatcher: close", "write 1 Op 52.373"),
        skip("dispatcher: close"),
    ),
    breach("crossing-open", D, "over one that is cut out", JAM, skip("dispatcher: write 2 Op")),
    breach("road-shut", D, "never reopened", LK, skip("dispatcher: reopen")),
    breach("telephone-block", D, "not brought in", BY_WORD, skip("dispatcher: telephone-block", until="start +400")),
    breach("telephone-block", D, "with nothing wrong", RETURN, at("start", D, "telephone-block")),
    breach(
        "telephone-block", D, "kept up", (up("09:40"), fault("line-block, for: 5")), skip("dispatcher: automatic-block")
    ),
    lawful("telephone-block", "before the announcement", BY_WORD, instead("dispatcher: announce", "telephone-block")),
    breach(
        "not-shut-in",
        G,
        "waiting on the line",
        CUT_OFF,
        skip(
            "guard:",
            since="mode:no-contact noticed|mode:no-contact Klatovy noticed",
            until="mode:no-contact Klatovy repaired",
        ),
    ),
    lawful("not-shut-in", "after a pause", CUT_OFF, at("mode:no-contact Klatovy noticed", G, "wait 50")),
    breach("line-held", D, "sent after the goods train", HELD, at("train:1 standing", D, "dispatch 2")),
    lawful("line-held", "past a train that is locked in", (*LOCK_IN, up("09:35"), fault("line-block"))),
    breach("no-acceptance", D, "not offered", BY_WORD, instead("dispatcher: offer", "dispatch 2")),
    breach("offer-line-busy", D, "behind the goods train", HELD, at("train:1 standing", D, "offer 2 +3")),
    breach("cancel-too-soon", D, "once it has left", BY_WORD, at("train:2 approaching", D, "cancel 2")),
    breach("false-clear-back", D, "too soon", BY_WORD, at("train:3 approaching", D, "clear-back 3")),
    breach("clear-back-missing", D, "never given", BY_WORD, skip("dispatcher: clear-back")),
    breach("clear-back-unconfirmed", D, "not repeated", BY_WORD, skip("dispatcher: confirm")),
    breach("departure-unreported", D, "not reported", BY_WORD, skip("dispatcher: departed")),
    breach("no-permit", D, "before it has come", PERMIT, at("permit:Švihov coming", D, "write 2 V", "dispatch 2")),
    breach("no-written-order", D, "no order V", PERMIT, skip("dispatcher: write 2 V")),
    breach("following-too-close", D, "at once", PERMIT, at("train:2 approaching +120", D, "write 4 V", "dispatch 4")),
    breach(
        "fault-unannounced", G, "kept to himself", LK, skip("guard: announce", until="mode:signal Lk noticed +1500")
    ),
    breach(
        "fault-unmeasured",
        D,
        "no maintainer",
        POINTS,
        skip("dispatcher: portable-lock", until="mode:points 1 announced +400"),
    ),
    breach(
        "fault-not-ended",
        D,
        "never resumed",
        (up("09:40"), fault("crossing, target: 52.373, for: 5")),
        skip("dispatcher: resume"),
    ),
    breach("needless-measure", D, "a sound signal announced", RETURN, at("start", D, "announce signal-Lk")),
    breach("wrong-message", G, "not yet locked in", RETURN, at("train:1 standing", G, "locked-in 1 Klatovy")),
    breach("offer-timing", D, "twelve minutes ahead", BY_WORD, instead("dispatcher: offer", "offer 2 +12")),
    breach(
        "left-early",
        D,
        "six minutes before its time",
        BY_WORD,
        instead("dispatcher: offer", "offer 2 +10"),
        at("Švihov: accept", D, "wait 240", "dispatch 2"),
    ),
    breach(
        "accepted-line-busy",
        D,
        "against a train just sent",
        (down("09:15"), up("09:20"), fault("line-block")),
        instead("dispatcher: accept 3", "dispatch 2", "accept 3 {time}"),
    ),
    breach(
        "permit-kept",
        D,
        "left in the drawer",
        (up("09:30"), down("10:00"), PERMIT[-1]),
        skip("dispatcher: hand-permit|dispatcher: send-permit", until="start +6000"),
    ),
    breach(
        "start-against-signal", G, "with the key left in", LOCK_IN, instead("guard: take PK", "leaving 1", "dispatch 1")
    ),
    breach(
        "signal-onto-occupied",
        D,
        "order V behind another train",
        (up("09:15"), up("09:17", 4), fault("line-block")),
        at("train:2 approaching +60", D, "dispatch 4", "stop 4", "wait 60", "write-signal 4 So"),
    ),
    breach("delay", D, "the direction not granted", (down("09:10"),), skip("dispatcher: press", until="3 ready +300")),
    breach("delay", G, "late away", RETURN, instead("guard: dispatch", "wait 400")),
]
