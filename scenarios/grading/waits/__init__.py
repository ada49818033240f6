"""Whom a standing train waits for, by the way in which a place lets its trains go."""
