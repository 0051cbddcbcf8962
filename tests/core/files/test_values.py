"""A measured file's values are never clipped, rescaled or inverted."""

import io

import imagecodecs
import numpy as np
import pytest
import skimage.data
import tifffile
from PIL import Image

import deblur_core as dc
from deblur_core.files import export_notes, export_photo, read_original, read_picture
from tests.core.files.makers import DEEP, PIXELS, by_pillow, by_tifffile

COUNTS = PIXELS[..., 0] // 2 + 9
RAMP = np.arange(256, dtype=np.uint16) * 257
GREEN, FIRE = np.array([0 * RAMP, RAMP, 0 * RAMP]), np.array([RAMP, RAMP // 2, RAMP[::-1]])
IMAGEJ = {"description": "ImageJ=1.54f\nunit=micron\n", "metadata": None}


def page_of(data, gain=1):
    original = read_original(data)
    image = original.samples if gain == 1 else original.samples * gain
    return tifffile.TiffFile(io.BytesIO(export_photo(original, image, "TIFF"))).pages[0]


@pytest.mark.parametrize(
    ("own", "gain", "wider"),
    [
        ("u1", 1.5, "u1"),
        ("u1", 30, "u2"),
        ("u1", 3000, "f4"),
        ("u2", 3000, "f4"),
        ("i2", -3000, "f4"),
        ("i4", 1e8, "f8"),
        ("f2", 3000, "f4"),
    ],
)
def test_the_type_widens_when_peaks_outgrow_it(own, gain, wider):
    page = page_of(by_tifffile(COUNTS.astype(own), **IMAGEJ), gain)
    assert page.dtype == wider
    assert page.asarray() == pytest.approx(gain * COUNTS.astype(float), rel=1e-6, abs=0.501)


def test_a_photos_overshoot_widens_nothing():
    for samples in DEEP, DEEP[..., 0]:
        original = read_original(by_tifffile(samples))
        data = export_photo(original, samples / 65535 * 1.2, "TIFF")
        assert tifffile.imread(io.BytesIO(data)).dtype == np.uint16


def test_peaks_far_past_white_widen_a_file_that_states_nothing():
    assert page_of(by_tifffile(DEEP[..., 0]), 3 / 65535).asarray() == pytest.approx(
        3.0 * DEEP[..., 0]
    )


@pytest.mark.parametrize("stated", [{}, IMAGEJ], ids=["plain", "ImageJ"])
@pytest.mark.parametrize("dtype", ["u1", "u2", "f4"])
def test_an_inverted_table_stays_one(dtype, stated):
    data = by_tifffile(COUNTS.astype(dtype), photometric="miniswhite", **stated)
    page = page_of(data)
    assert page.photometric == tifffile.PHOTOMETRIC.MINISWHITE
    assert page.asarray() == pytest.approx(COUNTS)
    assert dc.load_image(data).argmin() == COUNTS.argmax()


@pytest.mark.parametrize("stated", [{}, IMAGEJ], ids=["plain", "ImageJ"])
@pytest.mark.parametrize("table", [GREEN, FIRE], ids=["green", "fire"])
@pytest.mark.parametrize("gain", [1, 4])
def test_a_colour_table_stays_one(table, stated, gain):
    data = by_tifffile(COUNTS, photometric="palette", colormap=table, **stated)
    page = page_of(data, gain)
    assert np.array_equal(page.asarray(), gain * COUNTS.astype(int))
    assert np.array_equal(page.colormap[:, :256], table)
    assert dc.load_image(data) == pytest.approx(table.T[COUNTS] / 65535)


def test_imagej_has_a_colour_table_at_16_bits_too():
    page = page_of(by_tifffile(COUNTS * np.uint16(9), imagej=True, colormap=GREEN))
    assert np.array_equal(page.asarray(), COUNTS * np.uint16(9))
    assert np.array_equal(page.colormap, GREEN)


def test_a_pngs_colour_table_stays_one():
    picture = Image.fromarray(COUNTS)
    picture.putpalette((FIRE.T >> 8).astype(np.uint8).tobytes())
    page = page_of(by_pillow(picture, "PNG"))
    assert np.array_equal(page.asarray(), COUNTS) and np.array_equal(page.colormap >> 8, FIRE >> 8)


@pytest.mark.parametrize("kind", ["TIFF", "PNG"])
@pytest.mark.parametrize("colours", [4, 256])
@pytest.mark.parametrize("contrast", [1, 0.3, 0.1])
@pytest.mark.parametrize("name", ["coffee", "chelsea", "rocket"])
def test_a_photos_palette_is_looked_up(name, contrast, colours, kind):
    pixels = (120 * (1 - contrast) + contrast * getattr(skimage.data, name)()[::3, ::3]).astype(
        np.uint8
    )
    picture = Image.fromarray(pixels).quantize(colours)
    original = read_original(by_pillow(picture, kind))
    assert original.table is None
    assert dc.metrics.psnr(np.asarray(picture.convert("RGB")), original.samples) > 45


@pytest.mark.parametrize("bits", [10, 12, 14])
@pytest.mark.parametrize("gain", [1, 200])
def test_packed_counts_stay_counts(bits, gain):
    page = page_of(by_tifffile(COUNTS.astype("u2"), bitspersample=bits), gain)
    assert np.array_equal(page.asarray(), gain * COUNTS.astype(int))
    assert page.bitspersample == (bits if gain == 1 else 16)


@pytest.mark.parametrize(
    ("dtype", "gap", "mark"),
    [("f4", np.nan, ""), ("f8", -np.inf, ""), ("i2", -9999, "-9999"), ("f4", -3.4e38, "-3.4e38")],
)
def test_missing_values_are_bridged_and_put_back(dtype, gap, mark):
    slope = np.add.outer(np.arange(30), 2 * np.arange(40)).astype(dtype)
    values = slope.copy()
    values[10:14, 8:20] = values[22, 30] = gap
    data = by_tifffile(values, extratags=[(42113, "s", 0, mark)] * bool(mark))
    original, page = read_original(data), page_of(data, 2)
    assert original.samples * original.units.white == pytest.approx(slope, abs=0.01)
    assert page.asarray() == pytest.approx(
        np.where(values == slope, 2 * slope, values), nan_ok=True
    )
    assert not mark or float(page.tags["GDAL_NODATA"].value) == float(mark)


def test_a_plane_with_no_data_stays_so():
    assert np.isnan(page_of(by_tifffile(np.full((9, 9), np.nan))).asarray()).all()


@pytest.mark.parametrize(
    ("values", "white"),
    [([-0.2, 0.5, 1.3], 1), ([-800, 0, 200], 800), ([-5, 10, 40], 40), ([-900, -3, -1], 900)],
)
def test_loading_clips_no_float(values, white):
    data = by_tifffile(np.array([values], np.float32))
    assert dc.load_image(data)[0] == pytest.approx(np.divide(values, white))
    assert "clipped" in read_picture(data).notes[-1]


@pytest.mark.parametrize(("dtype", "gain"), [("u4", 1000), ("i2", -3), ("f4", 1e-6), ("f8", 1e4)])
def test_a_picture_of_measurements_shows_them_all_and_says_so(dtype, gain):
    values = (gain * COUNTS.astype(float)).astype(dtype)
    original = read_original(by_tifffile(values))
    shown = imagecodecs.png_decode(export_photo(original, original.samples, "PNG"))
    assert np.corrcoef(shown.ravel(), values.ravel())[0, 1] > 0.9999
    assert np.ptp(shown) > 60_000
    assert "own units" in export_notes(original, "PNG")[0]


def test_png_holds_counts_as_they_are_or_is_refused():
    original = read_original(by_tifffile(COUNTS.astype("u2"), bitspersample=12))
    data = export_photo(original, original.samples, "PNG")
    assert np.array_equal(imagecodecs.png_decode(data), COUNTS)
    with pytest.raises(dc.DeblurError, match="Save it as TIFF"):
        export_photo(original, 1000 * original.samples, "PNG")


@pytest.mark.parametrize(("dots", "unit"), [(1e5, 3), (254e4, 2), (1e7, 3), (3.25, 1), (0.01, 3)])
def test_any_resolution_is_kept_in_its_unit(dots, unit):
    page = page_of(by_tifffile(COUNTS, resolution=(dots, dots / 2), resolutionunit=unit))
    assert (page.resolution, page.resolutionunit) == (pytest.approx((dots, dots / 2)), unit)


@pytest.mark.parametrize("kind", ["PNG", "JPEG"])
def test_a_fine_pixel_size_is_kept_in_other_formats(kind):
    original = read_original(by_tifffile(COUNTS, resolution=(1e5, 1e5), resolutionunit=3))
    copy = read_original(export_photo(original, original.samples, kind))
    assert copy.metadata.pixel_size == pytest.approx((1e-7, 1e-7))
