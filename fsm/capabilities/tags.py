"""The tags that are hung on an instrument as a reminder. They lock nothing."""

from fsm.actions import Action
from fsm.capabilities.base import Answer, Capability
from fsm.core import settings
from fsm.core.phrase import Phrase
from fsm.degraded.tables import FITTING, SAFETY_TAG


class Tags(Capability):
    def set_up(self) -> None:
        for name in self.site.apparatus.ids_of("block"):
            for seat in (self.site.track_keeper, *self.site.apparatus.devices[f"block:{name}"].seats):
                self.board.add(f"tag:{seat} {name}", FITTING, "off")
        for seat in self.site.seats:
            self.board.add(f"tag:{seat} {SAFETY_TAG}", FITTING, "off")
        self.hooks.on_action(("tag", "untag"), self._hang)

    def _hang(self, action: Action) -> Answer:
        if (tag := f"tag:{action.seat} {action.thing}") not in self.states:
            return Phrase("Block {name} is not on your instrument.", name=action.thing)
        return self.fit(tag, action.seat, self.desk_km(action.seat), settings.KEY_S, on=action.verb == "tag")
