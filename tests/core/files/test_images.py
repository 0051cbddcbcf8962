import contextlib
import io
import struct
import zlib

import imagecodecs
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageCms, ImageOps

import deblur_core as dc
from deblur_core.arrays.images import from_linear
from deblur_core.files import encode_image, read_picture
from tests.core.files.makers import DEEP, PIXELS, by_heif, by_pillow, by_tifffile
from tests.oracles import random


def turned(code):
    exif = Image.Exif()
    exif[274] = code
    return exif


@pytest.mark.parametrize("code", range(1, 9))
@pytest.mark.parametrize("kind", ["PNG", "JPEG", "WEBP", "TIFF", "AVIF", "HEIC"])
def test_each_orientation_is_applied_once(kind, code):
    pixels = np.kron(PIXELS[:2, :3, :1], np.ones((32, 32, 3), np.uint8))
    reference = Image.fromarray(pixels)
    reference.getexif()[274] = code
    if kind == "HEIC":
        data = by_heif(pixels, exif=turned(code).tobytes())
    else:
        data = by_pillow(pixels, kind, exif=turned(code), quality=100 if kind != "TIFF" else None)
    expected = np.asarray(ImageOps.exif_transpose(reference))
    assert dc.metrics.psnr(expected, dc.load_image(data)) > 40


@pytest.mark.parametrize(
    ("data", "error"),
    [
        (imagecodecs.png_encode(DEEP), 1e-7),
        (by_tifffile(DEEP, compression="lzw"), 1e-7),
        (by_tifffile(DEEP, byteorder=">", bigtiff=True), 1e-7),
        (by_tifffile(np.moveaxis(DEEP, 2, 0), photometric="rgb", planarconfig="separate"), 1e-7),
        (by_tifffile(DEEP / 65535), 1e-7),
        (imagecodecs.avif_encode(DEEP >> 4, 100, bitspersample=12), 3e-4),
        (imagecodecs.avif_encode(DEEP >> 6, 100, bitspersample=10), 1e-3),
        (by_heif(DEEP, "RGB;16"), 1e-3),
    ],
    ids=range(8),
)
def test_deep_files_keep_their_precision(data, error):
    assert np.abs(dc.load_image(data) - DEEP / 65535).max() < error


def test_tiffs_of_other_colour_models():
    grey = PIXELS[..., 0]
    assert np.allclose(
        dc.load_image(by_tifffile(grey, photometric="miniswhite")), 1 - grey / 255, atol=1e-6
    )
    assert np.array_equal(
        dc.load_image(by_pillow(grey > 99, "TIFF", compression="group4")), grey > 99
    )
    smooth = Image.fromarray(PIXELS[:2, :2]).resize((64, 64))
    for mode, options in ("CMYK", {}), ("YCbCr", {}), ("P", {}), ("RGB", {"compression": "jpeg"}):
        data = by_pillow(smooth.convert(mode), "TIFF", **options)
        assert dc.metrics.psnr(np.asarray(smooth), dc.load_image(data)) > 22, mode
    assert (
        dc.metrics.psnr(
            np.asarray(smooth), dc.load_image(by_tifffile(np.asarray(smooth), compression="jpeg"))
        )
        > 30
    )


def test_a_profile_is_converted_at_full_depth():
    linear = imagecodecs.cms_profile(
        "rgb",
        whitepoint=(0.3127, 0.329, 1),
        primaries=(0.64, 0.33, 1, 0.3, 0.6, 1, 0.15, 0.06, 1),
        gamma=1.0,
    )
    deep = dc.load_image(by_tifffile(DEEP, iccprofile=linear))
    assert np.abs(deep - from_linear(DEEP / 65535)).max() < 2e-3
    shallow = dc.load_image(by_pillow(PIXELS, "PNG", icc_profile=linear))
    assert np.abs(shallow - from_linear(PIXELS / 255)).max() < 0.01
    grey = by_pillow(PIXELS[..., 0], "PNG", icc_profile=imagecodecs.cms_profile("gray", gamma=1.0))
    assert np.abs(dc.load_image(grey) - from_linear(PIXELS[..., 0] / 255)).max() < 0.01


def test_an_srgb_or_damaged_profile_changes_nothing():
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    for profile in srgb, srgb[:100]:
        picture = read_picture(by_pillow(PIXELS, "PNG", icc_profile=profile))
        assert dc.metrics.mse(PIXELS, picture.image) == 0
        assert bool(picture.notes) == (profile != srgb)


def test_display_p3_named_by_code_is_converted():
    pixels = np.full((16, 16, 3), (200, 100, 50), np.uint8)
    data = by_heif(pixels, color_primaries=12, transfer_characteristics=13)
    assert np.allclose(dc.load_image(data)[8, 8] * 255, (215, 93, 31), atol=2)


@pytest.mark.parametrize("kind", ["PNG", "TIFF", "WEBP"])
def test_transparency_is_laid_over_white(kind):
    picture = read_picture(
        by_pillow(np.full((4, 4, 4), (255, 0, 0, 51), np.uint8), kind, lossless=True)
    )
    assert np.allclose(picture.image, (1, 0.8, 0.8))
    assert "over white" in picture.notes[0]


