"""Decoding PNG: by Pillow, but by imagecodecs at 16 bits."""

import contextlib
import io
import struct
import zlib

import imagecodecs
import numpy as np
from PIL.PngImagePlugin import PngImageFile

from ..containers.png_chunks import SIGNATURE_BYTES, XMP_KEY, chunks
from ..metadata.profiles import profile_of_png
from ..source import check_size
from ..stored import Stored
from ..strips import by_strips, scaled
from ..values.tables import Table, is_ramp
from .pillow import animated, deepened, described, eight_bit

# Read here, since Pillow refuses the whole file if one of these unpacks to over 1 MB.
KEYED = b"tEXt", b"zTXt", b"iTXt", b"iCCP"
# The most that they are unpacked to, each and together. Anything longer is passed over.
MOST_CHUNK_BYTES, MOST_TOTAL_BYTES = 4 * 2**20, 32 * 2**20
COLOUR_CHUNKS = b"gAMA", b"cHRM", b"sRGB"
# Where ImageMagick and GIMP have kept EXIF: three lines of heading, then hexadecimal.
EXIF_KEYS = "Raw profile type exif", "Raw profile type APP1"


def decode(data: bytes, reduce: bool) -> Stored:
    """Return the first frame."""
    if data[12:16] != b"IHDR":
        raise ValueError("no header")
    width, height, bits = struct.unpack_from(">IIB", data, 16)
    factor = check_size(width, height, reduce)
    found = list(chunks(data))
    plain = b"".join([data[:SIGNATURE_BYTES], *(one for name, one in found if name not in KEYED)])
    with PngImageFile(io.BytesIO(plain)) as picture:
        if table := _display_table(picture):
            stored = Stored.split(np.asarray(picture), bits).reduced(factor)
            stored.table, stored.is_counts = table, True
        elif bits <= 8:
            stored = eight_bit(picture, factor)
        else:
            stored = Stored.split(imagecodecs.png_decode(plain), bits).reduced(factor)
        animated(described(stored, picture), picture, lambda: PngImageFile(io.BytesIO(plain)))
        if bits > 8 and stored.frames > 1:
            stored.others = deepened(stored, lambda: imagecodecs.apng_decode(plain))
    room = MOST_TOTAL_BYTES
    for name, chunk in found:
        if name in KEYED and room > 0:
            room -= _take_keyed(stored, name, bytes(chunk[8:-4]))
        elif name == b"eXIf":
            stored.exif = bytes(chunk[8:-4])
        elif name == b"cICP" and len(chunk) == 16:
            _take_coding(stored, *chunk[8:-4])
    if not (stored.profile or stored.coding):
        stated = {name: bytes(chunk[8:-4]) for name, chunk in found if name in COLOUR_CHUNKS}
        stored.profile = profile_of_png(stated, is_grey=stored.samples.shape[2] == 1)
        stored.colour_chunks = tuple(stated.items())
    stored.xmp = stored.text.pop(XMP_KEY, "").encode()
    for key in EXIF_KEYS:
        with contextlib.suppress(ValueError):
            written = bytes.fromhex("".join(stored.text.pop(key, "").split("\n")[3:]))
            stored.exif = stored.exif or written
    return stored


def _display_table(picture: PngImageFile) -> Table | None:
    """Return a palette that colours amounts, as ImageJ saves one. A grey one changes nothing."""
    if picture.mode != "P" or picture.has_transparency_data or picture.is_animated:
        return None
    colours = np.array(picture.getpalette(), np.uint16).reshape(-1, 3).T * np.uint16(257)
    is_grey = np.all(colours == colours[0])
    return Table(colours=colours) if is_ramp(colours) and not is_grey else None


def _take_keyed(stored: Stored, name: bytes, content: bytes) -> int:
    """Note a text field or a profile, and return how many bytes were unpacked."""
    key, _, value = content.partition(b"\0")
    is_packed = name != b"tEXt"
    if name == b"iTXt":
        is_packed, value = value[:1] == b"\1", value[2:].split(b"\0", 2)[-1]
    elif is_packed:
        value = value[1:]
    if is_packed:
        try:
            value = zlib.decompressobj().decompress(value, MOST_CHUNK_BYTES)
        except zlib.error:
            return MOST_CHUNK_BYTES
    if name == b"iCCP":
        stored.profile = value
    elif len(value) < MOST_CHUNK_BYTES:
        encoding = "utf-8" if name == b"iTXt" else "latin-1"
        stored.text[key.decode("latin-1")] = value.decode(encoding, "replace")
    return len(value) if is_packed else 0


def _take_coding(stored: Stored, primaries: int, transfer: int, _matrix: int, full: int) -> None:
    stored.coding, stored.coding_first = (primaries, transfer), True
    if not full:
        # Video levels: black is 16 and white is 235, at 8 bits.
        samples, unit = stored.samples, 2 ** (stored.bits - 8) / (2**stored.bits - 1)
        stored.samples = by_strips(
            samples, lambda rows: (scaled(samples[rows]) / unit - 16) / 219, stored.bits
        )
