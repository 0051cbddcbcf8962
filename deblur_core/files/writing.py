"""Writing images."""

from pathlib import Path

from numpy.typing import ArrayLike
from PIL import Image

from ..images import as_image, quantise


def save_image(path: str | Path, image: ArrayLike, bit_depth: int = 8) -> None:
    """Write the image, clipped to 0..1, in the format that the file name ends with."""
    Image.fromarray(quantise(as_image(image), bit_depth)).save(path)
