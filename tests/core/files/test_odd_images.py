"""Ordinary files that are easy to misread."""

import io
import pickle
import struct
import sys

import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image, ImageCms, ImageOps, PngImagePlugin
from PIL.ExifTags import IFD, Base

import deblur_core as dc
from deblur_core.arrays.images import from_linear, to_linear
from deblur_core.files import ReducibleError, read_original, read_picture, source
from tests.core.files.makers import DEEP, PIXELS, by_heif, by_pillow, by_tifffile, with_chunk

ORANGE = np.full((16, 16, 3), (200, 100, 50), np.uint8)
SMOOTH = np.asarray(Image.fromarray(PIXELS[:2, :3]).resize((96, 64), Image.Resampling.BILINEAR))
# Linear light to sRGB's primaries, from the standards' chromaticities.
FROM_ADOBE = [[1.39836, -0.39836, 0], [0, 1, 0], [0, -0.04293, 1.04293]]
FROM_P3 = [[1.22494, -0.22494, 0], [-0.04206, 1.04206, 0], [-0.01964, -0.07864, 1.09828]]
FROM_2020 = [[1.6605, -0.5876, -0.0728], [-0.1246, 1.1329, -0.0083], [-0.0182, -0.1006, 1.1187]]


def seen(light, matrix):
    return from_linear(np.clip(light @ np.transpose(matrix), 0, 1))


@pytest.mark.parametrize("kind", ["JPEG", "PNG"])
@pytest.mark.parametrize(("space", "index"), [(65535, "R03"), (65535, "R98"), (1, "R98")])
def test_adobe_rgb_named_only_in_exif(kind, space, index):
    exif = Image.Exif()
    exif[IFD.Exif] = {Base.ColorSpace: space, IFD.Interop: {1: index}}
    image = dc.load_image(by_pillow(ORANGE, kind, exif=exif, quality=100))
    expected = seen((ORANGE / 255) ** 2.2, FROM_ADOBE) if index == "R03" else ORANGE / 255
    assert np.abs(image - expected).max() < 0.008


@pytest.mark.parametrize(
    ("codes", "expected"),
    [
        ((12, 13, 0, 1), seen(to_linear(DEEP / 65535), FROM_P3)),
        ((9, 8, 0, 1), seen(DEEP / 65535, FROM_2020)),
        ((1, 8, 0, 1), from_linear(DEEP / 65535)),
        ((1, 4, 0, 1), from_linear((DEEP / 65535) ** 2.2)),
        ((1, 13, 0, 0), np.clip((DEEP / 256 - 16) / 219, 0, 1)),
    ],
)
def test_a_pngs_cicp_chunk_is_obeyed_before_its_profile(codes, expected):
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    data = with_chunk(
        imagecodecs.png_encode(DEEP), b"iCCP", b"a\0\0" + imagecodecs.zlib_encode(srgb)
    )
    picture = read_picture(with_chunk(data, b"cICP", bytes(codes)))
    assert np.abs(picture.image - expected).max() < 4e-3
    assert picture.notes == ()


@pytest.mark.parametrize(
    ("codes", "words"), [((9, 16), "HDR"), ((10, 13), "rare"), ((1, 9), "rare")]
)
def test_a_colour_space_that_is_not_converted_is_said(codes, words):
    data = with_chunk(by_pillow(PIXELS, "PNG"), b"cICP", bytes([*codes, 0, 1]))
    assert words in read_picture(data).notes[0]


@pytest.mark.parametrize(("primaries", "matrix"), [(1, np.eye(3)), (12, FROM_P3)])
def test_a_heic_in_linear_light(primaries, matrix):
    data = by_heif(ORANGE, color_primaries=primaries, transfer_characteristics=8)
    assert np.abs(dc.load_image(data) - seen(ORANGE / 255, matrix)).max() < 2e-3


def with_companion(size, kind=0, **options):
    first, second = Image.fromarray(SMOOTH), Image.new("L", size)
    data = bytearray(by_pillow(first, "MPO", save_all=True, append_images=[second], **options))
    entry = data.index(struct.pack("<I", 0x030000), data.index(b"MPF\0") + 20) + 16
    data[entry : entry + 4] = struct.pack("<I", kind)
    return bytes(data)


@pytest.mark.parametrize(
    ("data", "extras"),
    [
        (with_companion((24, 16)), ("thumbnail",)),
        (with_companion((96, 64), 0x010001), ("thumbnail",)),
        (with_companion((96, 64), xmp=b'<a hdrgm:Version="1.0"/>'), ("HDR gain map",)),
        (with_companion((24, 16), 0x020002), ()),
    ],
    ids=range(4),
)
def test_a_jpegs_gain_map_or_preview_is_no_frame(data, extras):
    original = read_original(data)
    assert original.metadata.extras == extras
    assert bool(original.notes) == (not extras)
    assert dc.metrics.psnr(SMOOTH, original.samples) > 30


