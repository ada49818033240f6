"""Proving a place's locking safe, from the guards that run it. docs/proof.md has the method."""

__all__: list[str] = []
