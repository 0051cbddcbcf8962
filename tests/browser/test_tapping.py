"""Fix my photo: tapping things, correcting their outlines, taking them back, and the map."""

import numpy as np
import pytest
from playwright.sync_api import expect

import deblur_core as dc
from deblur_core.arrays.images import quantise
from tests.browser.actions import canvas, drag, serious_faults, settle, shown
from tests.browser.test_fix import in_hand, opened, press, saved, says, set_tip
from tests.layers import LEFT, RADIUS, RIGHT, distance, layered

pytestmark = pytest.mark.browser

PHOTO = quantise(layered((LEFT, dc.kernels.disk(4)), (RIGHT, dc.kernels.disk(3)))[1])


# Sharp ground, between the two things.
GROUND = 200, 192


def place(picture, point):
    """Return a row and column as fractions of the canvas, which may be wider than the photo."""
    box = picture.bounding_box()
    share = min(1, box["height"] * 384 / 224 / box["width"])
    return 0.5 + share * (point[1] / 384 - 0.5), point[0] / 224


def tap(picture, point):
    (x, y), box = place(picture, point), picture.bounding_box()
    picture.click(position={"x": x * box["width"], "y": y * box["height"]})


def stroke(page, start, end):
    picture = canvas(page, "Before")
    drag(page, picture, place(picture, start), place(picture, end))
    settle(page)


def changed(page):
    return (saved(page) != PHOTO).any(axis=2)


def outline(page):
    """Return the share of the picture that has the marks' amber."""
    return (np.abs(shown(page, "Before") - (1, 0.69, 0)).max(axis=2) < 0.03).mean()


def test_things_are_tapped_corrected_and_taken_back_and_the_map_is_not_saved(visit):
    page = opened(visit, PHOTO)
    press(page, "Tap what should be sharp")
    tap(in_hand(page, "Tap the face"), LEFT)
    # The outline comes before the result.
    says(page, "Sharpening what is outlined")
    expect(canvas(page, "Before. ")).to_be_visible()
    expect(page.get_by_role("button", name="Remove 1")).to_be_visible()
    one, line = changed(page), outline(page)
    assert one[distance(LEFT) < RADIUS].mean() > 0.5 and not one[:, 210:].any() and line > 0

    tap(canvas(page, "Before | After"), RIGHT)
    expect(page.get_by_role("button", name="Remove 2")).to_be_visible()
    both = changed(page)
    assert both[distance(RIGHT) < RADIUS].mean() > 0.5 and outline(page) > 1.3 * line
    assert np.array_equal(both[:, :170], one[:, :170])
    tap(canvas(page, "Before | After"), GROUND)
    says(page, "3: Left as it is")
    press(page, "Undo")
    expect(page.get_by_role("button", name="Remove 3")).to_be_hidden()
    press(page, "Remove 1")
    expect(page.get_by_role("button", name="Remove 2")).to_be_hidden()
    assert not changed(page)[:, :170].any()
    press(page, "Undo")
    expect(page.get_by_role("button", name="Remove 2")).to_be_visible()
    press(page, "Undo")
    expect(page.get_by_role("button", name="Remove 2")).to_be_hidden()
    assert np.array_equal(changed(page), one)

    press(page, "Eraser")
    in_hand(page, "erase what it should leave alone")
    set_tip(page, "Large")
    stroke(page, (178, 30), (178, 150))
    set_tip(page, "Brush", "Medium")
    stroke(page, (140, 60), (166, 60))
    press(page, "Done")
    corrected, erased, repainted = changed(page), np.s_[168:176, 95:115], np.s_[164:170, 56:64]
    assert one[erased].mean() > 0.5 and not corrected[erased].any()
    assert corrected[repainted].mean() > 0.5
    assert serious_faults(page) == []

    whole = saved(page)
    page.get_by_text("Show where it is blurred").click()
    expect(canvas(page, "Where it is blurred")).to_be_visible()
    assert np.array_equal(saved(page), whole)
    # The legend's bar lies at the top, and runs from purple to yellow.
    bar = shown(page, "Where it is blurred")[10]
    ends = [np.abs(bar - end).max(axis=1) for end in ((0.27, 0, 0.33), (0.99, 0.91, 0.15))]
    assert max(map(min, ends)) < 0.08 and 40 < ends[1].argmin() - ends[0].argmin() < 70

    for _ in "stroke", "stroke", "tap":
        press(page, "Undo")
    expect(page.get_by_role("button", name="Tap what should be sharp")).to_be_visible()
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()
