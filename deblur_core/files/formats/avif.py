"""Decoding AVIF: by Pillow, but by imagecodecs above 8 bits."""

import io
import struct

import imagecodecs
from PIL.AvifImagePlugin import AvifImageFile

from ...arrays import memory
from ..containers.boxes import BYTES_A_PIXEL, as_still, check_declared_extent, companions
from ..source import check_size
from ..stored import Stored
from .pillow import animated, deepened, described, eight_bit


def decode(data: bytes, reduce: bool) -> Stored:
    """Return the first frame."""
    check_declared_extent(data, reduce)
    with AvifImageFile(io.BytesIO(data)) as picture:
        factor = check_size(*picture.size, reduce)
        with memory.worded(needs=BYTES_A_PIXEL * picture.width * picture.height):
            deep = _deep(data)
            stored = deep.reduced(factor) if deep else eight_bit(picture, factor)
        animated(described(stored, picture), picture, lambda: AvifImageFile(io.BytesIO(data)))
    if stored.bits > 8 and stored.frames > 1:
        stored.others = deepened(stored, lambda: imagecodecs.avif_decode(data))
    stored.extras = companions(data)
    if (at := data.find(b"colrnclx", 0, 2**16)) > 0:
        stored.coding = struct.unpack_from(">HH", data, at + 8)
    return stored


def _deep(data: bytes) -> Stored | None:
    at = data.find(b"av1C")
    if at < 0 or not data[at + 6] & 0x40:
        return None
    try:
        # Asked for one frame of several, imagecodecs writes them all into a buffer for one.
        samples = imagecodecs.avif_decode(as_still(data))
    except imagecodecs.AvifError as error:
        if memory.is_out_of_memory(error):
            raise
        # An animation need not hold a still. Pillow reads its first frame, at 8 bits.
        return None
    # The depth that was found may be a gain map's.
    return Stored.split(samples, 8 if samples.itemsize == 1 else 12 if data[at + 6] & 0x20 else 10)
