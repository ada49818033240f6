"""A hub: a large route-locked station, with a box at each end and a panel for the middle."""

__all__: list[str] = []
