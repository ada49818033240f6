"""Every grading rule: its severity, and the lawful way. A station file gives each its article."""

from typing import NamedTuple

from fsm.core.phrase import Phrase

POINTS = {"danger": 30, "major": 10, "minor": 3}
CATEGORIES = {
    "line": Phrase("Telephone block"),
    "route": Phrase("Preparing routes"),
    "signal": Phrase("Signals, points and keys"),
    "crossing": Phrase("Crossings"),
    "time": Phrase("Timekeeping"),
}


class Rule(NamedTuple):
    category: str
    severity: str
    lawful_way: Phrase


RULES = {
    "no-acceptance": Rule("line", "danger", Phrase("Offer the train, and let it go only after the acceptance.")),
    "release-unaccepted": Rule("line", "major", Phrase("Release a starter only for a train that has been accepted.")),
    "offer-line-busy": Rule("line", "major", Phrase("Offer only after the clear-back for the last train on the line.")),
    "offer-timing": Rule("line", "minor", Phrase("Offer a train 1 to 10 minutes before it leaves.")),
    "wrong-message": Rule("line", "minor", Phrase("Check the train, the place and the time before you speak.")),
    "no-room": Rule("line", "major", Phrase("Refuse a train for which no track can come free.")),
    "expected-untold": Rule("line", "major", Phrase("Give the box the expected departure before you accept a train.")),
    "left-early": Rule("line", "major", Phrase("Start a train at most 3 minutes before the announced time.")),
    "cancel-too-soon": Rule("line", "major", Phrase("Cancel only while the train is here and its block is red.")),
    "departure-unreported": Rule("line", "minor", Phrase("Report each departure to the next station.")),
    "false-clear-back": Rule("line", "danger", Phrase("Give the clear-back only for a train that is in, complete.")),
    "clear-back-early": Rule("line", "major", Phrase("Wait for the box to return the block before the clear-back.")),
    "clear-back-missing": Rule("line", "minor", Phrase("Give the clear-back as soon as the block has been returned.")),
    "clear-back-unconfirmed": Rule("line", "minor", Phrase("Repeat each clear-back that you are given.")),
    "no-look": Rule("route", "major", Phrase("Look over your area before each order or report.")),
    "track-occupied": Rule("route", "major", Phrase("Order an arrival only onto a free track.")),
    "read-back": Rule("route", "minor", Phrase("Read the order back exactly; the other box says that it understands.")),
    "false-report": Rule("route", "major", Phrase("Report only the ordered route, once it is set, locked and clear.")),
    "release-unreported": Rule("route", "major", Phrase("Order the route, and release it only after every report.")),
    "bell-code": Rule("route", "minor", Phrase("One ring calls, one answers for an arrival, two mean signal clear.")),
    "through-order": Rule("route", "minor", Phrase("For a through train, clear the starter before the home signal.")),
    "priority": Rule("route", "minor", Phrase("When two trains approach together, let in the one with priority.")),
    "shunting-late": Rule("route", "major", Phrase("Finish shunting and lock the sidings in time before an arrival.")),
    "no-order": Rule("signal", "major", Phrase("Clear a signal only for a route that has been ordered.")),
    "wrong-track": Rule("signal", "major", Phrase("Set the points for the track that was ordered.")),
    "signal-onto-occupied": Rule("signal", "danger", Phrase("Clear a signal only when its whole route is free.")),
    "distant-left-on": Rule("signal", "minor", Phrase("Pull the distant after its home signal.")),
    "start-against-signal": Rule("signal", "major", Phrase("Start a train only when the starter is clear for it.")),
    "route-taken-back": Rule("signal", "danger", Phrase("Leave a signal clear once a driver has acted on it.")),
    "signal-back-early": Rule("signal", "minor", Phrase("Put the signal back only when the whole train is by.")),
    "points-under-train": Rule("signal", "danger", Phrase("Leave points alone until the train has cleared them.")),
    "points-unlocked": Rule("signal", "major", Phrase("Lock all points that a train is to run over.")),
    "keys-not-kept": Rule("signal", "major", Phrase("Keep the ring and its keys with you while a train leaves.")),
    "block-returned-early": Rule("signal", "major", Phrase("Return the block only when the train is clear, complete.")),
    "tail-unseen": Rule("signal", "major", Phrase("See the tail signal before you return the block.")),
    "not-restored": Rule("signal", "minor", Phrase("Put levers, keys and points back to rest after each train.")),
    "crossing-open": Rule("crossing", "danger", Phrase("Have the barriers down before every train.")),
    "crossing-late": Rule("crossing", "minor", Phrase("Have the barriers fully down 30 seconds before the train.")),
    "crossing-reopened": Rule("crossing", "major", Phrase("Open the road only when you know that the train is past.")),
    "passed-too-soon": Rule(
        "crossing", "major", Phrase("Tell the box that a train is past only after its clear-back.")
    ),
    "road-shut": Rule("crossing", "minor", Phrase("Have the road opened within 5 minutes when no train is due.")),
    "delay": Rule("time", "minor", Phrase("Take your next step when a train is waiting for it.")),
}
