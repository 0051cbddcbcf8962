"""Fix my photo: tapping things, taking them back, and the map."""

import numpy as np
import pytest
from playwright.sync_api import expect

import deblur_core as dc
from deblur_core.arrays.images import quantise
from tests.browser.actions import canvas
from tests.browser.test_fix import in_hand, opened, press, saved
from tests.layers import LEFT, RADIUS, RIGHT, distance, layered

pytestmark = pytest.mark.browser

PHOTO = quantise(layered((LEFT, dc.kernels.disk(4)))[1])


def tap(picture, middle):
    box = picture.bounding_box()
    picture.click(position={"x": middle[1] / 384 * box["width"], "y": box["height"] / 2})


def test_things_are_tapped_and_taken_back_and_the_map_is_not_saved(visit):
    page = opened(visit, PHOTO)
    press(page, "Tap what should be sharp")
    tap(in_hand(page, "Tap the face"), LEFT)
    expect(page.get_by_role("button", name="Remove 1")).to_be_visible()
    whole = saved(page)
    differs = (whole != PHOTO).any(axis=2)
    assert differs[distance(LEFT) < RADIUS].mean() > 0.5 and not differs[:, 210:].any()
    tap(canvas(page, "Before | After"), RIGHT)
    expect(page.get_by_text("2: Left as it is")).to_be_visible()
    press(page, "Remove 2")
    expect(page.get_by_role("button", name="Remove 2")).to_be_hidden()

    page.get_by_text("Show where it is blurred").click()
    expect(canvas(page, "Where it is blurred")).to_be_visible()
    assert np.array_equal(saved(page), whole)
