"""The grader. It reads events only, and shares no logic with the colleagues."""

__all__: list[str] = []
