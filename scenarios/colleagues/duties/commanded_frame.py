"""The keeper of a frame that a neighbouring station commands."""

from fsm.core import settings
from fsm.core.guards import AllOf, Is, all_of
from fsm.core.phrase import Phrase
from fsm.equipment.frame import COMMANDED, IN_CHARGE, ROUTE_LOCK
from fsm.events import Changed, Said
from fsm.listening import on, subjects
from fsm.orders.routes import RouteOrder
from fsm.running.routes import Route
from scenarios.colleagues.colleague import Advice, Duty, Steps, Urgency, step
from scenarios.colleagues.duties.barriers import Barriers
from scenarios.colleagues.duties.bells import Bells
from scenarios.colleagues.duties.block_post import BlockPost
from scenarios.colleagues.duties.lookout import Lookout
from scenarios.colleagues.duties.portable_locks import PortableLocks
from scenarios.colleagues.duties.relief import Relief
from scenarios.colleagues.duties.signals import Signals, cannot_be_cleared, road_is_set, watch_it_go_by
from scenarios.colleagues.duties.tail_signals import TailWatch
from scenarios.colleagues.duties.telephones import PartyLine
from scenarios.colleagues.duties.written_orders import DriverWarnings
from scenarios.colleagues.notes.faults import FOUND, KnownFaults
from scenarios.colleagues.notes.papers import Papers


