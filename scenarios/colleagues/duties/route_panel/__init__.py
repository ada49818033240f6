"""The duties at a station whose routes are ordered from a panel, and set in parts by several seats."""
