"""The rules for preparing a route: look, order, read-back, report, release and bell."""

from fsm.actions import Action
from fsm.categories import goes_first
from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase, series
from fsm.events import Began, Changed, Looked, Said
from fsm.running.timings import running_time_ms
from scenarios.grading.ledger import Ledger, Ordered
from scenarios.grading.monitor import Docket, Monitor, actions_of, changes_of
from scenarios.timetable.tracks import fit_tracks

_COME_TO_THE_TELEPHONE = 4


class PreparationRules(Monitor):
    def __init__(self, ledger: Ledger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._looked_ms: int | None = None  # the dispatcher's, since the last order
        self._seen: dict[str, set[str]] = {}  # the trains in each seat's area at its last look

    def on_looked(self, event: Looked) -> None:
        self._seen[event.seat] = {train for _, train in event.occupied}
        if event.seat == self.dispatcher:
            self._looked_ms = event.time_ms

    def on_said(self, event: Said) -> None:
        action = event.action
        if action.verb == "order" and action.seat == self.dispatcher:
            self._ordered(action)
        elif action.verb in ("read-back", "report") and action.seat != self.dispatcher:
            orders = [o for o in self.ledger.orders.values() if o.words.route_words == action.route_words]
            if action.verb == "report":
                self._reported(action, orders)
            elif not orders and not self.ledger.just_given_up(action, event.time_ms):
                what = Phrase("The read-back for train {train} was not what had been ordered.", train=action.train)
                self.find(action.seat, "read-back", what)
                if any(order.train == action.train for order in self.ledger.orders.values()):
                    what = Phrase("A wrong read-back for train {train} was let stand.", train=action.train)
                    self.expect(("correct", action.train), settings.THINKING_S, self.dispatcher, "misheard", what)
                return
        if action.verb in ("order", "withdraw", "object", "read-back"):
            self.docket.settle(("correct", action.train))

    def _check_look(self, train: str) -> None:
        if self._looked_ms is None or self.docket.now_ms - self._looked_ms > settings.LOOK_LASTS_S * SECOND:
            self.find(
                self.dispatcher, "no-look", Phrase("The route for train {train} was ordered unseen.", train=train)
            )
        self._looked_ms = None

    def _ordered(self, action: Action) -> None:
        ledger, train = self.ledger, action.train
        if any(o.words.route_words == action.route_words and not o.withdrawn for o in ledger.orders.values()):
            return
        self._check_look(train)
        service, routes = (
            ledger.services.get(train),
            self.site.routes_for(action.origin, action.destination, action.track),
        )
        ends = [(action.origin, service.origin), (action.destination, service.destination)] if service else []
        elsewhere = not action.origin and ledger.on_track.get(train, action.track) != action.track
        if not (ends and routes) or elsewhere or any(said not in ("", end) for said, end in ends):
            what = Phrase("The order for train {train} named a way that it cannot take.", train=train)
            self.wrong_message(action.seat, what)
        for other, track in ledger.on_track.items():
            if action.origin and track == action.track and other != train and ledger.train_state(other) != "leaving":
                what = Phrase("Track {track} was ordered with train {train} on it.", track=track, train=other)
                self.find(action.seat, "track-occupied", what)

    def _reported(self, action: Action, orders: list[Ordered]) -> None:
        seat, train = action.seat, action.train
        if not orders:
            if not self.ledger.just_given_up(action, self.docket.now_ms):
                what = Phrase("The report for train {train} was not of the route ordered.", train=train)
                self.find(seat, "false-report", what)
            return
        if seat not in orders[0].reported and seat not in orders[0].answered:
            self.find(seat, "read-back", Phrase("The order for train {train} was not answered.", train=train))
        if seat not in orders[0].reported and seat not in orders[0].looked:
            self.find(seat, "no-look", Phrase("The route for train {train} was reported clear unseen.", train=train))
        if flaws := [flaw for order in orders for flaw in self._flaws(seat, order)]:
            what = Phrase("Train {train}'s route was reported ready, but {flaws}.", train=train, flaws=series(flaws))
            self.find(seat, "false-report", what)

    def _flaws(self, seat: str, order: Ordered) -> list[Phrase]:
        route, apparatus = order.route, self.site.apparatus
        others, own = self.ledger.occupants(route, order.train), self.site.box_of(route) == seat
        # The far box answers only for its own area.
        flaws = [Phrase("train {train} was on it", train=t) for t in others if own or t in self._seen.get(seat, ())]
        if not own:
            return flaws
        if route.kind == "departure" and (track := self.ledger.on_track.get(order.train, route.track)) != route.track:
            flaws.append(Phrase("the train stood on track {track}", track=track))
        for name, lie in route.points:
            device = f"points:{name}"
            if apparatus.keeper(device) == seat and self.states[device] != lie:
                flaws.append(Phrase("points {name} lay wrong", name=name))
            elif apparatus.keeper(device) == seat and self.ledger.is_loose(device):
                flaws.append(Phrase("points {name} were not locked", name=name))
        for name in route.crossings:
            tied = self.site.is_tied(name) and self.ledger.mode("crossing", name) in ("sound", "failed")
            if tied and self.states[f"barrier:{name}"] != "down":
                flaws.append(Phrase("barriers {name} were up", name=name))
        return flaws

    @changes_of("consent")
    def on_changed(self, event: Changed) -> None:
        if (kind_of(event.device), self.states.get(event.device)) != ("consent", "held"):
            return
        name = id_of(event.device)
        order = self.ledger.order_worked(name)
        if self.ledger.is_own(name):
            if order and (event.state == "by_hand" or not order.route.circuits):  # else the panel shows it clear
                self._check_look(order.train)
        elif order is None:
            self.find(
                event.seat, "release-unreported", Phrase("Block {signal} was released with no order.", signal=name)
            )
        elif missing := [seat for seat in self.site.reporters(order.route) if seat not in order.reported]:
            boxes = series(map(self.site.name_of, missing))
            what = Phrase("Block {signal} was released with no report from {boxes}.", signal=name, boxes=boxes)
            self.find(event.seat, "release-unreported", what)
        if order and order.route.kind == "arrival":
            self._check_priority(event.seat, order)
        homes = [other for other, signal in self.site.signals.items() if signal.kind == "home"]
        if name in homes and (given := [other for other in homes if self.states[f"consent:{other}"] != "held"]):
            what = Phrase("Signal {signal} was given while {other} was still out.", signal=name, other=given[0])
            self.find(event.seat, "two-arrivals", what)

    def _check_priority(self, seat: str, order: Ordered) -> None:
        ledger = self.ledger
        if order.train not in ledger.inbound:
            return
        free = set(self.site.running_tracks) - {order.route.track, *ledger.on_track.values()}
        if ledger.modes or any(ledger.cut_ms.values()):
            return  # with something failed, neither train keeps the time that was announced

        def due_ms(train: str) -> int:
            return ledger.inbound[train].time_ms + running_time_ms(self.site, ledger.services[train])

        for other, agreed in ledger.inbound.items():
            ours, theirs = ledger.services[order.train], ledger.services[other]
            if agreed.line == order.route.neighbour or free.isdisjoint(fit_tracks(self.site, theirs)):
                continue  # it could not be let in first
            by_line = agreed.line == self.site.priority and not goes_first(ours.category, theirs.category)
            together = abs(due_ms(other) - due_ms(order.train)) <= settings.TOGETHER_S * SECOND
            if together and (by_line or goes_first(theirs.category, ours.category)):
                what = Phrase(
                    "Train {train} was let in before {other} from {line}.",
                    train=order.train,
                    other=other,
                    line=agreed.line,
                )
                self.find(seat, "priority", what)
                return


class BellRules(Monitor):
    def __init__(self, ledger: Ledger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._rings: dict[str, list[str]] = {}  # for each white block, who has rung once
        self._rung_at_pull: set[str] = set()  # the blocks rung for when their lever was last taken hold of

    @actions_of("pull")
    def on_began(self, event: Began) -> None:
        if event.action.verb == "pull" and (name := event.action.thing) in self._rings:
            (self._rung_at_pull.add if self.dispatcher in self._rings[name] else self._rung_at_pull.discard)(name)

    def _wrong(self, seat: str, what: Phrase) -> None:
        self.find(seat, "bell-code", what)

    def on_said(self, event: Said) -> None:
        action = event.action
        if action.verb != "bell" or action.amount == _COME_TO_THE_TELEPHONE:
            return
        box = action.target if action.seat == self.dispatcher else action.seat
        white = [name for name in self._rings if self.site.signals[name].seat == box]
        clear = [name for name in white if self.states[f"signal:{name}"] == "clear" or name in self.ledger.running]
        if action.amount == 1:
            for name in white:
                self._rings[name].append(action.seat)
        elif action.amount == 2 and action.seat == box and clear:
            for name in clear:
                self.docket.settle(("two rings", name))
        else:
            self._wrong(action.seat, Phrase("The bell was rung {count} times for nothing.", count=action.amount))

    @changes_of("consent", "mode", "lever")
    def on_changed(self, event: Changed) -> None:
        kind, name = kind_of(event.device), id_of(event.device)
        if (kind, event.state) == ("consent", "released") and self.site.has_bell(self.site.signals[name].seat):
            self._rings[name] = []
        elif (kind, event.state) == ("consent", "held"):
            self._rings.pop(name, None)
        elif (kind, event.state) == ("mode", "noticed") and name.startswith("signal "):
            self.docket.settle(("two rings", name.partition(" ")[2]))  # the arm did not move
        elif (kind, event.state) == ("lever", "pulled") and name in self._rings:
            rings = self._rings[name]
            waited = event.time_ms - self.ledger.since_ms[f"consent:{name}"] >= settings.THINKING_S * SECOND
            if self.dispatcher not in rings and waited:
                self._wrong(self.dispatcher, Phrase("No ring followed the release of {signal}.", signal=name))
            elif self.dispatcher not in rings:
                self._wrong(event.seat, Phrase("Signal {signal} was cleared before the ring.", signal=name))
            elif self.site.signals[name].kind == "home" and event.seat not in rings and name in self._rung_at_pull:
                self._wrong(event.seat, Phrase("The ring for signal {signal} was not answered.", signal=name))
            rings += [self.dispatcher, event.seat]
            what = Phrase("No two rings followed the clearing of {signal}.", signal=name)
            if self.ledger.mode("signal", name) in ("sound", "failed", "repaired"):
                self.docket.owe(("two rings", name), settings.ANSWER_S, lambda: self._wrong(event.seat, what))
                self.docket.expected.add(("two rings", name))
        elif kind == "lever" and name not in self.ledger.running:
            self.docket.settle(("two rings", name))
