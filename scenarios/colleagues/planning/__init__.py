"""Which train goes next, and on which track."""
