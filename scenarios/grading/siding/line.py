"""The rules for sending trains along a siding's line when the line block does not decide for itself."""

from functools import partial

from fsm.actions import Action
from fsm.core import settings
from fsm.core.clock import DAY, SECOND, nearest
from fsm.core.guards import devices_in
from fsm.core.machine import id_of, kind_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN
from fsm.events import Began, Changed, Said
from scenarios.grading.monitor import Docket
from scenarios.grading.siding.ledger import SidingLedger, SidingRules


class LineRules(SidingRules):
    def __init__(self, ledger: SidingLedger, docket: Docket) -> None:
        super().__init__(ledger, docket)
        self._offered = self._accepted = ""  # the train that the line is promised to, from either end
        self._sent_ms = -DAY
        self._messages: set[tuple[str, str]] = set()

    @property
    def _by_word(self) -> bool:
        return self.ledger.by_telephone and self.ledger.has_block(self.line)

    def on_began(self, event: Began) -> None:
        action, ledger = event.action, self.ledger
        if action.seat != self.dispatcher:
            return
        if action.verb == "dispatch" and ledger.train_state(action.train) == "due" and ledger.by_telephone:
            self._sending(action.train)
        elif action.verb == "take" and f"key:{action.thing}" in devices_in(self.siding.line_released):
            if ledger.by_telephone and ledger.goods and not ledger.is_held:
                self._check_authority(ledger.goods)
        elif action.verb in ("offer", "accept"):
            self._agreeing(action, event.time_ms)
        elif action.verb == "clear-back" and not self._is_in(action.train):
            what = Phrase("Train {train} was cleared back before it had left the line.", train=action.train)
            self.find(action.seat, "false-clear-back", what)

    def _is_in(self, train: str) -> bool:
        ledger = self.ledger
        return ledger.train_state(train) == "gone" or (train == ledger.goods and ledger.is_locked_in)

    def _agreeing(self, action: Action, now_ms: int) -> None:
        ledger, train = self.ledger, action.train
        if not self._by_word or train not in ledger.services:
            what = Phrase("There was no cause for “{action}”.", action=action.words())
            self.find(action.seat, "wrong-message", what)
        elif ledger.through or (ledger.is_held and train != ledger.goods):
            what = Phrase("The line was not free for train {train}.", train=train)
            self.find(action.seat, "offer-line-busy" if action.verb == "offer" else "accepted-line-busy", what)
        elif action.verb == "offer":
            ahead_s = (nearest(action.time_ms or 0, now_ms) - now_ms) // SECOND
            if not settings.OFFER_LATEST_S <= ahead_s <= settings.OFFER_EARLIEST_S:
                self.find(action.seat, "offer-timing", Phrase("Train {train} was offered out of time.", train=train))

    def _check_authority(self, train: str) -> None:
        if not self._by_word and not self._has_permit(train):
            self.find(
                self.dispatcher,
                "no-permit",
                Phrase("Train {train} was given the line without the permit.", train=train),
            )
        elif self._by_word and train != self._accepted:
            what = Phrase("Train {train} was given the line without being accepted.", train=train)
            self.find(self.dispatcher, "no-acceptance", what)

    def _has_permit(self, train: str) -> bool:
        permit = self.states[f"permit:{self.line}"]
        return permit == "here" or (permit == "going" and (train, "permit") in self.ledger.papers)

    def _sending(self, train: str) -> None:
        ledger = self.ledger
        self._check_authority(train)
        if ledger.is_held:
            what = Phrase("Train {train} was sent while train {other} had the line.", train=train, other=ledger.goods)
            self.find(self.dispatcher, "line-held", what)
        if self._by_word:
            return
        if not {(train, "V"), (train, "Op")} & ledger.papers:
            what = Phrase("Train {train} was not ordered to run on sight.", train=train)
            self.find(self.dispatcher, "no-written-order", what)
        if self.docket.now_ms < self._sent_ms + (settings.FOLLOWING_S - settings.START_S) * SECOND and ledger.through:
            what = Phrase("Train {train} followed the one ahead too soon.", train=train)
            self.find(self.dispatcher, "following-too-close", what)

    def _owe(self, verb: str, train: str, rule: str, what: Phrase) -> None:
        self._messages.add((verb, train))
        excused = partial(self.was_cut_off, self.line, settings.ANSWER_S)
        self.expect((verb, train), settings.ANSWER_S, self.dispatcher, rule, what, excused)

    def on_said(self, event: Said) -> None:
        action, train = event.action, event.action.train
        if action.seat == self.dispatcher:
            self.docket.settle((action.verb, train))
        if not self._by_word:
            return
        if action.verb == "offer":
            self._offered = train
        elif action.verb == "accept" and train == self._offered and self.states[f"section:{self.line}"] == "accepted":
            self._accepted = train
        elif action.verb in ("clear-back", "cancel") and train == self._accepted:
            self._accepted = ""
        if (action.seat, action.verb) == (self.line, "clear-back"):
            self.docket.settle(("departed", train))
            what = Phrase("The clear-back for train {train} was not repeated.", train=train)
            self._owe("confirm", train, "clear-back-unconfirmed", what)

    def on_changed(self, event: Changed) -> None:
        kind, name, ledger = kind_of(event.device), id_of(event.device), self.ledger
        if kind in ("working", "permit"):
            self._accepted = ""
            while self._messages:
                self.docket.settle(self._messages.pop())
        elif kind == "train" and (service := ledger.services[name]).kind == "train":
            if self.states[event.device] == "due" and service.origin == self.siding.base:
                self._sent_ms = event.time_ms
                if self._by_word and not service.serves:
                    what = Phrase("The departure of train {train} was not reported.", train=name)
                    self._owe("departed", name, "departure-unreported", what)
            elif event.state == "gone" and service.destination == self.siding.base and name == self._accepted:
                self._owe(
                    "clear-back", name, "clear-back-missing", Phrase("Train {train} was not cleared back.", train=name)
                )
        if kind in ("mode", "working", "key"):
            self._review_working(event)

    def _review_working(self, event: Changed) -> None:
        """The telephone block is owed while the line block is out, and the automatic block once it is not."""
        states, modes = self.after(event), self.ledger.modes | {event.device: event.state}
        locks = self.site.apparatus.locks
        jammed = any(modes.get(f"mode:lock {name}") in KNOWN for name, lock in locks.items() if lock.kind == "opened")
        out = jammed or modes.get(f"mode:line-block {self.line}") in ("noticed", *KNOWN)
        by_telephone = self.block.by_telephone.holds(states)
        if (kind_of(event.device), event.state) == ("working", "telephone") and not (out or self.ledger.modes):
            self.find(event.seat, "telephone-block", Phrase("The telephone block was brought in with nothing wrong."))
        owed = {
            "bring in": out and not by_telephone,
            "end": by_telephone and not out and self.block.keys_home.holds(states),
        }
        for duty, is_owed in owed.items():
            if not is_owed:
                self.docket.settle(duty)
            elif duty not in self.docket.expected and duty == "bring in":
                what = Phrase("The line block was out, and the telephone block was not brought in.")
                self.expect(duty, settings.FAULT_DUTY_S, self.dispatcher, "telephone-block", what)
            elif duty not in self.docket.expected:
                what = Phrase("The telephone block was kept up after the repair.")
                self.expect(duty, settings.FAULT_DUTY_S, self.dispatcher, "telephone-block", what, self._cannot_end)

    def _cannot_end(self) -> bool:
        return self.was_in_use(settings.ANSWER_S) or self.was_cut_off(self.line, settings.ANSWER_S)
