"""For each rule at a hub, a run that breaks it, and for its own rules one that comes close."""

from tests.grading.cases import Case
from tests.grading.driver import Play, at, instead, skip
from tests.hub.timetables import scenario


class HubCase(Case):
    def play(self):
        trains = [part for part in self.trains if not part.startswith(("faults", "escorts", "handover"))]
        more = "".join(f"{part}\n" for part in self.trains if part not in trains)
        return Play(scenario(*trains, more=more), *self.deviations)


def breach(rule, seat, story, trains, *deviations, others=()):
    return HubCase(rule, story, trains, deviations, seat, others)


def lawful(rule, story, trains, *deviations):
    return HubCase(rule, story, trains, deviations)


def fault(*faults):
    return f"faults: [{', '.join(f'{{kind: {each}}}' for each in faults)}]"


def ending(origin, track, more="", time="06:10"):
    return f"from: {origin}, arrive: {time}, track: {track}{more}"


def starting(destination, track, more="", time="06:10"):
    return f"to: {destination}, depart: {time}, track: {track}{more}"


L, P, S, N = "line-dispatcher", "station-dispatcher", "st1", "st2"
SILESIA = "Slezské Předměstí"
IN, OUT = (ending("Opatovice", 1),), (starting("Opatovice", 1),)
FROM_SILESIA, TO_SILESIA = (ending(SILESIA, 6),), (starting(SILESIA, 6),)
FROM_VSESTARY, TO_VSESTARY = (ending("Všestary", 5),), (starting("Všestary", 5),)
TURNS = (f"from: {SILESIA}, to: {SILESIA}, arrive: 06:10, depart: 06:20, track: 6",)
BESIDE = (*IN, starting("Praskačka", 2, time="06:40"))
PINNED, GUARDED = (ending("Předměřice", 9),), (starting("Opatovice", 21),)
BY_HAND = (ending("Opatovice", 1, ", via: x1"),)
DEAD_END = (ending("Opatovice", "4a", ", engine: yes"),)
TO_DEPOT = ("from: Opatovice, to: depot, arrive: 06:10, track: 11",)
TOGETHER = (ending("Všestary", 5), ending("Předměřice", 9, time="06:09"))
STOPPING = (ending("Opatovice", 1, ", kind: Os, length: 140"),)
OUTRANKED = (ending("Všestary", 2, ", kind: Mn", time="06:11"), ending("Předměřice", 1, ", kind: R"))
UNWIRED = ("from: Opatovice, to: Všestary, arrive: 06:10, depart: 06:15, track: 2, electric: yes",)
CLOSED = (ending("Opatovice", 2), fault("closure, target: 2"))
ESCORT = (ending("Předměřice", 2), "escorts: [06:07]")
FAILED = (*IN, fault("points, target: 31"))
DARK = (starting("Předměřice", 2), fault("crossing, target: 23.902"))
STUCK = (ending("Všestary", 5, time="06:25"), fault("crossing-stuck, target: 1.365, at: 06:01, until: 06:30"))
WEAK = (*FROM_VSESTARY, fault("crossing-emergency, target: 1.365, at: 06:01"))
REGISTER, RECORDER = (*IN, fault("register")), (*GUARDED, fault("recorder"))
DEAD_WIRE = (
    "from: Opatovice, to: Všestary, arrive: 06:10, depart: 06:15, track: 11, electric: yes",
    fault("overhead, target: 3"),
)
CUT_OFF = (starting("Všestary", 5, time="06:15"), fault("no-contact, target: Všestary"))
PERMIT_THERE = (starting(SILESIA, 6, time="06:15"), fault(f"no-contact, target: {SILESIA}"))
CAME_ON_PERMIT = (*TURNS, fault(f"no-contact, target: {SILESIA}"))
NO_TAIL = ("from: Opatovice, to: Praskačka, arrive: 06:10, depart: 06:11, track: 1", fault("tail-missing, target: 1"))
NO_CALLING_ON = (starting("Opatovice", 5), fault("signal, target: Sc5"))

