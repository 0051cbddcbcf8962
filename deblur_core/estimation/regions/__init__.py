"""Blur that differs from one thing to the next: its map, a thing's outline, and its own kernel."""
