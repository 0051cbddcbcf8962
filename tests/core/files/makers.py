"""Image files made by other libraries than the ones under test, or by hand."""

import io
import struct
import zlib

import numpy as np
import pillow_heif
import tifffile
from PIL import Image

from tests.oracles import random

DEEP = (random((12, 20, 3)) * 65535).astype(np.uint16)
PIXELS = (DEEP >> 8).astype(np.uint8)


def by_pillow(pixels, kind, **options):
    buffer = io.BytesIO()
    (pixels if isinstance(pixels, Image.Image) else Image.fromarray(pixels)).save(
        buffer, kind, **options
    )
    return buffer.getvalue()


def by_tifffile(pixels, **options):
    buffer = io.BytesIO()
    tifffile.imwrite(
        buffer, pixels, **({"photometric": "rgb"} if pixels.ndim == 3 else {}) | options
    )
    return buffer.getvalue()


def by_heif(pixels, mode="RGB", **options):
    buffer = io.BytesIO()
    file = pillow_heif.from_bytes(mode, pixels.shape[1::-1], pixels.tobytes())
    file.save(buffer, quality=-1, chroma=444, matrix_coefficients=0, **options)
    return buffer.getvalue()


def with_chunk(png, name, content):
    chunk = name + content
    packed = struct.pack(">I", len(content)) + chunk + struct.pack(">I", zlib.crc32(chunk))
    return png[:33] + packed + png[33:]


def with_segment(jpeg, marker, content):
    return jpeg[:2] + struct.pack(">BBH", 255, marker, len(content) + 2) + content + jpeg[2:]
