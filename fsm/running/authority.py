"""A driver's authority: what he has been told, and what he carries, beyond what the signals show."""

from fsm.core.machine import Board, Table, id_of, kind_of, table

AT_STOP = table("authority to pass at stop", ("allow", "withheld", "given"), ("revoke", "given", "withheld"))
WORD = table("stop for a word", ("ask_to_stop", "not_needed", "awaited"), ("give_word", "awaited", "not_needed"))
CAUTION = table("caution at a spot", ("warn", "unwarned", "warned"))
# One for a written order, and one for a calling-on signal, because each ends in its own way.
ON_SIGHT = table("running on sight", ("begin", "by_signals", "on_sight"), ("end", "on_sight", "by_signals"))
CARRIER = table("permit's carrier", ("take", "empty_handed", "carrying"), ("hand_in", "carrying", "empty_handed"))


class Authority:
    """One driver's machines. No seat can see into the cab, so their changes are not events.

    Each machine is added, in its table's first state, when the driver is first told something about it.
    """

    def __init__(self) -> None:
        self._board = Board(lambda device, state, seat: None)
        self._states = self._board.states

    def _fire(self, device: str, rows: Table, trigger: str) -> None:
        if device not in self._states and rows.dest(trigger, rows.states[0]):
            self._board.add(device, rows, rows.states[0])
        if device in self._states:
            self._board.fire_if_able(device, trigger)

    def _those(self, kind: str, state: str) -> list[str]:
        return [id_of(device) for device, now in self._states.items() if (kind_of(device), now) == (kind, state)]

    def allow(self, signal: str) -> None:
        self._fire(f"at-stop:{signal}", AT_STOP, "allow")

    def revoke(self, signal: str) -> None:
        self._fire(f"at-stop:{signal}", AT_STOP, "revoke")

    def may_pass(self, signal: str) -> bool:
        """Whether he may pass this signal at stop."""
        return self._states.get(f"at-stop:{signal}") == "given"

    def stop_for_word(self, signal: str) -> None:
        """Have him stop at this signal, whatever it shows, until he is spoken to."""
        self._fire(f"word:{signal}", WORD, "ask_to_stop")

    def give_word(self) -> None:
        for signal in self.awaits_word():
            self._fire(f"word:{signal}", WORD, "give_word")

    def awaits_word(self) -> list[str]:
        """The signals at which he is to stop for a word."""
        return self._those("word", "awaited")

    def warn_of(self, spot: str) -> None:
        """Have him run slowly over this crossing or these points."""
        self._fire(f"caution:{spot}", CAUTION, "warn")

    @property
    def warnings(self) -> list[str]:
        return self._those("caution", "warned")

    def run_on_sight(self, ordered: bool) -> None:
        self._fire("order:", ON_SIGHT, "begin" if ordered else "end")

    @property
    def ordered_on_sight(self) -> bool:
        return self._states.get("order:") == "on_sight"

    def call_on(self, called_on: bool) -> None:
        """Note whether he has passed a signal that did not show clear."""
        self._fire("calling-on:", ON_SIGHT, "begin" if called_on else "end")

    def end_on_sight(self) -> None:
        self.run_on_sight(False)
        self.call_on(False)

    @property
    def on_sight(self) -> bool:
        """Whether he must be able to stop short of anything, for either reason."""
        return "on_sight" in self._states.values()

    def take_permit(self, line: str) -> None:
        self._fire(f"permit:{line}", CARRIER, "take")

    def hand_in_permit(self, line: str) -> None:
        self._fire(f"permit:{line}", CARRIER, "hand_in")

    @property
    def permits(self) -> list[str]:
        """The lines whose permits he carries."""
        return self._those("permit", "carrying")
