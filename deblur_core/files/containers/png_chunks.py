"""The chunks of a PNG file."""

import struct
import zlib
from collections.abc import Iterator

SIGNATURE_BYTES, HEADER_END = 8, 33


def chunks(data: bytes) -> Iterator[tuple[bytes, memoryview]]:
    """Yield each chunk's name, and the whole of it. Its content is `[8:-4]` of that."""
    at, name = SIGNATURE_BYTES, b""
    while at + 8 <= len(data) and name != b"IEND":
        length, name = struct.unpack_from(">I4s", data, at)
        yield name, memoryview(data)[at : at + length + 12]
        at += length + 12


def with_chunks(data: bytes, added: list[tuple[bytes, bytes]]) -> bytes:
    """Return the file with more chunks, each a name and its content, before its pixels."""
    packed = (
        len(content).to_bytes(4) + name + content + zlib.crc32(name + content).to_bytes(4)
        for name, content in added
    )
    return b"".join([data[:HEADER_END], *packed, memoryview(data)[HEADER_END:]])
