"""Track circuits: which of them the trains stand on."""

from collections.abc import Iterable

from fsm.core.machine import Board
from fsm.place_layout import PlaceLayout, Span
from fsm.running.train import Train

_AHEAD_M = 0.02  # so that an end that has just reached a joint counts as over it


def refresh(site: PlaceLayout, board: Board, trains: Iterable[Train], now_ms: int, names: Iterable[str]) -> None:
    covered = [
        (way.edge, Span(*sorted((way.km_at(from_m + _AHEAD_M), way.km_at(to_m + _AHEAD_M)))))
        for train in trains
        if not train.service.unmarked
        for way, from_m, to_m in train.covers(now_ms)
        if from_m + _AHEAD_M < way.length_m
    ]
    for name in names:
        stretches = site.track_circuits[name]
        taken = any(
            edge is stretch.edge and span.meets(stretch.span) for edge, span in covered for stretch in stretches
        )
        if taken != (board.states[f"circuit:{name}"] == "occupied"):
            board.fire(f"circuit:{name}", "occupy" if taken else "vacate")
