"""A block post between two stations: its keeper, and the stations on each side."""
