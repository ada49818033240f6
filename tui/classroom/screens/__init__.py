"""The screens that only a classroom has."""
