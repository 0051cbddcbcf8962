"""What a copy keeps of a photo's words and colour statements, and that the rest is named."""

import io
import struct

import imagecodecs
import numpy as np
import pytest
from PIL import Image, ImageCms, PngImagePlugin
from PIL.ExifTags import GPS, IFD, Base

import deblur_core as dc
from deblur_core.arrays.images import from_linear
from deblur_core.files import export_notes, read_original
from deblur_core.files.formats.raw import CANON_BOX, cr3_exif
from tests.core.files.makers import (
    PIXELS,
    by_heif,
    by_pillow,
    by_tifffile,
    with_chunk,
    with_segment,
)
from tests.core.files.test_declared import packet
from tests.core.files.test_odd_images import FROM_P3, ORANGE, seen
from tests.core.files.test_same_photo import KINDS, TAKEN, camera_file, fixed, opened

TITLE, CAPTION, WORDS = "Åsa & 李 <3", "x = {1}", ["sea; sand", "dusk"]
XMP = packet(
    f"""<dc:title><r:Alt><r:li xml:lang="x-default">Åsa &amp; 李 &lt;3</r:li></r:Alt></dc:title>
    <dc:description><r:Alt><r:li xml:lang="x-default">{CAPTION}</r:li></r:Alt></dc:description>
    <dc:subject><r:Bag><r:li>sea; sand</r:li><r:li>dusk</r:li></r:Bag></dc:subject>""",
    'xmp:Rating="4" other:City="Oslo" e:GPSLatitude="59,54N" e:GPSLongitude="10,45E"',
).encode()
IPTC = b"".join(
    struct.pack(">BBBH", 28, 2, number, len(text.encode())) + text.encode()
    for number, text in [(5, TITLE), (120, CAPTION), *((25, one) for one in WORDS), (90, "Oslo")]
)
RESOURCE = b"Photoshop 3.0\08BIM\4\4\0\0" + len(IPTC).to_bytes(4) + IPTC + b"\0"
SOURCES = {
    "JPEG": by_pillow(PIXELS, "JPEG", xmp=XMP),
    "WebP": by_pillow(PIXELS, "WEBP", xmp=XMP),
    "HEIC": by_heif(PIXELS, xmp=XMP),
    "TIFF": by_tifffile(PIXELS, extratags=[(700, "B", len(XMP), XMP)]),
    "IPTC in JPEG": with_segment(by_pillow(PIXELS, "JPEG"), 0xED, RESOURCE),
    "IPTC in TIFF": by_tifffile(PIXELS, extratags=[(33723, "B", len(IPTC), IPTC)]),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("source", SOURCES)
def test_title_caption_keywords_and_rating_are_kept_and_the_place_is_not(source, kind):
    copy = fixed(SOURCES[source], kind)
    said = opened(copy).getxmp()["xmpmeta"]["RDF"]["Description"]
    assert [said[name]["Alt"]["li"]["text"] for name in ("title", "description")] == [
        TITLE,
        CAPTION,
    ]
    assert said["subject"]["Bag"]["li"] == WORDS
    assert said.get("Rating") == (None if "IPTC" in source else "4")
    assert b"Oslo" not in copy and b"59,54" not in copy
    assert IFD.GPSInfo not in opened(copy).getexif()
    other = "IPTC" if "IPTC" in source else "XMP"
    assert f"other {other} fields" in export_notes(read_original(SOURCES[source]), kind)[-1]


def png_with(**texts):
    fields = PngImagePlugin.PngInfo()
    for key, text in texts.items():
        fields.add_text(key, text)
    return by_pillow(PIXELS, "PNG", pnginfo=fields)


def test_a_pngs_own_title_and_a_tiffs_own_caption_are_kept():
    copy = opened(fixed(png_with(Title=TITLE, Description=CAPTION), "PNG"))
    assert (copy.text["Title"], copy.text["Description"]) == (TITLE, CAPTION)
    data = by_tifffile(PIXELS, description="Seen at f=50 mm", metadata=None)
    assert opened(fixed(data, "TIFF")).getexif()[Base.ImageDescription] == "Seen at f=50 mm"


@pytest.mark.parametrize(
    ("data", "names"),
    [
        (camera_file("JPEG"), "makers' notes and serial numbers"),
        (by_pillow(PIXELS, "JPEG", comment="hello"), "comments"),
        (png_with(workflow="nodes"), "other text fields"),
        (png_with(Description="long " * 20_000), "an overlong caption or keyword list"),
        (by_tifffile(PIXELS, extratags=[(33922, "d", 6, [1.0] * 6)]), "map coordinates"),
        (by_tifffile(PIXELS, extratags=[(65123, "s", 0, "own")]), "other TIFF fields"),
        (
            by_tifffile(PIXELS, description="<Scope/>", metadata=None),
            "the instrument's own settings",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_dropped_is_named(data, names):
    assert export_notes(read_original(data), "JPEG")[-1] == f"The copy leaves out {names}."
    assert opened(fixed(data, "JPEG")).size == PIXELS.shape[1::-1]


def stating(pixels, gamma=None, points=None):
    data = imagecodecs.png_encode(pixels)
    if gamma:
        data = with_chunk(data, b"gAMA", round(1e5 / gamma).to_bytes(4))
    if points:
        data = with_chunk(data, b"cHRM", np.rint(1e5 * np.array(points)).astype(">u4").tobytes())
    return data


P3 = 0.3127, 0.329, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (stating(ORANGE, 1), from_linear(ORANGE / 255)),
        (stating(ORANGE[..., 0].copy(), 1), from_linear(ORANGE[..., 0] / 255)),
        (stating(ORANGE, 1.8, P3), seen((ORANGE / 255) ** 1.8, FROM_P3)),
        (stating(ORANGE, 2.2), ORANGE / 255),
        (with_chunk(stating(ORANGE, 1), b"sRGB", b"\0"), ORANGE / 255),
        (stating(ORANGE, 1e5, [0.0] * 8), ORANGE / 255),
    ],
    ids=["linear", "grey", "P3", "sRGB's", "outranked", "damaged"],
)
def test_a_pngs_gamma_and_primaries_are_heeded_and_copied(data, expected):
    assert np.abs(dc.load_image(data) - expected).max() < 0.006
    for name in "gamma", "chromaticity", "srgb":
        assert opened(fixed(data, "PNG")).info.get(name) == opened(data).info.get(name)


@pytest.mark.parametrize("kind", ["JPEG", "TIFF"])
def test_other_formats_state_that_gamma_in_a_profile(kind):
    copy = opened(fixed(stating(ORANGE, 1), kind))
    profiles = io.BytesIO(copy.info["icc_profile"]), ImageCms.createProfile("sRGB")
    shown = np.asarray(ImageCms.profileToProfile(copy, *profiles))
    assert np.abs(shown / 255 - from_linear(0.9 * ORANGE / 255)).max() < 0.01


def test_a_cr3s_directories_make_one_exif_block():
    def box(name, content):
        return (8 + len(content)).to_bytes(4) + name + content

    def directory(name, fields):
        exif = Image.Exif()
        exif.update(fields)
        return box(name, exif.tobytes()[6:])

    canon = CANON_BOX + directory(b"CMT1", {Base.Model: "EOS R"})
    canon += directory(b"CMT2", {Base.DateTimeOriginal: TAKEN})
    canon += directory(b"CMT4", {GPS.GPSLatitudeRef: "N"})
    movie = box(b"uuid", bytes(16)) + box(b"uuid", canon)
    exif = Image.Exif()
    exif.load(cr3_exif(box(b"ftyp", b"crx ") + box(b"moov", movie)))
    assert (exif[Base.Model], exif.get_ifd(IFD.Exif)[Base.DateTimeOriginal]) == ("EOS R", TAKEN)
    assert exif.get_ifd(IFD.GPSInfo) == {GPS.GPSLatitudeRef: "N"}
    assert cr3_exif(b"FUJIFILMCCD-RAW 0201") == b""
