"""Everything that a person touches: the command line, the screens and the translations.

Its public face is the `stavedlo` command. No Python name here is public.
"""

__all__: list[str] = []
