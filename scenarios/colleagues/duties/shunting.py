"""The shunter: gets consent and the keys, works the siding, and puts everything back."""

from fsm.core.guards import Is
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.equipment.tables import with_seat
from fsm.events import Changed, Halted, Renumbered
from fsm.listening import on
from fsm.running.shunting import SidingWay, siding_way, way_for_set
from fsm.timetable import Service, wagons_on
from scenarios.colleagues.colleague import STAND_BY, Duty, Steps, Urgency, step
from scenarios.colleagues.duties.interlocking import Interlocking
from scenarios.colleagues.notes.closures import Closures
from scenarios.colleagues.planning.sets import SET_MOVE_MS, PlatformPlan, SetPlanner


class Shunting(Duty):
    def set_up(self) -> None:
        self._gear, self._closures, self.apparatus = self.uses(Interlocking), self.uses(Closures), self.site.apparatus
        self._jobs: list[Service] = []  # of the trains that have come
        self._planner_of_sets = SetPlanner(self.view, SET_MOVE_MS)
        self._standing: dict[str, str] = {}  # each standing train's track
        self._goals: dict[str, str] = {}  # where each set is to go, while its shunting is asked for or allowed
        lent = self.apparatus.kept_by(self.site.dispatcher, "points", "derailer", "key")
        self._handed_back = self.apparatus.at_rest(
            name for name in lent if kind_of(name) == "key" or self.seat in self.apparatus.devices[name].seats
        )

    @on(Halted)
    def _halted(self, event: Halted) -> None:
        if event.track:
            service, self._standing[event.train] = self.services[event.train], event.track
            if service.siding and event.track == service.track and service not in self._jobs:
                self._jobs.append(service)

    @on(Renumbered)
    def _renumbered(self, event: Renumbered) -> None:
        self._standing.pop(event.train, None)

    @on(Changed, "train")
    def _moved(self, event: Changed) -> None:
        if event.state == "leaving":
            self._jobs = [job for job in self._jobs if job.number != id_of(event.device)]
            self._standing.pop(id_of(event.device), None)

    @on(Changed, "shunt")
    def _consent_changed(self, event: Changed) -> None:
        """Whoever asked for it, a set's one move is to the place where it is not: the siding, or the platform."""
        train, state = id_of(event.device), event.state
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

    @step(Urgency.ROUTE)
    def shunt(self) -> Steps:
        for job in self._jobs:
            agreed, wagons = self.states[f"shunt:{job.number}"], self.services[wagons_on(job.siding)]
            done = self.states[f"train:{wagons.number}"] != wagons.first_state
            if agreed == "allowed":
                yield from self._work(job, done)
                yield STAND_BY
            if agreed == "idle" and not done:
                why = Phrase("Train {train} has work in the siding. Nothing moves without consent.", train=job.number)
                yield self.act("request-shunt", why, "shunt-unallowed", train=job.number)
            if agreed == "requested":
                self.await_(Phrase("The dispatcher will allow shunting when no train is due."))
        for service in map(self.services.__getitem__, sorted(self.view.orders.shunting)):
            if service.siding and service not in self._jobs:
                yield from self._finish(service.number, service.track, berthed=True)  # its train has not come
        for train, goal in self._goals.items():
            if self.states[f"shunt:{train}"] == "allowed":
                yield from self._move_set(self.services[train], goal)
                yield STAND_BY
            if any(other != train and track == goal for other, track in self._standing.items()):
                why = Phrase("Track {track} has been taken meanwhile. Take the request back.", track=goal)
                yield self.act("shunt-done", why, "shunt-unallowed", train=train)
            self.await_(Phrase("The dispatcher will allow shunting when no train is due."))

    @step(Urgency.BEGIN)
    def ask_to_move_sets(self) -> Steps:
        lull_ms = SET_MOVE_MS + self.site.shunting_ends_ms
        for train, move in () if self._goals or self._jobs else self._plan().moves.items():
            if move.to in self._standing.values() or not self.due(move.from_ms):
                continue
            if self._planner_of_sets.is_lull(lull_ms, self.site.lines, train) or self.due(move.by_ms):
                yield self.act("request-shunt", move.why, "shunt-unallowed", train=train)

    def _move_set(self, service: Service, goal: str) -> Steps:
        """Draw it past the points, and set it back into the siding or onto the running track."""
        train, origin, seen = service.number, self._standing.get(service.number, ""), self.view.sighting(service.number)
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
            yield from self._gear.toward(way.lie, Phrase("Open the way out of track {track}.", track=siding), "")
            yield from self._draw_past(train, way) if way.lie.holds(self.states) else ()
        else:
            yield from self._finish(train, goal, berthed=False)

    def _draw_past(self, train: str, way: SidingWay) -> Steps:
        why = Phrase("The whole train must be beyond the points.")
        return self.possible(self.act("move-past", why, "", train=train, thing=way.points))

    def _set_back(self, train: str, way: SidingWay, siding: str) -> Steps:
        yield from self._gear.toward(way.lie, Phrase("Open the way into track {track}.", track=siding), "")
        if way.lie.holds(self.states):
            why = Phrase("The points lie for the siding. Call the train in, wagons first.")
            yield self.act("move-onto", why, "", train=train, thing=siding)

    def _work(self, job: Service, done: bool) -> Steps:
        train, seen = job.number, self.view.sighting(job.number)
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

    def _at_the_wagons(self, job: Service, done: bool, chocks: str) -> Steps:
        if job.wagons_m < 0 and chocks == "off":
            why = Phrase("Wagons are secured before the engine lets go of them.")
            yield self.act("secure", why, "vehicles-unsecured", thing=job.siding)
        if not done:
            why = Phrase("This is the work on the job sheet.")
            yield self.act("couple" if job.wagons_m > 0 else "uncouple", why, "shunt-undone", train=job.number)
        if job.wagons_m > 0 and chocks == "on":
            why = Phrase("The engine holds the wagons now. A chock left on the rail would derail them.")
            yield self.act("unsecure", why, "vehicles-unsecured", thing=job.siding)

    def _finish(self, train: str, track: str, *, berthed: bool) -> Steps:
        sidings = self.apparatus.at_rest(self.apparatus.kept_by(self.site.dispatcher, "points", "derailer"))
        if not berthed:
            yield from self._gear.toward(sidings, Phrase("Shut the siding behind the train."), "not-restored")
            if sidings.holds(self.states):
                why = Phrase("Bring the train back to its place.")
                yield self.act("move-onto", why, "", train=train, thing=track)
            return
        purpose = Phrase("Lock the siding and take the keys back.")
        for move in (self._gear.plan(self._handed_back) or ())[:1]:
            # The dispatcher could fetch it in fewer moves, but does not come out.
            if move.verb == "take" and move.seat != self.seat:
                yield from self._gear.toward(Is(f"key:{move.thing}", with_seat(self.seat)), purpose, "keys-not-kept")
        yield from self._gear.toward(self._handed_back, purpose, "keys-not-kept")
        if self._handed_back.holds(self.states):
            why = Phrase("No train can be let in or out until the dispatcher knows.")
            yield self.act("shunt-done", why, "shunt-unallowed", train=train)
