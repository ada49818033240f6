"""The rules for the keeper of a junction."""

__all__: list[str] = []
