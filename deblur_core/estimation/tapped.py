"""The blur from one light that a person points at. Several readings of its trail are scored."""

from dataclasses import replace

import numpy as np

from ..arrays.images import Array
from ..arrays.resample import reduced
from ..arrays.running import Progress, stage
from ..errors import DeblurError
from ..photos.networks import runtime
from . import by_spectrum
from .candidate import Candidate
from .candidates.descent import Descent
from .candidates.trails import lifted
from .estimate import Estimate
from .findings import findings
from .loop import LEAST_SIDE
from .pyramid import Pyramid
from .scales import enlarged, reduction
from .scoring.ranking import LEAST_SIZE, Ranking
from .search import FEW_CROPS

# A finger may miss by this share of the photo's longer side.
MISS = 0.02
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
    kernels = lifted(copy, row, column, MISS * max(copy.shape[:2]))
    readings = [Candidate("shake", kernel) for kernel in kernels]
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
