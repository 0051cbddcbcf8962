"""Making a kernel that is nearly right exact, by least squares on ever fainter edges.

The kernel network hedges, so its trails are a little thick and smooth. Plain alternation under an
L0 prior does not hedge. It fails from a poor start, but from a good one it is the more exact.
"""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ...arrays import fourier
from ...arrays.images import Array
from ...arrays.regions import busiest
from ...arrays.resample import rescale, shrunk
from ...arrays.running import Progress, stage, stages
from ..candidate import Candidate
from ..deconvolved import Deconvolved
from ..kernel_fit import NEIGHBOURS, main_part, refitted, span, tidy, trimmed
from ..pyramid import STEP, Pyramid, level_for
from .shapes import spectrum_of
from .spectrum import USUAL_LEAK


@dataclass(frozen=True)
class Fit:
    """A fit in a part of this side, the `window`, of a copy where the kernel spans up to `widest`.

    This share of the kernel that it started from is `kept`.
    """

    window: int
    widest: float
    kept: float


# Under noise, faint edges in a finer copy would wear a long trail away, and least squares breaks it
# into beads. On simulated photos a blend with the smooth kernel beats both.
USUAL = Fit(window=448, widest=48, kept=0.4)
# A quiet photo has neither trouble, so it gets this fit too.
FINE = Fit(window=640, widest=80, kept=0)
# It is quiet if its noise σ is below the first number, and the kernel's dips reach the second, in
# nats. The second fit gained 0.3 dB on simulated photos that were, and lost as much on the others.
QUIET, PLAIN_DIPS = 0.0035, 0.1
# The prior's weight at each step, over the square of the strong edges' steepness.
WEIGHTS = np.geomspace(2, 0.1, 5)
# The latent image is tied to its edges twice as stiffly at each turn, up to this.
STIFFEST = 8
# The latent image's edges have no softness, so a photo's own is taken for blur, and undoing that
# would draw halos. This much of the kernel's own detail is added again, to thin it.
THINNING = 0.6


def polished(pyramid: Pyramid, candidate: Candidate, linear: bool, progress: Progress) -> Candidate:
    """Return a free shape fitted again."""
    kernel = _fitted(pyramid, candidate.kernel, linear, USUAL, stage(progress, 0, 0.5))
    if is_quiet(pyramid, kernel, linear):
        kernel = _fitted(pyramid, kernel, linear, FINE, stage(progress, 0.5, 1))
    return Candidate("shake", kernel, is_exact=True, start=candidate.start)


def is_quiet(pyramid: Pyramid, kernel: Array, linear: bool) -> bool:
    """Return whether the photo shows this blur through so little noise that it can be fitted well.

    Denoising and JPEG leave little noise too, but they fill in the dips of the blur's spectrum.
    """
    level = level_for(span(kernel), FINE.widest)
    spectrum = spectrum_of(pyramid, level, linear)
    fit = spectrum.fit(spectrum.passed(shrunk(kernel, STEP**level), USUAL_LEAK))
    return fit.noise < QUIET and spectrum.unblurred.cost - fit.cost > PLAIN_DIPS


def _fitted(pyramid: Pyramid, start: Array, linear: bool, fit: Fit, progress: Progress) -> Array:
    level = level_for(span(start), fit.widest)
    image = pyramid.at(level, linear)
    steepness = ndimage.gaussian_gradient_magnitude(image.grey[::2, ::2], 2) / 2
    unit = max(float(np.quantile(steepness, 0.97)), 1e-4)
    image = image[busiest(image.grey, fit.window)]
    limit = min(image.grey.shape) // 2
    kernel = tidy(rescale(start, STEP**-level) if level else start, 4, limit)
    smooth, counted = kernel, image.unclipped(span(kernel) / 2)
    for weight, _ in stages(progress, WEIGHTS.tolist()):
        seen, first = Deconvolved(image, kernel), 0.002 * weight
        couplings = first * 2.0 ** np.arange(np.log2(STIFFEST / first) + 1)
        edges = seen.latent_edges(weight * unit**2, couplings.tolist())
        spectra = seen.correlations(edges - seen.gradients, seen.contrast * counted)
        spectra[1] += spectra[0] * seen.transfer
        # The last steps are left free of the push to zero, to win back the trail's faint stretches.
        auto, cross = fourier.inverse(spectra, seen.grid)
        kernel = refitted(auto, cross, kernel, weight > WEIGHTS[-2])
    kernel = thinned(kernel * ndimage.binary_dilation(main_part(kernel), NEIGHBOURS))
    kernel = tidy(fit.kept * smooth + (1 - fit.kept) * kernel / kernel.sum(), 2, limit)
    return trimmed(rescale(kernel, STEP**level) if level else kernel)


def thinned(kernel: Array) -> Array:
    """Return a kernel with a thinner trail, whose sum is no longer quite 1."""
    detail = kernel - ndimage.gaussian_filter(kernel, 1, mode="constant")
    return np.maximum(kernel + THINNING * detail, 0)
