"""Bars, borders, text and cut-outs: kept out of the work, and left as they are."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont
from skimage import data

import deblur_core as dc
from benchmarks.quality import aligned_score
from deblur_core.arrays.regions import whole
from deblur_core.arrays.resample import resize
from deblur_core.photos.overlays import Overlays
from tests.oracles import photograph
from tests.shots import SHAKE, as_jpeg, by_night, through_a_camera

MOTION = dc.kernels.motion(15, 50)
COMPRESSED = "letterbox", "border", "time stamp"


def written(image, text, at, size, colour, outline=0):
    picture = Image.fromarray(np.uint8(255 * image + 0.5))
    font = ImageFont.load_default(size)
    ImageDraw.Draw(picture).text(at, text, colour, font, stroke_width=outline, stroke_fill="black")
    return np.asarray(picture) / np.float32(255)


def dressed(photo, how):
    """Return the picture, where the photo lies in it, and a mask of what was added."""
    pads, shade = {
        "letterbox": (((35, 35), (0, 0)), 0),
        "pillarbox": (((0, 0), (50, 21)), 0),
        "border": (((13, 41), (13, 13)), 0.95),
        "screenshot": (((45, 70), (0, 0)), 1),
        "dark page": (((45, 70), (90, 30)), 0.12),
    }.get(how, (((0, 0), (0, 0)), 0))
    picture = np.pad(photo, (*pads, (0, 0)), constant_values=shade)
    added = np.pad(np.zeros(photo.shape[:2], bool), pads, constant_values=True)
    if how in ("screenshot", "dark page"):
        for top in 12, len(picture) - 55, len(picture) - 30:
            ink = "black" if shade > 0.5 else "white"
            picture = written(picture, "Walk by the river, 12 comments", (9, top), 16, ink)
    elif how in ("time stamp", "date"):
        style = ((8, 6), 20, "white", 2) if how == "time stamp" else ((130, 240), 22, "yellow")
        picture = written(picture, "2031-04-09 07:15" if how != "date" else "31 4 9 PM", *style)
        added = np.abs(picture - photo).max(axis=2) > 0.2
    elif how == "cut-out":
        added = np.hypot(*(np.indices(added.shape) - len(added) / 2)) > 0.47 * len(added)
        picture[added] = 1
    if how in COMPRESSED:
        picture = as_jpeg(picture, 95)
    place = tuple(
        slice(before, before + n) for (before, _), n in zip(pads, photo.shape, strict=False)
    )
    return picture, place, added


KINDS = [
    "letterbox",
    "pillarbox",
    "border",
    "screenshot",
    "dark page",
    "time stamp",
    "date",
    "cut-out",
]


@pytest.fixture(scope="module")
def shot():
    return photograph(data.chelsea()[:290, 60:350] / 255, MOTION, 0.004)


@pytest.mark.parametrize("how", KINDS)
@pytest.mark.slow
def test_what_was_added_is_left_alone_and_does_not_ring_into_the_photo(shot, how):
    truth, photo = shot
    picture, place, added = dressed(photo, how)
    result = dc.restore(picture, MOTION)
    assert np.array_equal(result.image[added], picture[added])
    assert "left alone" in result.notes[-1]
    changed = (result.image != picture).any(axis=2)[place]
    assert changed.mean() > 0.9 * (1 - added[place].mean())
    photo = as_jpeg(photo, 95) if how in COMPRESSED else photo
    ours, bare = (
        np.mean((image - truth)[changed] ** 2)
        for image in (result.image[place], dc.restore(photo, MOTION).image)
    )
    assert ours < 1.35 * bare


@pytest.mark.slow
@pytest.mark.parametrize("how", ["letterbox", "screenshot", "time stamp", "cut-out"])
def test_the_blur_is_found_in_spite_of_it(shot, how):
    estimate = dc.estimate_kernel(dressed(shot[1], how)[0])
    assert (estimate.kind, estimate.numbers) == ("motion", pytest.approx((15, 50), rel=0.08))


def test_overlays_are_found_in_a_large_photo_too(shot):
    photo = np.pad(resize(shot[1], (1500, 2000)), ((100, 100), (0, 0), (0, 0)))
    picture = written(photo, "2031-04-09 07:15:33", (1200, 1450), 64, "orange", 3)
    found = Overlays.find(np.uint8(255 * picture + 0.5))
    rows = found.frame[0]
    assert (rows.start, rows.stop) == pytest.approx((100, 1600), abs=1)
    assert found.mask[np.abs(picture - photo)[found.frame].max(axis=2) > 0.2].all()
    assert found.mask.mean() < 0.03


def test_a_scene_is_not_taken_for_an_overlay(astronaut, camera):
    sideways = dc.kernels.motion(21, 0)
    ruled = written(np.ones((200, 300, 3)), "Minutes of the meeting", (20, 20), 22, "black")
    ruled[60:] = astronaut[:140, :300]
    for photo in (
        through_a_camera(by_night(astronaut, 60), SHAKE)[1],
        through_a_camera(6 * np.dstack([camera] * 3) ** 2.2, dc.kernels.disk(4))[1],
        data.page(),
        astronaut,
    ):
        assert not Overlays.find(photo).is_plain_to_see(photo)
    assert Overlays.find(photograph(ruled, sideways, 0)[1]).mask is None
    assert Overlays.find(camera).frame == whole(camera)


@pytest.mark.slow
def test_pixels_named_as_spared_are_neither_read_nor_changed(shot):
    truth, photo = shot
    spared = np.zeros(photo.shape[:2], bool)
    spared[100:160, 90:200] = True
    one, other = (np.where(spared[..., None], fill, photo) for fill in (0.2, photo[::-1]))
    first, second = (dc.restore(image, MOTION, spared=spared).image for image in (one, other))
    assert np.array_equal(second[spared], other[spared])
    assert np.abs(first - second)[~spared].max() < 0.02
    assert aligned_score(truth[:90], second[:90]) > aligned_score(truth[:90], photo[:90]) + 2
    with pytest.raises(dc.DeblurError, match="height and width"):
        dc.restore(photo, MOTION, spared=spared[1:])
