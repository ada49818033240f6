"""Turning a checked station config into the railway's graph, machines and guards."""

__all__: list[str] = []
