"""Looking over the track before vouching for it, where one look serves for a while."""

from fsm.core import settings
from fsm.core.clock import SECOND
from fsm.core.phrase import Phrase
from fsm.events import Changed, Looked, Passed, Said
from fsm.listening import on
from scenarios.colleagues.colleague import Duty, Steps

_FRESH_MS = min(200, settings.LOOK_LASTS_S - 2 * settings.THINKING_S) * SECOND


class Lookout(Duty):
    """A look serves one route. At a commanded frame it serves until a train passes."""

    def set_up(self) -> None:
        self._looked_ms: int | None = None

    @on(Looked)
    def _looked(self, event: Looked) -> None:
        self._looked_ms = event.time_ms

    @on(Said, "order")
    @on(Changed, "consent released", "consent by_hand")
    @on(Passed, "signal front")
    def _spent(self, event: Said | Changed | Passed) -> None:
        if isinstance(event, Passed):
            spent = bool(self.site.frames) and self.site.signals[event.id].kind == "home"
        else:
            own = isinstance(event, Said) or self.site.signals[event.device.partition(":")[2]].seat == self.seat
            spent = own and not self.site.frames
        self._looked_ms = None if spent else self._looked_ms

    def look(self) -> Steps:
        if self._looked_ms is None or self.now_ms - self._looked_ms > _FRESH_MS:
            yield self.act("look", Phrase("See for yourself that your part of the track is clear."), "no-look")
