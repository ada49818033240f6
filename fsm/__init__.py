"""The railway: its state machines, guards, clock and trains.

Only the names in `__all__` are public. Sub-modules may change between releases.
"""

from fsm.actions import Action
from fsm.core.phrase import InputError
from fsm.railway import Outcome, Railway

__all__ = ["Action", "InputError", "Outcome", "Railway"]
