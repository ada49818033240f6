"""Working a line by permit when its two ends have no contact: only the end that holds it may send a train."""

from functools import partial

from fsm.actions import Action
from fsm.capabilities.base import Answer, Capability, PendingAction
from fsm.core import settings
from fsm.core.clock import Timers
from fsm.core.machine import id_of, table
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN, contact_mode, kind_and_target, mode
from fsm.equipment.frame import IN_CHARGE
from fsm.events import Changed, Halted, Passed
from fsm.running.train import Train

PERMIT = table(
    "permit",
    ("take_out", "stored", "with_neighbour"),
    ("bring", "stored", "here"),
    ("send", "with_neighbour", "coming"),
    ("arrive", "coming", "here"),
    ("send", "here", "going"),
    ("arrive", "going", "with_neighbour"),
    ("store", "with_neighbour|coming|here|going", "stored"),
)


class Permit(Capability):
    def set_up(self) -> None:
        site, hooks = self.site, self.hooks
        for line in site.lines:
            self.board.add(f"permit:{line}", PERMIT, "stored")
        # A branch is worked by radio, and no permit is needed to reach the station where our own dispatcher sits.
        self._lines = [line for line in site.lines if line not in site.branches and site.speaker_for(line) == line]
        self._messengers = Timers(self.clock)
        self.on_train_action("hand-permit", self._hand_to_driver)
        hooks.on_action("send-permit", self._send_by_road)
        hooks.on_call("resume", self._why_not_resume)
        hooks.on_message("resume", self._put_away)
        hooks.on_fault("no-contact", self._contact_changed)
        hooks.on_change(("working", "charge"), self._working_changed)
        hooks.on_event(Passed, self._train_passed)
        hooks.on_event(Halted, self._train_halted)

    def _contact_changed(self, target: str, state: str) -> None:
        if state == "announced":
            self._take_out_where_needed()
        elif state in ("failed", "noticed") and target in self._lines and not self.site.commanded_from:
            gives_up = partial(self._neighbour_gives_up, target)
            self.faults.later(contact_mode(self.site, target), settings.NEIGHBOUR_GIVES_UP_S, gives_up)

    def _neighbour_gives_up(self, line: str) -> None:
        if line not in self.site.line_blocks and not self.site.lines[line].permit_here:
            self.board.fire_if_able(f"permit:{line}", "take_out")

    def _working_changed(self, event: Changed) -> None:
        if event.state == "automatic":
            self.board.fire_if_able(f"permit:{id_of(event.device)}", "store", seat=event.seat)
        self._take_out_where_needed()

    def _take_out_where_needed(self) -> None:
        """A line block goes on working with no telephone, and a keeper must wait for a dispatcher."""
        for line in self._lines if self.states.get(IN_CHARGE, "dispatcher") == "dispatcher" else ():
            block = self.site.line_blocks.get(line)
            has_block = block and not block.shares_cable and not block.by_telephone.holds(self.states)
            if self.states[contact_mode(self.site, line)] in KNOWN and not has_block:
                self.board.fire_if_able(f"permit:{line}", "bring" if self.site.lines[line].permit_here else "take_out")

    def _hand_to_driver(self, action: Action, train: Train) -> Answer:
        ours = action.seat == self.site.dispatcher
        stands_here = ("waiting",) if self.site.on_open_line else ("standing", "started")
        if self.states[train.device] == "due":
            can_reach = train not in self.traffic.on_track and self.traffic.is_sent_by(train, action.seat)
        else:
            can_reach = ours and self.states[train.device] in stands_here
        if not can_reach:
            return self.traffic.not_at_hand(train)
        line = train.service.destination if ours else train.service.origin
        return self._if_held(action.seat, line, partial(self._send, line, action.seat, train))

    def _send_by_road(self, action: Action) -> Answer:
        left_over = [line for line in self._lines if self.states[f"permit:{line}"] == "here"]
        if left_over and action.target == self.site.commanded_from and self._has_resumed(action.target):
            return PendingAction(None, settings.START_S, partial(self._send_home, left_over, action.seat))
        line = self.site.line_of(action.seat if action.seat in self.site.neighbours else action.target)
        return self._if_held(action.seat, line, partial(self._send, line, action.seat, None))

    def _has_resumed(self, line: str) -> bool:
        return self.states[contact_mode(self.site, line)] in ("sound", "ended", "failed")

    def _if_held(self, seat: str, line: str, send: "partial[None]") -> Answer:
        if self.states.get(f"permit:{line}") != ("here" if seat == self.site.dispatcher else "with_neighbour"):
            return Phrase("You do not have the permit for that line.")
        return PendingAction(None, settings.START_S, send)

    def _send(self, line: str, seat: str, carrier: Train | None) -> None:
        for train in self.traffic.trains.values():  # one may still have it from an earlier outage
            train.authority.hand_in_permit(line)
        self._messengers.cancel(line)
        self.board.fire(f"permit:{line}", "send", seat=seat)
        self.faults.work_under(mode("no-contact", line), seat)
        if carrier:
            carrier.authority.take_permit(line)
        else:
            self._messengers.start(line, settings.MESSENGER_S, partial(self._arrive, line))

    def _train_passed(self, event: Passed) -> None:
        if event.kind not in ("platform", "line-out"):
            return
        # A dispatcher who sits at a neighbouring station gets it where the train leaves the line.
        sits_here = not self.site.seats[self.site.dispatcher].at
        for line in self.traffic.trains[event.train].authority.permits:
            comes_here = sits_here and self.states[f"permit:{line}"] == "coming"
            if (event.end, event.kind) == (("front", "platform") if comes_here else ("tail", "line-out")):
                self._hand_in(event.train, line)

    def _train_halted(self, event: Halted) -> None:
        """A keeper has no platform, and walks out to the train."""
        for line in self.traffic.trains[event.train].authority.permits if self.site.commanded_from else ():
            if self.states[f"permit:{line}"] == "coming":
                self._hand_in(event.train, line)

    def _hand_in(self, train: str, line: str) -> None:
        self.traffic.trains[train].authority.hand_in_permit(line)
        self._arrive(line)

    def _arrive(self, line: str) -> None:
        self.board.fire_if_able(f"permit:{line}", "arrive")
        self.faults.work_under(mode("no-contact", line))

    def _lines_cut_by(self, fault: str) -> list[str]:
        """The lines on which the telephone block has been given up for this fault."""
        lines = [line for line in self.site.lines if contact_mode(self.site, line) == f"mode:{fault}"]
        return [line for line in lines if self.site.commanded_from or self.states[f"permit:{line}"] != "stored"]

    def _why_not_resume(self, action: Action) -> Phrase | None:
        """Both ends establish which trains left and arrived before the telephone block is worked again."""
        for line in self._lines_cut_by(action.thing):
            if dead := self.faults.dead_line(line):
                return self.faults.notice(dead, self.site.dispatcher)
            if trains := [*self.traffic.on_line(line), *self._promised(line)]:
                end = kind_and_target(action.thing)[1]
                return Phrase("{line} says that train {train} has yet to clear the line.", line=end, train=trains[0])
        return None

    def _promised(self, line: str) -> list[str]:
        """The trains that were accepted before contact was lost, and have yet to run."""
        accepted = [section for section in self.site.lines[line].sections if self.states[section] == "accepted"]
        bookings = [] if self.site.on_open_line else filter(None, map(self.sections.booking, accepted))
        return [each.train for each in bookings if not self.traffic.has_used(each.train, line, inbound=each.inbound)]

    def _put_away(self, action: Action) -> None:
        for line in self._lines_cut_by(action.thing) if self.states[f"mode:{action.thing}"] == "ended" else ():
            self.sections.wipe(line)
            if not (self.site.commanded_from and self.states[f"permit:{line}"] == "here"):  # the keeper sends it home
                self.board.fire_if_able(f"permit:{line}", "store", seat=action.seat)

    def _send_home(self, lines: list[str], seat: str) -> None:
        for line in lines:
            self.board.fire(f"permit:{line}", "store", seat=seat)
