"""What a file's numbers stand for: their units, their gaps and their display table."""
