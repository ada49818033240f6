"""The rules for clearing signals, passing them at stop, putting them back, and starting trains by them."""

from fsm.actions import Action
from fsm.core.clock import SECOND
from fsm.core.phrase import Phrase, series
from fsm.equipment.tables import PROCEED
from fsm.events import Done, Passed, Trusted
from fsm.listening import on
from scenarios.grading.milestones import Cleared, Given, LetPast, Ordering, TakenBack
from scenarios.grading.monitor import Monitor
from scenarios.grading.orders import Ordered

_DISTANT_FOLLOWS_MS = 30 * SECOND


class SignalRules(Monitor):
    """A signal is shown only for a way that is set and free, and stays so while a driver counts on it."""

    def set_up(self) -> None:
        self._trusting: dict[str, list[str]] = {}  # by signal
        self._set_out_with: dict[str, dict[str, str]] = {}  # the faults as each seat set out to give a hand signal

    @on(Action, "hand-signal")
    def began_hand_signal(self, action: Action) -> None:
        self._set_out_with[action.seat] = dict(self.ledger.modes)

    @on(Trusted)
    def on_trusted(self, event: Trusted) -> None:
        self._trusting.setdefault(event.signal, []).append(event.train)

    @on(LetPast)
    def on_let_past(self, event: LetPast) -> None:
        ledger, (action, name, train) = self.ledger, event
        if name and ledger.is_own(name) and (train != "?" or not self.site.frames):
            if not ledger.may_not_clear(name, ledger.modes | self._set_out_with.pop(action.seat, {})):
                self.needless(action)
        elif not ledger.has_authority(train, name):
            if not name:
                what = Phrase("Train {train} was given order Z with no authority.", train=train)
            elif not train:
                what = Phrase("Calling-on was lit on {name} with no authority.", name=name)
            else:
                what = Phrase("Train {train} was let past {signal} at stop unauthorised.", train=train, signal=name)
            self.find(action.seat, "unauthorised", what)

    @on(Ordering)
    def on_ordering(self, event: Ordering) -> None:
        """On a panel, the order itself sets the points."""
        ledger, train = self.ledger, event.action.train
        for way in event.ways if self.site.has("route-panel") and ledger.train_state(train) == "standing" else ():
            if way.kind == "departure" and ledger.on_track.get(train, way.track) != way.track:
                what = Phrase("Train {train} does not stand on track {track}.", train=train, track=way.track)
                self.find(event.action.seat, "wrong-track", what)

    @on(Given)
    def on_given(self, event: Given) -> None:
        """A panel's dispatcher answers for the panel's own part of a journey."""
        if event.order and event.by_hand and self.site.has("route-panel"):
            self._check_points(event.signal, event.order, self.ledger.lying_wrong(event.order.way, event.seat))

    @on(Cleared)
    def on_cleared(self, event: Cleared) -> None:
        ledger, order, name = self.ledger, event.order, event.signal
        wrong = ledger.lying_wrong(order.way) if order else []
        if order and self.site.frames and event.at_stop:
            self._check_points(
                name, order, wrong or [points for points, _ in order.way.held if ledger.is_loose(points)]
            )
        elif order and not self.site.frames:  # whose signal clears only for the route that was commanded
            self._check_points(name, order, wrong)
        for other in ledger.beyond(name, event.train)[:1]:
            what = Phrase("Signal {signal} was cleared with train {train} on the route.", signal=name, train=other)
            self.find(event.seat, "signal-onto-occupied", what)

    def _check_points(self, signal: str, order: Ordered, wrong: list[str]) -> None:
        if not wrong:
            return
        if order.way.kind == "through" or self.site.has("route-panel"):
            what = Phrase(
                "Train {train} was called on with points {points} not set.", train=order.train, points=series(wrong)
            )
        else:
            what = Phrase(
                "Signal {signal} was cleared with points {points} wrong for track {track}.",
                signal=signal,
                points=series(wrong),
                track=order.way.track,
            )
        self.find(self.ledger.keeper_of(wrong[0]), "wrong-track", what)

    @on(TakenBack)
    def on_taken_back(self, event: TakenBack) -> None:
        ledger, (seat, name), signal = self.ledger, event, self.site.signals[event.signal]
        trusting = dict.fromkeys(self._trusting.pop(name, ()))
        if signal.light and self.states.get(f"signal:{name}") not in PROCEED:
            return  # it has dropped by itself
        for train in trusting:
            state = ledger.train_state(train)
            # A train booked to stop brakes for its platform, whatever the starter shows.
            heeds_it = signal.kind != "starter" or not ledger.services[train].stops
            if state == "leaving" or (state == "approaching" and heeds_it):
                withdrawn = any(order.withdrawn and order.way.signal == name for order in ledger.orders.values())
                what = Phrase("Signal {signal} was put back in front of train {train}.", signal=name, train=train)
                self.find(self.dispatcher if withdrawn else seat, "route-taken-back", what)
        running = None if signal.light else ledger.running.get(name)
        if running and not (running.complete if signal.kind == "home" else running.past_signal):
            what = Phrase(
                "Signal {signal} was put back while train {train} was passing.", signal=name, train=running.train
            )
            self.find(seat, "signal-back-early", what)

    @on(Passed, "signal front")
    def on_passed(self, event: Passed) -> None:
        self._trusting[event.id] = [train for train in self._trusting.get(event.id, ()) if train != event.train]
        signal, states = self.site.signals[event.id], self.states
        if signal.announces and (states.get(f"lever:{event.id}"), states[f"signal:{event.id}"]) == ("normal", "stop"):
            home, order = signal.announces, self.ledger.order_for(signal.announces)
            given = (states[f"signal:{home}"], states[f"consent:{home}"]) == ("clear", "released")
            late = given and event.time_ms - self.ledger.since_ms[f"signal:{home}"] > _DISTANT_FOLLOWS_MS
            if late and order and order.train == event.train:
                what = Phrase("Train {train} had to brake for distant {signal}.", train=event.train, signal=event.id)
                self.find(signal.seat, "distant-left-on", what)


class StartRules(Monitor):
    """The signal may change while the baton is shown, so a start must be wrong from first to last."""

    def set_up(self) -> None:
        self._began_against: dict[str, str | None] = {}  # by seat: the signal that was not clear as its start began

    @on(Action, "dispatch")
    def began_dispatch(self, action: Action) -> None:
        signal = self.ledger.starter_of(action)
        self._began_against[action.seat] = None if signal is None or self._allows(signal, action.train) else signal

    @on(Done, "dispatch")
    def on_done(self, event: Done) -> None:
        seat, train = event.action.seat, event.action.train
        if (signal := self._began_against.get(seat)) is None or self._allows(signal, train):
            return
        if signal:
            what = Phrase("Train {train} was started while {signal} was not clear for it.", train=train, signal=signal)
        else:
            what = Phrase("Train {train} was started against its signal.", train=train)
        self.find(seat, "start-against-signal", what)

    def _allows(self, signal: str, train: str) -> bool:
        order, papers = self.ledger.order_for(signal), self.ledger.papers
        clear = self.states.get(f"signal:{signal}") in PROCEED or (train, "Z") in papers or (train, signal) in papers
        return bool(signal) and clear and (order is None or order.train == train)
