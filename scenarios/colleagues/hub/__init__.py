"""The colleagues of a hub: its two dispatchers, its boxes and its neighbours."""

__all__: list[str] = []
