"""What a seat knows of the tracks that are closed for works, or are about to be."""

from fsm.degraded.tables import FAULTY, kind_and_target
from fsm.events import Changed, Notice
from fsm.listening import on
from scenarios.colleagues.colleague import Duty


class Closures(Duty):
    def set_up(self) -> None:
        self.tracks: set[str] = set()

    @on(Notice, "closure")
    def _given_notice(self, event: Notice) -> None:
        self.tracks.add(event.track)

    @on(Changed, "mode")
    def _closed_or_opened(self, event: Changed) -> None:
        kind, track = kind_and_target(event.device)
        if kind == "closure":
            (self.tracks.add if event.state in FAULTY else self.tracks.discard)(track)
