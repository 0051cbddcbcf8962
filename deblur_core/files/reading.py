"""Reading images."""

import io
from pathlib import Path

from PIL import Image, ImageOps

from ..errors import DeblurError
from ..images import Array, as_image


def load_image(source: str | Path | bytes) -> Array:
    """Return the picture in a file as float32, (H, W) or (H, W, 3), 0..1 and upright."""
    try:
        with Image.open(io.BytesIO(source) if isinstance(source, bytes) else source) as stored:
            upright = ImageOps.exif_transpose(stored)
            return as_image(upright if upright.mode == "L" else upright.convert("RGB"))
    except OSError:
        raise DeblurError("That file is not an image. Choose a PNG or a JPEG.") from None
