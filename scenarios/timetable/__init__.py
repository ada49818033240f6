"""What lies between a timetable as people keep it and the trains of a run: real ends, running days, sets and tracks."""

__all__: list[str] = []