class CommandedFrame(Duty):
    """A train is signalled on a command, called on after a spoken order, or called on by the relief dispatcher."""

    WAKES_FOR = subjects(Changed, "command", "circuit", "signal", "charge")

    def set_up(self) -> None:
        uses, self._frame, self._book = self.uses, self.site.frames[0], self.view.routes
        self._faults, self._signals, self._bells = uses(KnownFaults), uses(Signals), uses(Bells)
        self._post, self._barriers, self._clamps = uses(BlockPost), uses(Barriers), uses(PortableLocks)
        self._tails, self._warnings, self._lookout = uses(TailWatch), uses(DriverWarnings), uses(Lookout)
        self._relief, self._papers, self._say = uses(Relief), uses(Papers), uses(PartyLine).say
        self._toward, apparatus = self._signals.gear.toward, self.site.apparatus
        self.levers_back = apparatus.at_rest(apparatus.kept_by(self.seat, "lever", "points"))
        self._rung: set[int] = set()  # the codes that have been given for the matter in hand

    @on(Said, "bell")
    def _bell(self, event: Said) -> None:
        if event.action.seat == self.seat:
            self._rung.add(event.action.amount)
        elif event.action.amount == settings.TELEPHONE_RINGS:
            self._rung.discard(settings.TELEPHONE_RINGS)

    @on(Changed, "block", "route-block", "mode repaired")
    def _matter_ended(self, event: Changed) -> None:
        codes = {"block:": settings.DISAGREE_RINGS, ROUTE_LOCK: settings.RELEASE_RINGS}
        codes["mode:box-phone"] = settings.TELEPHONE_RINGS
        self._rung -= {code for device, code in codes.items() if event.device.startswith(device)}

    def _ring_once(self, code: int, why: Phrase, rule: str = "bell-code") -> Steps:
        if code not in self._rung:
            yield self._bells.ring(code, why, rule)

    @property
    def _in_charge(self) -> bool:
        return self.states[IN_CHARGE] == "dispatcher"

    @property
    def _rail_is_free(self) -> bool:
        return self.states[f"circuit:{self._frame.rail}"] == "free"

    @step(Urgency.ALARM)
    def test_the_bell(self) -> Steps:
        self._signals.intended = []
        if self._faults.of("box-phone", "noticed"):
            why = Phrase("The telephones are dead. Ring four times, to test that the bell and the frame still work.")
            yield from self._ring_once(settings.TELEPHONE_RINGS, why, "bell-untested")

    @step(Urgency.FINISH)
    def read_back_and_finish(self) -> Steps:
        for order in self._book.orders.values():
            if order.spoken and not (order.has(self.seat, "read-back") or order.has(self.seat, "report")):
                why = Phrase(
                    "The dispatcher has ordered a route. Repeat the order, so that a mishearing is caught now."
                )
                yield from self._say(Advice(order.words._replace(seat=self.seat, verb="read-back"), why, "read-back"))
        for order in self._passing():
            if not order.through or self._tails.is_awaited(order):
                self.await_(watch_it_go_by(order.train))
            else:
                yield from self._give_back(order)

    def _passing(self) -> list[RouteOrder]:
        """The trains that have entered, while the frame is taken up with them."""
        entered = (order for order in self._book.orders.values() if order.entered)
        return [order for order in entered if order.given or not order.through or self._tails.is_awaited(order)]

    def _give_back(self, order: RouteOrder) -> Steps:
        signal, purpose = order.route.signal, Phrase("The signal has done its work.")
        yield from self._toward(Is(f"lever:{signal}", "normal"), purpose, "not-restored")
        if not self._rail_is_free:
            self.await_(watch_it_go_by(order.train))
            return
        stuck = self.states[f"block-stop:{signal}"] != "white" and not self._in_charge
        if stuck or order.by_hand or self._faults.has("block-instrument", signal):
            why = Phrase("The block cannot say it this time, so say it yourself.")
            yield from self._say(self.act("complete", why, "complete-unreported", train=order.train))
        yield from self._toward(Is(f"block:{signal}", "red"), purpose, "not-restored")
        self.await_(Phrase("The dispatcher will free the block stop."))

    @step(Urgency.BEGIN)
    def next_train(self) -> Steps:
        if self._passing():
            return
        waiting = [order for order in self._book.live() if not order.entered]
        spoken = next((order for order in waiting if order.spoken), None)
        for signal in () if spoken else self.site.signals:
            if (self.states.get(f"consent:{signal}"), self.states.get(f"block-stop:{signal}")) == ("released", "black"):
                order = next((order for order in waiting if order.route.signal == signal), None)
                if not (self._in_charge and self._is_of_no_use(order)):
                    yield from self._on_command(signal, order)
                    return
        if spoken and not self._in_charge:
            yield from self._on_order(spoken)
            return
        yield from self._clear_the_frame()
        if self._in_charge and (train := self._relief.next_train()) and (route := self._book.through_route(train)):
            yield from self._set_by_hand(train, route)
            if self._is_set(route):
                yield from self._relief.papers(train, route)
                yield from self._call_on(train, route, Phrase("You are the dispatcher here. Call the train on."))
        else:
            yield from self._restore()

    def _is_of_no_use(self, order: RouteOrder | None) -> bool:
        """Whether a command that was given before the relief came is for no train, or cannot be carried out."""
        if order is None or self.train_state(order.train) == "due":
            return True
        failed = self._faults.has("signal", order.route.signal) or self._faults.of(
            "points", "announced", "worked_under"
        )
        return bool(failed) and self.states[f"signal:{order.route.signal}"] == "stop"

    def _on_command(self, signal: str, order: RouteOrder | None) -> Steps:
        name = self.states[COMMANDED]
        if order is None or settings.DISAGREE_RINGS in self._rung or self._frame.routes[name] is not order.route:
            why = Phrase("The indicator shows the wrong route for this train. Five rings say so.")
            yield from self._ring_once(settings.DISAGREE_RINGS, why, "wrong-command")
            yield from self._toward(Is(f"lever:{signal}", "normal"), Phrase("The command is to be taken back."), "")
            self.await_(Phrase("The dispatcher will free the block stop."))
        elif not (yield from self._bells.answer(order)):
            return
        elif self.states[f"signal:{signal}"] == "clear":
            yield from self._bells.announce(order)
            yield from self._give_word(order.train)
        elif self.states[f"lever:{signal}"] != "normal" or self._faults.of("points", *FOUND):
            self.await_(cannot_be_cleared(signal))
        else:
            yield from self._lock(name)
            if self.states[ROUTE_LOCK] == "green" and self._post.section_is_free(order.route) and self._rail_is_free:
                yield from self._barriers.shut_for(order.train, order.route)
                if self._road_is_safe(order.train, order.route):
                    yield from self._lookout.look()
                    purpose = Phrase("The section ahead is free. Clear signal {signal}.", signal=signal)
                    yield from self._toward(Is(f"lever:{signal}", "pulled"), purpose, "section-occupied")

    def _road_is_safe(self, train: str, route: Route) -> bool:
        return not self._warnings.unwarned(train, *route.lines) and self._barriers.road_has_cleared(route)

    def _lock(self, name: str) -> Steps:
        goal = all_of(Is(f"lever:{name}", "pulled"), Is(ROUTE_LOCK, "green"))
        return self._toward(goal, Phrase("Set route {name}.", name=name), "wrong-track")

    def _give_word(self, train: str) -> Steps:
        why = Phrase("This driver had to stop for you, and goes on only at your word.")
        if self.train_state(train) == "waiting":
            yield from self.possible(self.act("dispatch", why, "delay", train=train))
        self.await_(road_is_set(train))

    def _by_hand(self, route: Route) -> AllOf:
        bolts = (lever for points, lever in self._frame.bolts.items() if points in dict(route.points))
        return all_of(route.protected, *(Is(f"lever:{lever}", "pulled") for lever in bolts))

    def _is_set(self, route: Route) -> bool:
        return self._by_hand(route).holds(self.states) and not self._clamps.loose(route) and self._rail_is_free

    def _set_by_hand(self, train: str, route: Route) -> Steps:
        purpose = Phrase("Set the points for train {train}.", train=train)
        yield from self._toward(self._by_hand(route), purpose, "wrong-track")
        yield from self._clamps.fit(self._clamps.loose(route)) if route.lie.holds(self.states) else ()

    def _on_order(self, order: RouteOrder) -> Steps:
        train, route = order.train, order.route
        if order.has(self._book.commander, "bell-1") and settings.DISAGREE_RINGS not in self._rung:
            yield from self._bells.answer(order)
        if not order.has(self.seat, "report"):
            yield from self._set_by_hand(train, route)
            if self.states[f"consent:{route.signal}"] == "released":
                yield from self._lock(self.states[COMMANDED])
            if self._is_set(route):
                yield from self._lookout.look()
                why = Phrase("Your part is done. The dispatcher may let the train pass only after your report.")
                yield from self._say(Advice(order.words._replace(seat=self.seat, verb="report"), why, "false-report"))
        elif order.by_hand:
            yield from self._call_on(train, route, Phrase("The dispatcher has given the word. Call the train on."))
        elif self.states[f"signal:{route.signal}"] == "clear":
            yield from self._give_word(train)
        elif self._post.section_is_free(route):
            beyond = route.track not in (self._frame.command, "", *self._frame.branches)
            if beyond and not order.has(self.seat, "section-free"):
                why = Phrase("The dispatcher must know from you that the last train has been cleared back.")
                yield from self._say(self.act("section-free", why, "unauthorised", train=train))
            self.await_(cannot_be_cleared(route.signal))

    def _call_on(self, train: str, route: Route, why: Phrase) -> Steps:
        self._signals.intended.append(route)
        yield from self._barriers.shut_for(train, route)
        let_past = self._papers.has(train, "hand-signal") or (not self._in_charge and self._papers.has(train, "V"))
        at_stop = self.states[f"signal:{route.signal}"] in ("stop", "dropped") and not let_past
        if at_stop and self._road_is_safe(train, route):
            yield from self._lookout.look() if self._in_charge else ()
            yield from (advice._replace(why=why) for advice in self._signals.call_on(train, route))
        yield from self._give_word(train)

    def _clear_the_frame(self) -> Steps:
        """What is left of a command that has been used, or that nobody will use."""
        white = [name for name in self.site.signals if self.states.get(f"block:{name}") == "white"]
        for goal in (goal for name in white for goal in (Is(f"lever:{name}", "normal"), Is(f"block:{name}", "red"))):
            yield from self._toward(goal, Phrase("The signal has done its work."), "not-restored")
        if self.states[ROUTE_LOCK] == "green" and not self._in_charge:
            if not white or self._faults.of("block-instrument", "announced", "worked_under"):
                why = Phrase("Three rings ask the dispatcher to release the route block.")
                yield from self._ring_once(settings.RELEASE_RINGS, why)
            self.await_(Phrase("The dispatcher will release the route block."))

    def _restore(self) -> Steps:
        for name in (name for name in self.site.signals if self.states[f"signal:{name}"] == "calling_on"):
            yield self.act("end-call", Phrase("No train is to pass this signal now."), "not-restored", thing=name)
        yield from self._clamps.remove()
        yield from self._toward(self.levers_back, Phrase("Put everything back to rest."), "not-restored")
