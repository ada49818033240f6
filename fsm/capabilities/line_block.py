"""An automatic or semi-automatic line block: its failure, and the change to the telephone block and back.

Its machines and buttons are in `fsm.equipment.line_block`.
"""

from functools import partial

from fsm.actions import Action
from fsm.capabilities.base import Capability
from fsm.core.machine import id_of
from fsm.core.phrase import Phrase
from fsm.degraded.tables import KNOWN, kind_and_target, mode
from fsm.events import Changed, Passed


class LineBlocks(Capability):
    def set_up(self) -> None:
        hooks = self.hooks
        hooks.on_fault("line-block", self._follow_fault)
        if self.site.has("block-change"):  # the working is changed by a message of its own
            hooks.on_call("automatic-block", self._why_not_change_back)
            hooks.on_message(("telephone-block", "automatic-block"), self._change_working)
            hooks.on_fault("line-block", self._work_under_fault)
        else:  # or else by announcing the fault, and resuming
            hooks.on_call("resume", self._why_not_resume)
            hooks.on_fault("line-block", self._change_with_fault)
            hooks.on_change("line-clear", self._line_clear_changed)
            hooks.on_event(Passed, self._train_passed)

    def _follow_fault(self, line: str, state: str) -> None:
        name = mode("line-block", line)
        self.board.fire_if_able(f"line-block:{line}", "fail" if self.faults.is_faulty(name) else "mend")
        self.faults.show(name, self.site.track_keeper)

    def _why_not_change_back(self, action: Action) -> Phrase | None:
        """Both ends establish that the line is empty before they give up the telephone block."""
        for line, block in self.site.line_blocks.items():
            if not block.healthy.holds(self.states):
                return Phrase("The line block has not been repaired.")
            if trains := self.traffic.on_line(line):
                return Phrase("{line} says that train {train} has yet to clear the line.", line=line, train=trains[0])
        return None

    def _change_working(self, action: Action) -> None:
        for line in self.site.line_blocks:
            if self.board.fire_if_able(f"working:{line}", action.verb.replace("-", "_"), seat=action.seat):
                self.sections.wipe(line)
                self._work_under_fault(line)

    def _work_under_fault(self, line: str, state: str = "") -> None:
        if self.site.line_blocks[line].by_telephone.holds(self.states):
            self.faults.work_under(mode("line-block", line))

    def _why_not_resume(self, action: Action) -> Phrase | None:
        kind, line = kind_and_target(action.thing)
        if kind != "line-block":
            return None
        if self.sections.booking(f"section:{line}") or self.states[f"permit:{line}"] != "stored":
            return Phrase("The line block is taken up again only while the line to {line} is free.", line=line)
        return None

    def _change_with_fault(self, line: str, state: str) -> None:
        if state in KNOWN and self.board.fire_if_able(f"working:{line}", "telephone_block"):
            self.clock.at(self.clock.now_ms, partial(self._work_under_fault, line))
        elif state == "ended":
            self.board.fire_if_able(f"working:{line}", "automatic_block")
            if (clear := f"line-clear:{line}") in self.states:  # the telephone gave the last clear-back
                self.board.fire_if_able(clear, "clear_back")

    def _line_clear_changed(self, event: Changed) -> None:
        if event.state == "clear":
            self._clear_back(id_of(event.device))

    def _train_passed(self, event: Passed) -> None:
        """An automatic block, which has no clear-back button, clears a train back as it leaves the line."""
        if event.end == "tail" and event.kind in ("track-clear", "platform", "place", "line-out"):
            service = self.traffic.trains[event.train].service
            line = service.destination if event.kind == "line-out" else service.origin
            if line in self.site.line_blocks and f"line-clear:{line}" not in self.states:
                self.clock.at(event.time_ms, partial(self._clear_back, line))

    def _clear_back(self, line: str) -> None:
        """End the two stations' agreement on the train, as a clear-back by telephone would."""
        block, booking = self.site.line_blocks[line], self.sections.booking(f"section:{line}")
        in_use = block.healthy.holds(self.states) and not block.by_telephone.holds(self.states)
        if in_use and booking and self.traffic.has_used(booking.train, line, inbound=booking.inbound):
            self.sections.wipe(line)
