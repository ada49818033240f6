"""The shunter: gets consent and the keys, works the siding, and puts everything back."""

from collections.abc import Iterator

from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.events import Changed, Done, Event, Halted, Passed
from fsm.railway import Railway
from fsm.running.shunting import siding_way
from fsm.timetable import Service, wagons_on
from scenarios.colleagues.colleague import Advice
from scenarios.colleagues.keeper import Keeper


def _is_train_working(event: Event) -> bool:
    """What a shunter with no job in the timetable can do without."""
    if isinstance(event, Changed):
        return kind_of(event.device) not in ("key", "mode", "tag")
    return isinstance(event, Passed) or (isinstance(event, Done) and event.action.verb in ("take", "insert"))


class Shunter(Keeper):
    def __init__(self, seat: str, railway: Railway) -> None:
        super().__init__(seat, railway)
        self._jobs: list[Service] = []  # of the trains that have come
        self._with_jobs = [service for service in self.services.values() if service.siding]
        self._handed_back = self.apparatus.at_rest(
            self.apparatus.kept_by(self.site.dispatcher, "points", "derailer", "key")
        )

    def heeds(self, event: Event) -> bool:
        own = isinstance(event, Done) and event.action.seat == self.seat
        return super().heeds(event) and (own or bool(self._with_jobs) or not _is_train_working(event))

    def _perceives(self, event: Event) -> bool:
        shunting = isinstance(event, Changed) and kind_of(event.device) == "train" and bool(self._jobs)
        return shunting or super()._perceives(event)

    def note(self, event: Event) -> None:
        if isinstance(event, Halted):
            service = self.services[event.train]
            if service.siding and event.track == service.track and service not in self._jobs:
                self._jobs.append(service)
        elif isinstance(event, Changed) and event.state == "leaving":
            self._jobs = [job for job in self._jobs if job.number != id_of(event.device)]

    def duties(self) -> Iterator[Advice]:
        yield from self.troubles.announcements()
        for job in self._jobs:
            agreed, wagons = self.states[f"shunt:{job.number}"], self.services[wagons_on(job.siding)]
            done = self.states[f"train:{wagons.number}"] != wagons.first_state
            if agreed == "allowed":
                yield from self._work(job, done)
                return
            if agreed == "idle" and not done:
                why = Phrase("Train {train} has work in the siding. Nothing moves without consent.", train=job.number)
                yield self.act("request-shunt", why, "shunt-unallowed", train=job.number)
            if agreed == "requested":
                self.await_(Phrase("The dispatcher will allow shunting when no train is due."))
        for service in self._with_jobs:
            if service not in self._jobs and self.states[f"shunt:{service.number}"] == "allowed":
                yield from self._finish(service, berthed=True)  # its train has not come
        yield from super().duties()

    def _work(self, job: Service, done: bool) -> Iterator[Advice]:
        train, seen = job.number, self.sighting(job.number)
        way = siding_way(self.site, job.track, job.siding, job.destination)
        if way is None or seen is None or seen.state not in ("standing", "shunting"):
            self.await_(Phrase("Wait for the move to end."))
            return
        if done and (seen.state == "standing" or job.siding not in seen.tracks()):
            yield from self._finish(job, berthed=seen.state == "standing")
            return
        chocks = self.states[f"chocks:{job.siding}"]
        if job.siding in seen.tracks() and (done or self._is_in_place(job)):
            yield from self._at_the_wagons(job, done, chocks)
        draw = self.act(
            "move-past", Phrase("The whole train must be beyond the points."), "", train=train, thing=way.points
        )
        if (done or job.siding not in seen.tracks()) and self.railway.refusal(draw.action) is None:
            yield draw
        yield from self.toward(way.lie, Phrase("Open the way into track {track}.", track=job.siding), "")
        if way.lie.holds(self.states):
            why = Phrase("The points lie for the siding. Call the train in, wagons first.")
            yield self.act("move-onto", why, "", train=train, thing=job.siding)

    def _is_in_place(self, job: Service) -> bool:
        work = self.act("couple" if job.wagons_m > 0 else "uncouple", train=job.number)
        return self.railway.refusal(work.action) is None

    def _at_the_wagons(self, job: Service, done: bool, chocks: str) -> Iterator[Advice]:
        if job.wagons_m < 0 and chocks == "off":
            why = Phrase("Wagons are secured before the engine lets go of them.")
            yield self.act("secure", why, "vehicles-unsecured", thing=job.siding)
        if not done:
            why = Phrase("This is the work on the job sheet.")
            yield self.act("couple" if job.wagons_m > 0 else "uncouple", why, "shunt-undone", train=job.number)
        if job.wagons_m > 0 and chocks == "on":
            why = Phrase("The engine holds the wagons now. A chock left on the rail would derail them.")
            yield self.act("unsecure", why, "vehicles-unsecured", thing=job.siding)

    def _finish(self, job: Service, *, berthed: bool) -> Iterator[Advice]:
        sidings = self.apparatus.at_rest(self.apparatus.kept_by(self.site.dispatcher, "points", "derailer"))
        if not berthed:
            yield from self.toward(sidings, Phrase("Shut the siding behind the train."), "not-restored")
            if sidings.holds(self.states):
                why = Phrase("Bring the train back to its place.")
                yield self.act("move-onto", why, "", train=job.number, thing=job.track)
            return
        yield from self.toward(self._handed_back, Phrase("Lock the siding and take the keys back."), "keys-not-kept")
        if self._handed_back.holds(self.states):
            why = Phrase("No train can be let in or out until the dispatcher knows.")
            yield self.act("shunt-done", why, "shunt-unallowed", train=job.number)
