"""A restored file's copy: its format, its name and its content."""
