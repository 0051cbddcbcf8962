"""Running the trained networks, whose files are in `photos/weights`."""
