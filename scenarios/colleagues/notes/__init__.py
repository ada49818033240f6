"""What a colleague remembers, for several duties to read."""
