"""Dust and scratches on the scan of a blurred print: marks far sharper than the picture under them.

A mark is whatever a morphological top-hat finds, if its curvature is more than noise or a blurred
scene could give. Streaks leave sharp lines along their own direction, so lines count only beside
specks, or where nothing else is sharp.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ...arrays.extremes import local_maximum, local_minimum
from ...arrays.images import Array, as_image, stored_like, to_grey
from ...arrays.regions import Region, shape_of, surrounding
from ...arrays.resample import reduced, resize
from ...arrays.running import in_threads

# A larger scan is searched in a copy of about this many pixels, where its dust is as small.
MOST_PIXELS, LEAST_SIDE = 1_500_000, 64
# A mark is narrower than this, in pixels, and stands out from its ground by at least this.
WIDEST, CONTRAST = 7, 0.04
# Its second difference exceeds this, and this many times the median, which noise sets. A white
# edge under a disk of radius 3 stays under the first.
SHARP, OVER_MEDIAN = 0.09, 5
# A scratch is at least this long, or this share of the shorter side if there is no dust beside it.
SCRATCH, LONE_SCRATCH = 14, 0.2
# One or two sharp points may be hot pixels or a catchlight. Only those this sharp, and this many
# times the median, are counted: JPEG leaves scattered blips of the noise that it otherwise strips.
LEAST_SPECKS, PLAIN_SPECK, PLAIN_OVER_MEDIAN = 3, 0.2, 13
# Dust falls anywhere, so at least this share of the marks are this many times as sharp as their
# ground. A picture's own fine detail lies among more of its kind.
LEAST_ALONE, ALONE = 0.5, 3.5
# So many marks are looked at first. If not even half that share are alone, the rest are spared.
SAMPLE = 60
# Outside the marks, the picture has at most this many sharp pixels for each one inside them.
MOST_ELSEWHERE = 0.25
# With more than this share of the pixels or of the coarse edges, the marks are the picture: stars.
MOST_COVER, MOST_EDGES = 0.08, 0.5
TOUCHING = np.ones((3, 3), bool)


class Mark(NamedTuple):
    """A speck or scratch: its length, whether its ground is soft, and whether it is past doubt."""

    length: int
    is_speck: bool
    is_alone: bool
    is_plain: bool


class _Suspects(NamedTuple):
    """The bright or the dark spots of a photo. Each has a label, a box and a place in the rest."""

    labels: Array
    boxes: list[Region]
    # The pixels along their tops.
    crests: Array
    lengths: Array
    are_specks: Array
    are_scratches: Array

    @classmethod
    def of(cls, signed: Array, lines: Array, points: Array) -> "_Suspects":
        """Return the bright spots of a grey photo."""
        height = signed - local_maximum(local_minimum(signed, WIDEST), WIDEST)
        # Half the nearby peak parts a mark from any soft ridge of the picture that it lies on.
        raised = (height > CONTRAST) & (height > local_maximum(height, 5) / 2)
        crests = lines & (ndimage.laplace(signed) < 0)
        labels, _ = ndimage.label(raised & _grown(crests, 2), TOUCHING)
        boxes = ndimage.find_objects(labels)
        lengths = np.array([max(shape_of(box)) for box in boxes], int)
        specks = (lengths <= WIDEST + 2) & (_counts(labels, crests & points, len(boxes)) > 0)
        scratches = (lengths >= SCRATCH) & (_counts(labels, crests, len(boxes)) >= lengths / 2)
        return cls(labels, boxes, crests, lengths, specks, scratches)


def find_dust(photo: Array, spared: Array | None = None, is_dusty: bool = False) -> Array | None:
    """Return a mask of a photo's dust and scratches, if it is a soft one that has some.

    What is `spared`, such as a caption, is no evidence either way.
    If it `is_dusty` by the user's word, the marks are returned however few or many they are.
    """
    factor = max(1, math.sqrt(photo.shape[0] * photo.shape[1] / MOST_PIXELS))
    grey = to_grey(reduced(photo, factor)).astype(np.float32)
    if min(grey.shape) < LEAST_SIDE:
        return None
    most, least = _curvatures(grey)
    if spared is not None:
        most[_grown(resize(spared, grey.shape) > 0, 2)] = 0
    noise = float(np.median(most[::3, ::3]))
    limit, plain = max(SHARP, OVER_MEDIAN * noise), max(PLAIN_SPECK, PLAIN_OVER_MEDIAN * noise)
    lines, points = most > limit, least > limit / 2
    if not lines.any() or (not is_dusty and (lines.mean() > MOST_COVER or most.max() <= plain)):
        return None
    suspects = in_threads(lambda signed: _Suspects.of(signed, lines, points), (grey, -grey))
    if not (is_dusty or _may_be_dust(suspects, most > plain, lines, points)):
        return None
    if not is_dusty:
        alone = [one.is_alone for one in _marks(suspects, most, noise, plain, SAMPLE)[1]]
        if sum(alone) < LEAST_ALONE / 2 * len(alone):
            return None
    marks, found = _marks(suspects, most, noise, plain)
    marks = _grown(marks)
    if not marks.any() or not (is_dusty or _are_dust(found, marks, grey, lines, points)):
        return None
    # A scratch breaks up where it crosses an edge. If little else is sharp, the rest is its pieces.
    strong = lines & (most > PLAIN_SPECK)
    rest = strong if np.sum(strong & ~marks) < np.sum(strong & marks) else strong & points
    marks |= _grown(rest & ~marks)
    return marks if factor == 1 else resize(marks, photo.shape[:2]) > 0.25


def without_dust(photo: Array, marks: Array, frame: Region | None = None) -> Array:
    """Return a copy of the photo with each mark in its `frame` filled in smoothly from round it."""
    copy = np.array(photo if photo.dtype in (np.uint8, np.uint16) else as_image(photo))
    result = copy[frame] if frame else copy
    labels, _ = ndimage.label(marks, TOUCHING)
    for label, box in enumerate(ndimage.find_objects(labels), start=1):
        around = surrounding(box, WIDEST, marks)
        part, hidden, own = as_image(result[around]), marks[around], labels[around] == label
        if hidden.all():
            continue
        nearest = ndimage.distance_transform_edt(
            hidden, return_distances=False, return_indices=True
        )
        filled = part[*nearest]
        for _ in range(WIDEST):
            filled[hidden] = ndimage.uniform_filter(filled, 3, axes=(0, 1))[hidden]
        result[around][own] = stored_like(filled[own], result)
    return copy


def _curvatures(grey: Array) -> tuple[Array, Array]:
    """Return the sizes of the Hessian's eigenvalues. A line has only the first, a point both."""
    down, across = (ndimage.correlate1d(grey, [1, -2, 1], axis) for axis in (0, 1))
    mixed = np.gradient(np.gradient(grey, axis=0), axis=1)
    mean, half = np.abs(down + across) / 2, np.sqrt(((down - across) / 2) ** 2 + mixed**2)
    return mean + half, np.abs(mean - half)


