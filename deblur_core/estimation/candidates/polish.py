"""Making a kernel that is nearly right exact, by least squares on ever fainter edges.

The kernel network hedges, so its trails are a little thick and smooth. Plain alternation under an
L0 prior does not hedge. It fails from a poor start, but from a good one it is the more exact.
"""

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

# It works in a part of this side, in a copy where the kernel spans at most this many pixels. In a
# finer one, faint edges would wear a long trail away.
WINDOW, WIDEST = 448, 48
# A quiet photo's faint edges can be trusted, so it gets a second fit, within these wider limits.
FINE_WINDOW, FINE_WIDEST = 640, 80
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
# Least squares breaks a trail into beads where the photo is noisy, so this share of the smooth
# kernel that it started from is kept. On simulated photos the blend beats both.
KEPT = 0.4


def polished(pyramid: Pyramid, candidate: Candidate, linear: bool, progress: Progress) -> Candidate:
    """Return a free shape fitted again."""
    kernel = _fitted(pyramid, candidate.kernel, linear, WINDOW, WIDEST, stage(progress, 0, 0.5))
    if is_quiet(pyramid, kernel, linear):
        kernel = _fitted(pyramid, kernel, linear, FINE_WINDOW, FINE_WIDEST, stage(progress, 0.5, 1))
    return Candidate("shake", kernel, is_exact=True, start=candidate.start)


def is_quiet(pyramid: Pyramid, kernel: Array, linear: bool) -> bool:
    """Return whether the photo shows this blur through so little noise that it can be fitted well.

    Denoising and JPEG leave little noise too, but they fill in the dips of the blur's spectrum.
    """
    level = level_for(span(kernel), FINE_WIDEST)
    spectrum = spectrum_of(pyramid, level, linear)
    fit = spectrum.fit(spectrum.passed(shrunk(kernel, STEP**level), USUAL_LEAK))
    return fit.noise < QUIET and spectrum.unblurred.cost - fit.cost > PLAIN_DIPS


def _fitted(
    pyramid: Pyramid, start: Array, linear: bool, window: int, widest: float, progress: Progress
) -> Array:
    level = level_for(span(start), widest)
    image = pyramid.at(level, linear)
    steepness = ndimage.gaussian_gradient_magnitude(image.grey[::2, ::2], 2) / 2
    unit = max(float(np.quantile(steepness, 0.97)), 1e-4)
    image = image[busiest(image.grey, window)]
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
    kernel = tidy(KEPT * smooth + (1 - KEPT) * kernel / kernel.sum(), 2, limit)
    return trimmed(rescale(kernel, STEP**level) if level else kernel)


def thinned(kernel: Array) -> Array:
    """Return a kernel with a thinner trail, whose sum is no longer quite 1."""
    detail = kernel - ndimage.gaussian_filter(kernel, 1, mode="constant")
    return np.maximum(kernel + THINNING * detail, 0)
