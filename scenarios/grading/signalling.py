"""The rules for clearing signals, putting them back, and returning blocks."""

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase, series
from fsm.degraded.tables import FAULTY, kind_and_target
from fsm.equipment.tables import PROCEED
from fsm.events import Began, Changed, Done, Passed, Trusted
from scenarios.grading.ledger import Ledger
from scenarios.grading.monitor import Docket, Monitor, actions_of, changes_of, marks_of

_DISTANT_FOLLOWS_MS = 30 * SECOND
_NEXT_KEY_MS = 5 * SECOND
_RESTORED = ("lever", "block", "points", "derailer", "key", "route-lever", "command", "route", "cranks")
_HOLD_THINGS = ("block-instrument", "crossing", "points", "lock", "tail-missing")  # faults that stop restoring


class SignalRules(Monitor):
    def __init__(self, ledger: Ledger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._trusting: dict[str, list[str]] = {}  # by signal
        self._had_starter: set[str] = set()  # clearing it again says nothing of the dispatcher's order of work
        self._began_against = ""  # the signal that was not clear when the last start began

    def on_trusted(self, event: Trusted) -> None:
        self._trusting.setdefault(event.signal, []).append(event.train)

    @changes_of("lever", "route", "consent")
    def on_changed(self, event: Changed) -> None:
        kind, name = kind_of(event.device), id_of(event.device)
        if kind == "lever" and self.site.signals[name].kind != "distant":
            (self._cleared if event.state == "pulled" else self._put_back)(event.seat, name)
        elif kind == "route" and event.state == "locked":
            self._cleared(self.site.apparatus.keeper(event.device), self._signal_of(event.device))
        elif kind == "route" and event.state == "free" and event.seat:
            self._put_back(event.seat, self._signal_of(event.device))
        elif (kind, event.state) == ("consent", "held") and event.seat not in ("", self.dispatcher):
            self._returned(event.seat, name)

    def _signal_of(self, device: str) -> str:
        return next(name for name, signal in self.site.signals.items() if device in signal.instruments)

    def _cleared(self, seat: str, name: str) -> None:
        ledger = self.ledger
        order, route = ledger.order_worked(name), ledger.route_as_set(name)
        if order is None and not ledger.is_own(name):
            self.find(seat, "no-order", Phrase("Signal {signal} was cleared with no order.", signal=name))
        elif order and (
            wrong := [points for points, lie in order.route.points if self.states[f"points:{points}"] != lie]
        ):
            what = Phrase(
                "Signal {signal} was cleared with points {points} wrong for track {track}.",
                signal=name,
                points=series(wrong),
                track=order.route.track,
            )
            self.find(self.site.apparatus.keeper(f"points:{wrong[0]}"), "wrong-track", what)
        if route and (others := ledger.occupants(route, order.train if order else "")):
            what = Phrase("Signal {signal} was cleared with train {train} on the route.", signal=name, train=others[0])
            self.find(seat, "signal-onto-occupied", what)
        if order and order.route.kind == "departure" and order.train not in self._had_starter:
            self._had_starter.add(order.train)
            self._check_through(order.train, name)

    def _check_through(self, train: str, starter: str) -> None:
        ledger = self.ledger
        arrival = ledger.orders.get((train, "arrival"))
        if arrival is None or not ledger.is_through(train) or ledger.train_state(train) not in ("due", "approaching"):
            return
        if ledger.is_own(starter) or ledger.is_own(arrival.route.signal):
            return  # its two routes cannot be ordered together
        if ledger.is_released(arrival.route) and ledger.order_for(arrival.route.signal) is arrival:
            what = Phrase("Train {train} was given its home signal before {signal}.", train=train, signal=starter)
            self.find(self.dispatcher, "through-order", what)

    def _put_back(self, seat: str, name: str) -> None:
        ledger, is_home = self.ledger, self.site.signals[name].kind == "home"
        for train in dict.fromkeys(self._trusting.pop(name, ())):
            state = ledger.train_state(train)
            # A train booked to stop brakes for its platform, whatever the starter shows.
            if state == "leaving" or (state == "approaching" and (is_home or not ledger.services[train].stops)):
                withdrawn = any(order.withdrawn and order.route.signal == name for order in ledger.orders.values())
                what = Phrase("Signal {signal} was put back in front of train {train}.", signal=name, train=train)
                self.find(self.dispatcher if withdrawn else seat, "route-taken-back", what)
        # A light has dropped by itself.
        running = None if self.site.signals[name].light else ledger.running.get(name)
        if running and not (running.complete if is_home else running.past_signal):
            what = Phrase(
                "Signal {signal} was put back while train {train} was passing.", signal=name, train=running.train
            )
            self.find(seat, "signal-back-early", what)

    def _returned(self, seat: str, name: str) -> None:
        running, order = self.ledger.running.get(name), self.ledger.order_for(name)
        promised = order is not None and seat in order.reported
        if not (running.complete if running else not promised):
            train = running.train if running else order.train if order else ""
            what = Phrase("Block {signal} was returned before train {train} was clear.", signal=name, train=train)
            self.find(seat, "block-returned-early", what)
        if running and not running.tail_seen:
            what = Phrase("Train {train} was reported complete with its tail signal unseen.", train=running.train)
            self.find(seat, "tail-unseen", what)

    @marks_of("signal")
    def on_passed(self, event: Passed) -> None:
        if (event.end, event.kind) != ("front", "signal"):
            return
        self._trusting[event.id] = [train for train in self._trusting.get(event.id, ()) if train != event.train]
        signal = self.site.signals[event.id]
        home = f"signal:{signal.announces}"
        if signal.announces and (self.states[f"signal:{event.id}"], self.states[home]) == ("stop", "clear"):
            order = self.ledger.order_for(signal.announces)
            if (
                order
                and (self.states.get(f"lever:{event.id}"), self.states[f"consent:{signal.announces}"])
                == ("normal", "released")
                and order.train == event.train
                and event.time_ms - self.ledger.since_ms[home] > _DISTANT_FOLLOWS_MS
            ):
                what = Phrase("Train {train} had to brake for distant {signal}.", train=event.train, signal=event.id)
                self.find(signal.seat, "distant-left-on", what)

    @actions_of("dispatch")
    def on_began(self, event: Began) -> None:
        if event.action.seat == self.dispatcher:
            self._began_against = self._against(event.action)

    @actions_of("hand-signal", "call-on", "write", "dispatch")
    def on_done(self, event: Done) -> None:
        action = event.action
        if action.verb == "hand-signal":
            line = self.ledger.services[action.train].origin
            self._passed_at_stop(action, self.site.signals_on(line, "home")[0])
        elif action.verb == "call-on":
            train = self.ledger.authorised.get(action.thing, "?")
            self._passed_at_stop(action._replace(train=train), action.thing)
        elif (action.verb, action.remark) == ("write", "Z"):
            line = self.ledger.services[action.train].destination
            self._passed_at_stop(action, self.site.starter_for(line, self.ledger.on_track.get(action.train, "")))
        # The signal may change while the baton is shown, so the start must be wrong from first to last.
        if (signal := self._against(event.action)) and self._began_against:
            train = event.action.train
            what = Phrase("Train {train} was started while {signal} was not clear for it.", train=train, signal=signal)
            self.find(self.dispatcher, "start-against-signal", what)

    def _passed_at_stop(self, action: Action, name: str) -> None:
        """A hand signal or order Z does the signal's work, with none of its locks."""
        if self.ledger.is_own(name):
            if not self.ledger.may_not_clear(name, self.ledger.modes):
                self.needless(action)
        elif self.states[f"consent:{name}"] != "by_hand" or self.ledger.authorised[name] != action.train:
            what = Phrase("Train {train} was let past {signal} at stop unauthorised.", train=action.train, signal=name)
            self.find(action.seat, "unauthorised", what)
        self._cleared(action.seat, name)

    def _against(self, action: Action) -> str:
        """The starter, if this is a start that it does not allow."""
        ledger, train = self.ledger, action.train
        if (action.seat, action.verb) != (self.dispatcher, "dispatch") or train not in ledger.on_track:
            return ""
        route = self.site.routes.get(("departure", ledger.services[train].destination, ledger.on_track[train]))
        if route is None or (ledger.train_state(train) == "overran" and train not in ledger.left):
            return ""  # a train that overran the home signal is only being called on in
        if self.states.get(f"brake:{train}") == "stopped":
            return ""  # this only lifts the emergency stop
        order = ledger.order_for(route.signal)
        clear = self.states[f"signal:{route.signal}"] in PROCEED or (train, "Z") in ledger.papers
        clear = clear and (order is None or order.train == train)
        return "" if clear else route.signal


class RestoringRules(Monitor):
    """Each seat has a while after a block is returned. Work on the next route excuses it."""

    def __init__(self, ledger: Ledger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._waiting_for_repair: list[str] = []
        self._at_work_ms: dict[str, int] = {}  # until when each seat was last busy with keys or points

    @actions_of("take", "insert", "throw")
    def on_began(self, event: Began) -> None:
        self._at_work_ms[event.action.seat] = event.until_ms

    @changes_of("block", "route-block", "consent", "mode", "shunt")
    def on_changed(self, event: Changed) -> None:
        if (kind_of(event.device), event.state) in (("block", "red"), ("consent", "held"), ("route-block", "white")):
            for seat in (self.site.signals[id_of(event.device)].seat, self.dispatcher):
                self._allow_time(seat)
        elif kind_of(event.device) == "mode" and event.state in ("repaired", "worked_under"):
            for seat in self._waiting_for_repair:
                self._allow_time(seat)
            self._waiting_for_repair = []
            kind, name = kind_and_target(event.device)
            if kind == "points" and self.states.get(f"clamp:{name}") == "on":
                self._allow_time(self.site.apparatus.keeper(f"points:{name}"))
        elif (kind_of(event.device), event.state) == ("shunt", "idle"):
            self._allow_time(self.dispatcher)

    def on_passed(self, event: Passed) -> None:
        if (event.end, event.kind) == ("front", "signal") and (last := self.ledger.running.get(event.id)):
            what = Phrase("Block {signal} was never returned behind train {train}.", signal=event.id, train=last.train)
            self.find(self.site.signals[event.id].seat, "not-restored", what)
        for name, running in self.ledger.running.items():
            if running.train == event.train and not running.complete:
                self._allow_time(self.site.signals[name].seat)

    def _allow_time(self, seat: str, within_s: int = settings.RESTORE_S) -> None:
        self.docket.owe(("restore", seat), within_s, lambda: self._check(seat))

    def _check(self, seat: str) -> None:
        ledger, apparatus = self.ledger, self.site.apparatus
        finished = {name for name, running in ledger.running.items() if running.complete}
        for order in ledger.orders.values():
            if order.route.signal not in finished if self.site.box_of(order.route) == seat else seat == self.dispatcher:
                return
        if seat == self.dispatcher in self.site.boxes and ledger.has_a_train_near():
            return  # it may be setting that train's route
        if any(
            self._waits_for_another(lever)
            for lever in apparatus.kept_by(seat, "route-lever")
            if self._is_returned(lever)
        ):
            return  # its time begins again once the dispatcher has freed the frame
        devices = [name for name in self.site.to_restore(seat, *_RESTORED) if not self._waits_for_another(name)]
        astray = [id_of(name) for name in devices if self.states[name] != apparatus.devices[name].rest]
        astray += [id_of(name) for name in devices if self._is_clamped_for_nothing(name)]
        if not astray or any(self.states[f"shunt:{train}"] == "allowed" for train in ledger.on_track):
            return
        if ledger.is_jammed(*_HOLD_THINGS):
            self._waiting_for_repair.append(seat)
        elif more_s := self.time_left_s(seat, settings.RESTORE_S):
            self._allow_time(seat, more_s)
        elif self._at_work_ms.get(seat, 0) + _NEXT_KEY_MS > self.docket.now_ms:  # many points take a long walk
            self._allow_time(seat, settings.THINKING_S)
        else:
            what = Phrase("Not back at rest: {things}.", things=series(list(dict.fromkeys(astray))[:4]))
            self.find(seat, "not-restored", what)

    def _is_returned(self, device: str) -> bool:
        return self.states.get(f"block:{id_of(device)}") == "red"

    def _waits_for_another(self, device: str) -> bool:
        """A frame goes back in turn: the box's block, the dispatcher's route block, and then the rest."""
        first = {
            "command": ("block", "white"),
            "route-lever": ("route-block", "green"),
            "block": ("block-stop", "black"),
        }
        kind, state = first.get(kind_of(device), ("", ""))
        return self.states.get(f"{kind}:{id_of(device)}") == state

    def _is_clamped_for_nothing(self, device: str) -> bool:
        clamped = kind_of(device) == "points" and self.states.get(f"clamp:{id_of(device)}") == "on"
        return clamped and self.ledger.mode("points", id_of(device)) not in FAULTY
