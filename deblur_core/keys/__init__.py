"""A kernel as a secret: the lock, and the attacks that show what it is worth."""
