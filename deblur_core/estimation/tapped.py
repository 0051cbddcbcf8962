"""The blur from one light that a person points at. Its trail is the kernel, if it is not clipped.

Clipping cuts off a trail's ridge and leaves it fat. But the brighter a stretch was, the wider it is
clipped, so the ridge is built up again from that width. Several readings are scored.
"""

import math
from dataclasses import replace

import numpy as np
from scipy import ndimage

from ..arrays.images import Array, to_linear
from ..arrays.regions import overlap, whole, widened
from ..arrays.resample import reduced
from ..arrays.running import Progress, stage
from ..errors import DeblurError
from ..photos.camera.forward_model import WHITE
from ..photos.networks import runtime
from . import by_spectrum
from .candidate import Candidate
from .candidates.descent import Descent
from .estimate import Estimate
from .findings import findings
from .kernel_fit import NEIGHBOURS, tidy
from .loop import LEAST_SIDE
from .pyramid import Pyramid
from .rounds import FEW_CROPS
from .scales import enlarged, reduction
from .scoring.ranking import LEAST_SIZE, Ranking

# A finger may miss by this share of the photo's longer side.
MISS = 0.02
# A trail is sought within this share of the shorter side, each way.
REACH = 0.16
# It is outlined at these shares of its peak's contrast, since its faint end may touch other things.
OUTLINES = 0.15, 0.35, 0.6
# A mark with less contrast than this, in pixel values, is not a light.
LEAST_CONTRAST = 0.06
# The blur is refined and scored in a part of this side round the light.
SURROUNDINGS = 640
NO_LIGHT = "There is no light at that spot. Choose a bright trail that stands alone on dark ground."


def estimate_from_light(
    photo: Array, light: tuple[float, float], linear: bool | str, progress: Progress
) -> Estimate:
    """Return the blur that drew the trail at this row and column."""
    if min(photo.shape[:2]) < LEAST_SIDE:
        raise DeblurError(f"The photo is too small to show a trail, which takes {LEAST_SIDE} px.")
    factor = reduction(*photo.shape[:2])
    copy = np.clip(reduced(photo, factor), 0, 1)
    row, column = (min(int(at / factor), n - 1) for at, n in zip(light, copy.shape, strict=False))
    readings = [Candidate("shake", kernel) for kernel in lifted(copy, row, column)]
    if not readings:
        raise DeblurError(NO_LIGHT)
    if max(one.size for one in readings) < LEAST_SIZE:
        raise DeblurError("That light has no trail, so it shows no blur. Choose one that has.")
    progress(0.1)
    near = (
        slice(start := max(0, min(at - SURROUNDINGS // 2, n - SURROUNDINGS)), start + SURROUNDINGS)
        for at, n in zip((row, column), copy.shape, strict=False)
    )
    pyramid, linear = Pyramid(copy[*near]), linear is not False
    if not runtime.available():
        return enlarged(by_spectrum.best(pyramid, readings, linear)[0], factor)
    ranking = Ranking(pyramid, FEW_CROPS)
    ranking.add(readings)
    descent = Descent(linear)
    ranking.add(
        [descent.refined(pyramid, ranking.candidates[0].kernel, 24, stage(progress, 0.4, 0.9))]
    )
    first, *others = findings(ranking, linear, linear)
    progress(1.0)
    return enlarged(replace(first, alternatives=tuple(others)), factor)


def lifted(photo: Array, row: int, column: int) -> list[Array]:
    """Return readings of the trail nearest a point: as it is, and thinned to its ridge."""
    spot = slice(row, row + 1), slice(column, column + 1)
    reach = max(round(REACH * min(photo.shape[:2])), 12)
    window = overlap(widened(spot, reach), whole(photo))
    values = np.atleast_3d(photo[window])
    smooth = ndimage.gaussian_filter(values.mean(axis=2), 0.7)
    ground = ndimage.grey_opening(smooth, reach // 2 + 3)
    relief = smooth - ndimage.gaussian_filter(ground, 2)
    down, across = np.indices(relief.shape)
    apart = np.hypot(down + window[0].start - row, across + window[1].start - column)
    peak = (relief * np.exp(-0.5 * (apart / (MISS * max(photo.shape[:2]))) ** 2)).argmax()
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
