"""Changing an image's size."""

import numpy as np
from PIL import Image

from .images import Array, Shape, from_planes


def resize(image: Array, shape: Shape, sharp: bool = False) -> Array:
    """Return the image at `shape`, anti-aliased: bilinear, or Lanczos if `sharp`."""
    how = Image.Resampling.LANCZOS if sharp else Image.Resampling.BILINEAR
    channels = [image] if image.ndim == 2 else [image[..., c] for c in range(3)]
    planes = [
        Image.fromarray(np.ascontiguousarray(channel, np.float32)).resize(shape[::-1], how)
        for channel in channels
    ]
    return from_planes(np.array(planes))


def shrink_to(image: Array, side: int) -> Array:
    """Return the image scaled down, if need be, until its longer side is `side`."""
    height, width = image.shape[:2]
    scale = side / max(height, width)
    if scale >= 1:
        return image
    shape = max(1, round(height * scale)), max(1, round(width * scale))
    # Lanczos overshoots at edges, which would add values that the photo never had.
    return np.clip(resize(image, shape, sharp=True), image.min(), image.max())
