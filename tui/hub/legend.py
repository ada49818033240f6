"""The signs of a hub's screens, for the help."""

from fsm.core.phrase import Phrase

LEGEND = {
    "(3) 2": Phrase("A track's number in brackets; a bare number is a set of points"),
    "──╮ ─": Phrase("Points, drawn as they lie. With a ?, running or not detected"),
    "━━━": Phrase("A locked route: green for a train, white for shunting"),
    "┅┅┅": Phrase("A route that you are choosing, or whose points are still running"),
    "═══": Phrase("Occupied track; xxx in ASCII. Faint track: a siding, or unseen"),
    "981▶": Phrase("A train, and the way that it faces"),
    "S1■ ▶": Phrase("A main signal at stop, and clear. It leads toward its sign"),
    "Lc1*": Phrase("Calling-on: the train may pass the signal on sight"),
    "Se5▪ ▷": Phrase("A shunting signal that forbids shunting, and one that allows it"),
    "┼ ╫ ╪": Phrase("A crossing: open to the road, warning, and shut. ╳ is one that has failed"),
    "◢": Phrase("A derailer on the rail"),
    "┃ ╱": Phrase("A lever: normal, and over"),
    "Op-1": Phrase("A box's route: from that line onto track 1. With the track first, it leads out"),
    "8/2b": Phrase("Track 8 by way of track 2b. With x1, by an exceptional route, on calling-on"),
    "»": Phrase("The next step, in a lesson or after a hint"),
}
