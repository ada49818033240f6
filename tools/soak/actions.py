"""Random lines of the action language, built from the parser's own names."""

from random import Random

from fsm.actions import VERBS, Slot
from fsm.core.clock import MINUTE, hhmm
from fsm.parser import Parser
from fsm.railway import Railway
from fsm.staffing import verbs_at


def random_words(railway: Railway, parser: Parser, chance: Random) -> str:
    """Mostly a verb of this place. The words need not make sense together."""
    name = chance.choice(sorted(verbs_at(railway.site) if chance.random() < 0.95 else VERBS))
    slots = [slot for slot in VERBS[name].slots if not slot.optional or chance.random() < 0.6]
    return " ".join([name, *(f"{slot.keyword} {_value(slot, railway, parser, chance)}" for slot in slots)])


def _value(slot: Slot, railway: Railway, parser: Parser, chance: Random) -> str:
    if slot.kind == "time":
        return hhmm(railway.now_ms + chance.randint(-3, 12) * MINUTE)
    if slot.kind == "train" and chance.random() < 0.1:
        return "999"
    return chance.choice(parser.names.get(slot.kind) or ("1", "2", "3"))


def possible_words(railway: Railway, seat: str, chance: Random) -> str:
    """A move that the equipment allows just now, so that a run gets deep into the locking."""
    states = railway.states
    moves = [
        m for m in railway.site.apparatus.moves if m.seat == seat and states[m.steps[0].device] == m.steps[0].source
    ]
    moves = [move for move in moves if move.guard.holds(states) and (move.verb != "give" or chance.random() < 0.1)]
    return " ".join(chance.choice(moves)[1:4]) if moves else "look"
