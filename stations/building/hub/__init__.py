"""Building a hub: its marks and track circuits, its journeys, and the locking that follows from them."""

__all__: list[str] = []
