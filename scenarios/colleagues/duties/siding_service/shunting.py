"""The guard's moves: setting the points for each, and making the wagons safe before it."""

from fsm.core.guards import Guard, Is, all_of
from fsm.core.phrase import Phrase
from fsm.events import Halted, Shunted
from fsm.listening import on
from fsm.running.train import Train
from scenarios.colleagues.colleague import Steps
from scenarios.colleagues.duties.siding_service.worker import SidingDuty
from scenarios.colleagues.planning.sorting import Sorting, Task


class WagonMoves(SidingDuty):
    def set_up(self) -> None:
        super().set_up()
        self.yard = self.view.yard
        self.wanted: dict[str, str] = {}
        self.last_move: Shunted | None = None
        self.has_been_inside = False

    @on(Halted)
    def _arrived(self, event: Halted) -> None:
        if event.track and event.train == self.goods:
            self.wanted = {name: track for track, names in self.yard.standing.items() for name in names}
            self.wanted = {name: track for name, track in self.wanted.items() if track != self.siding.line_track}
            self.wanted |= {wagon.name: wagon.destination for wagon in self.services[event.train].wagons}
            self.last_move, self.has_been_inside = None, False

    @on(Shunted)
    def _moved(self, event: Shunted) -> None:
        self.last_move = event
        self.has_been_inside |= event.inside

    @property
    def train(self) -> Train:
        return self.yard.trains[self.goods]

    @property
    def is_inside(self) -> bool:
        return self.last_move is not None and self.last_move.inside

    def sorting(self) -> Sorting:
        return Sorting(self.yard.standing, self.yard.consists[self.goods], self.wanted)

    def carry_out(self, task: Task) -> Steps:
        train, purpose = self.goods, Phrase("There are wagons to couple on track {track}.", track=task.track)
        if task.wagon and task.track == self.siding.line_track:
            purpose = Phrase("Wagon {wagon} is in the way, and can wait on the line.", wagon=task.wagon)
        elif task.wagon:
            purpose = Phrase("Wagon {wagon} is wanted on track {track}.", wagon=task.wagon, track=task.track)
        if not self.yard.is_pushed_up(self.train, task.track):
            yield from self.go_to(task.track, purpose)
        elif task.wagon:
            yield self.act("detach", purpose, "shunt-undone", train=train, thing=task.wagon)
        else:
            yield self.act("couple", purpose, "shunt-undone", train=train)

    def way_in(self, track: str) -> Guard:
        derailers = (Is(f"derailer:{name}", "reverse") for name in self.siding.roads[track].derailers)
        lie = "normal" if track == self.siding.line_track else "reverse"
        return all_of(*derailers, Is(f"points:{self.siding.entry}", lie))

    def go_to(self, track: str, purpose: Phrase) -> Steps:
        """One step nearer. Between the line and the sidings, the way leads out past the entry points and back."""
        siding, entry = self.siding, f"points:{self.siding.entry}"
        under = [name for name in siding.sidings if name in self.yard.tracks_under(self.train)]
        others = self.apparatus.at_rest(n for n in self.apparatus.kept_by(self.seat, "points") if n != entry)
        move = self.act("move-onto", purpose, "shunt-undone", train=self.goods, thing=track)
        goal: Guard
        if self.yard.is_beyond_entry(self.train):
            goal = all_of(self.way_in(siding.sidings[0]), self.way_in(track))
            if track == siding.line_track:
                goal, move = self.way_in(track), move._replace(rule="last-move")
        elif under and track != siding.line_track:
            deepest = max((track, *under), key=siding.sidings.index)
            between = siding.roads[deepest].derailers[len(siding.roads[siding.sidings[0]].derailers) :]
            goal = all_of(*(Is(f"derailer:{name}", "reverse") for name in between))
        else:
            goal = self.way_in(under[-1] if under else siding.line_track)
            why = Phrase("{purpose} The way there leads out past points {name}.", purpose=purpose, name=siding.entry)
            move = self.act("move-past", why, "first-move", train=self.goods, thing=siding.entry)
        # Points that the train itself has come in by are left as they lie until it is clear of them.
        if self.view.refusal(move.action) or not self.last_move or self.yard.is_beyond_entry(self.train):
            goal = all_of(goal, others)
        if not goal.holds(self.states):
            yield from self.gear.toward(goal, purpose, "shunt-undone")
            return
        yield from self.secure()
        yield from self._protect_crossings()
        yield move

    def secure(self) -> Steps:
        for name in self.yard.consists[self.goods]:
            if self.states[f"hand-brake:{name}"] == "on":
                why = Phrase("This wagon is to move, and its hand brake is on.")
                yield self.act("unbrake", why, "vehicles-unsecured", thing=name)
        for track, names in self.yard.standing.items():
            chocked = self.states[f"chocks:{track}"] == "on"
            if names and not chocked and not any(self.states[f"hand-brake:{name}"] == "on" for name in names):
                if track == self.siding.line_track:
                    why = Phrase("Wagons left on the line must be held by a hand brake.")
                    yield self.act("brake", why, "vehicles-unsecured", thing=names[-1])
                else:
                    why = Phrase("Wagons that stand alone could roll away.")
                    yield self.act("secure", why, "vehicles-unsecured", thing=track)
            elif chocked and not names:
                why = Phrase("No wagons stay on this track, so the chocks come out.")
                yield self.act("unsecure", why, "vehicles-unsecured", thing=track)

    def _protect_crossings(self) -> Steps:
        entry_km = self.apparatus.devices[f"points:{self.siding.entry}"].km or 0
        for name, crossing in self.site.light_crossings.items():
            reached = abs(crossing.km - entry_km) * 1000 < self.train.service.length_m + 15
            if reached and self.states[f"health:{name}"] == "failed" and self.states[f"protection:{name}"] == "off":
                why = Phrase("The lights are dark, and your moves reach the road. Post someone there.")
                yield self.act("protect", why, "crossing-unclosed", thing=name)
