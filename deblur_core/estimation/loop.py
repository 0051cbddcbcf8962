"""Finding the likeliest blur from the photo alone: propose candidates, and rank them.

`proposers` has the table of searches, and `Ranking` scores what they find by the crops that each
restores. Whether the best is good enough to use is not decided here.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from scipy import ndimage

from ..arrays.images import Array, to_grey
from ..arrays.running import Progress, stage, stages
from ..photos.networks import runtime
from . import by_spectrum
from .candidates.shapes import spectrum_of
from .decision import SURE
from .estimate import Early, Estimate, hopeless, left_alone
from .findings import findings
from .proposers import FINDING, FINISHING, Proposer
from .pyramid import Pyramid
from .search import Search

LEAST_SIDE = 48
# Power this many times the finest scales' is more than noise.
STANDS_OUT = 1.5


def estimate_blind(
    photo: Array,
    linear: bool | str,
    progress: Progress,
    may_vary: bool = True,
    early: Early | None = None,
) -> Estimate:
    """Return the blur that best explains a photo of up to about a megapixel, however unlikely."""

    def watch(search: Search) -> None:
        nonlocal early
        if early and search.is_likely():
            early(findings(search.ranking, linear is True, linear)[0])
            early = None

    if min(photo.shape[:2]) < LEAST_SIDE:
        return hopeless(f"it is too small to show its blur, which takes {LEAST_SIDE} px a side")
    grey, pyramid = to_grey(photo).astype(np.float32), Pyramid(photo)
    if (grey - ndimage.gaussian_filter(grey, 3))[12:-12, 12:-12].std() < 1e-4:
        return hopeless("it has no detail at all")
    spectrum = spectrum_of(pyramid, 0, False)
    if spectrum.above_noise(3 * spectrum.seen.lowest) < STANDS_OUT:
        return hopeless("no detail stands out from the noise, so there is nothing to recover")
    if not runtime.available():
        return by_spectrum.estimate(pyramid, linear)

    search = Search(pyramid, linear, may_vary)
    is_linear = run(search, stage(progress, 0, 0.95), watch)
    sharp, kept = search.ranking.chances().sharp, findings(search.ranking, is_linear, linear)
    found = left_alone(sharp) if sharp >= SURE or not kept else kept.pop(0)
    return replace(found, alternatives=tuple(kept))


def run(
    search: Search, progress: Progress, watch: Callable[[Search], None] = lambda _: None
) -> bool:
    """Fill the search's ranking, and return whether the blur mixed light.

    `watch` is shown the search after each proposer that looks for the blur.
    """
    _propose(search, FINDING, stage(progress, 0, 0.7), watch)
    if not search.ranking.candidates or search.ranking.chances().sharp >= SURE:
        return search.linear is True
    is_linear = search.mixed_light
    _propose(search, FINISHING, stage(progress, 0.7, 1), lambda _: None)
    search.ranking.simplify(search.simple[is_linear])
    return is_linear


def _propose(
    search: Search, table: Sequence[Proposer], progress: Progress, watch: Callable[[Search], None]
) -> None:
    ranking = search.ranking
    for proposer, report in stages(progress, table):
        if proposer.is_due(search) and (found := proposer.propose(search, report)):
            ranking.crop_count = max(ranking.crop_count, proposer.crops)
            ranking.add(found)
            watch(search)
