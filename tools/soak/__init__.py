"""Long seeded runs of random actions, faults and timetables at every place: `python -m tools.soak`."""
