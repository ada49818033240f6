"""A block post whose frame a neighbour commands: its keeper, that dispatcher, and the one sent out in relief."""
