"""Putting things into words: languages, telephone formulas, steps and reports."""

__all__: list[str] = []
