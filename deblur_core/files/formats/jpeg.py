"""Decoding JPEG: by Pillow, but by imagecodecs at any depth other than 8 bits."""

import io
import struct

import imagecodecs
import numpy as np
from PIL.JpegImagePlugin import JpegImageFile

from ...arrays import memory
from ..containers import jpeg_ending, jpeg_stream
from ..metadata import ifd, iptc
from ..source import check_size
from ..stored import GAIN_MAP, THUMBNAIL, VIDEO, Stored
from .pillow import described, eight_bit

# The multi-picture index: its list of pictures, and two classes of them.
PICTURES, PREVIEW, MULTI_FRAME = 0xB002, 1, 2
GAIN_MAP_SIGNS = b"hdrgm:", b"/hdr-gain-map/", b"HDRGainMap", b"urn:iso:std:iso:ts:21496"
# A progressive file is held whole as 16-bit coefficients, in up to four channels.
BYTES_A_PIXEL = 8


def decode(data: bytes, reduce: bool) -> Stored:
    """Return the main picture."""
    at = jpeg_stream.frame_header(data).start
    bits, height, width = struct.unpack_from(">BHH", data, at)
    factor = check_size(width, height, reduce)
    with memory.worded(needs=BYTES_A_PIXEL * width * height):
        first = jpeg_ending.ended(data, lambda trial: _samples(trial, bits, factor).samples)
        stored = _samples(first, bits, factor)
    # Pillow reads the other segments only of a file that claims 8 bits.
    with JpegImageFile(io.BytesIO(first[:at] + b"\x08" + first[at + 1 :])) as picture:
        described(stored, picture)
        if picture.info.get("jfif_unit") not in (1, 2):
            # Pillow would make up 72 dpi.
            stored.dpi = None
        iptc.take(stored, picture.info.get("photoshop", {}).get(iptc.RESOURCE, b""))
        stored.dropped += ("comments",) * bool(picture.info.get("comment"))
        starts = _take_companions(stored, picture, data)
    stored.frames += len(starts)
    stored.others = (decode(data[start:], reduce) for start in starts)
    # The start of a trailer can be a part of `first`.
    trailer = max(len(first) - jpeg_ending.BLOCK_BYTES, at)
    if jpeg_ending.VIDEO_START.search(data, trailer):
        stored.extras += (VIDEO,)
    if any(data.find(sign, trailer) > 0 for sign in GAIN_MAP_SIGNS):
        stored.extras += (GAIN_MAP,)
    if bits == 8 and factor == 1 and stored.samples.shape[2] < 4:
        stored.jpeg = jpeg_stream.stripped(first)
    return stored


def without_trailer(jpeg: bytes) -> bytes:
    """Return a `Stored.jpeg` with nothing after its last pixel."""
    return jpeg_ending.trimmed(jpeg, lambda trial: _samples(trial, 8, 1).samples)


def _samples(data: bytes, bits: int, factor: int) -> Stored:
    if bits != 8:
        samples = imagecodecs.jpeg8_decode(data)
        if np.shape(samples)[2:] == (4,):
            return Stored.split(2**bits - 1 - samples, bits, 4).reduced(factor)
        return Stored.split(samples, bits).reduced(factor)
    with JpegImageFile(io.BytesIO(data)) as picture:
        is_lossless = data[jpeg_stream.frame_header(data).start - 3] in jpeg_stream.LOSSLESS
        if factor == 1 or is_lossless or min(picture.size) < factor**2:
            return eight_bit(picture, factor)
        # The decoder drops the high frequencies, and never holds the whole picture.
        picture.draft(None, (picture.width // factor, picture.height // factor))
        stored = eight_bit(picture)
    stored.reduction = factor
    return stored


def _take_companions(stored: Stored, picture: JpegImageFile, data: bytes) -> list[int]:
    """Note the previews, gain maps and depth maps, and return where any further pictures start."""
    index = picture.info.get("mp", b"")
    listed = ifd.read(index)[0].get(PICTURES)
    if not listed or len(listed.content) % 16:
        return []
    starts = []
    layout = "<I4xI4x" if index[:2] == b"II" else ">I4xI4x"
    for kind, offset in list(struct.iter_unpack(layout, listed.content))[1:]:
        start = picture.info["mpoffset"] + offset
        head, kind = data[start : start + 2**16], kind >> 16 & 0xFF
        sizes = (head[at][1:5] for m, at in jpeg_stream.segments(head) if m in jpeg_stream.FRAMES)
        same_size = next(sizes, b"") == struct.pack(">HH", picture.height, picture.width)
        if any(sign in head or sign in stored.xmp for sign in GAIN_MAP_SIGNS) and kind != PREVIEW:
            stored.extras += (GAIN_MAP,)
        elif kind == MULTI_FRAME or (kind != PREVIEW and same_size):
            # A program that cuts the further pictures off may leave their index.
            starts += [start] * head.startswith(b"\xff\xd8")
        else:
            stored.extras += (THUMBNAIL,)
    return starts
