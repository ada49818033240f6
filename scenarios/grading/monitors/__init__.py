"""The rules of the capabilities that every place shares, each in one module."""
