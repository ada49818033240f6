"""Whom a train waits for at a block post."""

from fsm.core.machine import id_of
from fsm.degraded.tables import FAULTY
from fsm.equipment.frame import ROUTE_LOCK
from fsm.events import Changed
from fsm.listening import on
from scenarios.grading.ledgers.block_post import PostLedger
from scenarios.grading.monitors.delays import DelayRules


class PostWaits(DelayRules):
    """The keeper is the only seat, and is awaited for a clear-back or a signal."""

    ledger: PostLedger

    @on(Changed, "train")
    def on_changed(self, event: Changed) -> None:
        if event.state == "gone":
            self.delays_ms.setdefault(id_of(event.device), 0)  # a PMD that turned short has no time here
        super().on_changed(event)

    def _awaited(self, train: str) -> list[str]:
        ledger, keeper = self.ledger, [self.dispatcher]
        route = ledger.route_of(train)
        held_up = ledger.modes and (ledger.faults("points", FAULTY) or ledger.faults("tail-missing", FAULTY))
        if route is None or ledger.is_deaf or held_up:
            return []
        finished = [other for other in ledger.passing if other in ledger.arrived]
        if ledger.train_state(train) == "due":
            behind = [
                t for t in ledger.arrived if ledger.services[t].origin == route.neighbour and t not in ledger.coming
            ]
            owed = self.states[f"section:{route.neighbour}"] == "occupied" and not any(
                ledger.services[t].origin == route.neighbour for t in (*ledger.coming, *(ledger.left - ledger.arrived))
            )
            main = route.neighbour not in self.site.branches and route.neighbour not in ledger.ahead
            return (
                keeper
                if behind and owed and main and not any(s.kind == "pmd" for s in ledger.services.values())
                else []
            )
        if finished:
            return keeper
        if (route.track and not ledger.is_free(route.track)) or ledger.left - ledger.arrived:
            return []
        consent = self.states[f"consent:{route.signal}"]
        if ledger.in_charge or (ledger.is_own(route.signal) and not ledger.modes):
            return (
                keeper
                if len(ledger.coming) == 1
                and not ledger.has_no_contact
                and self.states.get(f"section:{route.track}", "free") == "free"
                else []
            )
        failed = ledger.mode("signal", route.signal) != "sound" and self.states.get(ROUTE_LOCK) != "white"
        return keeper if consent == "by_hand" or (consent == "released" and not failed) else []
