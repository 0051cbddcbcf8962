"""Fix my photo: several photos at once, each with its verdict, and one ZIP of them all."""

from .cards import show, way_back
from .work import Batch, is_held, start, zipped

__all__ = ["Batch", "is_held", "show", "start", "way_back", "zipped"]
