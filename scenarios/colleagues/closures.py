"""What a seat knows of the tracks that are closed for works, or are about to be."""

from fsm.degraded.tables import FAULTY, kind_and_target
from fsm.events import Changed, Event, Notice


class Closures:
    def __init__(self) -> None:
        self.tracks: set[str] = set()

    def note(self, event: Event) -> bool:
        """Returns whether the event was about a closure."""
        if type(event) is Notice and event.kind == "closure":
            self.tracks.add(event.track)
        elif type(event) is Changed and event.device.startswith("mode:closure "):
            (self.tracks.add if event.state in FAULTY else self.tracks.discard)(kind_and_target(event.device)[1])
        else:
            return False
        return True
