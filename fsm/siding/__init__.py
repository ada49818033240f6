"""A goods siding on the open line, served by a train from the station at one end."""

__all__: list[str] = []
