"""The rule for passing on word of a change in the traffic."""

from functools import partial

from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.events import Notice, Said
from fsm.listening import on
from scenarios.grading.monitor import Monitor


class TrafficChangeRules(Monitor):
    """The boxes and the posts are told in time."""

    @on(Notice, "change")
    def on_notice(self, event: Notice) -> None:
        train, within_s = event.train, settings.TRAFFIC_CHANGE_S
        what = Phrase("The boxes were not told of the change to train {train}.", train=train)
        if self.site.with_role("signaller"):
            self.expect(("change", train, ""), within_s, self.dispatcher, "change-untold", what)
        for post in (name for name, neighbour in self.site.neighbours.items() if neighbour.role == "post"):
            what = Phrase("{post} was not told of the change to train {train}.", post=post, train=train)
            excused = partial(self.was_cut_off, self.site.line_of(post), within_s)
            self.expect(("change", train, post), within_s, self.dispatcher, "change-untold", what, excused)

    @on(Said, "change", "relay")
    def on_said(self, event: Said) -> None:
        self.docket.settle(("change", event.action.train, event.action.target))
