"""Turning a checked station sheet into the railway's graph, machines and guards."""

__all__: list[str] = []
