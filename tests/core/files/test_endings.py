"""Files that end early, or go on past their first picture."""

import io

import imagecodecs
import numpy as np
import pytest
from PIL import Image, ImageFile

import deblur_core as dc
from deblur_core.files import read_picture
from tests.oracles import random

NOISE = (random((40, 56, 3)) * 255).astype(np.uint8)
LAYOUTS = [
    {},
    {"subsampling": 0, "optimize": True},
    {"progressive": True},
    {"restart_marker_blocks": 2},
    {"progressive": True, "restart_marker_rows": 1},
]


def jpeg(pixels, **options):
    buffer = io.BytesIO()
    Image.fromarray(pixels).save(buffer, "JPEG", quality=90, **options)
    return buffer.getvalue()


@pytest.mark.parametrize("options", LAYOUTS)
@pytest.mark.parametrize("pixels", [NOISE, NOISE[..., 0], np.full((16, 16), 128, np.uint8)])
@pytest.mark.parametrize("tail", [b"", b"\xff", bytes(500), b"phone's own trailer"])
def test_a_jpeg_needs_no_end_marker(options, pixels, tail):
    whole = jpeg(pixels, **options)
    expected = np.asarray(Image.open(io.BytesIO(whole)))
    assert dc.metrics.mse(expected, dc.load_image(whole[:-2] + tail)) == 0
    assert not ImageFile.LOAD_TRUNCATED_IMAGES


@pytest.mark.parametrize("options", LAYOUTS)
def test_a_jpeg_cut_anywhere_is_refused(options):
    # The comment holds a whole JPEG, end marker and all, as an EXIF thumbnail does.
    whole = jpeg(NOISE, comment=jpeg(NOISE[:8, :8]), **options)
    before_last_block = len(whole) - 200
    at_markers = [at + n for at in range(4, before_last_block) if whole[at] == 255 for n in (0, 2)]
    for length in {*range(4, before_last_block, 37), *at_markers}:
        with pytest.raises(dc.DeblurError, match="truncated"):
            dc.load_image(whole[:length])


def test_a_jpeg_may_stop_within_its_last_block():
    whole = jpeg(np.tile(NOISE, (2, 1, 1))[:48, :48])
    expected = np.asarray(Image.open(io.BytesIO(whole)))
    assert dc.metrics.mse(expected[:, :31], dc.load_image(whole[:-60])[:, :31]) == 0


def test_a_jpeg_filled_up_with_zeros_is_refused():
    with pytest.raises(dc.DeblurError, match="truncated"):
        dc.load_image(jpeg(NOISE)[:1500] + bytes(50_000))


@pytest.mark.parametrize("has_still", [True, False])
def test_a_deep_animated_avif_gives_its_first_frame(has_still):
    frames = (random((3, 32, 48, 3)) * 1023).astype(np.uint16)
    data = bytes(imagecodecs.avif_encode(frames, 100, bitspersample=10))
    if not has_still:
        data = data.replace(b"meta", b"free", 1).replace(b"avif", b"iso8", 1)
    picture = read_picture(data)
    assert np.abs(picture.image - frames[0] / 1023).max() < (1e-5 if has_still else 5e-3)
    assert "first" in picture.notes[0]


def test_the_public_files_that_end_oddly(public_data):
    assert dc.load_image(public_data / "phone" / "desk.jpg").shape == (3456, 4608, 3)
    assert dc.load_image(public_data / "trouble" / "animated_10bit.avif").shape == (96, 128, 3)
