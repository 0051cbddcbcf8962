"""Turning samples, and whatever is to go with them, into a PNG, JPEG or TIFF file."""

import io
import struct
import zlib
from collections.abc import Sequence
from typing import Any

import imagecodecs
import numpy as np
from PIL import Image

from ..arrays.images import Array
from ..errors import DeblurError, check_choice
from .containers import jpeg_stream
from .containers.png_chunks import XMP_KEY, animation, with_chunks
from .formats import tiff_writing
from .metadata.labels import Labels
from .stored import Timing

DEPTHS = {"PNG": (8, 16), "JPEG": (8,), "TIFF": (8, 16, 32)}
LONGEST_JPEG_SIDE = 65_500
# JPEG's own header holds 16 bits. EXIF states a finer resolution.
MOST_JPEG_DPI = 65_535
INCHES_PER_METRE = 1 / 0.0254


def check_depth(kind: str, bit_depth: int) -> None:
    """Refuse a format that is not written, or a depth that it cannot hold."""
    check_choice("format", kind, DEPTHS)
    if bit_depth not in DEPTHS[kind]:
        raise DeblurError(
            f"{kind} cannot hold a bit depth of {bit_depth!r}. "
            f"Use {' or '.join(map(str, DEPTHS[kind]))}."
        )


def encode(samples: Array, kind: str, labels: Labels) -> bytes:
    """Return a file of grey or RGB samples. Except in JPEG, a further channel is alpha."""
    if kind == "TIFF":
        return tiff_writing.encode([tiff_writing.Part([samples], labels)])
    return encode_jpegs([samples], labels) if kind == "JPEG" else _labelled(_png(samples), labels)


def encode_animation(frames: Sequence[Array], timings: Sequence[Timing], labels: Labels) -> bytes:
    """Return an animated PNG of frames that are alike in shape and type."""
    durations = [timing.duration for timing in timings]
    return _labelled(animation(list(map(_png, frames)), durations, timings[0].plays), labels)


def _png(samples: Array) -> bytes:
    if samples.dtype == np.uint16:
        return bytes(imagecodecs.png_encode(samples, level=3))
    buffer = io.BytesIO()
    Image.fromarray(samples).save(buffer, "PNG", compress_level=3)
    return buffer.getvalue()


def _labelled(png: bytes, labels: Labels) -> bytes:
    captions = labels.metadata.captions
    # A profile outranks the others, but may not stand beside `sRGB`.
    added = [
        one for one in labels.metadata.colour_chunks if one[0] != b"sRGB" or not labels.profile
    ]
    if packet := captions.packet():
        added.append((b"iTXt", XMP_KEY.encode() + bytes(5) + packet))
    for name, value in (captions.texts() | labels.text).items():
        key = name.encode("latin-1") + b"\0"
        if value.isascii():
            added.append((b"tEXt", key + value.encode()))
        else:
            added.append((b"iTXt", key + bytes(4) + value.encode()))
    if labels.profile:
        added.append((b"iCCP", b"ICC profile\0\0" + zlib.compress(labels.profile)))
    if dpi := labels.metadata.dpi:
        per_metre = (round(dots * INCHES_PER_METRE) for dots in dpi)
        added.append((b"pHYs", struct.pack(">IIB", *per_metre, 1)))
    if exif := labels.exif():
        added.append((b"eXIf", exif))
    return with_chunks(png, added) if added else png


def encode_jpegs(pictures: Sequence[Array], labels: Labels) -> bytes:
    """Return a JPEG file, in the multi-picture format if there are several."""
    if max(max(one.shape) for one in pictures) > LONGEST_JPEG_SIDE:
        raise DeblurError("JPEG holds at most 65,500 px a side. Save as PNG or TIFF.")
    buffer, dpi = io.BytesIO(), labels.metadata.dpi or (0, 0)
    dpi = dpi if max(dpi) <= MOST_JPEG_DPI else (0, 0)
    first, *others = map(Image.fromarray, pictures)
    options: dict[str, Any] = {"quality": 95, "subsampling": 0, "dpi": dpi}
    if others:
        options |= {"save_all": True, "append_images": others}
    first.save(buffer, "MPO" if others else "JPEG", **options)
    return labelled_jpeg(buffer.getvalue(), labels)


def labelled_jpeg(jpeg: bytes, labels: Labels) -> bytes:
    """Return a JPEG file that has no metadata with these labels."""
    packet = labels.metadata.captions.packet()
    return jpeg_stream.with_metadata(jpeg, labels.exif(), labels.profile or b"", packet)
