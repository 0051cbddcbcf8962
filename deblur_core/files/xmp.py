"""The few XMP properties that editors write in place of EXIF fields."""

import re
from xml.etree import ElementTree

from PIL.ExifTags import GPS, Base

from .ifd import BYTE, Directory, Field

# A packet's useful part is a few kilobytes. Longer ones hold an editor's history.
MOST_BYTES = 4 * 2**20
TEXTS = {"rights": Base.Copyright, "creator": Base.Artist, "Make": Base.Make, "Model": Base.Model}
DATES = "DateTimeOriginal", "DateCreated"


def properties(packet: bytes) -> dict[str, str]:
    """Return each property's first value, by its name without the namespace."""
    if len(packet) > MOST_BYTES or b"<!DOCTYPE" in packet:
        return {}
    try:
        root = ElementTree.fromstring(packet.strip(b"\0 \r\n"))
    except (ElementTree.ParseError, ValueError, LookupError):
        return {}
    found: dict[str, str] = {}
    for description in root.iterfind(".//{*}Description"):
        texts = [(one.tag, next(filter(str.strip, one.itertext()), "")) for one in description]
        for name, text in [*description.attrib.items(), *texts]:
            if text.strip():
                found.setdefault(name.rpartition("}")[2], text.strip())
    return found


def main_fields(found: dict[str, str]) -> Directory:
    """Return the copyright, author, camera and orientation as EXIF fields."""
    fields: Directory = {
        t: Field.of_text(found[name]) for name, t in TEXTS.items() if name in found
    }
    if re.fullmatch("[1-8]", found.get("Orientation", "")):
        fields[Base.Orientation] = Field.of_whole(int(found["Orientation"]))
    return fields


def shot_fields(found: dict[str, str]) -> Directory:
    """Return the date taken as an EXIF field."""
    for name in DATES:
        if date := re.match(
            r"(\d{4})-(\d\d)-(\d\d)(?:T(\d\d):(\d\d)(?::(\d\d))?)?", found.get(name, "")
        ):
            text = "{}:{}:{} {}:{}:{}".format(*date.groups("00"))
            return {Base.DateTimeOriginal: Field.of_text(text)}
    return {}


def location_fields(found: dict[str, str]) -> Directory:
    """Return the latitude and longitude, which XMP writes as "51,30.25N", as EXIF fields."""
    fields: Directory = {GPS.GPSVersionID: Field(BYTE, bytes([2, 3, 0, 0]))}
    part = r"(\d{1,2}(?:\.\d+)?)"
    for name in "GPSLatitude", "GPSLongitude":
        angle = re.fullmatch(rf"(\d{{1,3}}),{part}(?:,{part})?([NSEW])", found.get(name, ""))
        if not angle:
            return {}
        *numbers, side = angle.groups("0")
        fields[GPS[name]] = Field.of_ratios(*map(float, numbers))
        fields[GPS[name + "Ref"]] = Field.of_text(side)
    return fields
