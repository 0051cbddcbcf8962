"""The marker segments of a JPEG file: finding and replacing them."""

import re
from collections.abc import Iterator

START_OF_SCAN, END, COMMENT = 0xDA, 0xD9, 0xFE
JFIF, EXIF, PROFILE, ADOBE = 0xE0, 0xE1, 0xE2, 0xEE
APPLICATIONS = range(0xE0, 0xF0)
# What a segment holds of a profile, after its own header.
PROFILE_PART = 65_519
FRAMES = {0xC0, 0xC1, 0xC2, 0xC3, 0xC9, 0xCA, 0xCB}
PROGRESSIVE, LOSSLESS = {0xC2, 0xCA}, {0xC3, 0xCB}
# Inside a scan, 0xFF is followed only by a stuffed zero, a restart marker or more padding.
MARKER = re.compile(rb"\xff[\xc0-\xcf\xd9-\xfe]")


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


def with_metadata(data: bytes, exif: bytes, profile: bytes, xmp: bytes) -> bytes:
    """Return a file that has none of them with an EXIF block, colour profile and XMP, if given."""
    added = [_segment(EXIF, b"Exif\0\0" + exif)] if exif else []
    added += [_segment(EXIF, b"http://ns.adobe.com/xap/1.0/\0" + xmp)] if xmp else []
    parts = [profile[at : at + PROFILE_PART] for at in range(0, len(profile), PROFILE_PART)]
    for number, part in enumerate(parts, 1):
        added.append(_segment(PROFILE, b"ICC_PROFILE\0" + bytes([number, len(parts)]) + part))
    marker, place = next(segments(data))
    at = place.stop if marker == JFIF else 2
    return b"".join([data[:at], *added, memoryview(data)[at:]])


def _segment(marker: int, content: bytes) -> bytes:
    return bytes([0xFF, marker]) + (len(content) + 2).to_bytes(2) + content
