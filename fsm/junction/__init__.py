"""A junction on the open line, whose frame is commanded from a station."""

__all__: list[str] = []
