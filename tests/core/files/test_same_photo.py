"""What a fixed copy keeps of its original, as Pillow and tifffile read it back."""

import io
import pickle
import struct

import imagecodecs
import numpy as np
import pytest
import tifffile
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageCms, ImageOps, PngImagePlugin
from PIL.ExifTags import GPS, IFD, Base

import deblur_core as dc
from deblur_core.arrays.images import as_image
from deblur_core.files import export_notes, export_photo, read_original, usual_format
from tests.core.files.makers import DEEP, PIXELS, by_heif, by_pillow, by_tifffile, with_segment
from tests.oracles import random

RIGHTS, TAKEN = "© 2024 Åsa 李", "2024:05:06 07:08:09"
KINDS = ["PNG", "JPEG", "TIFF"]
P3 = imagecodecs.cms_profile(
    "rgb",
    whitepoint=(0.3127, 0.329, 1),
    primaries=(0.68, 0.32, 1, 0.265, 0.69, 1, 0.15, 0.06, 1),
    gamma=2.2,
)


def camera_exif(orientation=1, endian=">"):
    exif = Image.Exif()
    exif.endian = endian
    exif.update({Base.Make: "Acme", Base.Model: "One", Base.Copyright: RIGHTS.encode()})
    exif.update({Base.XResolution: 300, Base.YResolution: 150, Base.ResolutionUnit: 2})
    exif[Base.Orientation] = orientation
    exif[IFD.Exif] = {
        Base.DateTimeOriginal: TAKEN,
        Base.FNumber: 2.8,
        Base.MakerNote: b"secret place",
        Base.BodySerialNumber: "secret number",
    }
    exif[IFD.GPSInfo] = {GPS.GPSLatitudeRef: "N", GPS.GPSLatitude: (51.0, 30.0, 12.5)}
    return exif


def camera_file(kind, **options):
    exif = camera_exif(**options).tobytes()
    return by_heif(PIXELS, exif=exif) if kind == "HEIC" else by_pillow(PIXELS, kind, exif=exif)


def fixed(data, kind, **options):
    """Return a changed copy, made from an original that has crossed to another process."""
    original = pickle.loads(pickle.dumps(read_original(data)))
    return export_photo(original, as_image(original.samples) * 0.9, kind, **options)


def opened(data):
    return Image.open(io.BytesIO(data))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("source", ["JPEG", "PNG", "TIFF", "WEBP", "AVIF", "HEIC"])
@pytest.mark.parametrize("endian", "<>")
def test_date_camera_copyright_and_dpi_are_kept_and_the_location_is_not(source, kind, endian):
    data = fixed(camera_file(source, endian=endian), kind)
    exif = opened(data).getexif()
    assert (exif[Base.Make], exif[Base.Model]) == ("Acme", "One")
    # Pillow's TIFF and AVIF writers have already spoilt the letters beyond ASCII.
    rights = "?? 2024 ??sa ???" if source in ("TIFF", "AVIF") else RIGHTS
    assert exif[Base.Copyright].encode("latin-1").decode() == rights
    assert exif.get_ifd(IFD.Exif)[Base.DateTimeOriginal] == TAKEN
    assert exif.get_ifd(IFD.Exif)[Base.FNumber] == pytest.approx(2.8)
    assert opened(data).info["dpi"] == pytest.approx((300, 150), abs=0.02)
    assert IFD.GPSInfo not in exif
    assert b"secret" not in data


@pytest.mark.parametrize("kind", KINDS)
def test_the_location_is_kept_on_request_and_either_is_said(kind):
    data = camera_file("JPEG")
    copy = opened(fixed(data, kind, keep_location=True))
    assert copy.getexif().get_ifd(IFD.GPSInfo)[GPS.GPSLatitude] == (51, 30, 12.5)
    assert "location is left out" in export_notes(read_original(data), kind)[0]
    assert "location is kept" in export_notes(read_original(data), kind, keep_location=True)[0]


@pytest.mark.parametrize("kind", KINDS)
def test_nothing_is_made_up_for_a_photo_that_says_nothing(kind):
    data = by_pillow(PIXELS, "JPEG")
    copy = read_original(fixed(data, kind))
    assert copy.metadata == read_original(data).metadata == type(copy.metadata)()
    assert copy.profile is None
    assert export_notes(copy, kind) == ()


@pytest.mark.parametrize("kind", KINDS)
def test_a_turned_photo_is_written_upright_with_its_dpi_turned(kind):
    copy = opened(fixed(camera_file("JPEG", orientation=6), kind))
    assert copy.size == PIXELS.shape[:2]
    assert Base.Orientation not in copy.getexif()
    assert copy.info["dpi"] == pytest.approx((150, 300), abs=0.02)


