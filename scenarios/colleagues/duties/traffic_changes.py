"""Passing on word of a change in the traffic."""

from fsm.actions import Action
from fsm.core.phrase import Phrase
from fsm.events import Done, Notice
from fsm.listening import on
from scenarios.colleagues.colleague import Advice, Duty, Steps, Urgency, step


class TrafficChanges(Duty):
    def set_up(self) -> None:
        self._to_pass_on: list[Action] = []

    @on(Notice, "change")
    def _heard_of(self, event: Notice) -> None:
        change = Action(self.seat, "change", train=event.train)
        posts = [name for name, neighbour in self.site.neighbours.items() if neighbour.role == "post"]
        self._to_pass_on += [change] * bool(self.site.with_role("signaller"))
        self._to_pass_on += [change._replace(verb="relay", target=post) for post in posts]

    @on(Done, "change", "relay")
    def _passed_on(self, event: Done) -> None:
        self._to_pass_on = [action for action in self._to_pass_on if action != event.action]

    @step(Urgency.YARD)
    def pass_on(self) -> Steps:
        for action in self._to_pass_on:
            if not action.target or self.states[f"permit:{self.site.line_of(action.target)}"] == "stored":
                yield Advice(action, Phrase("Everyone along the line must know which trains run."), "change-untold")
