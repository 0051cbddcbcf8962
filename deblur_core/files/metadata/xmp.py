"""The few XMP properties that editors write in place of EXIF fields.

`ifd` says why no library reads them.
"""

import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import ElementTree
from PIL.ExifTags import GPS, Base

from .ifd import BYTE, Directory, Field

# A name is its namespace, in braces, and then its own part. A file may choose any prefix for it.
RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
DUBLIN_CORE = "{http://purl.org/dc/elements/1.1/}"
TIFF, EXIF = "{http://ns.adobe.com/tiff/1.0/}", "{http://ns.adobe.com/exif/1.0/}"
BASIC = "{http://ns.adobe.com/xap/1.0/}"
LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
# A packet's useful part is a few kilobytes. Longer ones hold an editor's history.
MOST_BYTES = 4 * 2**20
TEXTS = {
    DUBLIN_CORE + "rights": Base.Copyright,
    DUBLIN_CORE + "creator": Base.Artist,
    TIFF + "Make": Base.Make,
    TIFF + "Model": Base.Model,
}
DATES = EXIF + "DateTimeOriginal", "{http://ns.adobe.com/photoshop/1.0/}DateCreated"
THUMBNAILS = BASIC + "Thumbnails"
# Those that are read here, or that only describe the packet.
READ = {*TEXTS, *DATES, THUMBNAILS, TIFF + "Orientation", RDF + "about"}
READ |= {EXIF + "GPSLatitude", EXIF + "GPSLongitude"}
# Joins the items of a list. XML cannot hold this character, so no item does.
BETWEEN_ITEMS = "\x1f"


def properties(packet: bytes) -> dict[str, str]:
    """Return the photo's own properties by their full names. One that is not text is "".

    What is nested in a property is about something else, such as a picture that was pasted in.
    """
    if len(packet) > MOST_BYTES:
        return {}
    # In UTF-16, zeros are parts of letters. Otherwise they are padding.
    is_wide = b"\0" in packet[:4] and b"<" in packet[:4]
    try:
        root = ElementTree.fromstring(
            packet if is_wide else packet.strip(b"\0 \r\n"), forbid_dtd=True
        )
    except (ParseError, ValueError, LookupError):
        return {}
    found: dict[str, str] = {}
    top = next(root.iter(RDF + "RDF"), root)
    for description in top.iterfind(RDF + "Description"):
        texts = [(one.tag, _text(one)) for one in description]
        for name, text in [*description.attrib.items(), *texts]:
            found[name] = found.get(name) or text.strip()
    return found


def _text(element: Element) -> str:
    """Return a property's value: of translations the default one, and of a list every item."""
    if translations := element.findall(f"{RDF}Alt/{RDF}li"):
        return _plain(max(translations, key=lambda one: one.get(LANGUAGE) == "x-default"))
    items = element.findall(f"{RDF}Seq/{RDF}li") or element.findall(f"{RDF}Bag/{RDF}li")
    return BETWEEN_ITEMS.join(filter(None, map(_plain, items or [element])))


def _plain(element: Element) -> str:
    """Return an element's own text. One with qualifiers keeps it in `rdf:value`."""
    value = element.findtext(RDF + "value") or element.findtext(f"{RDF}Description/{RDF}value")
    return (value or element.text or "").strip()


def has_thumbnail(found: dict[str, str]) -> bool:
    """Return whether the packet holds a small copy of the picture."""
    return THUMBNAILS in found


def main_fields(found: dict[str, str]) -> Directory:
    """Return the copyright, author, camera and orientation as EXIF fields."""
    fields: Directory = {
        t: Field.of_text(found[name].replace(BETWEEN_ITEMS, "; "))
        for name, t in TEXTS.items()
        if found.get(name)
    }
    if re.fullmatch("[1-8]", found.get(TIFF + "Orientation", "")):
        fields[Base.Orientation] = Field.of_whole(int(found[TIFF + "Orientation"]))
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
        written = found.get(EXIF + name, "")
        angle = re.fullmatch(rf"(\d{{1,3}}),{part}(?:,{part})?([NSEW])", written)
        if not angle:
            return {}
        *numbers, side = angle.groups("0")
        fields[GPS[name]] = Field.of_ratios(*map(float, numbers))
        fields[GPS[name + "Ref"]] = Field.of_text(side)
    return fields
