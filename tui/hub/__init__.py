"""A hub's workplaces. Nothing here is imported until a hub is played."""
