"""Writing images. Nothing but pixels goes in, so no location data can."""

import io
import os
import secrets
from pathlib import Path

import imagecodecs
import numpy as np
import tifffile
from numpy.typing import ArrayLike
from PIL import Image, PngImagePlugin

from ..errors import DeblurError
from ..images import as_image, quantise

SUFFIXES = {".png": "PNG", ".jpg": "JPEG", ".jpeg": "JPEG", ".tif": "TIFF", ".tiff": "TIFF"}
DEPTHS = {"PNG": (8, 16), "JPEG": (8,), "TIFF": (8, 16, 32)}


def save_image(path: str | os.PathLike[str], image: ArrayLike, bit_depth: int = 8) -> None:
    """Write the image, clipped to 0..1, as the PNG, JPEG or TIFF that the name ends with.

    PNG takes a `bit_depth` of 8 or 16; TIFF also takes 32, which is floating point.
    """
    write_whole(Path(path), encode_image(image, format_for(Path(path)), bit_depth))


def format_for(path: Path) -> str:
    """Return the format that a file name asks for."""
    if path.suffix.lower() not in SUFFIXES:
        raise DeblurError(f"The name to save under must end in one of: {', '.join(SUFFIXES)}.")
    return SUFFIXES[path.suffix.lower()]


def encode_image(
    image: ArrayLike, kind: str = "PNG", bit_depth: int = 8, text: dict[str, str] | None = None
) -> bytes:
    """Return the bytes of an image file. An 8-bit PNG can carry `text` fields."""
    if bit_depth not in DEPTHS[kind]:
        raise DeblurError(
            f"{kind} cannot hold a bit depth of {bit_depth!r}. "
            f"Use {' or '.join(map(str, DEPTHS[kind]))}."
        )
    values, buffer = as_image(image), io.BytesIO()
    if bit_depth == 32:
        samples = np.clip(values, 0, 1).astype(np.float32)
    else:
        samples = np.ascontiguousarray(quantise(values, bit_depth))
    if kind == "TIFF":
        photometric = "rgb" if samples.ndim == 3 else "minisblack"
        tifffile.imwrite(
            buffer, samples, photometric=photometric, compression="zlib", metadata=None
        )
    elif kind == "JPEG":
        if max(samples.shape) > 65_500:
            raise DeblurError("JPEG holds at most 65,500 px a side. Save as PNG or TIFF.")
        Image.fromarray(samples).save(buffer, "JPEG", quality=95, subsampling=0)
    elif bit_depth == 16:
        return bytes(imagecodecs.png_encode(samples, level=3))
    else:
        fields = PngImagePlugin.PngInfo()
        for name, value in (text or {}).items():
            fields.add_text(name, value)
        Image.fromarray(samples).save(buffer, "PNG", pnginfo=fields, compress_level=3)
    return buffer.getvalue()


def write_whole(path: Path, data: bytes) -> None:
    """Write a file so that it is either complete or as it was, whatever interrupts."""
    partial = path.parent / f".{secrets.token_hex(8)}.partial"
    try:
        try:
            partial.write_bytes(data)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise DeblurError(
            f"The file cannot be written ({error.strerror}). "
            "Check that its folder exists, is writable and has room."
        ) from None
