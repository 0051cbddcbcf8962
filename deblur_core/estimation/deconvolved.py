"""The quick restorations of one grey image under one kernel, as the networks are shown them."""

from collections.abc import Sequence

import numpy as np
from scipy import ndimage

from ..arrays import fourier
from ..arrays.images import Array
from ..operators import gradient
from .pyramid import Level

# The H1 weights of the two Wiener filters: one forgives a wrong kernel, one rewards a right one.
SMOOTHINGS = 0.03, 0.004
# Beyond the frame, the image is continued by one that the kernel could have made: this smooth.
FILL_WEIGHT, FILL_ROUNDS = 0.02, 2
# The L0 prior's weight, relative to the local contrast squared, and the rising weights that tie the
# latent image to its edges. With longer steps faint edges survive, and kernels collapse to a point.
L0_WEIGHT, COUPLINGS = 0.14, (0.03, 0.07, 0.16, 0.4, 1, 2.5, 2.8)


class Deconvolved:
    """An image under a kernel. Gradients are given in units of the local `contrast`.

    That normalisation lets a photo's dim parts say as much about the blur as its lamps do.
    `misfit` is what the gentler Wiener filter leaves unexplained of the image's own gradients.
    """

    def __init__(self, level: Level, kernel: Array) -> None:
        height, width = level.grey.shape
        self.frame: tuple = ..., slice(height), slice(width)
        self.grid = grid = fourier.fast_grid(height + kernel.shape[0], width + kernel.shape[1])
        self.transfer = fourier.transfer(kernel.astype(np.float32), grid)
        self._gain = gain = fourier.power(self.transfer)
        self._rough = rough = fourier.difference_symbol(grid, np.float32)
        extended, smoothing = fourier.bridge(level.grey, grid), gain / (gain + FILL_WEIGHT * rough)
        for _ in range(FILL_ROUNDS):
            extended = fourier.filtered(extended, smoothing)
            extended[self.frame] = level.grey
        self._data = fourier.forward(extended) * self.transfer.conj()
        gentle, bold = (self._data * (1 / (gain + weight * rough)) for weight in SMOOTHINGS)
        images = fourier.inverse(np.array([gentle, bold, gentle * self.transfer]), grid)
        slopes = gradient.forward(images, True).swapaxes(0, 1)
        self._start, (gentle, bold, explained) = slopes[0], slopes[self.frame]
        seen = gradient.forward(extended, True)[self.frame]
        self.misfit = seen - explained
        self.contrast = _local_contrast(np.sum(gentle**2 + seen**2, axis=0) / 2)
        self.gradients = gentle / self.contrast
        marks = 4 * np.maximum(level.brightest - 0.6, 0), 0.5 * np.log(self.contrast / 0.02)
        shown = seen / self.contrast, self.gradients, 0.7 * bold / self.contrast, marks
        # The image's gradients, both filters', how near it is to clipping, and its contrast.
        self.planes = np.concatenate(shown, dtype=np.float32)

    def latent_edges(self, weight: Array | float, couplings: Sequence[float]) -> Array:
        """Return the latent image's gradients under an L0 prior, by half-quadratic splitting.

        It minimises ‖k ∗ x − y‖² + weight · (the number of non-zero gradients), as in Xu, Zheng and
        Jia, "Unnatural L0 sparse representation for natural image deblurring", 2013.
        """
        edges = self._start
        for coupling in couplings:
            edges = edges * (edges[0] ** 2 + edges[1] ** 2 > weight / coupling)
            if coupling < couplings[-1]:
                spectrum = fourier.forward(gradient.adjoint(edges, True)) * coupling + self._data
                spectrum *= 1 / (self._gain + coupling * self._rough)
                edges = gradient.forward(fourier.inverse(spectrum, self.grid, True), True)
        return edges[self.frame] / self.contrast

    def planes_with_edges(self) -> Array:
        """Return `planes`, with the edges that are strong for their place before the two marks."""
        weight = L0_WEIGHT * fourier.bridge(self.contrast, self.grid) ** 2
        edges = self.latent_edges(weight, COUPLINGS)
        return np.concatenate([self.planes[:6], edges, self.planes[6:]])

    def correlations(self, change: Array, weight: Array) -> Array:
        """Return two spectra for fitting the kernel: the edges' power, and that with the misfit.

        The edges are `gradients` plus this change, and each pixel counts by its weight.
        """
        blurred = fourier.forward(change * self.contrast, self.grid) * self.transfer
        misfit = (self.misfit - fourier.inverse(blurred, self.grid)[self.frame]) / self.contrast
        both = fourier.forward(np.array([self.gradients + change, misfit]) * weight, self.grid)
        return (both * both[0].conj()).sum(axis=1)


def _local_contrast(squares: Array) -> Array:
    """Return the smooth root mean square of gradients, with a floor that keeps noise small."""
    mean = ndimage.uniform_filter(ndimage.uniform_filter(squares, 15), 11)
    return np.sqrt(np.maximum(mean, 0) + 0.3 * abs(np.median(mean[::8, ::8])) + 0.002**2)
