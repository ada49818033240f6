"""The grid of characters that screens are drawn on, and the track diagram."""

__all__: list[str] = []
