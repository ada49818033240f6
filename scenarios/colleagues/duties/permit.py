"""Sending trains on the permit, at either end of a line that has no contact. Whose turn it is, each place decides."""

from fsm.core import settings
from fsm.core.clock import DAY, SECOND
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.events import Changed, Done, Passed
from fsm.listening import on
from scenarios.colleagues.colleague import Advice, Duty, Steps
from scenarios.colleagues.notes.papers import Papers

BY_ROAD_MS = settings.MESSENGER_S * SECOND


class Permits(Duty):
    """One party's end of each of its lines."""

    def set_up(self) -> None:
        self._papers, self._is_far = self.uses(Papers), self.seat not in self.site.seats
        self._carriers: dict[str, str] = {}  # by line: the train that this end has given the permit to
        self.sent_ms: dict[str, int] = {}  # by line: when this end's last train entered it

    def _line_for(self, train: str) -> str:
        """The line that this end sends the train into. One that serves a siding comes back the way that it went."""
        if self.site.siding:
            return self.site.siding.far_end
        return self.seat if self._is_far else self.services[train].destination

    @on(Done, "hand-permit", "dispatch")
    def _handed_or_started(self, event: Done) -> None:
        seat, train = event.action.seat, event.action.train
        if event.action.verb == "hand-permit" and (seat == self.seat or (seat in self.site.seats and not self._is_far)):
            self._carriers[self._line_for(train)] = train
        elif seat == self.seat == self.site.speaker_for(self.services[train].origin):
            self.sent_ms[self._line_for(train)] = event.time_ms

    @on(Passed, "signal front")
    def _left(self, event: Passed) -> None:
        if not self._is_far and self.trains[event.train].left_ms == event.time_ms:
            self.sent_ms[self._line_for(event.train)] = event.time_ms

    @on(Changed, "permit")
    def _moved(self, event: Changed) -> None:
        if event.state not in ("going", "coming"):
            self._carriers.pop(id_of(event.device), None)

    def holds(self, line: str) -> bool:
        return self.states[f"permit:{line}"] == ("with_neighbour" if self._is_far else "here")

    def carrier(self, line: str) -> str:
        return self._carriers.get(line, "")

    def next_ms(self, line: str) -> int:
        """The earliest that a train may follow the last."""
        return self.sent_ms.get(line, -DAY) + settings.FOLLOWING_S * SECOND

    def on_sight(self, train: str, form: str = "V") -> Steps:
        if not (self._papers.has(train, "V") or self._papers.has(train, "Op")):
            why = Phrase("Nobody knows what is ahead, so the driver is ordered to run on sight.")
            yield self.act("write", why, "no-written-order", train=train, remark=form)

    def hand_to(self, train: str) -> Steps:
        if self.holds(self._line_for(train)):
            why = Phrase("This is your last train for now. The permit goes with it, so that the neighbour can send.")
            yield self.act("hand-permit", why, "permit-kept", train=train)

    def send_by_road(self, line: str) -> Advice:
        why = Phrase("You have no train for this line, and the neighbour has. Send the permit by road.")
        return self.act("send-permit", why, "permit-kept", target=self.site.dispatcher if self._is_far else line)
