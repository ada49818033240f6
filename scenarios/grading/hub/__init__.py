"""Grading at a hub."""

__all__: list[str] = []
