"""The ISO boxes that HEIC and AVIF files are made of."""

import struct
from collections.abc import Iterator


def boxes(data: bytes, start: int = 0, stop: int | None = None) -> Iterator[tuple[bytes, int, int]]:
    """Yield the type, start and end of each box in a stretch of the file."""
    stop = len(data) if stop is None else min(stop, len(data))
    while start + 8 <= stop:
        size, kind = struct.unpack_from(">I4s", data, start)
        if size == 1:
            size = int.from_bytes(data[start + 8 : start + 16])
        end = start + size if size >= 8 else stop
        yield kind, start, end
        start = end


def as_still(data: bytes) -> bytes:
    """Return an AVIF file with its animation hidden, which leaves the still of its first frame."""
    still = bytearray(data)
    for kind, start, end in boxes(data):
        if kind == b"ftyp":
            still[start:end] = data[start:end].replace(b"avis", b"avif")
        elif kind == b"moov":
            still[start + 4 : start + 8] = b"free"
    return bytes(still)