@pytest.mark.parametrize("source", ["JPEG", "PNG", "BMP", "TIFF"])
def test_dpi_outside_exif_is_kept(source):
    assert opened(fixed(by_pillow(PIXELS, source, dpi=(600, 600)), "JPEG")).info["dpi"] == (
        600,
        600,
    )


@pytest.mark.parametrize("changed", [True, False])
def test_the_old_thumbnail_is_dropped_and_that_is_said(changed):
    thumbnail = by_pillow(PIXELS[:8, :8], "JPEG")
    fields = struct.pack("<HHIIHHII", 513, 4, 1, 56, 514, 4, 1, len(thumbnail))
    first = struct.pack("<HHHI4sI", 1, 271, 2, 4, b"Ace", 26)
    exif = b"Exif\0\0II*\0\x08\0\0\0" + first + b"\2\0" + fields + bytes(4) + thumbnail
    original = read_original(by_pillow(PIXELS, "JPEG", exif=exif))
    data = export_photo(original, original.samples // (1 + changed), "JPEG")
    assert data.count(b"\xff\xd8\xff") == 1
    assert opened(data).getexif()[Base.Make] == "Ace"
    assert export_notes(original, "JPEG") == ("The old thumbnail is left out of the copy.",)


XMP = f"""<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:e="http://ns.adobe.com/exif/1.0/"
 xmlns:t="http://ns.adobe.com/tiff/1.0/" t:Orientation="6" e:GPSLatitude="51,30.25N"
 e:GPSLongitude="0,7,39W" e:DateTimeOriginal="2024-05-06T07:08:09+01:00">
<dc:rights> <rdf:Alt> <rdf:li xml:lang="x-default">{RIGHTS}</rdf:li></rdf:Alt></dc:rights>
</rdf:Description></rdf:RDF></x:xmpmeta>""".encode()


def png_with_text(key, value):
    fields = PngImagePlugin.PngInfo()
    fields.add_itxt(key, value, zip=True)
    return by_pillow(PIXELS, "PNG", pnginfo=fields)


@pytest.mark.parametrize(
    "data",
    [
        by_pillow(PIXELS, "JPEG", xmp=XMP),
        by_pillow(PIXELS, "WEBP", xmp=XMP),
        png_with_text("XML:com.adobe.xmp", XMP.decode()),
        by_tifffile(PIXELS, extratags=[(700, "B", len(XMP), XMP)]),
    ],
    ids=range(4),
)
def test_what_only_xmp_says_is_treated_alike(data):
    copy = opened(fixed(data, "JPEG", keep_location=True))
    assert copy.size == PIXELS.shape[:2]
    assert copy.getexif()[Base.Copyright].encode("latin-1").decode() == RIGHTS
    assert copy.getexif().get_ifd(IFD.Exif)[Base.DateTimeOriginal] == TAKEN
    place = copy.getexif().get_ifd(IFD.GPSInfo)
    assert (place[GPS.GPSLatitude], place[GPS.GPSLongitudeRef]) == ((51, 30.25, 0), "W")
    original = read_original(data)
    assert b"51,30" not in export_photo(original, original.samples, "JPEG")
    assert "location is left out" in export_notes(original, "JPEG")[0]


def test_a_copyright_in_iptc_or_png_text_is_kept():
    record = b"\x1c\x02\x74" + len(RIGHTS.encode()).to_bytes(2) + RIGHTS.encode()
    resource = b"Photoshop 3.0\08BIM\4\4\0\0" + len(record).to_bytes(4) + record + b"\0"
    hexadecimal = "\nexif\n  99\n" + camera_exif().tobytes().hex("\n", 36)
    for data in (
        with_segment(by_pillow(PIXELS, "JPEG"), 0xED, resource),
        png_with_text("Copyright", RIGHTS),
        png_with_text("Raw profile type exif", hexadecimal),
    ):
        assert (
            opened(fixed(data, "PNG")).getexif()[Base.Copyright].encode("latin-1")
            == RIGHTS.encode()
        )


@given(
    st.lists(st.tuples(st.integers(6, 249), st.integers(0, 255)), max_size=6),
    st.sampled_from(KINDS),
)
def test_damaged_exif_costs_no_pixels(damage, kind):
    exif = bytearray(camera_exif().tobytes())
    for at, value in damage:
        exif[at] = value
    original = read_original(by_pillow(PIXELS, "WEBP", exif=bytes(exif), lossless=True))
    copy = read_original(export_photo(original, original.samples, kind, keep_location=True))
    assert copy.samples.size == PIXELS.size
    assert dc.metrics.psnr(original.samples, copy.samples) > 30


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("padding", [0, 150_000])
def test_a_wide_gamut_photo_keeps_its_values_and_its_profile(kind, padding):
    red, profile = np.full((16, 16, 3), (250, 20, 20), np.uint8), P3 + bytes(padding)
    data = by_pillow(red, "PNG", icc_profile=profile)
    original = read_original(data)
    copy = opened(export_photo(original, original.samples, kind))
    assert copy.info["icc_profile"] == profile
    assert np.abs(np.asarray(copy, int) - red).max() <= 1
    profiles = io.BytesIO(profile), ImageCms.createProfile("sRGB")
    expected = np.asarray(ImageCms.profileToProfile(opened(data), *profiles))
    assert expected[0, 0].tolist() == [255, 0, 0]
    assert dc.metrics.mse(expected, dc.load_image(data)) == 0


def test_display_p3_named_by_code_is_written_with_a_profile():
    pixels = np.full((16, 16, 3), (200, 100, 50), np.uint8)
    original = read_original(by_heif(pixels, color_primaries=12, transfer_characteristics=13))
    copy = opened(export_photo(original, original.samples, "PNG"))
    assert np.array_equal(copy, pixels)
    profiles = io.BytesIO(copy.info["icc_profile"]), ImageCms.createProfile("sRGB")
    shown = ImageCms.profileToProfile(copy, *profiles).getpixel((8, 8))
    assert shown == pytest.approx((215, 93, 31), abs=1)


@pytest.mark.parametrize("kind", ["PNG", "TIFF"])
@pytest.mark.parametrize("channels", [2, 4])
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_transparency_and_depth_come_back_exactly(kind, channels, dtype):
    pixels = (random((3, 4, channels)) * np.iinfo(dtype).max).astype(dtype)
    original = read_original(imagecodecs.png_encode(pixels))
    assert np.array_equal(original.alpha, pixels[..., -1])
    data = export_photo(original, as_image(original.samples), kind)
    back = imagecodecs.png_decode(data) if kind == "PNG" else tifffile.imread(io.BytesIO(data))
    assert np.array_equal(back, pixels)
    assert np.array_equal(read_original(data).alpha, original.alpha)
    assert original.notes == export_notes(original, kind) == ()


def test_a_jpeg_is_laid_over_white_and_that_is_said():
    original = read_original(by_pillow(np.full((8, 8, 4), (255, 0, 0, 51), np.uint8), "PNG"))
    copy = opened(export_photo(original, original.samples, "JPEG"))
    assert copy.getpixel((4, 4)) == pytest.approx((255, 204, 204), abs=1)
    assert "over white" in export_notes(original, "JPEG")[0]


def test_an_alpha_that_hides_nothing_is_none():
    assert read_original(by_pillow(Image.fromarray(PIXELS).convert("RGBA"), "PNG")).alpha is None


@pytest.mark.parametrize("orientation", [1, 3, 6, 7])
@pytest.mark.parametrize("options", [{}, {"progressive": True}, {"keep_rgb": True}])
def test_an_unchanged_jpeg_is_not_compressed_again(orientation, options):
    data = by_pillow(PIXELS, "JPEG", exif=camera_exif(orientation), comment="secret", **options)
    original = read_original(data + b"secret trailer")
    copy = export_photo(original, as_image(original.samples), "JPEG")
    assert np.array_equal(*(ImageOps.exif_transpose(opened(one)) for one in (data, copy)))
    assert read_original(copy).metadata.dpi == original.metadata.dpi
    assert opened(copy).getexif()[Base.Model] == "One"
    assert IFD.GPSInfo not in opened(copy).getexif()
    assert b"secret" not in copy


def test_debris_between_a_jpegs_segments_is_not_copied():
    data = by_pillow(PIXELS, "JPEG", restart_marker_blocks=1)
    original = read_original(data[:20] + b"secret place" + data[20:])
    assert export_photo(original, original.samples, "JPEG") == data


def test_an_unchanged_floating_point_tiff_is_exact():
    values = (DEEP / 7e4).astype(np.float32)
    original = read_original(by_tifffile(values))
    data = export_photo(original, original.samples, "TIFF")
    assert np.array_equal(tifffile.imread(io.BytesIO(data)), values)


def test_a_region_is_shown_as_that_part_of_the_whole():
    data = by_pillow(np.dstack([PIXELS, PIXELS[..., 0]]), "PNG", icc_profile=P3)
    original, region = read_original(data), (slice(2, 9), slice(5, 11))
    shown = original.in_srgb(original.samples[region], region, depth=8)
    assert np.abs(shown - dc.load_image(data)[region] * 255).max() <= 0.501


def test_jpeg_is_offered_for_what_cameras_compress():
    offered = [usual_format(read_original(camera_file(k))) for k in ("JPEG", "HEIC", "PNG", "TIFF")]
    assert offered == ["JPEG", "JPEG", "PNG", "TIFF"]


def test_an_image_of_another_size_is_refused():
    with pytest.raises(dc.DeblurError, match="whole original"):
        export_photo(read_original(camera_file("PNG")), PIXELS[1:], "PNG")
