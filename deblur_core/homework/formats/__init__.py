"""The assignment, the key and the hand-in. Once released, what a file means never changes."""
