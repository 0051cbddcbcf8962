"""Regions of an image, and coarse maps over them."""

import numpy as np
import pytest
from scipy import ndimage

from deblur_core.arrays import images
from deblur_core.arrays.regions import busiest_in, in_strips, placed, shape_of, surrounding, within
from deblur_core.arrays.resample import stretched

IMAGE = np.arange(60 * 80.0).reshape(60, 80)
OUTER = np.s_[7:50, 20:71]


def test_a_placed_part_shows_the_same_pixels():
    part = np.s_[3:9, 10:40]
    assert np.array_equal(IMAGE[placed(part, OUTER)], IMAGE[OUTER][part])
    assert within(placed(part, OUTER), OUTER) == part
    assert shape_of(OUTER) == IMAGE[OUTER].shape


def test_a_margin_stops_at_the_image():
    assert surrounding(OUTER, 10, IMAGE) == np.s_[0:60, 10:80]


def test_the_busiest_square_lies_in_the_region_though_a_busier_one_does_not():
    image, noise = np.zeros((120, 160)), np.random.default_rng(0).random((20, 20))
    image[:20, :20], image[70:90, 100:120] = 9 * noise, noise
    assert np.count_nonzero(image[busiest_in(image, np.s_[40:120, 50:160], 24)]) > 300


@pytest.mark.parametrize("values", [1, 500, 10**6])
def test_strips_cover_a_region_once(monkeypatch, values):
    monkeypatch.setattr(images, "STRIP_VALUES", values)
    assert np.array_equal(np.vstack([IMAGE[one] for one in in_strips(IMAGE, OUTER)]), IMAGE[OUTER])


def test_a_stretched_map_is_scipys_linear_zoom():
    grid = np.random.default_rng(0).random((5, 7))
    zoomed = ndimage.zoom(grid, (12, 80 / 7), order=1, mode="nearest", grid_mode=True)
    assert stretched(grid, IMAGE.shape, OUTER) == pytest.approx(zoomed[OUTER], abs=1e-5)
