"""A measured TIFF on Fix my photo."""

import io

import numpy as np
import pytest
import tifffile
from playwright.sync_api import expect
from skimage import data

import deblur_core as dc
from tests.browser.actions import canvas, download, drop

pytestmark = pytest.mark.browser


def test_counts_come_back_as_counts_with_their_pixel_size(visit):
    soft = dc.blur(data.coffee()[60:316, 150:450, 1], dc.kernels.motion(11, 30), "open")
    counts, file = 5000 + 1000 * dc.add_noise(soft, 0.004), io.BytesIO()
    tifffile.imwrite(file, counts, imagej=True, resolution=(4, 4), metadata={"unit": "um"})
    page = visit("fix")
    drop(page, "cells.tif", file.getvalue(), 0)
    expect(canvas(page, "Before | After. cells.tif")).to_be_visible()
    expect(page.get_by_text("taken as a measured image")).to_be_visible()
    with tifffile.TiffFile(io.BytesIO(download(page, "Download the photo"))) as copy:
        result = copy.asarray()
        assert (copy.imagej_metadata["unit"], copy.pages[0].resolution) == ("um", (4, 4))
    assert result.dtype == np.float32
    assert result.sum() == pytest.approx(counts.sum(), rel=0.01)
    assert dc.metrics.sharpness(result / 6000) > dc.metrics.sharpness(counts / 6000)
