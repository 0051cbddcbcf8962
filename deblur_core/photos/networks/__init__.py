"""Running the trained networks, whose files and manifest are in `photos/weights`."""

from .runtime import MISSING, available, reusing_memory

__all__ = ["MISSING", "available", "reusing_memory"]
