"""Tools for developing Stavědlo, which are not part of the installed product."""
