"""Keys, locks, points, levers, blocks and barriers: their tables, moves and refusals."""

__all__: list[str] = []
