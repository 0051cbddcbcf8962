"""Kernels from the trails that small lights drew. A trail is the kernel, if it is not clipped.

Clipping cuts off a trail's ridge and leaves it fat. But the brighter a stretch was, the wider it is
clipped, so the ridge is built up again from that width.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ...arrays.images import Array, to_grey, to_linear
from ...arrays.regions import overlap, shape_of, surrounding, whole, widened
from ...photos.camera.forward_model import WHITE
from ..domains import brightest
from ..kernel_fit import NEIGHBOURS, likeness, roundness, tidy

# A trail is sought within this share of the photo's shorter side, each way.
REACH = 0.16
# It is outlined at these shares of its peak's contrast, since its faint end may touch other things.
OUTLINES = 0.15, 0.35, 0.6
# A mark with less contrast than this, in pixel values, is not a light that a person would point at.
LEAST_CONTRAST = 0.06
# Trails are sought unaided only if the usual grey is darker than this. By day, thin bright marks
# are mostly print and branches.
DUSK = 0.35
# A bright mark is thin if a square of this side, in pixels, does not fit inside it.
THIN = 9
# A mark is outlined where it is this much brighter than its ground, in pixel values.
MARK = 0.15
# Unaided, a mark is taken for a light only if its peak stands this far above its ground...
BRIGHT = 0.35
# ...and this many times as far as that ground varies, so that it stands alone.
ALONE = 5
# A mark shorter than this, in pixels, is a dot: a light that did not move.
SHORTEST = 10
# A mark that fills more of a disk than this is a lamp or a patch, and no trail.
FATTEST = 0.45
# Two marks as alike as this have one shape.
ONE_SHAPE = 0.85
# Only so many marks are compared, the plainest first.
MOST_MARKS = 12


@dataclass(frozen=True, eq=False)
class Trail:
    """A thin, bright mark: the row and column of its peak, and how many others have its shape."""

    peak: tuple[int, int]
    twins: int


def trails_in(photo: Array) -> list[Trail]:
    """Return the marks that may be lights' trails, the likeliest first.

    A shake leaves no light as a dot, so there are none if many lights are dots.
    """
    if np.median(to_grey(photo[::4, ::4])) > DUSK:
        return []
    smooth = ndimage.gaussian_filter(brightest(photo), 0.7)
    relief = smooth - ndimage.grey_opening(smooth, THIN)
    labels, _ = ndimage.label(relief > MARK, NEIGHBOURS)
    boxes, longest = ndimage.find_objects(labels), 1.5 * REACH * min(labels.shape)
    marks = []
    for label in np.unique(labels[relief > BRIGHT]):
        box = widened(boxes[label - 1], THIN // 2)
        side = max(shape_of(boxes[label - 1]))
        if overlap(box, whole(labels)) != box or side > longest:
            continue
        inside = labels[box] == label
        shape = relief[box] * inside
        ground = smooth[box][~ndimage.binary_dilation(inside, NEIGHBOURS, 2)]
        if (plainness := shape.max() / (ground.std() + 0.01)) >= ALONE:
            row, column = np.unravel_index(shape.argmax(), shape.shape)
            peak = int(box[0].start + row), int(box[1].start + column)
            marks.append((plainness, side, peak, shape / shape.sum()))
    marks = sorted(marks, key=lambda mark: -mark[0])[:MOST_MARKS]
    dots = sum(side < SHORTEST for _, side, *_ in marks)
    shapes = {
        at: one for _, side, at, one in marks if side >= SHORTEST and roundness(one) < FATTEST
    }
    if 2 * dots >= len(shapes):
        return []
    trails = [
        Trail(peak, sum(likeness(shape, other) >= ONE_SHAPE for other in shapes.values()) - 1)
        for peak, shape in shapes.items()
    ]
    return sorted(trails, key=lambda trail: -trail.twins)


def lifted(photo: Array, row: int, column: int, miss: float) -> list[Array]:
    """Return readings of the trail about `miss` pixels from a point: as it is, and thinned."""
    spot = slice(row, row + 1), slice(column, column + 1)
    reach = max(round(REACH * min(photo.shape[:2])), 12)
    window = surrounding(spot, reach, photo)
    values = np.atleast_3d(photo[window])
    smooth = ndimage.gaussian_filter(values.mean(axis=2), 0.7)
    ground = ndimage.grey_opening(smooth, reach // 2 + 3)
    relief = smooth - ndimage.gaussian_filter(ground, 2)
    down, across = np.indices(relief.shape)
    apart = np.hypot(down + window[0].start - row, across + window[1].start - column)
    peak = (relief * np.exp(-0.5 * (apart / miss) ** 2)).argmax()
    if relief.flat[peak] < LEAST_CONTRAST:
        return []
    light, found, areas = _unclipped(values), [], [0]
    for share in OUTLINES:
        labels, _ = ndimage.label(relief > share * relief.flat[peak], NEIGHBOURS)
        core = labels == labels.flat[peak]
        runs_out = core[[0, -1]].any() or core[:, [0, -1]].any()
        if (runs_out and share != OUTLINES[-1]) or math.isclose(core.sum(), areas[-1], rel_tol=0.2):
            continue
        areas.append(int(core.sum()))
        near = ndimage.binary_dilation(core)
        around = ndimage.binary_dilation(near, iterations=3) & ~near
        mark = np.maximum(light - (np.median(light[around]) if around.any() else 0), 0) * near
        # The lamp has a width of its own, which is no part of the blur.
        ridge = np.maximum(mark - 0.9 * ndimage.gaussian_filter(mark, 2.5), 0)
        limit = min(2 * reach, min(photo.shape[:2]) // 3)
        found += [tidy(one.astype(np.float32), 2, limit) for one in (mark, ridge) if one.any()]
    return found


def _unclipped(values: Array) -> Array:
    """Return the light in grey, rising inwards wherever a channel was clipped."""
    depths = [ndimage.distance_transform_edt(plane >= WHITE) for plane in np.moveaxis(values, 2, 0)]
    return to_linear(values).mean(axis=2) * (1 + 0.5 * np.mean(depths, axis=0))
