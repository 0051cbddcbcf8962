"""The ISO boxes that HEIC and AVIF files are made of."""

import struct
from collections.abc import Iterator

from ..source import check_size
from ..stored import GAIN_MAP, VIDEO

# Their decoders hold a frame as it is coded and as RGBA, each at up to 16 bits.
BYTES_A_PIXEL = 14


def boxes(data: bytes) -> Iterator[tuple[bytes, int, int]]:
    """Yield the type, start and end of each box at the file's top level."""
    start, stop = 0, len(data)
    while start + 8 <= stop:
        size, kind = struct.unpack_from(">I4s", data, start)
        if size == 1:
            size = int.from_bytes(data[start + 8 : start + 16])
        end = start + size if size >= 8 else stop
        yield kind, start, end
        start = end


def companions(data: bytes) -> tuple[str, ...]:
    """Return what the boxes at the top level show to ride along with the picture."""
    found = []
    for kind, start, end in boxes(data):
        # A motion photo's video has a box of its own, or is a second file after the first.
        if kind == b"mpvd" or (kind == b"ftyp" and start):
            found.append(VIDEO)
        elif kind == b"ftyp" and b"tmap" in data[start:end]:
            found.append(GAIN_MAP)
    return tuple(found)


def as_still(data: bytes) -> bytes:
    """Return an AVIF file with its animation hidden, which leaves the still of its first frame."""
    still = bytearray(data)
    for kind, start, end in boxes(data):
        if kind == b"ftyp":
            still[start:end] = data[start:end].replace(b"avis", b"avif")
        elif kind == b"moov":
            still[start + 4 : start + 8] = b"free"
    return bytes(still)


def check_declared_extent(data: bytes, reduce: bool) -> None:
    """Check the size in the first `ispe` box, before a decoder sets memory aside for it."""
    if (at := data.find(b"\0\0\0\x14ispe", 0, 2**16)) > 0:
        width, height = struct.unpack_from(">II", data, at + 12)
        check_size(width, height, reduce)
