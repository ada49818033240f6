"""What a place can have. Each capability is one id, and one module of that name if it has machines or handlers."""

__all__: list[str] = []
