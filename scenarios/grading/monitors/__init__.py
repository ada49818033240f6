"""The monitors. Each module judges one capability or procedure, and no other raises its rules."""
