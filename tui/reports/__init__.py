"""Graded journals as text, as a table and as a web page."""