LINES = [
    breach("wrong-message", L, "offered to the wrong line", OUT, instead(f"{L}: offer", "offer 1 Praskačka {time}")),
    breach(
        "offer-line-busy",
        L,
        "offered against an accepted train",
        (*IN, starting("Opatovice", 2, time="06:40")),
        at("section:Opatovice accepted", L, "offer 2 Opatovice +5"),
    ),
    breach(
        "wrong-message",
        L,
        "a second train accepted with no offer",
        (*IN, ending("Opatovice", 2, time="06:30")),
        at("section:Opatovice occupied", L, "accept 2 Opatovice +5"),
    ),
    breach("no-room", L, "accepted at once", IN, at("Opatovice: offer", L, "accept 1 Opatovice {time}")),
    breach("no-acceptance", L, "consent before the offer", OUT, instead(f"{L}: offer", "consent 1")),
    breach("no-acceptance", L, "only the way in was agreed", TURNS, instead(f"{L}: offer", "consent 1")),
    breach("departure-unreported", L, "never reported", (starting("Předměřice", 2),), skip(f"{L}: departed")),
    breach("clear-back-unconfirmed", L, "never repeated", TO_SILESIA, skip(f"{L}: confirm")),
    breach("clear-back-missing", L, "by telephone", FROM_SILESIA, skip(f"{L}: clear-back")),
    breach("clear-back-missing", P, "by the block", FROM_VSESTARY, skip(f"{P}: press clear-back-Vs")),
    breach("false-clear-back", L, "still on the line", FROM_SILESIA, at("1 front signal PrHS", L, "clear-back 1")),
    breach(
        "clear-back-early",
        P,
        "before the tail was seen",
        FROM_VSESTARY,
        skip(f"{N}: tail", until="line-clear:Všestary clear"),
        at("signal:VS stop", P, "wait 30", "press clear-back-Vs"),
    ),
    breach("dead-end-unwarned", L, "no order V", DEAD_END, skip(f"{L}: write")),
    lawful("dead-end-unwarned", "written before the offer", DEAD_END, at("start", L, "write 1 V")),
    breach("driver-unwarned", L, "no order Op", DARK, instead(f"{L}: write", "consent 1")),
    breach("expected-untold", L, "the register is out", REGISTER, skip(f"{L}: expect")),
    breach("entry-missing", L, "the register is out", REGISTER, skip(f"{L}: enter")),
    breach("entry-wrong", L, "an hour out", REGISTER, instead(f"{L}: enter", "enter 1 expected 07:05")),
    breach("entry-wrong", L, "before it has happened", REGISTER, at("start", L, "enter 1 left 06:00")),
    breach("entry-missing", S, "the recorder is out", RECORDER, skip(f"{S}: enter")),
    breach("recorder-untold", L, "one is left out", RECORDER, skip(f"{L}: inform Praskačka")),
    lawful("recorder-untold", "in another order", RECORDER, instead(f"{L}: inform", "inform Praskačka")),
    breach(
        "no-permit",
        L,
        "consent with no permit",
        PERMIT_THERE,
        at(f"permit:{SILESIA} with_neighbour", L, "consent 1"),
    ),
    breach("no-written-order", L, "the permit alone", CUT_OFF, instead(f"{L}: write", "hand-permit 1")),
    breach("no-written-order", L, "it came in with an order", CAME_ON_PERMIT, instead(f"{L}: write", "hand-permit 1")),
    breach(
        "permit-kept",
        L,
        "left in the drawer",
        (ending("Všestary", 2, time="06:15"), CUT_OFF[-1]),
        skip(f"{L}: send-permit", until="start +2400"),
    ),
    breach(
        "following-too-close",
        L,
        "four minutes behind the permit",
        (*CUT_OFF, starting("Všestary", 2, time="06:17")),
        at("1 tail boundary", L, "write 2 V", "consent 2"),
        at(f"{L}: consent 2 +60", P, "by-hand 2 to Všestary track 2"),
        skip(f"{P}: withdraw"),
    ),
    breach("offer-timing", L, "twelve minutes ahead", TO_SILESIA, instead(f"{L}: offer", "offer 1 +12")),
    breach(
        "left-early",
        L,
        "six minutes before its time",
        TO_SILESIA,
        instead(f"{L}: offer", "offer 1 06:16"),
        at(f"{SILESIA}: accept", L, "consent 1"),
        at(f"{L}: consent", P, f"order 1 to {SILESIA} track 6"),
        at("1 ready", P, "dispatch 1"),
    ),
    breach("cancel-too-soon", L, "once it has left", TO_SILESIA, at("1 tail boundary", L, "cancel 1")),
    breach("fault-unannounced", L, "kept quiet", (*IN, fault("register, for: 30")), skip(f"{L}: announce")),
    breach("fault-not-ended", L, "never resumed", (*IN, fault("register, for: 2")), skip(f"{L}: resume")),
    breach("fault-unmeasured", L, "never examined", NO_TAIL, skip(f"{L}: examine")),
]

