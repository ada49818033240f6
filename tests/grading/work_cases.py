"""Cases for shunting, the books, and catching a colleague's mistake."""

from tests.grading.cases import FROM_MILIN, TO_MILIN, breach, lawful
from tests.grading.driver import at, instead, skip

D = "dispatcher"
GOODS = "number: 1, from: Milín, to: Březnice, arrive: 06:10, depart: 06:35, length: 60, shunt: "
SET_DOWN = (GOODS + "{track: 2, set-down: 30}",)
PICK_UP = (GOODS + "{track: 2, pick-up: 30}", "vehicles: [{track: 2, length: 30}]")
BOOKS = (*FROM_MILIN, "books: true")
UNRECORDED = (*BOOKS, "faults: [{kind: recorder}]")
RELIEF = (*FROM_MILIN, "handover: 06:05", "faults: [{kind: recorder}]")
CHANGE = (*FROM_MILIN, "changes: [{train: 7, at: 06:01}]")
MISHEARD = (*FROM_MILIN, "mistakes: [{kind: wrong-read-back, train: 1}]")
RASH = (
    *TO_MILIN,
    "number: 2, from: Milín, to: Březnice, arrive: 06:40, depart: 06:41",
    "mistakes: [{kind: offer-line-busy, train: 2}]",
)

CASES = [
    breach(
        "shunt-unallowed",
        "shunter",
        "the train is moved unasked",
        SET_DOWN,
        instead("shunter: request-shunt", "move-past 1 6", "request-shunt 1"),
    ),
    breach(
        "shunt-unallowed",
        D,
        "a signal is given during shunting",
        SET_DOWN,
        at("shunt:1 allowed", D, "release SM"),
    ),
    lawful(
        "shunt-unallowed",
        "consent is given unasked",
        SET_DOWN,
        skip("shunter: request-shunt"),
        at("train:1 standing +20", D, "allow-shunt 1"),
    ),
    breach(
        "shunt-undone",
        D,
        "the train is sent on with its wagons",
        SET_DOWN,
        skip("dispatcher: allow-shunt"),
        at("start +1860", D, "offer 1 +4", "wait 20", "look", "order 1 to Březnice track 1"),
        skip("dispatcher: cancel"),
    ),
    lawful(
        "shunt-unallowed",
        "consent is asked before the train has come",
        SET_DOWN,
        at("start", "shunter", "request-shunt 1"),
    ),
    lawful("shunt-undone", "wagons are picked up", PICK_UP),
    breach("vehicles-unsecured", "shunter", "the wagons are left loose", SET_DOWN, skip("shunter: secure")),
    breach("vehicles-unsecured", "shunter", "the chocks are left under", PICK_UP, skip("shunter: unsecure")),
    breach(
        "vehicles-unsecured", "shunter", "the chocks are lifted early", PICK_UP, at("start", "shunter", "unsecure 2")
    ),
    lawful(
        "vehicles-unsecured",
        "they are chocked just after uncoupling",
        SET_DOWN,
        instead("shunter: secure", "uncouple 1"),
    ),
    breach("entry-missing", D, "an arrival is not entered", BOOKS, skip("dispatcher: enter 1 arrived")),
    breach("entry-missing", "st2", "a report is not entered", BOOKS, skip("st2: enter 1 set")),
    breach(
        "entry-missing",
        D,
        "with no recorder, a report is not entered",
        UNRECORDED,
        skip("dispatcher: enter 1 reported"),
    ),
    breach("entry-missing", "st1", "the recorder's fault is not written down", UNRECORDED, skip("st1: log")),
    lawful(
        "entry-missing",
        "an arrival is entered seven minutes on",
        BOOKS,
        skip("dispatcher: enter 1 arrived", until="train:1 standing +420"),
    ),
    breach(
        "entry-wrong",
        D,
        "the wrong track is entered",
        BOOKS,
        instead("dispatcher: enter 1 arrived", "enter 1 arrived {time} track 3"),
    ),
    breach(
        "entry-wrong",
        D,
        "the wrong time is entered",
        BOOKS,
        instead("dispatcher: enter 1 arrived", "enter 1 arrived +4 track 1"),
    ),
    breach("entry-wrong", D, "a clear-back is entered ahead", BOOKS, at("start", D, "enter 1 cleared 06:00")),
    breach("entry-wrong", D, "a fault is made up", BOOKS, at("start", D, "log fault power")),
    lawful(
        "entry-wrong",
        "the time is rounded up",
        BOOKS,
        instead("dispatcher: enter 1 arrived", "enter 1 arrived +0 track 1"),
    ),
    breach("handover", "st1", "the box just goes home", RELIEF, skip("st1: hand-over")),
    breach("handover", D, "a standing fault is left out", RELIEF, instead("dispatcher: hand-over", "hand-over")),
    lawful("handover", "it is done within seven minutes", RELIEF, skip("dispatcher: hand-over", until="start +700")),
    breach("change-untold", D, "the boxes are not told", CHANGE, skip("dispatcher: change")),
    breach("change-untold", D, "the junction is not told", CHANGE, skip("dispatcher: relay")),
    lawful(
        "change-untold",
        "they are told after 14 minutes",
        CHANGE,
        skip("dispatcher: change|dispatcher: relay", until="start +900"),
    ),
    breach(
        "misheard",
        D,
        "a wrong read-back is let stand",
        MISHEARD,
        skip("dispatcher: order", since="st1: read-back", until="st1: read-back +70"),
        others=("st1",),
    ),
    lawful("misheard", "the order is given again", MISHEARD, at("start", D, "look")),
    breach(
        "accepted-line-busy", D, "the rash offer is accepted", RASH, instead("dispatcher: refuse 2", "accept 2 {time}")
    ),
    breach(
        "no-platform",
        D,
        "a train is ordered to the shorter platform",
        (f"{FROM_MILIN[0]}, kind: Os, length: 95",),
        instead("dispatcher: order", "order 1 from Milín track 3"),
    ),
    lawful("accepted-line-busy", "the rash offer is refused", RASH, at("start", D, "look")),
]
