"""Sending trains on the permit, at either end of a line that has no contact. Whose turn it is, each place decides."""

from collections.abc import Iterator

from fsm.core import settings
from fsm.core.clock import DAY, SECOND
from fsm.core.phrase import Phrase
from fsm.events import Done, Event
from scenarios.colleagues.colleague import Advice, Colleague

FOLLOWING_MS = settings.FOLLOWING_S * SECOND
BY_ROAD_MS = settings.MESSENGER_S * SECOND


class PermitEnd:
    """One party's end of one line."""

    def __init__(self, me: Colleague, line: str) -> None:
        self._me, self._line, self._is_far = me, line, me.seat == line
        self._on_sight: set[str] = set()  # the trains that this end has ordered to run so
        self.carrier = ""  # the train that this end has given the permit to
        self.sent_ms = -DAY  # when this end's last train entered the line

    def note(self, event: Event) -> None:
        if type(event) is not Done or event.action.seat != self._me.seat:
            return
        action = event.action
        service = self._me.services.get(action.train)
        if service and self._line == (service.origin if self._is_far else service.destination):
            # An order that our dispatcher sends ahead to the neighbour is for the way in.
            for_this_line = self._is_far or self._me.states[f"train:{action.train}"] != "due"
            if action.verb == "write" and not action.thing and action.remark in ("V", "Op") and for_this_line:
                self._on_sight.add(action.train)
            elif action.verb == "hand-permit":
                self.carrier = action.train

    @property
    def state(self) -> str:
        return self._me.states[f"permit:{self._line}"]

    @property
    def holds(self) -> bool:
        return self.state == ("with_neighbour" if self._is_far else "here")

    def is_carried_by(self, train: str) -> bool:
        return train == self.carrier and self.state == ("coming" if self._is_far else "going")

    @property
    def next_ms(self) -> int:
        """The earliest that a train may follow the last."""
        return self.sent_ms + FOLLOWING_MS

    def on_sight(self, train: str, form: str = "V") -> Iterator[Advice]:
        if train not in self._on_sight:
            why = Phrase("Nobody knows what is ahead, so the driver is ordered to run on sight.")
            yield self._me.act("write", why, "no-written-order", train=train, remark=form)

    def hand_to(self, train: str) -> Iterator[Advice]:
        if self.holds:
            why = Phrase("This is your last train for now. The permit goes with it, so that the neighbour can send.")
            yield self._me.act("hand-permit", why, "permit-kept", train=train)

    def send_by_road(self) -> Advice:
        why = Phrase("You have no train for this line, and the neighbour has. Send the permit by road.")
        return self._me.act(
            "send-permit", why, "permit-kept", target=self._me.site.dispatcher if self._is_far else self._line
        )
