"""Reading the files that people write, and telling them all that is wrong with one at once."""

__all__: list[str] = []