def _grown(mask: Array, by: int = 1) -> Array:
    return local_maximum(mask, 2 * by + 1)


def _counts(labels: Array, mask: Array, count: int) -> Array:
    """Return how many of the mask's pixels each label has, from the first on."""
    return np.bincount(labels[mask], minlength=count + 1)[1:]


def _may_be_dust(suspects: list[_Suspects], plain: Array, lines: Array, points: Array) -> bool:
    """Return whether `_are_dust` could hold at best, which spares most photos a look at each."""
    marks, specks, longest = np.zeros(lines.shape, bool), 0, 0
    for some in suspects:
        may_be_plain = _counts(some.labels, some.crests & plain, len(some.boxes)) > 0
        marks |= np.append(False, some.are_specks | (some.are_scratches & may_be_plain))[
            some.labels
        ]
        specks += int(np.sum(some.are_specks & may_be_plain))
        longest = max(longest, some.lengths[may_be_plain].max(initial=0))
    return _account_for(specks, longest, _grown(marks, 2), lines, points)


def _marks(
    suspects: list[_Suspects], most: Array, noise: float, plain: float, sample: int | None = None
) -> tuple[Array, list[Mark]]:
    """Return a mask of the specks and scratches, or of a sample of them, and a list of them."""
    marks, found = np.zeros(most.shape, bool), []
    every = [
        (some, at)
        for some in suspects
        for at in np.flatnonzero(some.are_specks | some.are_scratches)
    ]
    for some, at in every[:: max(1, len(every) // sample) if sample else 1]:
        around, is_speck = surrounding(some.boxes[at], WIDEST, most), bool(some.are_specks[at])
        own = some.labels[around] == at + 1
        distance = ndimage.distance_transform_cdt(~own)
        ground = most[around][(distance > 2) & (distance <= WIDEST)]
        bend = _quantile(most[around][own & some.crests[around]], 0.75)
        is_alone = bool(ground.size and bend > ALONE * (_quantile(ground, 0.9) - noise))
        is_plain = bool(bend > plain)
        found.append(Mark(int(some.lengths[at]), is_speck, is_alone, is_plain))
        # A faint mark may be the picture's own, unless it is a speck on soft ground.
        marks[around] |= own & (is_plain or (is_speck and is_alone))
    return marks, found


def _quantile(values: Array, share: float) -> float:
    """Return what `np.quantile` does, which on a few dozen values takes twenty times as long."""
    return float(np.interp(share * (len(values) - 1), np.arange(len(values)), np.sort(values)))


def _account_for(specks: int, longest: int, near: Array, lines: Array, points: Array) -> bool:
    """Return whether a few plain specks or a long scratch are `near` most of what is sharp."""

    def are_all_of(sharp: Array) -> bool:
        return bool(np.sum(sharp & ~near) <= MOST_ELSEWHERE * np.sum(sharp & near))

    is_dust = specks >= LEAST_SPECKS and are_all_of(points & lines)
    return is_dust or (longest >= LONE_SCRATCH * min(near.shape) and are_all_of(lines))


def _are_dust(found: list[Mark], marks: Array, grey: Array, lines: Array, points: Array) -> bool:
    """Return whether the marks lie on a soft picture, and are no part of it."""
    alone = [one for one in found if one.is_alone]
    if len(alone) < LEAST_ALONE * len(found) or marks.mean() > MOST_COVER:
        return False
    specks = sum(one.is_speck and one.is_plain for one in alone)
    longest = max(one.length * one.is_plain for one in alone)
    if not _account_for(specks, longest, _grown(marks), lines, points):
        return False
    before, after = (
        np.sum(ndimage.gaussian_gradient_magnitude(one, 3) ** 2)
        for one in (grey, without_dust(grey, marks))
    )
    return bool(after > (1 - MOST_EDGES) * before)
