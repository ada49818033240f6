"""A scenario that joins several places: sharing out its trains and its faults among them."""

__all__: list[str] = []
