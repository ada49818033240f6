"""The rules at a goods siding on a line with automatic block."""