def tiff_of(*pages):
    buffer = io.BytesIO()
    with tifffile.TiffWriter(buffer) as file:
        for pixels, options in pages:
            file.write(pixels, photometric="rgb", metadata=None, **options)
    return buffer.getvalue()


SMALL, MARKED = SMOOTH[::8, ::8], {"subfiletype": 1}


@pytest.mark.parametrize(
    "pages",
    [
        [(SMOOTH, {}), (SMALL, MARKED)],
        [(SMALL, MARKED), (SMOOTH, {})],
        [(SMALL, {}), (SMOOTH, {})],
        [(SMALL, MARKED | {"subifds": 1}), (SMOOTH, {})],
        [(SMOOTH, {"subifds": 2}), (SMOOTH[::2, ::2], MARKED), (SMALL, MARKED)],
    ],
)
def test_a_tiffs_thumbnail_is_neither_the_picture_nor_a_frame(pages):
    original = read_original(tiff_of(*pages))
    assert np.array_equal(original.samples, SMOOTH)
    assert (original.notes, original.metadata.extras) == ((), ("thumbnail",))


def test_a_tiff_of_two_pages_behind_a_thumbnail_says_so():
    original = read_original(tiff_of((SMALL, MARKED), (SMOOTH, {}), (255 - SMOOTH, {})))
    assert np.array_equal(original.samples, SMOOTH)
    assert "several" in original.notes[0]


def as_lab(pixels):
    profiles = ImageCms.createProfile("sRGB"), ImageCms.createProfile("LAB")
    return ImageCms.profileToProfile(Image.fromarray(pixels), *profiles, outputMode="LAB")


@pytest.mark.parametrize("code", range(1, 9))
@pytest.mark.parametrize("mode", ["LAB", "YCbCr"])
@pytest.mark.parametrize("compression", [None, "tiff_lzw"])
def test_lab_and_ycbcr_tiffs_are_turned_once(mode, code, compression):
    picture = as_lab(SMOOTH) if mode == "LAB" else Image.fromarray(SMOOTH).convert(mode)
    data = by_pillow(picture, "TIFF", tiffinfo={274: code}, compression=compression)
    reference = Image.fromarray(SMOOTH)
    reference.getexif()[274] = code
    assert dc.metrics.psnr(np.asarray(ImageOps.exif_transpose(reference)), dc.load_image(data)) > 40


@pytest.mark.parametrize("photometric", ["cielab", "icclab"])
def test_16_bit_lab(photometric):
    # sRGB's red and its middle grey, under D50.
    lab = np.array([[[54.29, 80.80, 69.89], [53.39, 0, 0], [29.57, 68.29, -112.03]]])
    codes = (lab + np.array([0, 128, 128]) * (photometric == "icclab")) * (655.35, 256, 256)
    data = by_tifffile(codes.round().astype(int).astype(np.uint16), photometric=photometric)
    assert np.allclose(dc.load_image(data), [[[1, 0, 0], [0.5] * 3, [0, 0, 1]]], atol=4e-3)


@pytest.mark.parametrize("kind", ["tEXt", "zTXt", "iTXt"])
@pytest.mark.parametrize("megabytes", [2, 70])
def test_a_png_with_much_text(kind, megabytes):
    fields = PngImagePlugin.PngInfo()
    add = fields.add_itxt if kind == "iTXt" else fields.add_text
    add("workflow", "x" * megabytes * 2**20, zip=kind != "tEXt")
    fields.add_text("Title", "é")
    original = read_original(by_pillow(PIXELS, "PNG", pnginfo=fields))
    assert np.array_equal(original.samples, PIXELS)
    assert original.text["Title"] == "é"


