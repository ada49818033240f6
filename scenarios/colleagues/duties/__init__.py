"""What a seat does next, one capability at a time. A seat's colleague is the duties of what that seat works."""
