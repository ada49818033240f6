"""What every part of the railway is made of: time, words, guards and machines."""

__all__: list[str] = []
