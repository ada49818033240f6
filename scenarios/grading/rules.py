"""Every grading rule: its severity, and the lawful way. A station file gives each its article."""

from typing import NamedTuple

from fsm.core.phrase import Phrase

POINTS = {"danger": 30, "major": 10, "minor": 3}
CATEGORIES = {
    "line": Phrase("Telephone block"),
    "route": Phrase("Preparing routes"),
    "signal": Phrase("Signals, points and keys"),
    "crossing": Phrase("Crossings"),
    "fault": Phrase("Degraded working"),
    "shunting": Phrase("Shunting"),
    "books": Phrase("Books and messages"),
    "time": Phrase("Timekeeping"),
}


class Rule(NamedTuple):
    """What a rule is about, what a breach of it weighs, and how to keep it."""

    category: str
    severity: str
    lawful_way: Phrase


RULES = {
    "no-acceptance": Rule("line", "danger", Phrase("Offer the train, and let it go only after the acceptance.")),
    "release-unaccepted": Rule("line", "major", Phrase("Release a starter only for a train that has been accepted.")),
    "offer-line-busy": Rule("line", "major", Phrase("Offer only after the clear-back for the last train on the line.")),
    "offer-timing": Rule("line", "minor", Phrase("Offer a train 1 to 10 minutes before it leaves.")),
    "wrong-message": Rule("line", "minor", Phrase("Check the train, the place and the time before you speak.")),
    "accepted-line-busy": Rule("line", "danger", Phrase("Refuse any offer while a train of yours has the line.")),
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
    "misheard": Rule("route", "major", Phrase("Listen to each read-back. If it is wrong, give the order again.")),
    "two-arrivals": Rule("route", "danger", Phrase("Let in only one train at a time.")),
    "false-report": Rule("route", "major", Phrase("Report only the ordered route, once it is set, locked and clear.")),
    "release-unreported": Rule("route", "major", Phrase("Order the route, and release it only after every report.")),
    "bell-code": Rule("route", "minor", Phrase("One ring calls, one answers for an arrival, two mean signal clear.")),
    "through-order": Rule("route", "minor", Phrase("For a through train, clear the starter before the home signal.")),
    "priority": Rule("route", "minor", Phrase("When two trains approach together, let in the one with priority.")),
    "no-platform": Rule(
        "route", "major", Phrase("Give passengers a track that may take them, with a long enough platform.")
    ),
    "no-wires": Rule("route", "major", Phrase("Keep an electric train under the wires, or have it hauled.")),
    "track-closed": Rule("route", "danger", Phrase("Send nothing onto a track that is closed for works.")),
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
    "fault-unannounced": Rule(
        "fault", "major", Phrase("Announce a fault at once. For a dead line telephone, try the substitutes.")
    ),
    "fault-unmeasured": Rule(
        "fault", "major", Phrase("Send the spare key or the portable lock; have a train with no tail examined.")
    ),
    "fault-not-ended": Rule("fault", "minor", Phrase("After a repair, tell everyone that normal working resumes.")),
    "needless-measure": Rule("fault", "minor", Phrase("Keep emergency measures for what has really failed.")),
    "report-not-in-person": Rule("fault", "major", Phrase("With the box telephone dead, walk over and report.")),
    "unauthorised": Rule(
        "fault", "danger", Phrase("Let a train past a signal at stop only after the dispatcher has authorised it.")
    ),
    "complete-unreported": Rule(
        "fault", "major", Phrase("Say “train complete” by telephone for a PMD, and when the block cannot say it.")
    ),
    "incomplete-train": Rule(
        "fault", "danger", Phrase("With no tail signal, give no clear-back and no start until the train is examined.")
    ),
    "points-unclamped": Rule("fault", "major", Phrase("Fit the portable lock to failed points before you report.")),
    "tags": Rule("fault", "minor", Phrase("Put up the tag while the fault lasts, and take it down afterwards.")),
    "signals-unlit": Rule("fault", "major", Phrase("With the power off, put paraffin lamps on the signals.")),
    "no-permit": Rule("fault", "danger", Phrase("With no contact, send a train only while you hold the permit.")),
    "no-written-order": Rule(
        "fault", "major", Phrase("Give order V to a train that runs on the permit, and V-PMD to a PMD.")
    ),
    "following-too-close": Rule("fault", "major", Phrase("Send following trains at least 10 minutes apart.")),
    "permit-kept": Rule("fault", "minor", Phrase("Send the permit with your last train, or else by road.")),
    "shunt-unallowed": Rule(
        "shunting", "major", Phrase("Shunt only with the dispatcher's consent, and signal no train until it has ended.")
    ),
    "shunt-undone": Rule("shunting", "major", Phrase("Do the work on the job sheet before the train leaves.")),
    "vehicles-unsecured": Rule(
        "shunting", "major", Phrase("Chock wagons that stand alone, and lift the chocks before they move.")
    ),
    "offer-unconfirmed": Rule(
        "line", "minor", Phrase("Confirm each train that is agreed, or that you are told to expect.")
    ),
    "section-occupied": Rule(
        "line", "danger", Phrase("Keep the signal at stop until the last train has been cleared back.")
    ),
    "wrong-command": Rule(
        "route", "major", Phrase("Hold the indicator against the train. If they differ, ring five times.")
    ),
    "bell-untested": Rule(
        "fault", "major", Phrase("With the telephones dead, exchange four rings with the dispatcher.")
    ),
    "unstaffed-hours": Rule(
        "signal", "major", Phrase("Sign off and on at the set hours, and only while no train is on its way.")
    ),
    "entry-missing": Rule("books", "minor", Phrase("Make each entry as soon as the train lets you.")),
    "entry-wrong": Rule("books", "minor", Phrase("Enter only what happened, with its true time and track.")),
    "handover": Rule("books", "minor", Phrase("Hand over in writing, with the number of faults not yet ended.")),
    "change-untold": Rule("books", "minor", Phrase("Pass a traffic change to the boxes and posts within 15 minutes.")),
    "delay": Rule("time", "minor", Phrase("Take your next step when a train is waiting for it.")),
    "line-held": Rule("line", "danger", Phrase("Send and accept no train while the goods train has the line.")),
    "key-not-issued": Rule("signal", "major", Phrase("Give the guard the portable key or the token before he leaves.")),
    "key-not-returned": Rule("signal", "major", Phrase("Hand the key to the dispatcher as soon as you are back.")),
    "left-unlocked": Rule("signal", "danger", Phrase("Lock everything, and take your key with you, before you leave.")),
    "first-move": Rule("shunting", "major", Phrase("Make the first move over the entry points.")),
    "last-move": Rule("shunting", "major", Phrase("Make the last move over the entry points.")),
    "on-the-joint": Rule("shunting", "minor", Phrase("Stand the train clear of the insulated joint.")),
    "shunt-too-fast": Rule("shunting", "major", Phrase("Come out onto an empty line at 30 km/h or less.")),
    "line-not-cleared": Rule("shunting", "danger", Phrase("Lock the train in only with nothing left on the line.")),
    "lock-in-unreported": Rule("shunting", "minor", Phrase("Tell both neighbours that the train is locked in.")),
    "out-unallowed": Rule("shunting", "major", Phrase("Ask the dispatcher, and wait for consent, before you unlock.")),
    "leaving-unreported": Rule("shunting", "minor", Phrase("Tell the dispatcher that you are ready to leave.")),
    "left-unordered": Rule("fault", "danger", Phrase("After a fault, leave only on the dispatcher's direct order.")),
    "points-unprotected": Rule("fault", "major", Phrase("Protect damaged points with a stop signal at once.")),
    "damaged-points-used": Rule(
        "fault", "danger", Phrase("Let nothing over damaged points until the maintainer has passed them.")
    ),
    "derailer-unscotched": Rule("fault", "major", Phrase("Lock a scotch in place of a damaged derailer.")),
    "driver-unwarned": Rule(
        "fault", "danger", Phrase("Give the driver a written order for each failed crossing and damaged points.")
    ),
    "crossing-unclosed": Rule(
        "crossing", "danger", Phrase("Close the crossing by hand, protect it, or warn the driver that it is out.")
    ),
    "telephone-block": Rule(
        "fault", "major", Phrase("Work the telephone block while the line block is out, and no longer.")
    ),
    "not-shut-in": Rule("fault", "major", Phrase("With a fault and no contact, move into the siding and wait.")),
    "no-consent": Rule("line", "danger", Phrase("Order a departure only after the line dispatcher's consent.")),
    "dead-end-unwarned": Rule("line", "major", Phrase("Give order V to an engine that is to enter a dead-end track.")),
    "track-unfit": Rule("route", "major", Phrase("Choose a track that holds the train. Dead ends are for engines.")),
    "command-unordered": Rule("route", "major", Phrase("Command and set only the routes of the order that you gave.")),
    "flank-unpinned": Rule("route", "major", Phrase("Pin the points away from the track until the train has stopped.")),
    "points-unguarded": Rule("route", "major", Phrase("Have the hand points guarded until the train is over them.")),
    "escort": Rule("route", "major", Phrase("Let an escort cross between moves, and order none until it is over.")),
    "points-unchecked": Rule("fault", "major", Phrase("For calling-on, check how your points lie before you report.")),
    "conflicting-call-on": Rule(
        "fault", "danger", Phrase("Call a train on only while no other route crosses its own.")
    ),
    "dead-section": Rule("fault", "major", Phrase("Keep electric trains out of a dead section, or have them hauled.")),
    "recorder-untold": Rule("fault", "minor", Phrase("Tell the neighbours that rely on it that the recorder is out.")),
    "alarm-ignored": Rule("crossing", "minor", Phrase("Push the alarm's button in, and pull it out after the repair.")),
    "opened-unsafely": Rule("crossing", "danger", Phrase("Hold a crossing open only when no train is on its way.")),
    "shunt-against-train": Rule(
        "shunting", "major", Phrase("Keep shunting within the limits that a train's route sets.")
    ),
    "counter-unnoted": Rule("books", "minor", Phrase("Note the counter's number after each emergency command.")),
}
