"""Whom a train waits for on a siding's line. While anything has failed, only a train at a signal is counted."""

from fsm.core.machine import kind_of
from scenarios.grading.ledgers.siding_service import SidingLedger
from scenarios.grading.monitors.delays import DelayRules


class SidingWaits(DelayRules):
    """Follows the goods train through its keys and consents, and the other trains behind it."""

    ledger: SidingLedger

    def _awaited(self, train: str) -> list[str]:
        ledger = self.ledger
        if train in ledger.at_signal:
            is_first = train == ledger.goods or (ledger.through[:1] == [train] and not ledger.is_held)
            return [self.dispatcher] if is_first else []
        if ledger.modes or ledger.by_telephone or ledger.through:
            return []
        if train == ledger.goods or (ledger.is_held and ledger.train_state(train) == "due"):
            return self._for_the_goods_train(waits_itself=train == ledger.goods)
        if ledger.train_state(train) != "due":
            return []
        if ledger.services[train].serves and (ledger.goods or not ledger.guard_is("at_base")):
            return []
        returned = ledger.keys_out() and f"key:{ledger.keys_out()[0]}" in self.docket.expected
        if returned or not ledger.guard_is("at_base" if not ledger.goods else "at_siding"):
            return []  # the key is on its way back
        return [self.dispatcher]

    def _for_the_goods_train(self, *, waits_itself: bool) -> list[str]:
        ledger, guard = self.ledger, self.ledger.siding.guard
        if ledger.train_state(ledger.goods) != "standing":
            return []
        if not ledger.is_locked_in:
            return [guard] if waits_itself else []
        asked = self.states[f"shunt:{ledger.goods}"]
        begun = any(kind_of(name) == "relay" and state == "picked" for name, state in self.states.items())
        if asked == "requested" or (asked == "idle" and not (waits_itself or begun)):
            return [self.dispatcher]
        return [guard] if waits_itself else []
