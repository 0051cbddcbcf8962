"""Decoding by Pillow: the whole of GIF, BMP and WebP, and the 8-bit part of other formats."""

import io
import struct
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from itertools import starmap

import imagecodecs
import numpy as np
from PIL import BmpImagePlugin, GifImagePlugin, Image, WebPImagePlugin

from ...arrays import memory
from ...arrays.images import Array
from ..source import check_planes, check_size
from ..stored import Stored, Timing
from .pillow_limit import allowing

# Every decoder opens Pillow's classes directly, as `Image.open` has a size limit lower than ours.

# Pillow's WebP decoder keeps two RGBA canvases, and a lossless file needs a third to work in.
WEBP_BYTES_A_PIXEL = 12


def decode_gif(data: bytes, reduce: bool) -> Stored:
    """Return the first frame."""
    width, height = struct.unpack_from("<HH", data, 6)
    check_size(width, height, reduce)
    with allowing(width * height):
        return _first(lambda: GifImagePlugin.GifImageFile(io.BytesIO(data)), reduce)


def decode_bmp(data: bytes, reduce: bool) -> Stored:
    """Return the picture."""
    return _first(lambda: BmpImagePlugin.BmpImageFile(io.BytesIO(data)), reduce)


def decode_webp(data: bytes, reduce: bool) -> Stored:
    """Return the first frame."""
    # Merely opening the file sets memory aside.
    width, height = _webp_size(data)
    factor = check_size(width, height, reduce)
    with allowing(width * height), memory.worded(needs=WEBP_BYTES_A_PIXEL * width * height):
        if factor == 1 or (picture := WebPImagePlugin.WebPImageFile(io.BytesIO(data))).is_animated:
            return _first(lambda: WebPImagePlugin.WebPImageFile(io.BytesIO(data)), reduce)
        # Pillow would fill four copies of the whole picture, and imagecodecs fills one.
        return described(Stored.split(imagecodecs.webp_decode(data), 8).reduced(factor), picture)


def _webp_size(data: bytes) -> tuple[int, int]:
    """Return the width and height, from an extended, a lossless or a lossy file's header."""
    if data[12:16] == b"VP8X":
        return 1 + int.from_bytes(data[24:27], "little"), 1 + int.from_bytes(data[27:30], "little")
    if data[12:16] == b"VP8L":
        (bits,) = struct.unpack_from("<I", data, 21)
        return 1 + (bits & 0x3FFF), 1 + (bits >> 14 & 0x3FFF)
    width, height = struct.unpack_from("<HH", data, 26)
    return width & 0x3FFF, height & 0x3FFF


def _first(opened: Callable[[], Image.Image], reduce: bool) -> Stored:
    with opened() as picture:
        factor = check_size(*picture.size, reduce)
        return animated(described(eight_bit(picture, factor), picture), picture, opened)


def animated(first: Stored, picture: Image.Image, opened: Callable[[], Image.Image]) -> Stored:
    """Give the first frame of an animation its timing, and the frames that follow it."""

    def others() -> Iterator[Stored]:
        with opened() as again:
            count = getattr(again, "n_frames", 1)
            check_planes(count, count * first.samples.size)
            for number in range(1, count):
                again.seek(number)
                frame = eight_bit(again, first.reduction)
                frame.profile, frame.coding = first.profile, first.coding
                frame.coding_first, frame.exif, frame.xmp = (
                    first.coding_first,
                    first.exif,
                    first.xmp,
                )
                frame.timing = _timing(again)
                yield frame

    if first.frames > 1:
        first.others, first.timing = others(), _timing(picture)
    return first


def deepened(first: Stored, decode: Callable[[], Array]) -> Iterator[Stored]:
    """Return the frames after the first, with the samples that Pillow cuts to 8 bits."""
    shallow, frames = first.others, cache(decode)

    def deep(number: int, frame: Stored) -> Stored:
        own = Stored.split(frames()[number], first.bits).reduced(first.reduction)
        return replace(frame, samples=own.samples, alpha=own.alpha, bits=own.bits)

    return starmap(deep, enumerate(shallow, 1))


def _timing(picture: Image.Image) -> Timing:
    # A GIF counts its repeats, and with no count it plays once.
    loop = picture.info.get("loop")
    plays = (1 if loop is None else loop and loop + 1) if picture.format == "GIF" else loop or 0
    return Timing(picture.info.get("duration") or 0, plays)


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
