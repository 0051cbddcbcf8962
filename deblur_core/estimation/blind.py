"""Finding a blur from the photo alone: raise rivals of every kind, and choose by evidence."""

import math
from functools import partial

import numpy as np
from scipy import ndimage

from .. import kernels
from ..images import Array, as_image, to_grey
from ..running import Progress, silent, stage, together
from . import freeform
from .estimate import Estimate
from .evidence import Evidence, Rival
from .kernel_fit import extent, rescale
from .regions import busiest
from .shapes import best_disk, best_streak, doubled
from .traces import traces

LEAST_SIDE = 48
# Photos often have a line or a frame at their very edge, which is not blurred.
RIM = 4
# Free-form rivals are raised and judged on a copy with no more pixels than this.
WORKING_PIXELS = 260_000
# Sharp photos show a Gaussian σ of up to about this much, from their lens and their pixels.
SHARP_SOFTNESS = 0.9
# The merit that a rival needs, in nats a frequency. Sharp photos stay below these. A simple shape
# has a number or two to get wrong and a free one has hundreds, so that must do better.
LEAST_MERIT = {"defocus": 0.014, "motion": 0.025, "shake": 0.045}
# With no rival as good as this, simple shapes are sought in the half-size copy too.
CLEAR_MERIT = 0.1


def estimate_blind(photo: Array, progress: Progress) -> Estimate:
    """Return the blur that best explains the photo."""
    if min(photo.shape[:2]) < LEAST_SIDE:
        return _hopeless(f"it is too small to show its blur, which takes {LEAST_SIDE} px a side")
    photo = photo[RIM:-RIM, RIM:-RIM]
    region = busiest(photo, 1536 if min(photo.shape[:2]) > 2000 else 1024)
    grey = to_grey(as_image(photo[region])).astype(np.float32)
    if _detail(grey, 3) < 1e-4:
        return _hopeless("it has no detail at all")
    image = freeform.normalised(grey)
    evidence = Evidence(
        image, 256 if min(grey.shape) < 600 else 384 if min(grey.shape) < 1200 else 512
    )
    if not evidence.stands_out(3 * evidence.seen.lowest):
        return _hopeless("no detail stands out from the noise, so there is nothing to recover")
    progress(0.05)

    softness = evidence.unblurred.softness
    (shake, peak), streak, disk = together(
        partial(_free_form, image, softness, stage(progress, 0.05, 0.95)),
        partial(best_streak, evidence),
        partial(best_disk, evidence),
    )
    # A large blur leaves only noise at the finest scale, so a half-size copy is heard too.
    halved = Evidence(freeform.at_level(image, 2), 256) if min(grey.shape) >= 400 else None
    rivals = [streak, disk, evidence.weigh("shake", (), shake)]
    merits = {rival: _merit(rival, evidence, halved) for rival in rivals if rival.size >= 4.4}
    if halved and max(merits.values(), default=0) < CLEAR_MERIT:
        wide = [doubled(search(halved), evidence) for search in (best_streak, best_disk)]
        merits |= {rival: _merit(rival, evidence, halved) for rival in wide if rival.size >= 10}
    best = max(merits, key=lambda one: merits[one] - LEAST_MERIT[one.kind], default=None)
    progress(1.0)
    if best and merits[best] >= LEAST_MERIT[best.kind]:
        return _described(best, merits[best], grey, evidence.leak(best))
    if softness > max(6, min(grey.shape) / 60):
        return _hopeless("it is so blurred that too little is left to work from")
    if softness < SHARP_SOFTNESS or (softness < 1.25 and peak > 0.18):
        if not evidence.stands_out(0.1):
            return _hopeless("its fine detail is lost in noise, so no blur can be told")
        return Estimate.nothing(
            "sharp", "it looks sharp already", float(np.clip(1.5 - softness, 0.3, 1))
        )
    description = f"Gaussian softness, σ {softness:.1f} px"
    error = 0.03 * _detail(grey, 3)
    return Estimate(kernels.gaussian(softness), "gaussian", description, 0.5, (softness,), error)


