"""Reading and writing files."""

from .reading import load_image
from .writing import save_image

__all__ = ["load_image", "save_image"]
