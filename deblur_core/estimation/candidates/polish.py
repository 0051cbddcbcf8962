"""Making a kernel that is nearly right exact, by least squares on ever fainter edges.

The kernel network hedges, so its trails are a little thick and smooth. Plain alternation under an
L0 prior does not hedge. It fails from a poor start, but from a good one it is the more exact.
"""

import numpy as np
from scipy import ndimage

from ...arrays import fourier
from ...arrays.images import Array
from ...arrays.regions import busiest
from ...arrays.resample import rescale
from ...arrays.running import Progress, stages
from ..candidate import Candidate
from ..deconvolved import Deconvolved
from ..kernel_fit import NEIGHBOURS, main_part, refitted, span, tidy, trimmed
from ..pyramid import STEP, Pyramid, level_for

# It works in a part of this side, in a copy where the kernel spans at most this many pixels. In a
# finer one, faint edges would wear a long trail away.
WINDOW, WIDEST = 448, 48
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
    level = level_for(candidate.size, WIDEST)
    image = pyramid.at(level, linear)
    steepness = ndimage.gaussian_gradient_magnitude(image.grey[::2, ::2], 2) / 2
    unit = max(float(np.quantile(steepness, 0.97)), 1e-4)
    image = image[busiest(image.grey, WINDOW)]
    limit = min(image.grey.shape) // 2
    kernel = tidy(rescale(candidate.kernel, STEP**-level) if level else candidate.kernel, 4, limit)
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
    kernel = trimmed(rescale(kernel, STEP**level) if level else kernel)
    return Candidate("shake", kernel, is_exact=True, start=candidate.start)


def thinned(kernel: Array) -> Array:
    """Return a kernel with a thinner trail, whose sum is no longer quite 1."""
    detail = kernel - ndimage.gaussian_filter(kernel, 1, mode="constant")
    return np.maximum(kernel + THINNING * detail, 0)
