"""IPTC's records, in which older photo editors keep credits and captions."""

import struct

from ..stored import Stored
from .xmp import BETWEEN_ITEMS

# Where they lie: in a JPEG as this Photoshop resource, and in a TIFF under this tag.
RESOURCE, TAG = 0x0404, 33723
# Each is marked by this byte, and those about the picture belong to this record.
MARK, APPLICATION = 0x1C, 2
# By number, PNG's keyword for the same thing. Number 0 is only the record's version.
NAMES = {116: "Copyright", 80: "Author", 5: "Title", 120: "Description", 25: "Keywords"}


def take(stored: Stored, records: bytes) -> None:
    """Add the records that a copy keeps to a picture's text fields, and note any others.

    Pillow reads them only from a file that it has opened, which many a TIFF is not.
    """
    found: dict[int, list[bytes]] = {}
    at = 0
    while at + 5 <= len(records) and records[at] == MARK:
        record, number, length = struct.unpack_from(">xBBH", records, at)
        at += 5 + length
        if record == APPLICATION and number:
            found.setdefault(number, []).append(records[at - length : at])
    for number in found.keys() & NAMES:
        text = (BETWEEN_ITEMS if NAMES[number] == "Keywords" else "; ").encode().join(found[number])
        is_utf8 = text.decode(errors="ignore").encode() == text
        stored.text[NAMES[number]] = text.decode("utf-8" if is_utf8 else "latin-1")
    stored.dropped += ("other IPTC fields",) * bool(found.keys() - NAMES)
