"""Only what a file says of this photo is believed."""

from dataclasses import replace

import pytest
from PIL import Image
from PIL.ExifTags import GPS, IFD, Base
from PIL.TiffImagePlugin import IFDRational

from deblur_core.files import export_notes, read_original
from deblur_core.files.metadata import xmp
from tests.core.files.makers import PIXELS, by_pillow


def packet(content, attributes=""):
    return f"""<x:xmpmeta xmlns:x="adobe:ns:meta/" xmlns:other="urn:other"
    xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:t="http://ns.adobe.com/tiff/1.0/"
    xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:e="http://ns.adobe.com/exif/1.0/"
    xmlns:xmp="http://ns.adobe.com/xap/1.0/">
    <r:RDF><r:Description {attributes}>{content}</r:Description></r:RDF></x:xmpmeta>"""


def read(text, **options):
    return read_original(by_pillow(PIXELS, "JPEG", xmp=text.encode(), **options))


CLAIMS = '{0}:Orientation="6" {0}:Make="Not ours" {1}:GPSLatitude="1,2N" {1}:GPSLongitude="3,4E"'


@pytest.mark.parametrize(
    "text",
    [
        packet("<other:image>x</other:image>", CLAIMS.format("other", "other")),
        packet(f"<other:Pantry><r:Description {CLAIMS.format('t', 'e')}/></other:Pantry>"),
        packet('<dc:creator r:parseType="Resource"><other:city>Oslo</other:city></dc:creator>'),
    ],
    ids=["another namespace", "another picture", "a structure"],
)
def test_xmp_about_something_else_is_ignored(text):
    original = read(text)
    assert original.samples.shape == PIXELS.shape
    assert replace(original.metadata, dropped=()) == type(original.metadata)()


def test_xmp_gives_every_author_the_default_language_and_its_thumbnail():
    original = read(
        packet("""<dc:creator><r:Seq><r:li>Ann</r:li><r:li>Bo</r:li></r:Seq></dc:creator>
        <dc:rights><r:Alt><r:li xml:lang="de">Meins</r:li><r:li xml:lang="x-default">Mine</r:li>
        </r:Alt></dc:rights><xmp:Thumbnails><r:Alt><r:li r:parseType="Resource"/></r:Alt>
        </xmp:Thumbnails>""")
    )
    texts = {tag: field.content for tag, field in original.metadata.main.items()}
    assert texts == {Base.Artist: b"Ann; Bo\0", Base.Copyright: b"Mine\0"}
    assert original.metadata.extras == ("thumbnail",)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be"])
def test_no_entity_is_expanded_in_any_encoding(encoding):
    assert xmp.main_fields(xmp.properties(packet("<t:Make>Acme</t:Make>").encode(encoding)))
    text = '<!DOCTYPE x [<!ENTITY make "Acme">]>' + packet("<t:Make>&make;</t:Make>")
    assert xmp.properties(text.encode(encoding)) == {}


@pytest.mark.parametrize(
    "block",
    [
        {GPS.GPSVersionID: b"\2\3\0\0", GPS.GPSStatus: "V", GPS.GPSDateStamp: "2024:05:06"},
        {GPS.GPSLatitudeRef: "N", GPS.GPSLatitude: (0.0,) * 3, GPS.GPSLongitude: (0.0,) * 3},
        {GPS.GPSLatitude: (IFDRational(0, 0),) * 3},
    ],
)
def test_a_gps_block_with_no_coordinates_is_no_location_and_hides_none(block):
    exif = Image.Exif()
    exif[IFD.GPSInfo] = block
    assert export_notes(read(packet(""), exif=exif), "JPEG") == ()
    on_the_equator = packet("", 'e:GPSLatitude="0,0N" e:GPSLongitude="0,7.5E"')
    assert "location is left out" in export_notes(read(on_the_equator, exif=exif), "JPEG")[0]