ORDERS = [
    breach("no-consent", P, "ordered out too soon", OUT, at("start", P, "order 1 to Opatovice track 1")),
    lawful("no-consent", "ordered at the consent", OUT, at(f"{L}: consent", P, "order 1 to Opatovice track 1")),
    breach("wrong-track", P, "out from another track", OUT, instead(f"{P}: order", "order 1 to Opatovice track 2")),
    breach("track-occupied", P, "onto a train", BESIDE, instead(f"{P}: order 1", "order 1 from Opatovice track 2")),
    breach("track-unfit", P, "a train into a dead end", IN, instead(f"{P}: order", "order 1 from Opatovice track 3a")),
    breach(
        "track-unfit",
        P,
        "too long",
        (ending("Opatovice", 9, ", length: 400"),),
        instead(f"{P}: order", "order 1 from Opatovice track 1"),
    ),
    lawful("track-unfit", "another track that fits", IN, instead(f"{P}: order", "order 1 from Opatovice track 12a")),
    breach(
        "priority",
        P,
        "Předměřice before Všestary",
        TOGETHER,
        skip(f"{P}: order", until="Předměřice: departed"),
        at("Předměřice: departed", P, "order 2 from Předměřice track 9"),
    ),
    lawful("priority", "Všestary first", TOGETHER, skip(f"{P}: order", until="Předměřice: departed")),
    breach(
        "priority",
        P,
        "the goods from Všestary before the fast train",
        OUTRANKED,
        skip(f"{P}: order", until="Předměřice: departed +30"),
        at("Předměřice: departed +30", P, "order 1 from Všestary track 2"),
    ),
    lawful("priority", "the fast train first", OUTRANKED, skip(f"{P}: order", until="Předměřice: departed +30")),
    breach("no-platform", P, "a goods track", STOPPING, instead(f"{P}: order", "order 1 from Opatovice track 13")),
    breach("no-platform", P, "the emergency one", STOPPING, instead(f"{P}: order", "order 1 from Opatovice track 7")),
    breach(
        "no-platform",
        P,
        "a platform that is too short",
        (ending("Opatovice", 2, ", kind: R, length: 230"),),
        instead(f"{P}: order", "order 1 from Opatovice track 1"),
    ),
    lawful("no-platform", "another platform", STOPPING, instead(f"{P}: order", "order 1 from Opatovice track 12a")),
    lawful(
        "no-platform",
        "empty stock on a goods track",
        (ending("Opatovice", 1, ", kind: Sv"),),
        instead(f"{P}: order", "order 1 from Opatovice track 13"),
    ),
    breach(
        "no-wires",
        P,
        "to Všestary under its own power",
        UNWIRED,
        at(f"{L}: consent", P, "order 1 to Všestary track 2"),
    ),
    lawful("no-wires", "behind a diesel pilot", UNWIRED, at("start", P, "look")),
    breach("track-closed", P, "as booked", CLOSED, instead(f"{P}: order", "order 1 from Opatovice track 2")),
    lawful("track-closed", "the next track", CLOSED, instead(f"{P}: order", "order 1 from Opatovice track 1")),
    breach("command-unordered", P, "another route", IN, instead(f"{P}: command", "command Op-2")),
    breach("command-unordered", P, "on the panel", IN, at("start", P, "set-route Lc6-L6")),
    lawful("command-unordered", "before the read-back", IN, at(f"{P}: order", P, "command Op-1")),
    breach("release-unreported", P, "before the read-back", IN, at(f"{P}: order", P, "command Op-1", "release OL")),
    breach(
        "release-unreported",
        P,
        "before the far box",
        PINNED,
        skip(f"{S}: understood", until="block:PS white"),
        at(f"{N}: read-back", P, "command Pn-13b", "release PS"),
    ),
    breach(
        "release-unreported", P, "before the report", GUARDED, at(f"{S}: read-back", P, "command 21-Op", "release OL")
    ),
    breach("release-unreported", P, "called on too soon", BY_HAND, at(f"{P}: order", P, "look", "authorise 1 OL")),
    breach("no-look", P, "called on unseen", BY_HAND, skip(f"{P}: look")),
    breach("needless-measure", P, "nothing has failed", IN, instead(f"{P}: order", "by-hand 1 from Opatovice track 1")),
    breach("start-against-signal", P, "before the signal", OUT, at(f"{P}: order", P, "dispatch 1")),
    breach(
        "points-unlocked",
        P,
        "points 47 not secured",
        (starting("Všestary", "5a"),),
        skip(f"{P}: set-route Se8-Lc5"),
        at("1 ready", P, "dispatch 1"),
    ),
    breach("incomplete-train", P, "no tail signal", NO_TAIL, at("mode:tail-missing 1 announced +60", P, "dispatch 1")),
    breach("route-taken-back", P, "withdrawn in its face", IN, at("1 trusts OL", P, "withdraw 1")),
    lawful("route-taken-back", "withdrawn at once", IN, at(f"{P}: order", P, "withdraw 1")),
    breach(
        "points-under-train",
        P,
        "forced under it",
        (starting("Předměřice", 2),),
        at("route:Lc2-L2 on_1", P, "force-release Lc2-L2 asdf"),
    ),
    breach(
        "driver-unwarned",
        P,
        "a crossing that failed after the consent",
        (DARK[0], fault("crossing, target: 23.902, at: 06:09:45")),
        at("1 ready", P, "dispatch 1"),
    ),
    breach("counter-unnoted", P, "never noted", BY_HAND, skip(f"{P}: note-counter")),
    lawful("counter-unnoted", "after the train", BY_HAND, skip(f"{P}: note-counter", until="1 front signal OL")),
    breach("complete-unreported", P, "not passed on", BY_HAND, skip(f"{P}: train-in")),
    breach("not-restored", P, "the route block left locked", IN, skip(f"{P}: unlock")),
    breach("escort", P, "in front of a train", ESCORT, at("footway: asked", P, "allow-crossing")),
    breach("handover", P, "not signed", (*IN, "handover: 06:05"), skip(f"{P}: hand-over")),
    lawful("handover", "after a minute", (*IN, "handover: 06:05"), instead(f"{P}: hand-over", "wait 60")),
    breach("escort", P, "kept waiting", (*IN, "escorts: [06:01]"), skip(f"{P}: allow-crossing")),
    breach(
        "escort",
        P,
        "a train ordered over it",
        (ending("Předměřice", 2), "escorts: [06:05]"),
        at("Předměřice: departed", P, "order 1 from Předměřice track 2"),
    ),
    lawful("escort", "just behind the train", ESCORT, at("1 tail platform 2", P, "allow-crossing")),
    breach(
        "dead-section", P, "under the dead wire", DEAD_WIRE, instead(f"{P}: order", "order 1 from Opatovice track 11")
    ),
    lawful("dead-section", "a live track", DEAD_WIRE, instead(f"{P}: order", "order 1 from Opatovice track 17")),
    breach("fault-unmeasured", P, "pantographs left up", DEAD_WIRE, skip(f"{P}: lower-pantographs")),
    breach(
        "conflicting-call-on",
        P,
        "across a locked route",
        (ending("Praskačka", 6, time="06:08"), *BY_HAND),
        at("route-block:PL green", P, "order 2 from Opatovice track 1/x1", "look", "authorise 2 OL", "withdraw 2"),
    ),
    lawful(
        "conflicting-call-on",
        "beside a route at the other end",
        (ending("Předměřice", 6), *BY_HAND),
        at("route-block:PS green", P, "look"),
    ),
    breach("delay", P, "never started", OUT, skip(f"{P}: dispatch", until="1 ready +300")),
]

