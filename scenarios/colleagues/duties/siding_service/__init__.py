"""A goods siding on the open line: the guard who works it, and the stations at each end."""
