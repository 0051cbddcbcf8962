"""Our limit on a picture's size is the only one. Both limits are scaled down here, to be quick."""

import numpy as np
import pytest
from PIL import Image

import deblur_core as dc
from deblur_core.files import read_original, source
from tests.core.files.makers import by_pillow

FLAT = Image.new("RGB", (64, 48), (200, 100, 50))
SEE_THROUGH = Image.new("RGBA", (64, 48), (200, 100, 50, 128))
MOVING = {"save_all": True, "append_images": [Image.new("RGB", FLAT.size)]}
FILES = {
    "lossy WebP": by_pillow(FLAT, "WEBP"),
    "lossless WebP": by_pillow(FLAT, "WEBP", lossless=True),
    "WebP with alpha": by_pillow(SEE_THROUGH, "WEBP"),
    "animated WebP": by_pillow(FLAT, "WEBP", **MOVING),
    "GIF": by_pillow(FLAT, "GIF", disposal=2, **MOVING),
    "YCbCr TIFF": by_pillow(FLAT.convert("YCbCr"), "TIFF"),
    **{kind: by_pillow(FLAT, kind) for kind in ("PNG", "JPEG", "BMP", "AVIF")},
}


@pytest.mark.parametrize("name", FILES)
def test_pillows_lower_limit_stops_nothing_and_is_left_as_it_was(name, monkeypatch):
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 100)
    assert read_original(FILES[name]).samples.shape == (48, 64, 3)
    monkeypatch.setattr(source, "MOST_MEGAPIXELS", 0.001)
    reduced = read_original(FILES[name], reduce=True)
    assert reduced.samples.shape == (24, 32, 3)
    assert np.abs(reduced.samples - np.array([200, 100, 50])).max() <= 4
    assert (reduced.alpha is not None) == ("alpha" in name)
    monkeypatch.setattr(source, "MOST_REDUCIBLE_MEGAPIXELS", 0.002)
    with pytest.raises(dc.DeblurError, match="too large: 64 × 48"):
        read_original(FILES[name], reduce=True)
    assert Image.MAX_IMAGE_PIXELS == 100
