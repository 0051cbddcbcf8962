"""The chunks of a PNG file."""

import itertools
import struct
import zlib
from collections.abc import Iterator

SIGNATURE_BYTES, HEADER_END = 8, 33
XMP_KEY = "XML:com.adobe.xmp"


def chunks(data: bytes) -> Iterator[tuple[bytes, memoryview]]:
    """Yield each chunk's name, and the whole of it. Its content is `[8:-4]` of that."""
    at, name = SIGNATURE_BYTES, b""
    while at + 8 <= len(data) and name != b"IEND":
        length, name = struct.unpack_from(">I4s", data, at)
        yield name, memoryview(data)[at : at + length + 12]
        at += length + 12


def animation(frames: list[bytes], durations: list[float], plays: int) -> bytes:
    """Return PNG files of one size and type as the frames of one, each shown for so many ms.

    Pillow's writer would cut colour to 8 bits, and merge frames that are alike.
    """
    parts = [frames[0][:HEADER_END], _packed(b"acTL", struct.pack(">II", len(frames), plays))]
    sequence, size = itertools.count(), frames[0][16:24]
    for number, (frame, duration) in enumerate(zip(frames, durations, strict=True)):
        seconds = (round(duration), 1000) if duration < 2**16 - 1 else (round(duration / 1000), 1)
        control = next(sequence).to_bytes(4) + size + struct.pack(">8xHH2x", *seconds)
        parts.append(_packed(b"fcTL", control))
        pixels = b"".join(one[8:-4] for name, one in chunks(frame) if name == b"IDAT")
        name, start = (b"fdAT", next(sequence).to_bytes(4)) if number else (b"IDAT", b"")
        parts.append(_packed(name, start + pixels))
    return b"".join([*parts, _packed(b"IEND", b"")])


def with_chunks(data: bytes, added: list[tuple[bytes, bytes]]) -> bytes:
    """Return the file with more chunks, each a name and its content, before its pixels."""
    packed = (_packed(name, content) for name, content in added)
    return b"".join([data[:HEADER_END], *packed, memoryview(data)[HEADER_END:]])


def _packed(name: bytes, content: bytes) -> bytes:
    return len(content).to_bytes(4) + name + content + zlib.crc32(name + content).to_bytes(4)
