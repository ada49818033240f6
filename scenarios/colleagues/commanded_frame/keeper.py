"""The keeper of a junction: works the frame on command, and keeps the block on each side."""

from collections.abc import Iterator

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.guards import AllOf, Is, all_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.equipment.frame import COMMANDED, IN_CHARGE, ROUTE_LOCK, STAFFED
from fsm.equipment.tables import with_seat
from fsm.events import Event
from fsm.live_view import LiveView
from fsm.running.routes import Route
from scenarios.colleagues.block_post.keeper import PostKeeper
from scenarios.colleagues.block_post.notes import PassingTrain, Release
from scenarios.colleagues.colleague import Advice
from scenarios.colleagues.commanded_frame.relief import Relief


class JunctionKeeper(PostKeeper):
    def __init__(self, view: LiveView) -> None:
        super().__init__(view)
        self.frame = self.site.frames[0]
        self._intended: list[Route] = []  # those that the present advice keeps the road shut for
        self._relief = Relief(self, self.notes)
        self._levers_back = self.apparatus.at_rest(self.apparatus.kept_by(view.seat, "lever", "points"))
        self._keys = [f"key:{key}" for key in self.apparatus.keys]

    def note(self, event: Event) -> None:
        super().note(event)
        for permit in self._relief.permits.values():
            permit.note(event)

    @property
    def in_charge(self) -> bool:
        return self.states[IN_CHARGE] == "dispatcher"

    def _bell(self, rings: int, why: Phrase, rule: str = "bell-code") -> Advice:
        return self.act("bell", why, rule, target=self.frame.command, amount=rings)

    def duties(self) -> Iterator[Advice]:
        if self.states[STAFFED] != "staffed":
            yield from self._sign_on()
            return
        self._intended = []
        passing = [p for p in self.notes.passages.values() if p.entered]
        for passage in passing:
            yield from self._watch(passage)
        yield from self._box.lower_for_trains()
        yield from self._faults()
        yield from self._answers()
        for passage in passing:
            yield from self._finish(passage)
        if not any(self._is_in_hand(passage) for passage in passing):
            yield from self._next_train()
        yield from self._box.raise_barriers([*self._intended, *(p.route for p in passing if not p.past)])
        yield from self._relief.duties()
        yield from self._clerk.duties()
        yield from self._sign_off()

    def _watch(self, passage: PassingTrain) -> Iterator[Advice]:
        seen = self.sighting(passage.train)
        if seen and seen.state == "overran":
            why = Phrase("The train has run past the signal. With its road set, let it draw on.")
            if passage.route.lie.holds(self.states):
                yield self.act("dispatch", why, "delay", train=passage.train)
            yield from self.toward(passage.route.lie, why, "wrong-track")
        if (
            seen
            and seen.tail_shown
            and not passage.whole
            and mode("tail-missing", passage.train) not in self.known_faults.modes
        ):
            why = Phrase("The tail signal on the last vehicle is the only proof that no wagon was left behind.")
            yield self.act("tail", why, "tail-unseen", train=passage.train)

    def _faults(self) -> Iterator[Advice]:
        if self.known_faults.of("box-phone", "noticed") and not self.notes.bell_tested:
            why = Phrase("The telephones are dead. Ring four times, to test that the bell and the frame still work.")
            yield self._bell(settings.TELEPHONE_RINGS, why, "bell-untested")
        yield from super()._faults()
        yield from self._warn_drivers()

    def _is_in_hand(self, passage: PassingTrain) -> bool:
        """Whether the frame is still taken up with a train that has entered."""
        signal, release = passage.route.signal, self.notes.release
        spent = release is not None and release.signal == signal and release.used
        given = self.states[f"consent:{signal}"] != "held" and (spent or passage.authorised)
        return not passage.past or given or self._awaits_its_tail(passage)

    def _awaits_its_tail(self, passage: PassingTrain) -> bool:
        if mode("tail-missing", passage.train) in self.known_faults.modes:
            return not passage.whole
        return not passage.whole and self.sighting(passage.train) is not None

    def _finish(self, passage: PassingTrain) -> Iterator[Advice]:
        train, signal, release = passage.train, passage.route.signal, self.notes.release
        unannounced = release and release.used and not (release.announced or passage.authorised)
        if unannounced and self.states[f"lever:{signal}"] == "pulled":
            yield self._bell(2, Phrase("Two rings tell the dispatcher that the signal is clear."))
        if not passage.past or self._awaits_its_tail(passage):
            self.await_(Phrase("Watch train {train} go by, until its last vehicle is clear.", train=train))
            return
        if self._is_in_hand(passage):
            yield from self._give_back(passage, signal)
            return
        yield from self._clear_back(passage)

    def _give_back(self, passage: PassingTrain, signal: str) -> Iterator[Advice]:
        purpose = Phrase("The signal has done its work.")
        yield from self.toward(Is(f"lever:{signal}", "normal"), purpose, "not-restored")
        stuck = self.states[f"block-stop:{signal}"] != "white" or self.known_faults.has("block-instrument", signal)
        if self.states[f"circuit:{self.frame.rail}"] == "occupied":
            self.await_(Phrase("Watch train {train} go by, until its last vehicle is clear.", train=passage.train))
            return
        if (stuck and not self.in_charge) or passage.authorised or self.known_faults.has("block-instrument", signal):
            why = Phrase("The block cannot say it this time, so say it yourself.")
            yield from self._say(self.act("complete", why, "complete-unreported", train=passage.train))
        yield from self.toward(Is(f"block:{signal}", "red"), purpose, "not-restored")
        self.await_(Phrase("The dispatcher will free the block stop."))

    def _next_train(self) -> Iterator[Advice]:
        release = self.notes.release
        ordered = next((p for p in self.notes.passages.values() if p.order and not p.entered), None)
        given = release and self.states[f"consent:{release.signal}"] == "released" and not release.used
        if release and given and self.states[f"block-stop:{release.signal}"] == "black" and not ordered:
            passage = self._first_from(self.site.signals[release.signal].line)
            unsent = passage is None or self.states[f"train:{passage.train}"] == "due"
            failed = self.known_faults.has("signal", release.signal) or self.known_faults.of(
                "points", "announced", "worked_under"
            )
            if not (self.in_charge and (unsent or (failed and self.states[f"signal:{release.signal}"] == "stop"))):
                yield from self._on_command(release, passage)
                return
        if ordered and not self.in_charge:
            yield from self._on_order(ordered)
        elif self.in_charge and (passage := self._relief.next_train()):
            yield from self._clear_the_frame()
            yield from self._set_by_hand(passage)
            if self._is_set(passage.route):
                yield from self._relief.papers(passage)
                yield from self._call_on(passage, Phrase("You are the dispatcher here. Call the train on."))
        else:
            yield from self._clear_the_frame()
            yield from self._restore()

    def _on_command(self, release: Release, passage: PassingTrain | None) -> Iterator[Advice]:
        name, signal = self.states[COMMANDED], release.signal
        unheralded = passage is None and self.states[f"section:{self.site.signals[signal].line}"] == "free"
        if release.disputed or unheralded or (passage and self.frame.routes[name] is not passage.route):
            if not release.disputed:
                why = Phrase("The indicator shows the wrong route for this train. Five rings say so.")
                yield self._bell(settings.DISAGREE_RINGS, why, "wrong-command")
            yield from self.toward(Is(f"lever:{signal}", "normal"), Phrase("The command is to be taken back."), "")
            self.await_(Phrase("The dispatcher will free the block stop."))
            return
        if not release.rung and not self.due(release.since_ms + settings.THINKING_S * SECOND):
            self.await_(Phrase("The dispatcher will ring once."))
            return
        if release.rung and not release.answered and not release.announced:
            yield self._bell(1, Phrase("The indicator agrees with the train that you expect. Answer with one ring."))
        route = self.frame.routes[name]
        if self.states[f"lever:{signal}"] == "normal":
            if self.known_faults.of("points", "noticed", "announced", "worked_under"):
                self.await_(Phrase("Signal {signal} cannot be cleared. Wait for the dispatcher's word.", signal=signal))
                return
            yield from self._lock(name)
            if self.states[ROUTE_LOCK] == "green" and self._section_is_free(route) and self._rail_is_free:
                yield from self._shut_the_road(passage, route)
                if self._road_is_safe(passage, route):
                    yield from self._look()
                    purpose = Phrase("The section ahead is free. Clear signal {signal}.", signal=signal)
                    yield from self.toward(Is(f"lever:{signal}", "pulled"), purpose, "section-occupied")
        elif self.states[f"signal:{signal}"] == "clear":
            self._intended.append(route)
            if not release.announced:
                yield self._bell(2, Phrase("Two rings tell the dispatcher that the signal is clear."))
            yield from self._give_word(passage)
        else:
            self.await_(Phrase("Signal {signal} cannot be cleared. Wait for the dispatcher's word.", signal=signal))

    def _shut_the_road(self, passage: PassingTrain | None, route: Route) -> Iterator[Advice]:
        self._intended.append(route)
        return self._box.shut_crossings(passage.train if passage else "", route)

    def _road_is_safe(self, passage: PassingTrain | None, route: Route) -> bool:
        return not (passage and self._unwarned(passage)) and self._box.road_has_cleared(route)

    def _lock(self, name: str) -> Iterator[Advice]:
        goal = all_of(Is(f"lever:{name}", "pulled"), Is(ROUTE_LOCK, "green"))
        yield from self.toward(goal, Phrase("Set route {name}.", name=name), "wrong-track")

    @property
    def _rail_is_free(self) -> bool:
        return self.states[f"circuit:{self.frame.rail}"] == "free"

    def _give_word(self, passage: PassingTrain | None) -> Iterator[Advice]:
        if passage and self.view.refusal(word := Action(self.seat, "dispatch", train=passage.train)) is None:
            yield Advice(word, Phrase("This driver had to stop for you, and goes on only at your word."), "delay")
        self.await_(Phrase("The road is set. Wait for the train."))

    def _by_hand(self, route: Route) -> AllOf:
        bolts = (
            Is(f"lever:{lever}", "pulled") for points, lever in self.frame.bolts.items() if points in dict(route.points)
        )
        return all_of(route.protected, *bolts)

    def _loose(self, route: Route) -> list[str]:
        failed = [name for name, _ in route.points if self.known_faults.has("points", name)]
        return [name for name in failed if self.states[f"clamp:{name}"] == "off"]

    def _is_set(self, route: Route) -> bool:
        return self._by_hand(route).holds(self.states) and not self._loose(route) and self._rail_is_free

    def _set_by_hand(self, passage: PassingTrain) -> Iterator[Advice]:
        purpose = Phrase("Set the points for train {train}.", train=passage.train)
        yield from self.toward(self._by_hand(passage.route), purpose, "wrong-track")
        for name in self._loose(passage.route) if passage.route.lie.holds(self.states) else ():
            if name in self.known_faults.of("points", "worked_under"):
                why = Phrase("Points that were levered over could spring back under the train.")
                yield self.act("clamp", why, "points-unclamped", thing=name)

    def _on_order(self, passage: PassingTrain) -> Iterator[Advice]:
        train, route, release = passage.train, passage.route, self.notes.release
        if release and release.rung and not release.answered and not release.disputed:
            yield self._bell(1, Phrase("The indicator agrees with the train that you expect. Answer with one ring."))
        if not passage.reported and passage.order:
            yield from self._set_by_hand(passage)
            if release and release.signal == route.signal and self.states[f"consent:{route.signal}"] == "released":
                yield from self._lock(self.states[COMMANDED])
            if self._is_set(route):
                yield from self._look()
                why = Phrase("Your part is done. The dispatcher may let the train pass only after your report.")
                yield from self._say(Advice(passage.order._replace(seat=self.seat, verb="report"), why, "false-report"))
        elif passage.authorised:
            yield from self._call_on(
                passage, Phrase("The dispatcher has given the word. Call the train on."), look=False
            )
        elif self.states[f"signal:{route.signal}"] == "clear":
            self._intended.append(route)
            yield from self._give_word(passage)
        elif self._section_is_free(route):
            if not passage.said_free and route.track not in (self.frame.command, "", *self.frame.branches):
                why = Phrase("The dispatcher must know from you that the last train has been cleared back.")
                yield from self._say(self.act("section-free", why, "unauthorised", train=train))
            self.await_(
                Phrase("Signal {signal} cannot be cleared. Wait for the dispatcher's word.", signal=route.signal)
            )

    def _call_on(self, passage: PassingTrain, why: Phrase, *, look: bool = True) -> Iterator[Advice]:
        signal = passage.route.signal
        yield from self._shut_the_road(passage, passage.route)
        at_stop = self.states[f"signal:{signal}"] in ("stop", "dropped") and not passage.let_past
        if at_stop and self._road_is_safe(passage, passage.route):
            yield from self._look() if look else ()
            yield from (advice._replace(why=why) for advice in self._box.errands.call_on(passage.train, passage.route))
        yield from self._give_word(passage)

    def _clear_the_frame(self) -> Iterator[Advice]:
        """What is left of a command that has been used, or that nobody will use."""
        purpose = Phrase("The signal has done its work.")
        for name in (name for name in self.site.signals if self.states.get(f"block:{name}") == "white"):
            yield from self.toward(Is(f"lever:{name}", "normal"), purpose, "not-restored")
            yield from self.toward(Is(f"block:{name}", "red"), purpose, "not-restored")
        if self.states[ROUTE_LOCK] == "green" and not self.in_charge:
            white = any(self.states.get(f"block:{name}") == "white" for name in self.site.signals)
            if not self.notes.release_asked and (
                not white or self.known_faults.of("block-instrument", "announced", "worked_under")
            ):
                why = Phrase("Three rings ask the dispatcher to release the route block.")
                yield self._bell(settings.RELEASE_RINGS, why)
            self.await_(Phrase("The dispatcher will release the route block."))

    def _restore(self) -> Iterator[Advice]:
        for name in (name for name in self.site.signals if self.states[f"signal:{name}"] == "calling_on"):
            yield self.act("end-call", Phrase("No train is to pass this signal now."), "not-restored", thing=name)
        for name in self.site.plan.fouling_m:
            if not self.known_faults.has("points", name):
                yield from self.unclamp(name)
        purpose = Phrase("Put everything back to rest.")
        yield from self.toward(self._levers_back, purpose, "not-restored")
        if not (self.notes.hours_over and self._line_is_empty()):
            yield from self.toward(self.apparatus.at_rest(self._keys), purpose, "not-restored")

    def _sign_off(self) -> Iterator[Advice]:
        idle = self._levers_back.holds(self.states) and self.states[IN_CHARGE] == "keeper"
        if self.notes.hours_over and idle and self._line_is_empty():
            purpose = Phrase("Your hours are over. Lock the points for the main line, and sign off.")
            yield from self.toward(
                all_of(*(Is(key, with_seat(self.seat)) for key in self._keys)), purpose, "unstaffed-hours"
            )
            yield from self.toward(Is(STAFFED, "unstaffed"), purpose, "unstaffed-hours")

    def _line_is_empty(self) -> bool:
        return all(self.states[f"section:{line}"] == "free" for line in self.site.lines)

    def _sign_on(self) -> Iterator[Advice]:
        bookings = filter(None, (self.view.booking(f"section:{line}") for line in self.site.lines))
        if self.notes.hours_over:
            self.await_(Phrase("The junction is unstaffed. Trains run from station to station."))
        elif all(self.states.get(f"train:{booking.train}") == "waiting" for booking in bookings):
            purpose = Phrase("Your hours begin, and no train is on its way to a clear signal.")
            yield from self.toward(Is(STAFFED, "staffed"), purpose, "unstaffed-hours")
        else:
            self.await_(Phrase("A train is running by the clear signals. Sign on once it has arrived."))
            self.due(self.now_ms + 10 * SECOND)
