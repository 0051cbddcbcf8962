"""A kernel of any shape, by alternating with a cartoon of the scene, from coarse to fine.

The cartoon minimises ‖k ∗ x − y‖² + λ · (the number of non-zero gradients). It has only strong,
perfectly sharp edges, so the kernel that takes it to the photo has to account for their blur.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from .. import fourier
from ..images import Array
from ..operators import gradient
from ..resample import resize
from ..running import Progress
from .kernel_fit import fit_kernel, rescale, tidy
from .regions import busiest

STEP = math.sqrt(2)
# The weights below suit an image whose strong edges are this steep, after smoothing.
STEEPNESS = 0.032
WINDOW = 520


@dataclass(frozen=True)
class Recipe:
    """λ at the start of each scale, and how hard faint parts of the kernel are pushed to zero."""

    weight: float
    sparsity: float


# A low λ keeps more edges, and gives the most exact kernel when it finds the right one. A high λ
# escapes "no blur at all" where the trail is thin and so looks sharp already.
FINE, BOLD = Recipe(4e-3, 0.004), Recipe(2.5e-2, 0.001)
# For a start that is already near the answer.
TRACED = Recipe(1e-2, 0.001)


def normalised(grey: Array) -> Array:
    """Return the image with a standard contrast, so that a dim photo is treated as any other."""
    steepness = np.quantile(ndimage.gaussian_gradient_magnitude(grey[::2, ::2], 2), 0.97) / 2
    return grey * np.float32(STEEPNESS / max(steepness, 1e-4))


def at_level(grey: Array, level: int) -> Array:
    """Return the image shrunk by √2 this many times."""
    if not level:
        return grey
    height, width = (max(1, round(side / STEP**level)) for side in grey.shape)
    return resize(grey, (height, width), sharp=True)


def first_guess() -> Array:
    """Return a slight blur, with room round it."""
    return np.pad(np.outer([1, 3, 1], [1, 3, 1]) / np.float32(25), 2)


def descend(
    grey: Array, kernel: Array, levels: range, recipe: Recipe, most: int, progress: Progress
) -> Array:
    """Carry a kernel for the first of the falling `levels` down to the last.

    `most` is the largest side allowed at full size.
    """
    for count, level in enumerate(levels):
        image, last = at_level(grey, level), level == levels[-1]
        limit = min(int(most / STEP**level) + 8, min(image.shape) // 2)
        kernel = tidy(rescale(kernel, STEP) if count else kernel, 5, limit)
        image = image[busiest(image, max(WINDOW, 6 * max(kernel.shape)))]
        weights = np.geomspace(
            recipe.weight, recipe.weight / (20 if last else 10), 8 if last else 6
        )
        for turn, weight in enumerate(weights.tolist()):
            progress((count + turn / len(weights)) / len(levels))
            # The last turns are left free, to win back the trail's faint stretches.
            kernel = _turn(image, kernel, weight, 0 if last and turn >= 5 else recipe.sparsity)
    return tidy(kernel, 2, limit)


def _turn(image: Array, kernel: Array, weight: float, sparsity: float) -> Array:
    """Find the cartoon for this kernel, and return the kernel for that cartoon."""
    height, width = image.shape
    grid = fourier.fast_grid(height + kernel.shape[0] + 8, width + kernel.shape[1] + 8)
    transfer = fourier.transfer(kernel.astype(np.float32), grid)
    gain, rough = fourier.power(transfer), fourier.difference_symbol(grid, np.float32)
    # Beyond the frame, fill in something that this kernel could have produced.
    padded = fourier.bridge(image, grid)
    for _ in range(2):
        padded = fourier.filtered(padded, gain / (gain + 0.02 * rough))
        padded[:height, :width] = image

    data, cartoon, stiffness = fourier.forward(padded) * transfer.conj(), padded, 2 * weight
    while True:
        edges = gradient.forward(cartoon, True)
        edges *= edges[0] ** 2 + edges[1] ** 2 > weight / stiffness
        if stiffness > 30:
            break
        spectrum = fourier.forward(gradient.adjoint(edges, True) * stiffness) + data
        spectrum *= 1 / (gain + stiffness * rough)
        cartoon, stiffness = fourier.inverse(spectrum, grid, overwrite=True), 2 * stiffness

    sharp = fourier.forward(edges)
    blurred = fourier.inverse(sharp * transfer, grid)
    blurred[:, : height - 1, : width - 1] = gradient.forward(image, False)[:, :-1, :-1]
    auto = fourier.inverse(fourier.power(sharp).sum(axis=0), grid)
    cross = fourier.inverse((fourier.forward(blurred) * sharp.conj()).sum(axis=0), grid)
    nearby = ndimage.gaussian_filter(kernel, 1, mode="constant")
    fitted = fit_kernel(auto, cross, kernel, 0.01, sparsity / (1 + 5 * nearby / nearby.max()))
    return fitted / fitted.sum() if fitted.sum() > 1e-6 else kernel
