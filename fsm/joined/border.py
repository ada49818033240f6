"""Where one place's railway ends and the next one's begins."""

from collections.abc import Mapping
from typing import NamedTuple


class Border(NamedTuple):
    """One joint, as the place on one side of it sees it."""

    line: str
    km: float
    beyond: str  # the id of the place on the other side
    names: Mapping[str, str]  # each party to the line telephone, and what it is called there
    absent: tuple[str, ...]  # those of them who work in that place's railway, and are only heard in this one
    yields: bool = False  # of two stations, one keeps a track for the other's trains, or both could fill up
