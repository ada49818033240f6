"""The duties of the parties beyond the place. No person ever holds their seats."""
