"""How well a kernel explains an image's power spectrum, by Whittle's likelihood."""

import numpy as np
from scipy import ndimage

from ...arrays.images import Array
from ...arrays.periodogram import Explanation, Periodogram, most_likely, thinned

# Above this many cycles a pixel, JPEG and the sensor's colour mosaic shape the spectrum.
HIGHEST = 0.3
TILE, FREQUENCIES = 256, 6000
# Fits stop when they gain less than this. Candidates differ by fifty times as much.
TOLERANCE = 1e-4
# No kernel is exact, so this share of its dips is taken to be filled in.
USUAL_LEAK = 0.04


class Spectrum:
    """Weighs kernels against one grey image.

    A Gaussian only adds a term to the log power, so every fit finds its own softness.
    """

    def __init__(self, grey: Array) -> None:
        self.seen = seen = Periodogram(grey[None], min(TILE, 2 * min(grey.shape) // 3 // 16 * 16))
        self.band = (seen.radius > seen.lowest) & (seen.radius < HIGHEST)
        # Each octave gets a fairer say than its count of frequencies would give it.
        density = 1 / np.maximum(seen.radius, 0.04)
        self.used = thinned(self.band, FREQUENCIES)
        self.share = density[self.used] / density[self.used].sum()
        self.all_terms = np.array([*seen.scene_terms(), -4 * np.pi**2 * seen.radius**2])
        self.terms = np.ascontiguousarray(self.all_terms[:, self.used], np.float32)
        self.power = seen.power[self.used]
        self.pull = np.array([0, 40, 4, 4, 4, 4, 1, 12, 0])
        self.unblurred = self.fit(np.ones(self.band.shape))

    def passed(self, kernel: Array, leak: float = 0) -> Array:
        """Return the kernel's |K|², with a share of its dips filled in as an inexact one's are."""
        over = [
            max(0, -(-(n - most) // 2))
            for n, most in zip(kernel.shape, self.seen.tile, strict=True)
        ]
        kernel = kernel[over[0] : len(kernel) - over[0], over[1] : kernel.shape[1] - over[1]]
        gain = self.seen.gain(kernel[None])
        if not leak:
            return gain
        # Dips lie 1 / (the kernel's length) apart, so a mean over that much bridges them.
        width = [min(n // 2, 3 + 3 * n // (2 * max(kernel.shape))) for n in self.seen.tile]
        envelope = ndimage.uniform_filter(gain, width, mode=("wrap", "mirror"))
        return (1 - leak) * gain + leak * np.maximum(envelope, 0)

    def fit(self, passed: Array, start: Explanation | None = None) -> Explanation:
        """Fit the scene and the noise under a kernel's spectrum, from a similar kernel's fit."""
        gain = passed[self.used]
        return most_likely(
            self.power, gain, self.terms, self.pull, None, start, self.share, TOLERANCE
        )

    def dips(self, kernel: Array) -> float:
        """Return how much better a kernel explains it than softness alone, in nats a frequency."""
        return self.unblurred.cost - self.fit(self.passed(kernel, USUAL_LEAK)).cost

    def above_noise(self, frequency: float) -> float:
        """Return the power at about this many cycles a pixel, over that at the finest scales."""
        radius, power = self.seen.radius, self.seen.power
        near = np.abs(radius - frequency) < frequency / 3
        return float(np.median(power[near]) / (np.median(power[radius > HIGHEST]) + 1e-30))


def softness(fit: Explanation) -> float:
    """Return the σ of the Gaussian that a fit finds. It is negative where detail is in excess."""
    return float(np.sign(fit.scene[-1]) * np.sqrt(abs(fit.scene[-1])))
