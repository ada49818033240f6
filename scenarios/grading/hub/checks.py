"""What the dispatcher and the boxes alike must have made sure of."""

from fsm.core.phrase import Phrase
from fsm.hub.layout import Journey
from scenarios.grading.hub.ledger import HubRules, Ordered


class RouteChecks(HubRules):
    def check_look(self, seat: str, order: Ordered) -> None:
        if self.ledger.looked_ms[seat] < order.since_ms:
            self.find(seat, "no-look", Phrase("Nobody looked over the route of train {train}.", train=order.train))

    def wrong_points(self, seat: str, order: Ordered) -> list[str]:
        lie = (*order.journey.settings, *order.journey.pins)
        return [name for name, at in lie if self.hub.points[name].seat == seat and self.states[f"points:{name}"] != at]

    def needs_clamp(self, order: Ordered, name: str) -> bool:
        journey = order.journey
        loose = self.ledger.is_known("points", name) or (journey.exceptional and name in journey.guarded)
        return order.by_hand and loose and name in dict(journey.settings)

    def check_clamps(self, seat: str, order: Ordered) -> None:
        for name, _ in order.journey.settings if order.by_hand else ():
            if (
                self.needs_clamp(order, name)
                and self.hub.points[name].seat == seat
                and self.states[f"clamp:{name}"] == "off"
            ):
                what = Phrase("Nothing held points {name} for train {train}.", name=name, train=order.train)
                self.find(seat, "points-unclamped", what)

    def check_taken_back(self, seat: str, signal: str) -> None:
        train = self.ledger.trusted.get(signal, "")
        if self.states.get(f"signal:{signal}") == "clear" and self.ledger.train_state(train) in (
            "approaching",
            "leaving",
        ):
            what = Phrase("Signal {name} was taken back in the face of train {train}.", name=signal, train=train)
            self.find(seat, "route-taken-back", what)

    def standing_in_the_way(self, train: str, journey: Journey) -> str:
        others = (
            other for other, track in self.ledger.places.items() if self.hub.stands[track].tracks & journey.tracks
        )
        return next((other for other in others if other != train), "") if journey.kind == "arrival" else ""
