"""Decoding PNG, JPEG, GIF, BMP, WebP and AVIF: by Pillow, but by imagecodecs above 8 bits."""

import io
import struct
from collections.abc import Callable

import imagecodecs
import numpy as np
from PIL import (
    AvifImagePlugin,
    BmpImagePlugin,
    ExifTags,
    GifImagePlugin,
    Image,
    JpegImagePlugin,
    PngImagePlugin,
    WebPImagePlugin,
)

from ..images import Array
from . import jpeg_stream
from .boxes import as_still
from .source import check_size
from .stored import Stored

# Opened directly, as `Image.open` has a size limit of its own, lower than ours.
OPENERS: dict[str, Callable[[io.BytesIO], Image.Image]] = {
    "PNG": PngImagePlugin.PngImageFile,
    "JPEG": JpegImagePlugin.JpegImageFile,
    "GIF": GifImagePlugin.GifImageFile,
    "BMP": BmpImagePlugin.BmpImageFile,
    "WebP": WebPImagePlugin.WebPImageFile,
    "AVIF": AvifImagePlugin.AvifImageFile,
}


def decode(data: bytes, kind: str) -> Stored:
    """Return the first picture of a file of this kind."""
    _check_declared_size(data, kind)
    if kind == "JPEG":
        data = jpeg_stream.ended(data, _jpeg_pixels)
    with OPENERS[kind](io.BytesIO(data)) as picture:
        check_size(*picture.size)
        bits = _bits(data, kind)
        if bits <= 8:
            stored = _eight_bit(picture)
        elif kind == "PNG":
            stored = Stored.split(imagecodecs.png_decode(data), bits)
        else:
            stored = _deep_avif(data, picture, bits)
        stored.orientation = _orientation(picture)
        stored.profile = picture.info.get("icc_profile")
        stored.text = dict(getattr(picture, "text", {}))
        if kind == "JPEG":
            stored.frames = 1 + ("mp" in picture.info)
        else:
            stored.frames = 1 + getattr(picture, "is_animated", False)
    if kind == "AVIF" and (at := data.find(b"colrnclx", 0, 2**16)) > 0:
        stored.coding = struct.unpack_from(">HH", data, at + 8)
    return stored


def _jpeg_pixels(data: bytes) -> Array:
    with OPENERS["JPEG"](io.BytesIO(data)) as picture:
        check_size(*picture.size)
        return np.asarray(picture)


def _deep_avif(data: bytes, picture: Image.Image, bits: int) -> Stored:
    try:
        # Asked for one frame of several, imagecodecs writes them all into a buffer for one.
        return Stored.split(imagecodecs.avif_decode(as_still(data)), bits)
    except imagecodecs.AvifError:
        # An animation need not hold a still. Pillow reads its first frame, at 8 bits.
        return _eight_bit(picture)


def _check_declared_size(data: bytes, kind: str) -> None:
    """Check the size where merely opening the file would set memory aside or refuse it."""
    if kind == "PNG" and data[12:16] == b"IHDR":
        check_size(*struct.unpack_from(">II", data, 16))
    elif kind == "GIF":
        check_size(*struct.unpack_from("<HH", data, 6))
    elif kind == "WebP" and data[12:16] == b"VP8X":
        check_size(*(1 + int.from_bytes(data[at : at + 3], "little") for at in (24, 27)))
    elif kind == "AVIF":
        check_declared_extent(data)


def check_declared_extent(data: bytes) -> None:
    """Check the size in the first `ispe` box of a HEIC or AVIF file."""
    if (at := data.find(b"\0\0\0\x14ispe", 0, 2**16)) > 0:
        check_size(*struct.unpack_from(">II", data, at + 12))


def _bits(data: bytes, kind: str) -> int:
    if kind == "PNG":
        return data[24]
    if kind == "AVIF" and (at := data.find(b"av1C")) > 0 and data[at + 6] & 0x40:
        return 12 if data[at + 6] & 0x20 else 10
    return 8


def _eight_bit(picture: Image.Image) -> Stored:
    if picture.mode == "CMYK":
        return Stored.split(np.asarray(picture), 8, colours=4)
    mode = "L" if picture.mode in ("1", "L", "LA") else "RGB"
    mode += "A" if picture.has_transparency_data else ""
    return Stored.split(np.asarray(picture if picture.mode == mode else picture.convert(mode)), 8)


def _orientation(picture: Image.Image) -> int:
    try:
        return picture.getexif().get(ExifTags.Base.Orientation, 1)
    except (SyntaxError, ValueError, struct.error):
        # Damaged metadata is no reason to refuse good pixels.
        return 1