BOXES = [
    breach("read-back", S, "none", IN, skip(f"{S}: read-back", until=f"{P}: order +200")),
    breach("read-back", S, "the wrong track", IN, instead(f"{S}: read-back", "read-back 1 from Opatovice track 2")),
    lawful(
        "read-back", "none for a train that is in", IN, at("1 tail platform 1", P, "order 1 from Opatovice track 1")
    ),
    breach(
        "no-order",
        S,
        "locked after the order was withdrawn",
        IN,
        at("route-lever:OL Op-1", P, "withdraw 1"),
        skip(f"{S}: lock", until=f"{P}: withdraw"),
        at(f"{P}: withdraw", S, "lock OL"),
        others=(P,),
    ),
    breach("no-look", S, "locked unseen", IN, skip(f"{S}: look")),
    breach(
        "false-report",
        S,
        "before the points",
        GUARDED,
        at(f"{S}: guard-points", S, "wait 50", "look", "report 1 to Opatovice track 21"),
    ),
    breach("false-report", S, "complete too soon", BY_HAND, at(f"{S}: call-on", S, "complete 1")),
    breach("flank-unpinned", S, "no pin", PINNED, skip(f"{S}: pin")),
    breach("flank-unpinned", S, "taken out too soon", PINNED, at("block:PS white", S, "unpin 10")),
    breach("flank-unpinned", N, "from the south", (ending("Opatovice", 17),), skip(f"{N}: pin")),
    breach("flank-unpinned", S, "out over 7b", (starting("Všestary", "5a", ", via: 7b"),), skip(f"{S}: pin")),
    lawful("flank-unpinned", "out once the tail is in", PINNED, at("1 tail platform 9", S, "unpin 10")),
    breach(
        "points-unguarded",
        S,
        "nobody sent",
        GUARDED,
        skip(f"{S}: guard-points"),
        instead(f"{S}: look", "look", "report 1 to Opatovice track 21"),
        at("route-lever:OL 21-Op", S, "lock OL"),
    ),
    breach("points-unguarded", S, "called in too soon", GUARDED, at("signal:S19-31 clear", S, "recall")),
    lawful("points-unguarded", "sent ahead of the read-back", GUARDED, at(f"{P}: order", S, "guard-points")),
    breach("points-unchecked", S, "never checked", BY_HAND, skip(f"{S}: check-points")),
    lawful("points-unchecked", "before the crossing", BY_HAND, instead(f"{S}: close", "check-points")),
    breach("points-unclamped", S, "no lock", FAILED, skip(f"{S}: clamp")),
    breach("points-unclamped", S, "taken off too soon", FAILED, at(f"{S}: call-on", S, "unclamp 31")),
    breach("points-unclamped", N, "hand points", (starting("Všestary", 53, ", via: x1"),), skip(f"{N}: clamp")),
    breach("points-under-train", S, "thrown under calling-on", BY_HAND, at(f"{S}: call-on", S, "throw 31 normal")),
    breach(
        "crossing-unclosed",
        S,
        "left open",
        BY_HAND,
        instead(f"{S}: close", "check-points", "report 1 from Opatovice track 1/x1"),
    ),
    breach("crossing-reopened", S, "before the train", BY_HAND, at(f"{S}: call-on", S, "reopen 21.620")),
    breach("unauthorised", S, "calling-on unbidden", BY_HAND, at(f"{S}: report", S, "call-on OL")),
    breach("unauthorised", L, "order Z unbidden", NO_CALLING_ON, at(f"{P}: order", L, "write 1 Z")),
    breach("route-taken-back", S, "in its face", IN, at("1 trusts OL", S, "replace OL")),
    breach("tail-unseen", S, "returned unseen", IN, instead(f"{S}: tail", "replace OL", "return OL")),
    breach(
        "block-returned-early", S, "still on the points", IN, at("block-stop:OL white", S, "replace OL", "return OL")
    ),
    breach("tail-unseen", S, "with the tail yet to come", IN, at("block-stop:OL white", S, "replace OL", "return OL")),
    breach("complete-unreported", S, "never said", BY_HAND, skip(f"{S}: complete")),
    breach("not-restored", S, "a pin left in", PINNED, skip(f"{S}: unpin")),
    breach("alarm-ignored", N, "left ringing", WEAK, skip(f"{N}: silence")),
    lawful("alarm-ignored", "after four minutes", WEAK, skip(f"{N}: silence", until="alarm:1.365 ringing +240")),
    breach("road-shut", N, "never held open", STUCK, skip(f"{N}: hold-open")),
    breach("opened-unsafely", N, "with a train coming", STUCK, at("train:1 approaching", N, "hold-open 1.365")),
    lawful("opened-unsafely", "again behind the train", STUCK, at("block:VS red", N, "hold-open 1.365")),
    breach(
        "shunt-unallowed",
        S,
        "unordered",
        TO_DEPOT,
        skip(f"{P}: shunt", until="train:1 shunt_move"),
        at(
            "block:OL red +60",
            S,
            "throw 4a normal",
            "throw 6a normal",
            "throw 3 reverse",
            "wait 10",
            "set-shunt S11-19c",
            "move-onto 1 19c",
        ),
    ),
    breach(
        "shunt-against-train",
        S,
        "past Se6 toward a train from the north",
        (ending("Předměřice", 2),),
        at(f"{N}: read-back", S, "throw 31 reverse", "wait 5", "set-shunt Se6-Lc1"),
    ),
    breach(
        "shunt-against-train",
        P,
        "a train ordered while shunting goes on",
        (ending("Předměřice", 6),),
        at("train:1 approaching", S, "set-shunt Se6-Lc2"),
        skip(f"{S}: end-shunt", until=f"{P}: order"),
        at("Předměřice: departed", P, "order 1 from Předměřice track 6"),
    ),
    lawful(
        "shunt-against-train",
        "only as far as Se6",
        (ending("Předměřice", 2),),
        at(f"{N}: read-back", S, "throw 9 reverse", "wait 5", "set-shunt Se3-Se6"),
    ),
]

CASES = [*LINES, *ORDERS, *BOXES]
