"""The marker segments of a JPEG file: finding, checking and replacing them."""

import hashlib
import re
from collections.abc import Callable, Iterator

from ..images import Array

START_OF_SCAN, END, COMMENT = 0xDA, 0xD9, 0xFE
JFIF, EXIF, PROFILE, ADOBE = 0xE0, 0xE1, 0xE2, 0xEE
APPLICATIONS = range(0xE0, 0xF0)
# What a segment holds of a profile, after its own header.
PROFILE_PART = 65_519
FRAMES = {0xC0, 0xC1, 0xC2, 0xC3, 0xC9, 0xCA, 0xCB}
PROGRESSIVE, LOSSLESS = {0xC2, 0xCA}, {0xC3, 0xCB}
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


def frame_header(data: bytes) -> slice:
    """Return the place of the bit depth, the height, the width and the channels."""
    return next(place for marker, place in segments(data) if marker in FRAMES)


def stripped(data: bytes) -> bytes:
    """Return the first picture alone, with nothing but what its pixels depend on."""
    parts, scan = [data[:2]], None
    for marker, place in segments(data):
        # Only a scan's header is followed by data. Anything else between segments is debris.
        if scan is not None:
            parts.append(data[scan : place.start - (2 if marker == END else 4)])
        scan, content = place.stop if marker == START_OF_SCAN else None, data[place]
        if marker == END:
            parts.append(bytes([0xFF, END]))
        elif marker != COMMENT and marker not in APPLICATIONS:
            parts.append(_segment(marker, content))
        # These two say how the channels are coded. JFIF may go on with a thumbnail.
        elif marker == JFIF and content.startswith(b"JFIF\0"):
            parts.append(_segment(JFIF, content[:12].ljust(14, b"\0")))
        elif marker == ADOBE and content.startswith(b"Adobe"):
            parts.append(_segment(ADOBE, content[:12]))
    return b"".join(parts)


def with_metadata(data: bytes, exif: bytes, profile: bytes) -> bytes:
    """Return a file that has neither with this EXIF block and colour profile, if they are given."""
    added = [_segment(EXIF, b"Exif\0\0" + exif)] if exif else []
    parts = [profile[at : at + PROFILE_PART] for at in range(0, len(profile), PROFILE_PART)]
    for number, part in enumerate(parts, 1):
        added.append(_segment(PROFILE, b"ICC_PROFILE\0" + bytes([number, len(parts)]) + part))
    marker, place = next(segments(data))
    at = place.stop if marker == JFIF else 2
    return b"".join([data[:at], *added, memoryview(data)[at:]])


def _segment(marker: int, content: bytes) -> bytes:
    return bytes([0xFF, marker]) + (len(content) + 2).to_bytes(2) + content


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
