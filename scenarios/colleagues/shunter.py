"""The shunter: gets consent and the keys, works the siding, and puts everything back."""

from collections.abc import Iterator

from fsm.core.clock import MINUTE
from fsm.core.guards import Is
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.equipment.tables import with_seat
from fsm.events import Changed, Done, Event, Halted, Passed, Renumbered
from fsm.live_view import LiveView
from fsm.running.shunting import SidingWay, siding_way, way_for_set
from fsm.timetable import Service, wagons_on
from scenarios.colleagues.closures import Closures
from scenarios.colleagues.colleague import Advice
from scenarios.colleagues.local import LocalColleague
from scenarios.colleagues.set_planner import PlatformPlan, SetPlanner

SET_MOVE_MS = 15 * MINUTE  # to put a set away, with the keys fetched and taken back


def _is_train_working(event: Event) -> bool:
    """What a shunter with no job in the timetable can do without."""
    if isinstance(event, Changed):
        return kind_of(event.device) not in ("key", "mode", "tag")
    return isinstance(event, Passed) or (isinstance(event, Done) and event.action.verb in ("take", "insert"))


class Shunter(LocalColleague):
    def __init__(self, view: LiveView) -> None:
        super().__init__(view)
        self._jobs: list[Service] = []  # of the trains that have come
        self._with_jobs = [service for service in self.services.values() if service.siding]
        self._has_work = any(service.siding or service.is_set for service in self.services.values())
        self._planner_of_sets = SetPlanner(view, SET_MOVE_MS)
        self._closures = Closures()
        self._standing: dict[str, str] = {}  # each standing train's track
        self._goals: dict[str, str] = {}  # where each set is to go, while its shunting is asked for or allowed
        lent = self.apparatus.kept_by(self.site.dispatcher, "points", "derailer", "key")
        self._handed_back = self.apparatus.at_rest(
            name for name in lent if kind_of(name) == "key" or view.seat in self.apparatus.devices[name].seats
        )

    def heeds(self, event: Event) -> bool:
        own = isinstance(event, Done) and event.action.seat == self.seat
        return super().heeds(event) and (own or self._has_work or not _is_train_working(event))

    def _perceives(self, event: Event) -> bool:
        shunting = isinstance(event, Changed) and kind_of(event.device) == "train" and self._has_work
        return shunting or super()._perceives(event)

    def note(self, event: Event) -> None:
        self._closures.note(event)
        if isinstance(event, Renumbered):
            self._standing.pop(event.train, None)
        elif isinstance(event, Changed) and kind_of(event.device) == "shunt":
            self._consent_changed(id_of(event.device), event.state)
        elif isinstance(event, Halted) and event.track:
            service, self._standing[event.train] = self.services[event.train], event.track
            if service.siding and event.track == service.track and service not in self._jobs:
                self._jobs.append(service)
        elif isinstance(event, Changed) and event.state == "leaving":
            self._jobs = [job for job in self._jobs if job.number != id_of(event.device)]
            self._standing.pop(id_of(event.device), None)

    def _consent_changed(self, train: str, state: str) -> None:
        """Whoever asked for it, a set's one move is to the place where it is not: the siding, or the platform."""
        service, track = self.services[train], self._standing.get(train, "")
        if state == "idle":
            self._goals.pop(train, None)
        elif service.is_set and not service.siding and train not in self._goals:
            move, stabling = self._plan().moves.get(train), self.site.stabling
            free = (to for to in stabling.moves.get(track, ()) if to not in self._standing.values())
            unplanned = next((to for to in free if stabling.allows(track, to, service.length_m)), track)
            self._goals[train] = track if service.becomes or state == "allowed" else move.to if move else unplanned

    def _plan(self) -> PlatformPlan:
        return self._planner_of_sets.plan(self._standing, {}, self._closures.tracks)

    def duties(self) -> Iterator[Advice]:
        yield from self.known_faults.announcements()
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
                yield from self._finish(service.number, service.track, berthed=True)  # its train has not come
        for train, goal in self._goals.items():
            if self.states[f"shunt:{train}"] == "allowed":
                yield from self._move_set(self.services[train], goal)
                return
            if any(other != train and track == goal for other, track in self._standing.items()):
                why = Phrase("Track {track} has been taken meanwhile. Take the request back.", track=goal)
                yield self.act("shunt-done", why, "shunt-unallowed", train=train)
            self.await_(Phrase("The dispatcher will allow shunting when no train is due."))
        yield from super().duties()
        yield from () if self._goals or self._jobs else self._ask_to_move_sets()

    def _ask_to_move_sets(self) -> Iterator[Advice]:
        lull_ms = SET_MOVE_MS + self.site.shunting_ends_ms
        for train, move in self._plan().moves.items():
            if move.to in self._standing.values() or not self.due(move.from_ms):
                continue
            if self._planner_of_sets.is_lull(lull_ms, self.site.lines, train) or self.due(move.by_ms):
                yield self.act("request-shunt", move.why, "shunt-unallowed", train=train)

    def _move_set(self, service: Service, goal: str) -> Iterator[Advice]:
        """Draw it past the points, and set it back into the siding or onto the running track."""
        train, origin, seen = service.number, self._standing.get(service.number, ""), self.sighting(service.number)
        if seen is not None and seen.state == "shunt_move":
            self.await_(Phrase("Wait for the move to end."))
            return
        putting_away = self.site.tracks.get(goal) == "siding"
        track, siding = (origin, goal) if putting_away else (goal, origin)
        way = way_for_set(self.site, track, siding, service.length_m)
        if seen is None or way is None or origin == goal:
            adrift = seen is not None and origin not in seen.tracks()
            yield from self._finish(train, goal, berthed=not adrift)
        elif putting_away:
            yield from self._draw_past(train, way) if siding not in seen.tracks() else ()
            yield from self._set_back(train, way, siding)
        elif siding in seen.tracks():
            yield from self.toward(way.lie, Phrase("Open the way out of track {track}.", track=siding), "")
            yield from self._draw_past(train, way) if way.lie.holds(self.states) else ()
        else:
            yield from self._finish(train, goal, berthed=False)

    def _draw_past(self, train: str, way: SidingWay) -> Iterator[Advice]:
        why = Phrase("The whole train must be beyond the points.")
        draw = self.act("move-past", why, "", train=train, thing=way.points)
        if self.view.refusal(draw.action) is None:
            yield draw

    def _set_back(self, train: str, way: SidingWay, siding: str) -> Iterator[Advice]:
        yield from self.toward(way.lie, Phrase("Open the way into track {track}.", track=siding), "")
        if way.lie.holds(self.states):
            why = Phrase("The points lie for the siding. Call the train in, wagons first.")
            yield self.act("move-onto", why, "", train=train, thing=siding)

    def _work(self, job: Service, done: bool) -> Iterator[Advice]:
        train, seen = job.number, self.sighting(job.number)
        way = siding_way(self.site, job.track, job.siding, job.destination)
        if way is None or seen is None or seen.state not in ("standing", "shunting"):
            self.await_(Phrase("Wait for the move to end."))
            return
        if done and (seen.state == "standing" or job.siding not in seen.tracks()):
            yield from self._finish(train, job.track, berthed=seen.state == "standing")
            return
        chocks = self.states[f"chocks:{job.siding}"]
        if job.siding in seen.tracks() and (done or self._is_in_place(job)):
            yield from self._at_the_wagons(job, done, chocks)
        if done or job.siding not in seen.tracks():
            yield from self._draw_past(train, way)
        yield from self._set_back(train, way, job.siding)

    def _is_in_place(self, job: Service) -> bool:
        work = self.act("couple" if job.wagons_m > 0 else "uncouple", train=job.number)
        return self.view.refusal(work.action) is None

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

    def _finish(self, train: str, track: str, *, berthed: bool) -> Iterator[Advice]:
        sidings = self.apparatus.at_rest(self.apparatus.kept_by(self.site.dispatcher, "points", "derailer"))
        if not berthed:
            yield from self.toward(sidings, Phrase("Shut the siding behind the train."), "not-restored")
            if sidings.holds(self.states):
                why = Phrase("Bring the train back to its place.")
                yield self.act("move-onto", why, "", train=train, thing=track)
            return
        purpose = Phrase("Lock the siding and take the keys back.")
        for move in self.plan(self._handed_back)[:1]:
            if (
                move.verb == "take" and move.seat != self.seat
            ):  # the dispatcher could fetch it in fewer moves, but does not come out
                yield from self.toward(Is(f"key:{move.thing}", with_seat(self.seat)), purpose, "keys-not-kept")
        yield from self.toward(self._handed_back, purpose, "keys-not-kept")
        if self._handed_back.holds(self.states):
            why = Phrase("No train can be let in or out until the dispatcher knows.")
            yield self.act("shunt-done", why, "shunt-unallowed", train=train)
