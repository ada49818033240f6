"""The Textual application and its screens."""

__all__: list[str] = []
