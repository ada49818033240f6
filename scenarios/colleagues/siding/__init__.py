"""The colleagues at a goods siding: the guard, and the dispatchers at both ends of the line."""
