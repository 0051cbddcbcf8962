"""Turning samples, and whatever is to go with them, into a PNG, JPEG or TIFF file."""

import io
import struct
import zlib
from dataclasses import dataclass, field
from typing import Any

import imagecodecs
import numpy as np
import tifffile
from PIL import Image
from PIL.ExifTags import Base

from ..arrays.images import Array
from ..errors import DeblurError, check_choice
from .containers import jpeg_stream
from .containers.png_chunks import with_chunks
from .metadata import ifd
from .metadata.colour import is_srgb
from .metadata.exif import RESOLUTION_TAGS, Metadata

DEPTHS = {"PNG": (8, 16), "JPEG": (8,), "TIFF": (8, 16, 32)}
LONGEST_JPEG_SIDE = 65_500
INCHES_PER_METRE = 1 / 0.0254


@dataclass(frozen=True)
class Labels:
    """What a file carries beside its pixels. Only PNG holds `text`."""

    profile: bytes | None = None
    metadata: Metadata = field(default_factory=Metadata)
    text: dict[str, str] = field(default_factory=dict)

    def exif(self) -> bytes:
        """Return the EXIF block, which is empty if there is nothing to say."""
        first, linked = self.metadata.directories(is_srgb(self.profile))
        return ifd.with_first(ifd.HEADER, first, linked) if first or any(linked.values()) else b""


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
    return {"PNG": _png, "JPEG": _jpeg, "TIFF": _tiff}[kind](samples, labels)


def _png(samples: Array, labels: Labels) -> bytes:
    if samples.dtype == np.uint16:
        data = bytes(imagecodecs.png_encode(samples, level=3))
    else:
        buffer = io.BytesIO()
        Image.fromarray(samples).save(buffer, "PNG", compress_level=3)
        data = buffer.getvalue()
    added = []
    for name, value in labels.text.items():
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
    return with_chunks(data, added) if added else data


def _jpeg(samples: Array, labels: Labels) -> bytes:
    if max(samples.shape) > LONGEST_JPEG_SIDE:
        raise DeblurError("JPEG holds at most 65,500 px a side. Save as PNG or TIFF.")
    buffer, dpi = io.BytesIO(), labels.metadata.dpi or (0, 0)
    Image.fromarray(samples).save(buffer, "JPEG", quality=95, subsampling=0, dpi=dpi)
    return jpeg_stream.with_metadata(buffer.getvalue(), labels.exif(), labels.profile or b"")


def _tiff(samples: Array, labels: Labels) -> bytes:
    buffer, channels = io.BytesIO(), np.atleast_3d(samples).shape[2]
    calibration = labels.metadata.calibration
    stated: dict[str, Any] = {"metadata": None, **(calibration.options() if calibration else {})}
    tifffile.imwrite(
        buffer,
        samples,
        byteorder="<",
        photometric="rgb" if channels > 2 else "minisblack",
        planarconfig="contig" if channels > 1 else None,
        extrasamples=["unassalpha"] if channels in (2, 4) else None,
        compression="zlib",
        iccprofile=labels.profile,
        **stated,
    )
    data = buffer.getvalue()
    first, linked = labels.metadata.directories(is_srgb(labels.profile))
    if calibration:
        taken = () if calibration.is_ome else (*RESOLUTION_TAGS, Base.ResolutionUnit)
        first = {t: one for t, one in first.items() if t not in (Base.ImageDescription, *taken)}
    if not (first or any(linked.values())):
        return data
    return ifd.with_first(data, ifd.read(data)[0] | first, linked)
