"""Faults, and the machines of degraded working."""

__all__: list[str] = []
