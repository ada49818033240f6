"""The track and the trains on it."""

__all__: list[str] = []
