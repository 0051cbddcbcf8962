"""Fix my photo: tapping things, correcting their outlines, and the map."""

import numpy as np
import pytest
from playwright.sync_api import expect

import deblur_core as dc
from deblur_core.arrays.images import quantise
from tests.browser.actions import canvas, drag, settle
from tests.browser.test_fix import in_hand, opened, press, saved
from tests.layers import LEFT, RADIUS, RIGHT, distance, layered

pytestmark = pytest.mark.browser

# The second thing mirrors the first, so that either is as easy to sharpen as the other.
HALF = quantise(layered((LEFT, dc.kernels.disk(4)))[1])[:, :192]
PHOTO = np.hstack([HALF, HALF[:, ::-1]])


def tap(picture, middle):
    box = picture.bounding_box()
    picture.click(position={"x": middle[1] / 384 * box["width"], "y": box["height"] / 2})


def changed(page, *places):
    differs = (saved(page) != PHOTO).any(axis=2)
    return [bool(differs[distance(place) < 4].any()) for place in places]


def test_things_are_tapped_corrected_and_taken_back(visit):
    page, between = opened(visit, PHOTO), (112, 192)
    press(page, "Tap what should be sharp")
    tap(in_hand(page, "Tap the face"), LEFT)
    expect(page.get_by_role("button", name="Remove 1")).to_be_visible()
    assert changed(page, LEFT, between, RIGHT) == [True, False, False]
    tap(canvas(page, "Before | After"), RIGHT)
    expect(page.get_by_role("button", name="Remove 2")).to_be_visible()
    assert changed(page, LEFT, between, RIGHT) == [True, False, True]

    press(page, "Remove 1")
    expect(page.get_by_role("button", name="Remove 2")).to_be_hidden()
    whole = saved(page)
    assert np.array_equal(whole[distance(LEFT) < RADIUS], PHOTO[distance(LEFT) < RADIUS])
    press(page, "Brush")
    drag(page, in_hand(page, "what the outline has missed"), (0.62, 0.5), (0.5, 0.5))
    press(page, "Done")
    expect(page.get_by_role("button", name="Remove 1")).to_be_visible()
    assert changed(page, between) == [True]
    press(page, "Undo")
    settle(page)
    assert np.array_equal(saved(page), whole)

    page.get_by_text("Show where it is blurred").click()
    expect(canvas(page, "Where it is blurred")).to_be_visible()
    assert np.array_equal(saved(page), whole)
