"""The signal box screen's regions: desk, forms, telephone log and guidance."""

__all__: list[str] = []
