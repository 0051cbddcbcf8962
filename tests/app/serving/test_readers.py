import numpy as np
import pytest

import deblur_core as dc
from deblur_app.serving.readers import read_kernel_file, read_own_photo, read_photo
from deblur_core.arrays.images import as_image
from deblur_core.files import source
from tests.core.files.makers import DEEP, PIXELS, by_pillow, by_tifffile
from tests.core.files.test_same_photo import P3

FILES = {
    "plain": by_pillow(PIXELS, "PNG"),
    "wide gamut": by_pillow(PIXELS, "PNG", icc_profile=P3),
    "transparent": by_pillow(np.dstack([PIXELS, PIXELS[..., 0]]), "PNG"),
    "transparent grey": by_pillow(PIXELS[..., :2].copy(), "PNG"),
    "16 bits": by_tifffile(DEEP),
    "floating point": by_tifffile(DEEP / np.float32(65535)),
}


@pytest.mark.parametrize("data", FILES.values(), ids=FILES)
def test_a_photo_kept_as_its_own_looks_on_screen_as_it_does_in_the_lab(data):
    photo, region = read_own_photo("a", data), (slice(2, 9), slice(3, 15))
    assert photo.samples.dtype.kind == ("f" if photo.original.units else "u")
    expected = read_photo("a", data).image()[region]
    for shown in photo.on_screen(region), photo.on_screen(region, photo.image()[region]):
        assert np.abs(as_image(shown) - expected).max() < 1.01 / 255


def test_a_wide_gamut_is_not_clipped_for_fixing():
    assert np.array_equal(read_own_photo("a", FILES["wide gamut"]).samples, PIXELS)


@pytest.mark.parametrize("read", [read_photo, read_own_photo])
def test_a_photo_past_the_limit_is_reduced_with_a_note(read, monkeypatch):
    monkeypatch.setattr(source, "LONGEST_SIDE", 15)
    photo = read("a", FILES["plain"])
    assert photo.samples.shape == (6, 10, 3) and "reduced" in photo.notes[0]


def test_a_corrected_kernel_comes_with_its_note():
    split = np.fft.ifftshift(dc.kernels.gaussian(1.5, 15)).astype(np.float32)
    file = read_kernel_file("a", by_tifffile(split))
    assert file.single().argmax() == file.single().size // 2 and "corrected" in file.notes[0]
