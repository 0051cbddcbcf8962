"""Finding a blur from the photo alone: the searches propose, and the judge chooses."""

import math
from dataclasses import replace

import numpy as np
from scipy import ndimage

from .. import kernels
from ..images import Array, to_grey
from ..photos.network import FULL_DOUBT
from ..photos.tone import mixed_light
from ..running import Progress, stage
from . import judge, searches
from .estimate import Estimate
from .hearing import Hearing
from .kernel_fit import likeness
from .rival import Rival
from .views import Views

LEAST_SIDE = 48
# A verdict of any kind is given only if it is more likely right than wrong.
LEAST_CHANCE = 0.5
# A rival less likely than this is neither refined nor kept as an alternative.
LEAST_HOPE = 0.03
MOST_ALTERNATIVES, DISTINCT = 4, 0.93
# A photo less likely than this to be sharp can be called blurred.
SURELY_BLURRED = 0.1
# Power this many times the finest scales' is more than noise.
STANDS_OUT = 1.5
# Softness beyond this σ, on top of a streak or a disk, is more than any sharp photo has.
SHARP_SOFTNESS = 0.9
# However well a free shape fits, it is this inexact, on a scale of 0 to 1: it has hundreds of
# numbers to get wrong, where a simple shape has one or two.
LEAST_FREE_DOUBT = 0.3
NEXT = "Try a part with clear edges in it, or set the blur by hand"


def estimate_blind(photo: Array, linear: bool | str, progress: Progress) -> Estimate:
    """Return the blur that best explains a photo of up to about a megapixel."""
    if min(photo.shape[:2]) < LEAST_SIDE:
        return hopeless(f"it is too small to show its blur, which takes {LEAST_SIDE} px a side")
    grey = to_grey(photo).astype(np.float32)
    if (grey - ndimage.gaussian_filter(grey, 3))[12:-12, 12:-12].std() < 1e-4:
        return hopeless("it has no detail at all")
    hearing = Hearing(Views(photo))
    plain = hearing.scales[0][0]
    if plain.above_noise(3 * plain.seen.lowest) < STANDS_OUT:
        return hopeless("no detail stands out from the noise, so there is nothing to recover")
    ranking, linear = contest(hearing, linear, progress)

    (winner, chance), sharp = ranking[0], next(p for one, p in ranking if one.kind == "sharp")
    decided = chance >= LEAST_CHANCE
    kept: list[Estimate] = []
    for rival, hope in ranking:
        is_new = all(likeness(rival.kernel, other.kernel) < DISTINCT for other in kept)
        if (
            rival.kind != "sharp"
            and hope >= LEAST_HOPE
            and is_new
            and len(kept) <= MOST_ALTERNATIVES
        ):
            kept.append(replace(_described(hearing, rival, hope), linear_light=linear))
    if decided and winner.kind != "sharp":
        verdict = kept.pop(0)
    elif decided:
        verdict = Estimate.nothing("sharp", "it looks sharp already", chance)
    elif sharp < SURELY_BLURRED:
        verdict = hopeless(f"it looks blurred, but in a way that could not be measured. {NEXT}")
    else:
        verdict = hopeless(f"no blur could be measured, though it may not be quite sharp. {NEXT}")
    return replace(verdict, alternatives=tuple(kept[:MOST_ALTERNATIVES]))


def contest(
    hearing: Hearing, linear: bool | str, progress: Progress
) -> tuple[list[tuple[Rival, float]], bool]:
    """Return every rival with its chance, best first, and whether the blur mixed light."""
    progress(0.05)
    rivals = searches.opening(hearing, stage(progress, 0.05, 0.55))
    ranking = judge.ranked(rivals, hearing.clues(rivals))
    progress(0.7)
    hopes = [rival for rival, chance in ranking if rival.kind != "sharp" and chance >= LEAST_HOPE]
    if not hopes:
        return ranking, linear is True
    linear = mixed_light(hearing.views.photo, hopes[0].kernel) if linear == "auto" else bool(linear)
    rivals += searches.refined(hearing, hopes[0], linear, stage(progress, 0.75, 0.95))
    return judge.ranked(rivals, hearing.clues(rivals)), linear


def hopeless(reason: str) -> Estimate:
    """Return the verdict that the photo cannot be helped."""
    return Estimate.nothing("hopeless", reason, 0.0)


def _described(hearing: Hearing, rival: Rival, chance: float) -> Estimate:
    """Return a rival as an estimate, with the error that its restoration has to allow for."""
    kernel, doubt = rival.kernel, 1 - chance
    if rival.kind != "gaussian":
        leak, rest = hearing.leak(rival)
        doubt = max(doubt, math.sqrt(leak), LEAST_FREE_DOUBT * (rival.kind == "shake"))
        if rival.kind != "shake" and rest > SHARP_SOFTNESS:
            lens = math.sqrt(rest**2 - searches.USUAL_SOFTNESS)
            kernel = kernels.compose(kernel, kernels.gaussian(lens))
    return Estimate.of_shape(kernel, rival.kind, chance, rival.numbers, FULL_DOUBT * doubt)
