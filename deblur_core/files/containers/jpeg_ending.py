"""Where a JPEG's picture ends. Some phones write no end marker, and go on with a trailer.

A trailer can hold the location, or a video. Decoders fill in what a scan lacks without a word, and
skip what follows it. So the end is found by experiment: a whole scan decodes to the same pixels
whatever follows it, and a short one does not.
"""

import bisect
import hashlib
import re
from collections.abc import Callable

import numpy as np

from ...arrays.images import Array
from .jpeg_stream import (
    APPLICATIONS,
    COMMENT,
    END,
    FRAMES,
    MARKER,
    PROGRESSIVE,
    START_OF_SCAN,
    segments,
)

Decoder = Callable[[bytes], Array]

END_MARKER = bytes([0xFF, END])
# What may stand between two scans: code tables, quantisers, a line count, a restart interval, text.
BETWEEN_SCANS = {0xC4, 0xCC, 0xDB, 0xDC, 0xDD, START_OF_SCAN, COMMENT, *APPLICATIONS}
# Two bytes that no scan holds.
NOT_SCAN = re.compile(rb"\xff[^\x00\xd0-\xd7\xff]")
# A failed copy is often filled up with zeros, which decode. A scan's own last bytes may be zeros.
MOST_TRAILING_ZEROS = 16
# Some phones stop within the last block, of 16 px, whose colour spreads one pixel further.
LAST_BLOCK = 17
# A block takes at most about this many bytes.
BLOCK_BYTES = 600
# How an MP4 video starts: a short box that names its type.
VIDEO_START = re.compile(rb"\0\0\0.ftyp", re.DOTALL)
# A block's bytes are as good as random, and hold such a run of letters in one photo of 400.
TRAILER_SIGN = re.compile(rb"[ -~]{12}|" + VIDEO_START.pattern, re.DOTALL)
# A scan's own last bytes can be letters by chance. This many are in one photo of 3,000.
CHANCE_LETTERS = 8
# Too few bytes to give anything away. A scan's very last ones often change no pixel.
HARMLESS_BYTES = 4


def _filler(seed: int) -> bytes:
    """Return arbitrary scan data, after each restart marker that a decoder could be waiting for."""
    noise = (hashlib.shake_128(bytes([9 * seed + n])).digest(256) for n in range(9))
    return b"".join(
        one.replace(b"\xff", b"") + bytes([0xFF, 0xD0 + n % 8]) for n, one in enumerate(noise)
    )


# One filler can begin with the very bits that are missing. All of these will not.
FILLERS = *(_filler(seed) for seed in range(3)), b""


def ended(data: bytes, pixels: Decoder) -> bytes:
    """Return the first picture with an end marker, or raise `EOFError` if more is missing.

    Only the last block may be incomplete. An end marker is believed here, which is quick. It could
    be a trailer's, so what is to be handed on must be `trimmed` too.
    """
    start = _last_scan(data)
    stray, known = NOT_SCAN.search(data, start), MARKER.search(data, start)
    whole = data[: known.end()] if known and known[0] == END_MARKER else None
    if whole and stray and stray.end() == len(whole):
        return whole
    body = data[: stray.start()] if stray else data
    body = body[: len(body.rstrip(b"\0")) + MOST_TRAILING_ZEROS].rstrip(b"\xff")
    if _lacks_one_block_at_most(body, pixels):
        return _without_borrowed(trimmed(body + END_MARKER, pixels), start, data, pixels)
    # An end marker beyond bytes that no scan holds ends a damaged scan, which may yet decode.
    if whole:
        return whole
    raise EOFError


def _lacks_one_block_at_most(body: bytes, pixels: Decoder) -> bool:
    differs = pixels(body + END_MARKER) != pixels(body + FILLERS[0] + END_MARKER)
    rows, columns = (max(side - LAST_BLOCK, side // 2) for side in differs.shape[:2])
    return not (differs[:rows].any() or differs[:, :columns].any())


def _without_borrowed(jpeg: bytes, start: int, data: bytes, pixels: Decoder) -> bytes:
    """Cut off a trailer's first bytes, if they were decoded as the rest of an incomplete block.

    Otherwise they would become pixels, from which they can be read back. Only text and video can
    be told from a scan.
    """
    stop = len(jpeg) - len(END_MARKER)
    if sign := TRAILER_SIGN.search(data, max(stop - BLOCK_BYTES, start), stop + BLOCK_BYTES):
        last = min(sign.start() + CHANCE_LETTERS, stop - CHANCE_LETTERS)
        for cut in range(sign.start(), last):
            if _lacks_one_block_at_most(body := data[:cut].rstrip(b"\xff"), pixels):
                return body + END_MARKER
    return jpeg


def _last_scan(data: bytes) -> int:
    """Return where the last scan's data starts. What follows it is not taken for segments."""
    missing: set[tuple[int, int]] = set()
    start, is_progressive = 0, False
    for marker, place in segments(data):
        if start and marker == END:
            # A progressive file need not refine every coefficient to its last bit.
            return start
        if start and marker not in BETWEEN_SCANS:
            break
        if marker in FRAMES:
            is_progressive = marker in PROGRESSIVE
            missing = {(channel, index) for channel in data[place][6::3] for index in range(64)}
        elif marker == START_OF_SCAN:
            scan, start = data[place], place.stop
            first, last, bits = scan[-3:] if is_progressive else (0, 63, 0)
            if bits % 16 == 0:
                missing -= {(one, n) for one in scan[1:-3:2] for n in range(first, last + 1)}
            if not missing:
                return start
    raise EOFError


def trimmed(jpeg: bytes, pixels: Decoder) -> bytes:
    """Return a picture less the bytes before its end marker that no pixel depends on."""
    start, stop, whole = _last_scan(jpeg), len(jpeg) - len(END_MARKER), pixels(jpeg)

    def is_enough(length: int, fillers: tuple[bytes, ...] = FILLERS[:1]) -> bool:
        body = jpeg[:length].rstrip(b"\xff")
        return all(np.array_equal(pixels(body + one + END_MARKER), whole) for one in fillers)

    # An ordinary file needs its last bytes, and costs one trial.
    if stop - HARMLESS_BYTES <= start or not is_enough(stop - HARMLESS_BYTES, FILLERS):
        return jpeg
    spare = 2 * HARMLESS_BYTES
    while stop - spare > start and is_enough(stop - spare):
        spare *= 2
    length = bisect.bisect_left(range(stop), True, max(stop - spare, start), key=is_enough)
    while length < stop and not is_enough(length, FILLERS):
        length += 1
    return jpeg[:length] + END_MARKER
