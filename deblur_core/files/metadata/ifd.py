"""The directories of tagged fields that TIFF files and EXIF blocks are made of.

Fields are carried as typed bytes, since no library that suits does that. Pillow's EXIF writer
guesses types and turns "©" into "?". tifffile writes no EXIF directory at all, and ExifRead only
reads. piexif has had no release since 2019, and exif writes only JPEG. Both bindings of Exiv2 are
under GPL-3, and ExifTool and Exempi, for XMP, are programs that pip cannot install.
"""

import struct
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

BYTE, ASCII, SHORT, LONG, RATIONAL, UNDEFINED, POINTER, UTF8 = 1, 2, 3, 4, 5, 7, 13, 129
# By type: NumPy's name for one number, and how many of them make a value.
TYPES = {
    **dict.fromkeys((BYTE, ASCII, UNDEFINED, UTF8), ("u1", 1)),
    **{SHORT: ("u2", 1), LONG: ("u4", 1), POINTER: ("u4", 1), RATIONAL: ("u4", 2)},
    **{6: ("i1", 1), 8: ("i2", 1), 9: ("i4", 1), 10: ("i4", 2), 11: ("f4", 1), 12: ("f8", 1)},
    **dict.fromkeys((16, 18), ("u8", 1)),
}
HEADER = b"II*\0\0\0\0\0"
# No real directory comes near this, and a damaged count must not cost time or memory.
MOST_FIELDS = 1000
# A ratio is of two 32-bit numbers.
LARGEST = 2**32 - 1


class Field(NamedTuple):
    """A TIFF type code, and the values in little-endian order."""

    kind: int
    content: bytes

    @classmethod
    def of_text(cls, text: str) -> "Field":
        """Return text, in UTF-8 as photo editors write it."""
        return cls(ASCII, text.encode(errors="replace") + b"\0")

    @classmethod
    def of_whole(cls, value: int, kind: int = SHORT) -> "Field":
        """Return one whole number."""
        return cls(kind, np.array(value, "<" + TYPES[kind][0]).tobytes())

    @classmethod
    def of_ratios(cls, *values: float) -> "Field":
        """Return numbers from 0 to `LARGEST` as fractions."""
        pairs = [
            Fraction(value)
            .limit_denominator(min(10_000, int(LARGEST / (value + 1))))
            .as_integer_ratio()
            for value in values
        ]
        return cls(RATIONAL, np.array(pairs, "<u4").tobytes())

    @property
    def numbers(self) -> list[float]:
        """The values. One that is not a finite number counts as 0."""
        code, parts = TYPES[self.kind]
        rows = np.frombuffer(self.content, "<" + code).reshape(-1, parts)[:MOST_FIELDS].tolist()
        ratios = ([*row, 1][:2] for row in rows)
        return [top / bottom if bottom and np.isfinite(top) else 0 for top, bottom in ratios]

    @property
    def number(self) -> float:
        """The first value, or 0 if it has none."""
        return next(iter(self.numbers), 0)


Directory = dict[int, Field]


def number(directory: Directory, tag: int, default: float = 0) -> float:
    """Return a field's first value."""
    return directory[tag].number if tag in directory else default


def read(
    data: bytes, at: int | None = None, tags: Iterable[int] | None = None
) -> tuple[Directory, int]:
    """Return the fields at an offset, or the first ones, and the offset of the next directory.

    `tags` picks some of them. Damage is no reason to refuse a photo: such a field is left out.
    """
    fields: Directory = {}
    if data[:2] not in (b"II", b"MM") or at == 0:
        return fields, 0
    order = "<" if data[:2] == b"II" else ">"
    count, word, room = ("Q", "Q", 8) if b"+" in data[2:4] else ("H", "I", 4)
    wanted, budget = None if tags is None else set(tags), len(data)
    try:
        at = struct.unpack_from(order + word, data, room)[0] if at is None else at
        (entries,) = struct.unpack_from(order + count, data, at)
        at += struct.calcsize(count)
        for _ in range(min(entries, MOST_FIELDS)):
            tag, kind, values, start = struct.unpack_from(f"{order}HH{word}{word}", data, at)
            at += 4 + 2 * room
            if kind not in TYPES or (wanted is not None and tag not in wanted):
                continue
            code, parts = TYPES[kind]
            length = values * parts * int(code[1])
            start = start if length > room else at - room
            if 0 < length <= min(len(data) - start, budget):
                budget -= length
                numbers = np.frombuffer(data, order + code, values * parts, start)
                fields[tag] = Field(kind, numbers.astype("<" + code).tobytes())
        return fields, struct.unpack_from(order + word, data, at)[0]
    except (struct.error, OverflowError):
        return fields, 0


def below(data: bytes, directory: Directory, tag: int) -> Directory:
    """Return the directory that a field points to, which is empty if there is none."""
    return read(data, max(int(number(directory, tag)), 0))[0]


def with_first(
    file: bytes, first: Directory, linked: dict[int, Directory], following: int = 0
) -> bytes:
    """Return a little-endian file with a new first directory, which points to the `linked` ones.

    `following` is the offset of the second page.
    """
    tail, first = bytes(len(file) % 2), dict(first)
    for tag, directory in linked.items():
        if directory:
            first[tag] = Field.of_whole(len(file) + len(tail), LONG)
            tail += _packed(directory, len(file) + len(tail))
    at = len(file) + len(tail)
    head = file[:4] + struct.pack("<I", at)
    return b"".join([head, memoryview(file)[8:], tail, _packed(first, at, following)])


def _packed(directory: Directory, at: int, following: int = 0) -> bytes:
    table, values = struct.pack("<H", len(directory)), b""
    at += 6 + 12 * len(directory)
    for tag, (kind, content) in sorted(directory.items()):
        code, parts = TYPES[kind]
        place = content if len(content) <= 4 else struct.pack("<I", at + len(values))
        table += struct.pack("<HHI4s", tag, kind, len(content) // (parts * int(code[1])), place)
        if len(content) > 4:
            values += content + bytes(len(content) % 2)
    return table + struct.pack("<I", following) + values
