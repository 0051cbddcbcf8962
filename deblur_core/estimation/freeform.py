"""A kernel of any shape, by alternating with a cartoon of the scene, from coarse to fine.

The cartoon minimises ‖k ∗ x − y‖² + λ · (the number of non-zero gradients). It has only strong,
perfectly sharp edges, so the kernel that takes it to the photo has to account for their blur.
"""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from .. import fourier
from ..images import Array
from ..operators import gradient
from ..regions import busiest
from ..resample import rescale
from ..running import Progress
from .kernel_fit import extent, fit_kernel, tidy
from .views import STEP, Views

# A larger part of the photo than the first makes the kernel little more exact. The second will do
# at a level whose kernel is only the start for the next.
WINDOW, PASSING_WINDOW = 480, 352
# The cartoon is tied to its edges twice as stiffly at each step, up to this. With longer steps the
# faint edges survive, and the kernel collapses to a point.
STIFFEST = 8
# Below this share of its peak, a part of a kernel is too likely to be noise to be raised further.
FAIR_SHARE = 0.2


@dataclass(frozen=True)
class Recipe:
    """How to search. At each scale λ falls from `first` to `last`, in so many `turns`.

    `sparsity` pushes faint parts of the kernel to zero, and `evening` raises its fair parts
    towards its peak. The rest say which copy is searched.
    """

    first: float
    last: float
    turns: int
    sparsity: float
    levelled: bool
    linear: bool = False
    evening: float = 0.0


def first_guess() -> Array:
    """Return a slight blur, with room round it."""
    return np.pad(np.outer([1, 3, 1], [1, 3, 1]) / np.float32(25), 2)


def descend(
    views: Views, kernel: Array, levels: range, recipe: Recipe, progress: Progress
) -> Array:
    """Carry a kernel for the first of the falling `levels` down to the last."""
    for count, level in enumerate(levels):
        image = views.plain(level, recipe.linear)
        limit = min(min(image.shape) // 4 + 8, min(image.shape) // 2)
        kernel = tidy(rescale(kernel, STEP) if count else kernel, 5, limit)
        if recipe.levelled:
            image = views.levelled(level, recipe.linear, extent(kernel) + 4)
        window = WINDOW if level == levels[-1] else PASSING_WINDOW
        image = image[busiest(image, max(window, 6 * max(kernel.shape)))]
        for turn, weight in enumerate(np.geomspace(recipe.first, recipe.last, recipe.turns)):
            progress((count + turn / recipe.turns) / len(levels))
            # The very last turns are left free, to win back the trail's faint stretches.
            free = level == levels[-1] and turn >= recipe.turns - 2
            if recipe.evening and not free:
                kernel = kernel / np.maximum(kernel / kernel.max(), FAIR_SHARE) ** recipe.evening
                kernel /= kernel.sum()
            kernel = Cartoon(image, kernel, float(weight)).kernel(0 if free else recipe.sparsity)
    return tidy(kernel, 2, limit)


class Cartoon:
    """The edges that an image would have had, if this kernel blurred it."""

    def __init__(self, image: Array, kernel: Array, weight: float) -> None:
        height, width = image.shape
        grid = fourier.fast_grid(height + kernel.shape[0] + 4, width + kernel.shape[1] + 4)
        transfer = fourier.transfer(kernel.astype(np.float32), grid)
        gain, rough = fourier.power(transfer), fourier.difference_symbol(grid, np.float32)
        # Beyond the frame, fill in something that this kernel could have produced.
        padded, smoothing = fourier.bridge(image, grid), gain / (gain + 0.02 * rough)
        for _ in range(2):
            padded = fourier.filtered(padded, smoothing)
            padded[:height, :width] = image

        data, cartoon, stiffness = fourier.forward(padded) * transfer.conj(), padded, 2 * weight
        while True:
            edges = gradient.forward(cartoon, True)
            edges *= edges[0] ** 2 + edges[1] ** 2 > weight / stiffness
            if stiffness > STIFFEST:
                break
            spectrum = fourier.forward(gradient.adjoint(edges, True))
            spectrum += data * (1 / stiffness)
            spectrum *= 1 / (gain * (1 / stiffness) + rough)
            cartoon, stiffness = fourier.inverse(spectrum, grid, overwrite=True), 2 * stiffness
        self.start, self.grid, self.transfer, self.edges = kernel, grid, transfer, edges
        self.recorded = gradient.forward(image, False)[:, :-1, :-1]

    def spectra(self, within: Array | None = None) -> tuple[Array, Array]:
        """Return the power of the edges, or of those `within` a mask, and that with the image's."""
        sharp = fourier.forward(self.edges)
        rest = -fourier.inverse(sharp * self.transfer, self.grid)
        rows, columns = self.recorded.shape[1:]
        rest[:, :rows, :columns] += self.recorded
        rest[:, rows:] = rest[:, :, columns:] = 0
        if within is not None:
            sharp = fourier.forward(self.edges * within)
        power = fourier.power(sharp).sum(axis=0)
        return power, (fourier.forward(rest) * sharp.conj()).sum(axis=0) + power * self.transfer

    def kernel(self, sparsity: float, within: Array | None = None) -> Array:
        """Return the kernel that best takes these edges, or those `within` a mask, to the image."""
        auto, cross = (fourier.inverse(one, self.grid) for one in self.spectra(within))
        return refitted(auto, cross, self.start, sparsity)


def refitted(auto: Array, cross: Array, start: Array, sparsity: float, steps: int = 40) -> Array:
    """Return `fit_kernel`'s answer, with what lies far from the start pushed hardest to zero."""
    nearby = ndimage.gaussian_filter(start, 1, mode="constant")
    fitted = fit_kernel(auto, cross, start, 0.01, sparsity / (1 + 5 * nearby / nearby.max()), steps)
    return fitted / fitted.sum() if fitted.sum() > 1e-6 else start
