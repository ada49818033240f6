"""Simulated colleagues. Each decides from what its seat has seen and heard, and from nothing else."""

__all__: list[str] = []
