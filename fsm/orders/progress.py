"""How far each train has got through a place, as anybody there can see."""

from collections import defaultdict
from dataclasses import dataclass

from fsm.core.machine import id_of
from fsm.events import Changed, Halted, Passed, Renumbered
from fsm.listening import on
from fsm.place_layout import PlaceLayout


@dataclass
class Progress:
    """The points that one train has reached."""

    track: str = ""  # where it has been ordered, and later where it has gone
    past_home: bool = False
    on_track: bool = False
    is_in: bool = False  # the whole train has come off its line
    halted_ms: int | None = None  # when it last stopped on a track
    left_ms: int | None = None  # when it passed the last signal before the line that it leaves by
    is_out: bool = False  # its tail has left its track behind
    waits_at: str = ""  # the signal that it stands at
    waiting_ms: int = 0  # and since when


class TrainProgress:
    """Follows every train from the marks that it passes."""

    IN_AT, OUT_AT = "track-clear", "track-out"  # the marks that its tail must pass

    def __init__(self, site: PlaceLayout) -> None:
        self.site = site
        self.trains: defaultdict[str, Progress] = defaultdict(Progress)
        self.approaching: list[str] = []  # in the order in which they set out, until they pass the home signal
        self.shunting: set[str] = set()  # with the dispatcher's consent

    @on(Changed, "train approaching", "train gone")
    def _set_out_or_gone(self, event: Changed) -> None:
        train = id_of(event.device)
        if event.state == "gone" and train in self.approaching:
            self.approaching.remove(train)
        elif event.state == "approaching" and train not in self.approaching and not self.trains[train].past_home:
            self.approaching.append(train)

    @on(Changed, "shunt")
    def _shunting_agreed(self, event: Changed) -> None:
        (self.shunting.add if event.state == "allowed" else self.shunting.discard)(id_of(event.device))

    @on(Passed, "signal front")
    def _signal_passed(self, event: Passed) -> None:
        run, kind = self.trains[event.train], self.site.signals[event.id].kind
        run.waits_at = ""
        if kind == "starter" or (kind == "home" and self.site.on_open_line):
            run.left_ms = event.time_ms
        if kind == "home" and event.train in self.approaching:
            self.approaching.remove(event.train)
            run.past_home = True

    @on(Passed, "track-in front", "platform front")
    def _track_entered(self, event: Passed) -> None:
        run = self.trains[event.train]
        if event.kind == "track-in" or not run.on_track:
            run.track, run.on_track = event.id if event.kind == "track-in" else run.track or event.id, True

    @on(Passed, "track-clear tail", "track-out tail", "platform tail", "boundary tail")
    def _tail_passed(self, event: Passed) -> None:
        run = self.trains[event.train]
        run.is_in |= event.kind == self.IN_AT
        run.is_out |= event.kind == self.OUT_AT

    @on(Renumbered)
    def _renumbered(self, event: Renumbered) -> None:
        self.trains[event.train].is_out = True

    @on(Halted)
    def _halted(self, event: Halted) -> None:
        run = self.trains[event.train]
        if event.track:
            run.track, run.on_track, run.halted_ms = event.track, True, event.time_ms
            run.is_in |= not run.past_home  # it begins here
        else:
            run.waits_at, run.waiting_ms = event.signal, event.time_ms