@pytest.mark.parametrize("grey", [True, False])
@pytest.mark.parametrize(
    "options", [{"bitspersample": 12}, {"bitspersample": 16, "lossless": True}]
)
def test_a_deep_jpeg_is_read_whole_or_refused(grey, options):
    top = 2 ** options["bitspersample"] - 1
    values = ((SMOOTH[..., 0] if grey else SMOOTH) / 255 * top).astype(np.uint16)
    data = bytes(imagecodecs.jpeg8_encode(values, 100, **options))
    assert read_picture(data).bits == options["bitspersample"]
    assert dc.metrics.psnr(values / top, dc.load_image(data)) > 45
    with pytest.raises(dc.DeblurError, match="truncated"):
        dc.load_image(data[: len(data) // 2])


def dng(light):
    """Return a mosaic from a sensor whose primaries are sRGB's."""
    rows, columns = np.indices(light.shape[:2])
    mosaic = light[rows, columns, rows % 2 + columns % 2]
    from_xyz = [32406, -15372, -4986, -9689, 18758, 415, 557, -2040, 10570]
    tags = [
        (271, "s", 0, "Acme"),
        (274, "H", 1, 6),
        (33421, "H", 2, (2, 2)),
        (33422, "B", 4, (0, 1, 1, 2)),
        (50706, "B", 4, (1, 4, 0, 0)),
        (50717, "I", 1, 65535),
        (50721, "2i", 9, [n for value in from_xyz for n in (value, 10_000)]),
        (50728, "2I", 3, (1,) * 6),
    ]
    return by_tifffile((mosaic * 65535).astype(np.uint16), photometric="cfa", extratags=tags)


def test_camera_raw_is_developed_upright_in_srgb():
    pytest.importorskip("rawpy")
    # LibRaw takes the brightest value for white if it is near it.
    scene = SMOOTH / 255 * 0.8
    data = dng(to_linear(scene))
    original = read_original(data)
    assert (original.kind, original.samples.dtype) == ("RAW", np.uint16)
    assert dc.metrics.psnr(np.rot90(scene, -1), original.samples) > 35
    assert original.metadata.main[Base.Make].content == b"Acme\0"
    with pytest.raises(dc.DeblurError, match="RAW file is damaged"):
        dc.load_image(data[: len(data) // 2])


@pytest.mark.parametrize("data", [dng(SMOOTH / 255), b"FUJIFILMCCD-RAW 0201"], ids=range(2))
def test_without_rawpy_the_refusal_names_the_extra(data, monkeypatch):
    monkeypatch.setitem(sys.modules, "rawpy", None)
    with pytest.raises(dc.DeblurError, match=r"deblur-lab\[raw\]"):
        dc.load_image(data)


ODD = SMOOTH[:63, :95]


@pytest.mark.parametrize(
    "data",
    [
        *(
            by_pillow(ODD, kind, quality=95)
            for kind in ("JPEG", "PNG", "WEBP", "AVIF", "BMP", "GIF")
        ),
        by_pillow(ODD, "JPEG", quality=95, progressive=True)[:-2],
        by_heif(ODD),
        by_tifffile(ODD),
        imagecodecs.png_encode(ODD.astype(np.uint16) * 257),
    ],
    ids=range(10),
)
@pytest.mark.parametrize("factor", [2, 4])
def test_a_photo_past_the_limit_is_offered_reduced(data, factor, monkeypatch):
    assert dc.load_image(data, reduce=True).shape == ODD.shape
    monkeypatch.setattr(source, "MOST_MEGAPIXELS", 0.004)
    monkeypatch.setattr(source, "MOST_REDUCED_MEGAPIXELS", 0.007 / factor**2)
    with pytest.raises(ReducibleError, match="--reduce") as refusal:
        dc.load_image(data)
    expected = Image.fromarray(ODD).reduce(factor)
    assert pickle.loads(pickle.dumps(refusal.value)).reduced == expected.size
    picture = read_picture(data, reduce=True)
    assert dc.metrics.psnr(np.asarray(expected), picture.image) > 33
    assert "{} × {} px".format(*expected.size) in picture.notes[0]


def test_a_phones_200_megapixels_are_halved_and_far_more_is_refused():
    assert source.check_size(16_384, 12_288, reduce=True) == 2
    with pytest.raises(dc.DeblurError, match="scale it down"):
        source.check_size(20_000, 20_000, reduce=True)


def test_a_reduced_copy_prints_at_the_same_size(monkeypatch):
    monkeypatch.setattr(source, "MOST_MEGAPIXELS", 0.004)
    data = by_pillow(SMOOTH, "JPEG", dpi=(300, 300))
    assert read_original(data, reduce=True).metadata.dpi == (150, 150)


def test_a_kernel_is_never_offered_reduced():
    data = by_pillow(PIXELS, "JPEG")
    at = data.index(b"\xff\xc0") + 5
    with pytest.raises(dc.DeblurError, match="kernel is too large"):
        dc.load_kernel(data[:at] + struct.pack(">HH", 12_000, 16_000) + data[at + 4 :])


def test_the_public_lab_file_is_upright(public_data):
    image = dc.load_image(public_data / "trouble" / "lab_turned.tif")
    assert image.shape == (128, 96, 3)
    assert image.mean() > 0.2
