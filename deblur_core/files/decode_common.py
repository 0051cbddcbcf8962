"""Decoding by Pillow: the whole of GIF, BMP and WebP, and the 8-bit part of other formats."""

import io
import struct

import numpy as np
from PIL import BmpImagePlugin, GifImagePlugin, Image, WebPImagePlugin

from .source import check_size
from .stored import Stored

# Every decoder opens Pillow's classes directly, as `Image.open` has a size limit lower than ours.


def decode_gif(data: bytes, reduce: bool) -> Stored:
    """Return the first frame."""
    width, height = struct.unpack_from("<HH", data, 6)
    check_size(width, height, reduce)
    return _first(GifImagePlugin.GifImageFile(io.BytesIO(data)), reduce)


def decode_bmp(data: bytes, reduce: bool) -> Stored:
    """Return the picture."""
    return _first(BmpImagePlugin.BmpImageFile(io.BytesIO(data)), reduce)


def decode_webp(data: bytes, reduce: bool) -> Stored:
    """Return the first frame."""
    if data[12:16] == b"VP8X":
        # Merely opening the file sets memory aside.
        width, height = (1 + int.from_bytes(data[at : at + 3], "little") for at in (24, 27))
        check_size(width, height, reduce)
    return _first(WebPImagePlugin.WebPImageFile(io.BytesIO(data)), reduce)


def _first(picture: Image.Image, reduce: bool) -> Stored:
    with picture:
        return described(eight_bit(picture, check_size(*picture.size, reduce)), picture)


def eight_bit(picture: Image.Image, factor: int = 1) -> Stored:
    """Return Pillow's samples, `factor` times smaller each way."""
    mode = "L" if picture.mode in ("1", "L", "LA") else "RGB"
    mode += "A" if picture.has_transparency_data else ""
    if picture.mode not in (mode, "CMYK"):
        picture = picture.convert(mode)
    samples = np.asarray(picture.reduce(factor) if factor > 1 else picture)
    stored = Stored.split(samples, 8, 4 if picture.mode == "CMYK" else None)
    stored.reduction = factor
    return stored


def described(stored: Stored, picture: Image.Image) -> Stored:
    """Add what Pillow found beside the samples."""
    stored.profile, stored.dpi = picture.info.get("icc_profile"), picture.info.get("dpi")
    stored.exif, stored.xmp = picture.info.get("exif") or b"", picture.info.get("xmp") or b""
    stored.frames = 1 + getattr(picture, "is_animated", False)
    return stored
