"""Several places as one railway: trains that cross from one to the next, and the telephone between them."""

__all__: list[str] = []