@pytest.mark.parametrize("kind", ["GIF", "TIFF", "WEBP", "PNG", "MPO", "AVIF"])
def test_only_the_first_frame_is_read(kind):
    first, second = (Image.new("RGB", (16, 16), colour) for colour in ("red", "blue"))
    picture = read_picture(by_pillow(first, kind, save_all=True, append_images=[second]))
    assert np.allclose(picture.image, (1, 0, 0), atol=0.02)
    assert "first" in picture.notes[0]


@pytest.mark.parametrize(
    ("name", "depth", "error"),
    [
        ("a.PNG", 8, 2e-3),
        ("a.png", 16, 1e-5),
        ("a.tif", 16, 1e-5),
        ("a.tiff", 32, 1e-7),
        ("a.jpg", 8, 0.1),
    ],
)
@pytest.mark.parametrize("shape", [(9, 14), (9, 14, 3), (1, 3)])
def test_saving_clips_and_reads_back_whatever_the_name(tmp_path, name, depth, error, shape):
    image = random(shape) * 1.2 - 0.1
    dc.save_image(tmp_path / name, image, bit_depth=depth)
    renamed = (tmp_path / name).rename(tmp_path / "wrong.gif")
    assert np.abs(dc.load_image(renamed) - np.clip(image, 0, 1)).max() < error
    assert list(tmp_path.iterdir()) == [renamed]


def test_a_bare_image_carries_no_metadata():
    exif = turned(6)
    exif.get_ifd(0x8825)[1] = "N"
    image = dc.load_image(by_pillow(PIXELS, "JPEG", exif=exif))
    assert not Image.open(io.BytesIO(encode_image(image, "JPEG"))).getexif()


def huge_png():
    header = b"IHDR" + struct.pack(">IIBBBBB", 20_000, 20_000, 8, 2, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n\0\0\0\r" + header + struct.pack(">I", zlib.crc32(header))


def huge_jpeg():
    data = by_pillow(PIXELS, "JPEG")
    at = data.index(b"\xff\xc0") + 5
    return data[:at] + struct.pack(">HH", 20_000, 20_000) + data[at + 4 :]


SAMPLES = [
    by_pillow(PIXELS, kind) for kind in ("PNG", "JPEG", "GIF", "BMP", "WEBP", "TIFF", "AVIF")
]
SAMPLES += [
    by_heif(PIXELS),
    imagecodecs.png_encode(DEEP),
    by_tifffile(DEEP / 7e4, compression="lzw"),
]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "empty"),
        (b"hello", "not an image"),
        (b"%PDF-1.7", "PDF"),
        (b"II*\0\x10\0\0\0CR\2\0", "RAW"),
        (by_tifffile(PIXELS, extratags=[(50706, "B", 4, (1, 4, 0, 0))]), "RAW"),
        (by_tifffile(np.full((2, 2), np.nan)), "NaN"),
        (huge_png(), "110 megapixels"),
        (huge_jpeg(), "110 megapixels"),
        *((data[: len(data) * 2 // 3], "truncated") for data in SAMPLES),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_named(data, words):
    with pytest.raises(dc.DeblurError, match=words):
        dc.load_image(data)


@given(
    st.sampled_from(SAMPLES),
    st.lists(st.tuples(st.integers(0, 299), st.integers(0, 255)), max_size=4),
)
def test_a_damaged_file_is_read_or_refused(sample, damage):
    data = bytearray(sample)
    for at, value in damage:
        data[at] = value
    with contextlib.suppress(dc.DeblurError):
        image = dc.load_image(data)
        assert image.dtype == np.float32
        assert 0 <= image.min() <= image.max() <= 1


def test_the_public_files_read_as_described(public_data):
    images = {path.name: dc.load_image(path) for path in (public_data / "formats").iterdir()}
    for name in "Landscape_5.jpg", "Landscape_6.jpg":
        assert dc.metrics.psnr(images["Landscape_1.jpg"], images[name]) > 22
    assert dc.metrics.psnr(images["hopper.avif"], images["hopper_orientation_6.webp"]) > 22
    assert dc.metrics.psnr(images["pil_sample_rgb.jpg"], images["pil_sample_cmyk.jpg"]) > 15
    assert images["rot1mir0.avif"].shape == (427, 640, 3)
    assert images["gradient-3c-32b-float.tiff"].shape == (1, 256, 3)
    assert images["basn4a16.png"].shape == (32, 32)
    assert images["16bit.MM.cropped.tif"].max() == pytest.approx(694 / 65535)
    assert images["rgb-3c-16b.tiff"].max() == pytest.approx(62272 / 65535)
    assert images["multipage.tiff"][0, 0].argmax() == 1
    assert all(images[f"basn0g0{bits}.png"].max() == 1 for bits in (1, 2, 8))
    assert len(np.unique(images["RGB_10__128x128.heif"])) > 256
    wide = Image.open(public_data / "formats" / "P3-sRGB-color-bars.jpg")
    profiles = io.BytesIO(wide.info["icc_profile"]), ImageCms.createProfile("sRGB")
    expected = np.asarray(ImageCms.profileToProfile(wide, *profiles))
    assert dc.metrics.psnr(expected, images["P3-sRGB-color-bars.jpg"]) > 45
