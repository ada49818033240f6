"""The keeper of a junction, and the stations on each side of it."""

__all__: list[str] = []
