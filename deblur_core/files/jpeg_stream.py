"""The marker segments of a JPEG file, and whether one with no end marker holds all its pixels."""

import hashlib
import re
from collections.abc import Callable, Iterator

from ..images import Array

START_OF_SCAN, END = 0xDA, 0xD9
FRAMES = {0xC0, 0xC1, 0xC2, 0xC3, 0xC9, 0xCA, 0xCB}
PROGRESSIVE = {0xC2, 0xCA}
# Inside a scan, 0xFF is followed only by a stuffed zero, a restart marker or more padding.
MARKER = re.compile(rb"\xff[\xc0-\xcf\xd9-\xfe]")
# A failed copy is often filled up with zeros, which decode. A scan's own last bytes may be zeros.
MOST_TRAILING_ZEROS = 16
# Some phones stop within the last block, of 16 px, whose colour spreads one pixel further.
LAST_BLOCK = 17
# Arbitrary scan data, after each restart marker that a decoder could be waiting for.
FILLER = b"".join(
    hashlib.shake_128(bytes([n])).digest(256).replace(b"\xff", b"") + bytes([0xFF, 0xD0 + n % 8])
    for n in range(9)
)


def segments(data: bytes) -> Iterator[tuple[int, slice]]:
    """Yield each marker of the first picture, with the place of its content."""
    at = 2
    while found := MARKER.search(data, at):
        marker, start = data[found.end() - 1], found.end() + 2
        if marker == END:
            yield END, slice(found.end(), found.end())
            return
        at = found.end() + max(int.from_bytes(data[found.end() : start]), 2)
        yield marker, slice(start, at)


def ended(data: bytes, pixels: Callable[[bytes], Array]) -> bytes:
    """Return the file with an end marker, or raise `EOFError` if more than that is missing.

    Decoders fill in what a scan lacks without a word. But a whole scan decodes to the same
    `pixels` whatever follows it, and a short one does not. Only the last block may differ.
    """
    found = list(segments(data))
    if found and found[-1][0] == END:
        return data
    body = data[: len(data.rstrip(b"\0")) + MOST_TRAILING_ZEROS].rstrip(b"\xff")
    end = bytes([0xFF, END])
    if not _has_every_scan(data, found):
        raise EOFError
    differs = pixels(body + end) != pixels(body + FILLER + end)
    rows, columns = (max(side - LAST_BLOCK, side // 2) for side in differs.shape[:2])
    if differs[:rows].any() or differs[:, :columns].any():
        raise EOFError
    return body + end


def _has_every_scan(data: bytes, found: list[tuple[int, slice]]) -> bool:
    """Return whether the scans cover each coefficient of each channel to its last bit."""
    kind, frame = next((marker, data[place]) for marker, place in found if marker in FRAMES)
    missing = {(channel, index) for channel in frame[6::3] for index in range(64)}
    for scan in (data[place] for marker, place in found if marker == START_OF_SCAN):
        first, last, bits = scan[-3:] if kind in PROGRESSIVE else (0, 63, 0)
        if bits % 16 == 0:
            missing -= {(channel, n) for channel in scan[1:-3:2] for n in range(first, last + 1)}
    return not missing
