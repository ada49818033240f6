"""The books' columns, and the entries that go into them. A station file may re-head a column."""

from typing import NamedTuple

from fsm.core.phrase import Phrase


class Book(NamedTuple):
    """One of the books that a seat keeps, with its columns."""

    id: str
    title: Phrase
    columns: dict[int, Phrase]


class Entry(NamedTuple):
    """One kind of thing that is entered for a train."""

    summary: Phrase
    columns: dict[str, int]  # where its time goes, in each role's book
    outbound: bool = False  # the register has a row for the way in and a row for the way out
    with_track: bool = False


BOOKS = {
    "dispatcher": Book(
        "register",
        Phrase("Train register"),
        {
            1: Phrase("train"),
            2: Phrase("acceptance"),
            3: Phrase("expected departure"),
            4: Phrase("posts that did not confirm"),
            5: Phrase("PMD allowed until"),
            6: Phrase("left the neighbour"),
            7: Phrase("track"),
            8: Phrase("shunting stopped"),
            9: Phrase("shunting stopped"),
            10: Phrase("route report"),
            11: Phrase("route report"),
            12: Phrase("route report"),
            13: Phrase("arrival or departure"),
            14: Phrase("deviation"),
            15: Phrase("length"),
            16: Phrase("clear-back"),
            17: Phrase("notes"),
        },
    ),
    "signaller": Book(
        "route-book",
        Phrase("Route book"),
        {
            1: Phrase("train"),
            2: Phrase("track"),
            3: Phrase("set and clear"),
            4: Phrase("shunting stopped"),
            5: Phrase("expected departure"),
        },
    ),
    "keeper": Book(
        "keepers-book",
        Phrase("Keeper's book"),
        {
            1: Phrase("train"),
            2: Phrase("expected departure"),
            3: Phrase("clear-back given"),
            4: Phrase("clear-back received"),
            5: Phrase("notes"),
        },
    ),
}
TRACK_COLUMN = {"dispatcher": 7, "signaller": 2, "keeper": 5}
ENTRIES = {
    "expected": Entry(Phrase("Expected departure from the neighbour"), {"dispatcher": 3, "signaller": 5, "keeper": 2}),
    "left": Entry(Phrase("Left the neighbour"), {"dispatcher": 6}),
    "arrived": Entry(Phrase("Arrival"), {"dispatcher": 13}, with_track=True),
    "cleared": Entry(Phrase("Clear-back given"), {"dispatcher": 16, "keeper": 3}),
    "announced": Entry(Phrase("Expected departure from here"), {"dispatcher": 3}, outbound=True),
    "departed": Entry(Phrase("Departure or passing"), {"dispatcher": 13}, outbound=True, with_track=True),
    "cleared-ahead": Entry(Phrase("Clear-back received"), {"dispatcher": 16, "keeper": 4}, outbound=True),
    "set": Entry(Phrase("Reported set and clear"), {"signaller": 3, "keeper": 5}, with_track=True),
    "reported": Entry(Phrase("A box's report"), {"dispatcher": 10}),  # and on, one column for each box
    "told": Entry(Phrase("Box told of the expected departure"), {"dispatcher": 12}),
    "complete": Entry(Phrase("“Train complete” by telephone"), {"dispatcher": 17, "signaller": 4, "keeper": 5}),
}
LOGGED = {"fault": Phrase("Fault announced"), "ended": Phrase("Fault ended"), "handover": Phrase("Shift handed over")}
