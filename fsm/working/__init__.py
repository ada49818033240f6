"""What each action does. A module here answers for one group of verbs."""

__all__: list[str] = []
