"""What a person does alone: looking, walking out, writing in the books, and waiting."""

from fsm.actions import Action
from fsm.books import ENTRIES
from fsm.core import settings
from fsm.core.clock import DAY, SECOND
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FITTING, mode
from fsm.events import Inspected, Looked, TailSeen
from fsm.sight import Sighting, sightings
from fsm.working.work import Parts, Work, Working


class Rounds(Working):
    def __init__(self, parts: Parts) -> None:
        super().__init__(parts)
        for seat in self.site.with_role("signaller"):
            self.board.add(f"lamps:{seat}", FITTING, "off")

    def sightings(self, seat: str) -> list[Sighting]:
        return sightings(self.site, self.traffic.on_track, self.states, seat, self.clock.now_ms)

    def do_look(self, action: Action) -> Work:
        seat = self.site.seats[action.seat]

        def look() -> None:
            seen = self.sightings(action.seat)
            occupied = [(track, train.number) for train in seen for track in train.tracks(seat.area or seat.view)]
            self.emit(Looked(self.clock.now_ms, action.seat, tuple(occupied)))

        return Work(None, settings.LOOK_S, look)

    def do_tail(self, action: Action) -> Work | Phrase:
        standing = [*self.traffic.on_track, *self.traffic.lately_renumbered]
        seen = sightings(self.site, standing, self.states, action.seat, self.clock.now_ms)
        trains = [s.number for s in seen if s.tail_shown and action.train in ("", s.number)]
        if not trains:
            return Phrase("No tail signal to see: the end of the train must have passed you and still be in view.")

        def see() -> Phrase | None:
            missing = None
            for train in trains:
                if self.faults.is_faulty(name := mode("tail-missing", train)):
                    missing = self.faults.notice(name, action.seat)
                else:
                    self.emit(TailSeen(self.clock.now_ms, action.seat, train))
            return missing

        return Work(None, settings.TAIL_S, see)

    def do_inspect(self, action: Action) -> Work | Phrase:
        crossing = self.site.crossings[action.thing]
        if crossing.seat != action.seat:
            return Phrase("That is not yours to do. It falls to: {seats}.", seats=self.site.name_of(crossing.seat))

        def inspect() -> None:
            trains = self.traffic.short_of(crossing.line, crossing.km)
            self.emit(Inspected(self.clock.now_ms, action.seat, action.thing, tuple(trains)))

        return Work(crossing.km, settings.LOOK_S, inspect, walks_back=True)

    def do_lamps(self, action: Action) -> Work | Phrase:
        if self.states[f"lamps:{action.seat}"] == "on":
            return Phrase("That has been done already.")
        kms = [s.km for s in self.site.signals.values() if s.seat == action.seat and s.kind != "distant"]

        def light() -> None:
            self.board.fire(f"lamps:{action.seat}", "put_on", seat=action.seat)
            self.faults.work_under(mode("power"), action.seat)

        furthest_km = max(kms, key=lambda km: abs(km - self.site.seats[action.seat].km), default=None)
        return Work(furthest_km, settings.LAMP_S * len(kms), light, walks_back=True)

    def do_enter(self, action: Action) -> Work | Phrase:
        """The books are the record of these actions, so nothing else keeps them."""
        if self.site.seats[action.seat].role not in ENTRIES[action.remark].columns:
            return Phrase("Your book has no column for that.")
        if action.remark in ("reported", "told"):
            return Work(None, settings.ENTRY_S, lambda: self.faults.work_under(mode("recorder"), action.seat))
        return Work(None, settings.ENTRY_S)

    def do_log(self, action: Action) -> Work:
        return Work(None, settings.ENTRY_S)

    def do_hand_over(self, action: Action) -> Work:
        return Work(self.desk_km(action.seat), settings.HAND_OVER_S)

    def do_wait(self, action: Action) -> Work:
        seconds = action.amount if action.time_ms is None else (action.time_ms - self.clock.now_ms) % DAY // SECOND
        # A time that has just gone by means no wait, not one until tomorrow.
        gone_by = action.time_ms is not None and seconds * SECOND > DAY // 2
        return Work(None, 1 if gone_by else max(seconds, 1))
