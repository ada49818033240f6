"""The shunter's workplace: the job sheet, the calls to the driver, and the chocks."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.core.clock import NEVER
from fsm.core.phrase import Phrase
from fsm.place_layout import PlaceLayout
from fsm.running.shunting import siding_way, way_for_set
from fsm.running.train import MOVING
from fsm.timetable import Service
from tui.box.panels import Panel
from tui.knowledge import Knowledge
from tui.words.reader import Reader
from tui.words.steps import TRAIN_STATES, booked_times

_CONSENT = {
    "idle": (Phrase("no consent"), "warning"),
    "requested": (Phrase("consent asked"), "warning"),
    "allowed": (Phrase("consent given"), "good"),
}


def job_in_hand(knowledge: Knowledge, seat: str) -> Service | None:
    """That of a train in sight, or else the next. A set's job has no wagons: it goes between `track` and `siding`."""
    view, seen = knowledge.view_of(seat), {sighting.number for sighting in knowledge.view_of(seat).trains()}
    jobs = [service for service in knowledge.to_come(seat) if service.siding]
    jobs += sorted(_sets_to_move(knowledge, seat), key=lambda job: job.depart_ms if job.destination else NEVER)
    return min(
        jobs, key=lambda job: (view.states[f"shunt:{job.number}"] == "idle", job.number not in seen), default=None
    )


def _sets_to_move(knowledge: Knowledge, seat: str) -> Iterator[Service]:
    view, stabling = knowledge.view_of(seat), knowledge.site.stabling
    for seen in view.trains():
        service = view.services[seen.number]
        pairs = ((track, siding) for siding in stabling.sidings for track in stabling.moves[siding])
        ends = next((pair for pair in pairs if knowledge.tracks_stood_on.get(seen.number) in pair), None)
        if ends and service.is_set and not (service.siding or service.becomes or seen.state in MOVING):
            yield service._replace(track=ends[0], siding=ends[1])


def points_for(job: Service, site: PlaceLayout) -> str:
    """Those that the train is drawn past, on its way into the siding and out."""
    way = siding_way(site, job.track, job.siding, job.destination)
    way = way if job.wagons_m else way_for_set(site, job.track, job.siding, job.length_m)
    return way.points if way else ""


def job_in_words(job: Service) -> Phrase:
    if not job.wagons_m:
        return Phrase("a set, for track {siding} or {track}", siding=job.siding, track=job.track)
    if job.wagons_m > 0:
        return Phrase("pick up {length} m from track {track}", length=job.wagons_m, track=job.siding)
    return Phrase("set down {length} m on track {track}", length=-job.wagons_m, track=job.siding)


class Yard:
    def __init__(self, knowledge: Knowledge, seat: str, say: Reader, rows: int) -> None:
        self._view = knowledge.view_of(seat)
        self._seat = seat
        self._say = say
        self._pitch = 2 if rows > 4 else 1
        self._job = job_in_hand(knowledge, seat)

    def shelf(self) -> list[Panel]:
        if self._job is None:
            sheet = Panel("job", Phrase("Job sheet"))
            sheet.add(1, 0, self._say(Phrase("No more shunting is booked.")), "dim")
            return [sheet, self._chocks("")]
        return [self._sheet(self._job), self._moves(self._job), self._chocks(self._job.siding)]

    def _sheet(self, job: Service) -> Panel:
        panel, say, pitch = Panel("job", Phrase("Job sheet")), self._say, self._pitch
        x = panel.add(1, 0, job.number, "heading")
        seen = next((seen for seen in self._view.trains() if seen.number == job.number), None)
        doing = say(TRAIN_STATES[seen.state] if seen else booked_times(job))
        panel.add(x + 1, 0, f"({job.track}) {doing:14}", "hint" if seen else "text")
        panel.add(1, pitch, say(job_in_words(job)))
        words, ink = _CONSENT[self._view.states[f"shunt:{job.number}"]]
        panel.add(1, 2 * pitch, say(words), ink)
        x = panel.add(1, 3 * pitch, say(Phrase("ask")), "strong", Action(self._seat, "request-shunt", train=job.number))
        done = Action(self._seat, "shunt-done", train=job.number)
        panel.add(x + 3, 3 * pitch, say(Phrase("report finished")), "strong", done)
        return panel

    def _moves(self, job: Service) -> Panel:
        panel, call = Panel("moves", Phrase("Calls to the driver")), Action(self._seat, "move-onto", train=job.number)
        calls = [
            (Phrase("set back into track {track}", track=job.siding), call._replace(thing=job.siding)),
            (Phrase("return to track {track}", track=job.track), call._replace(thing=job.track)),
        ]
        if points := points_for(job, self._view.site):
            past = call._replace(verb="move-past", thing=points)
            calls.insert(0, (Phrase("draw past points {name}", name=points), past))
        for y, (label, action) in enumerate(calls):
            panel.add(1, y * self._pitch, self._say(label), "strong", action)
        if not job.wagons_m:
            return panel
        x = panel.add(1, 3 * self._pitch, self._say(Phrase("couple")), "strong", call._replace(verb="couple"))
        panel.add(x + 3, 3 * self._pitch, self._say(Phrase("uncouple")), "strong", call._replace(verb="uncouple"))
        return panel

    def _chocks(self, siding: str) -> Panel:
        panel, view = Panel("chocks", Phrase("Chocks")), self._view
        laid = {track for track in view.site.tracks if view.states[f"chocks:{track}"] == "on"}
        sidings = [track for track, use in view.site.tracks.items() if use == "siding" or track in laid]
        sidings.sort(key=lambda track: (track != siding, track not in laid))
        for y, track in enumerate(sidings[: 3 * self._pitch + 1]):
            action = Action(self._seat, "unsecure" if track in laid else "secure", track)
            panel.add(1, y, f"({track})", "strong", action)
            rail, word = ("━◢━", Phrase("laid")) if track in laid else ("───", Phrase("none"))
            panel.add(6, y, f"{rail} {self._say(word):5}", "good" if track in laid else "dim")
        return panel
