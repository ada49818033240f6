"""The dispatcher who takes a junction over, and then decides alone which train passes."""

from collections.abc import Iterator

from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.phrase import Phrase
from fsm.degraded.tables import mode
from fsm.equipment.frame import IN_CHARGE
from scenarios.colleagues.block_post.notes import Notes, PassingTrain
from scenarios.colleagues.block_post.turns import is_opposed, next_over, wanted_at_the_junction
from scenarios.colleagues.colleague import Advice
from scenarios.colleagues.duties.permit import PermitEnd
from scenarios.colleagues.local import LocalColleague


class Relief:
    def __init__(self, keeper: LocalColleague, notes: Notes) -> None:
        self._me, self._notes = keeper, notes
        self._frame, self._states = keeper.site.frames[0], keeper.states
        self.permits = {line: PermitEnd(keeper, line) for line in keeper.site.lines}

    @property
    def _by_permit(self) -> bool:
        return self._me.known_faults.has("no-contact", self._frame.command)

    def next_train(self) -> PassingTrain | None:
        """Of those that stand at the signals. One that has been called on keeps its turn."""
        coming = [p for p in self._notes.passages.values() if not p.entered and self._me.sighting(p.train)]
        called = [p for p in coming if self._states[f"signal:{p.route.signal}"] == "calling_on" or p.let_past]
        waiting = sorted((p for p in coming if p.waiting), key=lambda p: p.service.origin != self._frame.command)
        return next(iter(called), None) or next(filter(self._may_go, waiting), None)

    def _may_go(self, passage: PassingTrain) -> bool:
        me, line = self._me, passage.route.track
        if not line:
            return True
        if not self._by_permit or line in self._frame.branches:
            booking = me.view.booking(f"section:{line}")
            stale = booking and self._states[f"train:{booking.train}"] == "due" and self._has_had_no_contact
            if booking and not stale:
                me.await_(Phrase("The section to {line} is not free. The signal stays at stop.", line=line))
            return (booking is None or bool(stale)) and not is_opposed(me.view, line, inbound=False)
        if "hand-permit" not in passage.papers and self._states[f"permit:{line}"] != "here":
            me.await_(Phrase("No train may leave for {line} until the permit is here.", line=line))
            return False
        spaced = (
            me.due(self._notes.left_ms.get(line, 0) + settings.FOLLOWING_S * SECOND) or line not in self._notes.left_ms
        )
        return spaced and not is_opposed(me.view, line, inbound=False)

    @property
    def _has_had_no_contact(self) -> bool:
        """A train that was promised before then will not set out."""
        return mode("no-contact", self._frame.command) in self._me.known_faults.modes

    def papers(self, passage: PassingTrain) -> Iterator[Advice]:
        me, train, line = self._me, passage.train, passage.route.track
        if not (self._by_permit and passage.waiting) or line in ("", *self._frame.branches):
            return
        yield from self.permits[line].on_sight(train)
        if not passage.service.returns_as and wanted_at_the_junction(me.view, line, passage.service) is False:
            yield from self.permits[line].hand_to(train)

    def duties(self) -> Iterator[Advice]:
        me = self._me
        if self._states[IN_CHARGE] == "relief_here":
            why = Phrase(
                "A dispatcher has come to take the junction over. Hand it over; from then on you are that dispatcher."
            )
            faults = sum(state != "noticed" for state in me.known_faults.modes.values())
            yield me.act("hand-over", why, "handover", amount=faults)
        for line in (line for line in me.site.lines if self._states[f"permit:{line}"] == "here"):
            if not self._has_had_no_contact:
                why = Phrase("Contact is back. Every permit goes home to be locked away.")
                yield me.act("send-permit", why, "permit-kept", target=self._frame.command)
            elif self._by_permit and (turn := next_over(me.view, line)) and turn.origin == line:
                yield self.permits[line].send_by_road()
