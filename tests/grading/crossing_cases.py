"""Cases for crossings and for timekeeping."""

from tests.grading.cases import FROM_BREZNICE, FROM_MILIN, LONG, THROUGH, TO_BREZNICE, TO_MILIN, breach, lawful
from tests.grading.driver import at, skip

D = "dispatcher"
CASES = [
    breach("crossing-open", "st1", "the road is left open before an arrival", FROM_MILIN, skip("st1: lower 61.073")),
    breach("crossing-open", "st2", "the road is left open before a departure", TO_BREZNICE, skip("st2: lower 58.930")),
    breach(
        "crossing-open",
        "st2",
        "the barriers are raised with the train on the crossing",
        LONG,
        at("1 front crossing 58.930", "st2", "raise 58.930"),
    ),
    breach(
        "crossing-open",
        D,
        "the box hears nothing of the train",
        FROM_MILIN,
        skip("dispatcher: expect"),
        skip("dispatcher: order", until="train:1 waiting"),
    ),
    breach(
        "crossing-open",
        D,
        "the box hears of the train only seconds ahead",
        FROM_MILIN,
        skip("dispatcher: expect"),
        skip("dispatcher: order", until="train:1 approaching +245"),
    ),
    breach(
        "crossing-open",
        "st1",
        "the box forgets a train whose route was withdrawn",
        FROM_MILIN,
        at("st1: read-back", D, "withdraw 1"),
        skip("dispatcher: order", since="dispatcher: withdraw", until="train:1 waiting"),
        skip("st1: lower 61.073"),
    ),
    breach(
        "crossing-open",
        D,
        "the box opens the road on the word that the train is past",
        TO_MILIN,
        at("1 front signal SM", D, "passed 1"),
        at("dispatcher: passed", "st1", "raise 61.073"),
    ),
    lawful(
        "crossing-open",
        "the road is opened again and shut in time",
        FROM_MILIN,
        at("st1: lower 61.073", "st1", "raise 61.073"),
    ),
    breach(
        "crossing-late",
        "st1",
        "the barriers are down 20 seconds before the train",
        FROM_MILIN,
        skip("st1: lower 61.073", until="train:1 approaching +229"),
    ),
    lawful(
        "crossing-late",
        "the barriers are down 35 seconds before the train",
        FROM_MILIN,
        skip("st1: lower 61.073", until="train:1 approaching +214"),
    ),
    breach(
        "crossing-reopened",
        "st1",
        "the road is opened behind an arrival before its tail is seen",
        FROM_MILIN,
        at("1 tail crossing 61.073", "st1", "raise 61.073"),
    ),
    breach(
        "crossing-reopened",
        "st1",
        "the road is opened behind a departure before the dispatcher's word",
        TO_MILIN,
        at("1 tail crossing 61.073", "st1", "raise 60.668"),
    ),
    breach(
        "crossing-reopened",
        "st2",
        "the far road is opened behind a departure before the dispatcher's word",
        TO_BREZNICE,
        at("1 tail crossing 58.930", "st2", "raise 58.930"),
    ),
    lawful(
        "crossing-reopened",
        "the road is opened on the tail signal, before the block is returned",
        FROM_MILIN,
        at("st1: tail", "st1", "raise 61.073"),
    ),
    lawful(
        "crossing-reopened",
        "the road by the box is opened behind a departure with no word",
        TO_BREZNICE,
        at("block:L1-3 red", "st2", "take K2", "insert K2 emz", "take K1", "insert K1 winch", "raise 59.506"),
    ),
    breach(
        "passed-too-soon",
        D,
        "the box is told with the train beyond the crossings but not cleared back",
        TO_MILIN,
        at("1 tail crossing 61.073", D, "passed 1"),
    ),
    breach(
        "passed-too-soon",
        D,
        "the box is told with the train short of the crossings",
        TO_MILIN,
        at("1 front signal SM", D, "passed 1"),
        skip("st1: raise", until="1 tail crossing 61.073"),
    ),
    lawful(
        "passed-too-soon",
        "the box is told on the junction's clear-back, before it is repeated",
        TO_BREZNICE,
        at("Přední Poříčí: clear-back", D, "passed 1"),
    ),
    breach("road-shut", "st1", "the road is left shut behind an arrival", FROM_MILIN, skip("st1: raise 60.668")),
    breach("road-shut", D, "the box is never told that the train is past", TO_MILIN, skip("dispatcher: passed")),
    breach(
        "road-shut", "st2", "the road is shut for no train", FROM_MILIN, at("start", "st2", "lower 58.930", "wait 320")
    ),
    lawful(
        "road-shut",
        "the road is opened just within five minutes",
        FROM_MILIN,
        skip("st1: raise 60.668", until="st1: tail +270"),
    ),
    lawful(
        "road-shut",
        "the road stays shut from the neighbour's departure to the arrival",
        FROM_BREZNICE,
        at("dispatcher: accept +60", "st2", "lower 58.930"),
        skip("st2: raise", until="st2: tail"),
    ),
    breach("delay", D, "an offer goes unanswered", FROM_MILIN, skip("dispatcher:", until="1 ready +240")),
    breach("delay", D, "a train is not offered", TO_MILIN, skip("dispatcher: offer", until="1 ready +240")),
    breach("delay", D, "a train is not started", TO_MILIN, skip("dispatcher: dispatch", until="1 ready +240")),
    breach(
        "delay", D, "a block is not released", FROM_MILIN, skip("dispatcher: insert ring", until="train:1 waiting +240")
    ),
    breach(
        "delay", "st2", "the far box does not report", FROM_MILIN, skip("st2: report", until="train:1 waiting +240")
    ),
    breach(
        "delay", "st1", "a signal is not cleared", FROM_MILIN, skip("st1: take block-ML", until="train:1 waiting +240")
    ),
    breach(
        "delay",
        "st2",
        "a through train waits outside because its starter is not cleared",
        THROUGH,
        skip("st2:", since="block:L1-3 white", until="train:1 waiting +240"),
    ),
    lawful(
        "delay",
        "a train is started within the minute allowed for thought",
        TO_MILIN,
        skip("dispatcher: dispatch", until="1 ready +55"),
    ),
]