def _hopeless(reason: str) -> Estimate:
    return Estimate.nothing("hopeless", reason, 0.0)


def _detail(grey: Array, scale: float) -> float:
    """Return the size of what is finer than `scale`. A wrong kernel's misfit grows with it."""
    return float((grey - ndimage.gaussian_filter(grey, scale))[8:-8, 8:-8].std())


def _merit(rival: Rival, evidence: Evidence, halved: Evidence | None) -> float:
    """Return the rival's merit at whichever scale shows it better."""
    hearings = [(evidence, rival)]
    if halved and rival.size >= 10:
        hearings.append((halved, halved.weigh(rival.kind, (), rescale(rival.kernel, 0.5))))
    merits = [min(judge.merit(one), 2 * judge.gain(one)) for judge, one in hearings]
    if rival.kind == "defocus":
        # No scene has rings of its own in its spectrum, so these need no second witness.
        merits += [judge.gain(one) for judge, one in hearings]
    return max(merits)


def _free_form(image: Array, softness: float, progress: Progress) -> tuple[Array, float]:
    """Return the best free-form kernel, and the peak of the most cautious one."""
    working = max(0, math.ceil(math.log2(image.size / WORKING_PIXELS)))
    most, start = min(image.shape) // 4, min(101, min(image.shape) / 7)
    levels = range(max(working, math.ceil(2 * math.log2(start / 4))), working - 1, -1)
    small = freeform.at_level(image, working)
    judge = Evidence(small, 256)

    def from_scratch(recipe: freeform.Recipe, report: Progress) -> Array:
        return freeform.descend(image, freeform.first_guess(), levels, recipe, most, report)

    def from_a_trace() -> Array:
        marks = traces(small, min(64, min(small.shape) // 6), 12) or [freeform.first_guess()]
        mark = max(marks, key=lambda one: judge.gain(judge.weigh("shake", (), one)))
        return freeform.descend(image, mark, levels[-1:], freeform.TRACED, most, silent)

    share = 0.7 if working else 1
    found = together(
        partial(from_scratch, freeform.FINE, stage(progress, 0, share)),
        partial(from_scratch, freeform.BOLD, silent),
        from_a_trace,
    )

    def merit(kernel: Array) -> float:
        return judge.merit(judge.weigh("shake", (), kernel))

    kernel, level = max(found, key=merit), working
    # Where the photo is soft, finer scales hold only noise, and the kernel is simply enlarged.
    finest = min(working, max(0, math.floor(2 * math.log2(max(softness, 1) / 1.2))))
    if finest < working:
        levels, report = range(working - 1, finest - 1, -1), stage(progress, share, 1)
        finer = freeform.descend(
            image, rescale(kernel, freeform.STEP), levels, freeform.TRACED, most, report
        )
        # A long trail is faint, and can be worn away at fine scales. Then the coarse one is better.
        shrunk = rescale(finer, freeform.STEP ** (finest - working))
        if extent(finer) < 50 or merit(shrunk) > 0.9 * merit(kernel):
            kernel, level = finer, finest
    if level:
        kernel = rescale(kernel, freeform.STEP**level)
    peak = float(found[0].max()) if not working else float(kernel.max())
    return (kernel / kernel.sum()).astype(np.float32), peak


def _described(rival: Rival, merit: float, grey: Array, leak: float) -> Estimate:
    confidence = merit / (merit + 0.05)
    # An estimated kernel calls for more smoothing than the noise alone does.
    error = 0.7 * math.sqrt(leak) * _detail(grey, rival.size / 4)
    kernel = rival.kernel
    if rival.kind == "shake":
        error = max(error, 0.15 * _detail(grey, 3))
    elif rival.softness > SHARP_SOFTNESS:
        kernel = kernels.compose(kernel, kernels.gaussian(math.sqrt(rival.softness**2 - 0.5)))
    return Estimate.of_shape(kernel, rival.kind, confidence, rival.numbers, error)
