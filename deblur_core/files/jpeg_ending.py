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

from ..images import Array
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
# A block's bytes are as good as random, and hold such a run of letters in one photo of 400.
TEXT = re.compile(rb"[ -~]{12}")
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

    Only the last block may be incomplete. The start of a trailer can remain; see `trimmed`.
    """
    start = _last_scan(data)
    if (following := MARKER.search(data, start)) and following[0] == END_MARKER:
        # A marker that is reached over bytes that no scan holds may be a trailer's, or may end a
        # damaged scan.
        whole, stray = data[: following.end()], NOT_SCAN.search(data, start)
        if not stray or stray.start() == following.start():
            return whole
        return _closed(data, start, pixels) or whole
    if closed := _closed(data, start, pixels):
        return closed
    raise EOFError


def _closed(data: bytes, start: int, pixels: Decoder) -> bytes | None:
    """Return the file up to the first thing that is no part of its last scan, if that is whole."""
    body = data[: stray.start()] if (stray := NOT_SCAN.search(data, start)) else data
    body = body[: len(body.rstrip(b"\0")) + MOST_TRAILING_ZEROS].rstrip(b"\xff")
    differs = pixels(body + END_MARKER) != pixels(body + FILLERS[0] + END_MARKER)
    rows, columns = (max(side - LAST_BLOCK, side // 2) for side in differs.shape[:2])
    return None if differs[:rows].any() or differs[:, :columns].any() else body + END_MARKER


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


def trimmed(jpeg: bytes, pixels: Decoder) -> bytes | None:
    """Return a picture with its end marker, less the bytes before that which no pixel depends on.

    If it has no marker and stops within its last block, a trailer's first bytes are decoded as the
    rest of that. They cannot be cut off, so where they read as text the answer is None.
    """
    has_end, jpeg = jpeg.endswith(END_MARKER), jpeg.removesuffix(END_MARKER)
    start, stop, whole = _last_scan(jpeg + END_MARKER), len(jpeg), pixels(jpeg + END_MARKER)

    def is_enough(length: int, fillers: tuple[bytes, ...] = FILLERS[:1]) -> bool:
        body = jpeg[:length].rstrip(b"\xff")
        return all(np.array_equal(pixels(body + one + END_MARKER), whole) for one in fillers)

    # Going back in doubling steps, an ordinary file costs one trial.
    spare = HARMLESS_BYTES
    while stop - spare > start and is_enough(stop - spare):
        spare *= 2
    length = stop
    if spare > HARMLESS_BYTES:
        length = bisect.bisect_left(range(stop), True, max(stop - spare, start), key=is_enough)
        while length < stop and not is_enough(length, FILLERS):
            length += 1
    text = None if has_end else TEXT.search(jpeg, max(length - BLOCK_BYTES, start))
    # A scan's own last bytes can look like letters by chance, and run on into a trailer's text.
    if text and text.start() < length - HARMLESS_BYTES:
        return None
    return jpeg[:length] + END_MARKER
