"""The telephone block's messages, as either end of a line or a post on it gives them."""

from fsm.actions import Action
from fsm.core.clock import DAY, MINUTE, SECOND, round_up
from fsm.core.phrase import Phrase
from scenarios.colleagues.colleague import ASK_AGAIN_MS, Advice, Duty, Steps

_REASONS = {
    "departed": (Phrase("Tell the next station when the train really left."), "departure-unreported"),
    "clear-back": (Phrase("The line is free again, and only your word can say so."), "clear-back-missing"),
    "confirm": (
        Phrase("The train has reached the next place. Repeat the message to show that you heard it right."),
        "clear-back-unconfirmed",
    ),
    "accept": (Phrase("The line is free, and nothing else has been promised it."), ""),
    "refuse": (Phrase("The line cannot be given to this train now."), "accepted-line-busy"),
    "noted": (Phrase("The two stations have agreed a train. Say that you have heard it."), "offer-unconfirmed"),
    "understood": (
        Phrase("The expected departure is your order to be ready. Say that you understand."),
        "offer-unconfirmed",
    ),
}


def announced_ms(ready_ms: int, now_ms: int, notice_s: int) -> int:
    """The whole minute to name for a train, as a time of day."""
    return round_up(max(ready_ms, now_ms + notice_s * SECOND), MINUTE) % DAY


class LineMessages:
    """What one party has yet to say on the line telephone. Each is struck off once it has been said, by whomever."""

    def __init__(self, me: Duty) -> None:
        self._me = me
        self._owed: list[Action] = []
        self._unconfirmed: dict[str, tuple[str, int]] = {}  # clear-backs to give once more: to whom, and when
        self.quiet_until_ms = 0  # an offer or a question is given this long to be answered

    def owe(self, verb: str, train: str, target: str = "", time_ms: int | None = None, remark: str = "") -> None:
        self.drop(verb, train)
        self._owed.append(Action(self._me.seat, verb, train=train, target=target, time_ms=time_ms, remark=remark))

    def owe_departure(self, train: str, target: str) -> None:
        self.quiet_until_ms = 0
        self.owe("departed", train, target, self._me.now_ms // MINUTE * MINUTE % DAY)

    def owe_clear_back(self, train: str, target: str) -> None:
        self._unconfirmed[train] = target, self._me.now_ms + 2 * ASK_AGAIN_MS
        self.owe("clear-back", train, target)

    def answer(self, offer: Action, cause: str) -> None:
        """Accept in the offer's own words, or refuse for this cause. Only the last offer is answered."""
        self._owed = [action for action in self._owed if action.verb not in ("accept", "refuse")]
        self.owe("refuse" if cause else "accept", offer.train, offer.seat, None if cause else offer.time_ms, cause)

    def drop(self, verb: str, train: str) -> None:
        self._owed = [action for action in self._owed if (action.verb, action.train) != (verb, train)]

    def forget(self, *targets: str) -> None:
        """Give up what is owed to these parties, or with none named, to anyone."""
        self._owed = [action for action in self._owed if targets and action.target not in targets]
        self._unconfirmed = {t: to for t, to in self._unconfirmed.items() if targets and to[0] not in targets}

    def note(self, action: Action, *, to_me: bool | None = None) -> None:
        """Follow a message that this party has heard. Unless `to_me` says otherwise, it is for whom it names."""
        if action.seat == self._me.seat:
            # An answer is heard by the whole line, whomever it names.
            heard = (a for a in self._owed if a.target == action.target or a.verb in ("confirm", "noted"))
            if any((a.verb, a.train) == (action.verb, action.train) for a in heard):
                self.drop(action.verb, action.train)
            if action.verb in ("offer", "query"):
                self.quiet_until_ms = self._me.now_ms + ASK_AGAIN_MS
        elif action.verb == "confirm":
            self._unconfirmed.pop(action.train, None)
        elif action.verb == "clear-back" and (action.target == self._me.seat if to_me is None else to_me):
            self.drop("departed", action.train)  # it would now put the train back into a section that it has left
            self.owe("confirm", action.train, action.seat)

    def to_say(self) -> Steps:
        for train, (target, again_ms) in list(self._unconfirmed.items()):
            if self._me.due(again_ms):
                del self._unconfirmed[train]
                self.owe("clear-back", train, target)
        for action in self._owed:
            yield Advice(action, *_REASONS[action.verb])
