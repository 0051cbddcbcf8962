"""What one copy of a photo says about a kernel: by its spectrum, and by the edges it restores."""

from functools import cached_property

import numpy as np
from scipy import ndimage

from .. import fourier
from ..images import Array
from ..periodogram import Explanation, Periodogram, most_likely, thinned
from ..regions import busiest

# Above this many cycles a pixel, JPEG and the sensor's colour mosaic shape the spectrum.
HIGHEST = 0.3
TILE, FREQUENCIES = 256, 6000
# Fits stop when they gain less than this. Rivals differ by fifty times as much.
TOLERANCE = 1e-4
# Crispness is judged on a part of this side, which holds several of the widest blurs judged here.
CRISP_SIDE = 384
POINT = np.ones((1, 1), np.float32)
DIRECTIONS = 8


class Evidence:
    """Weighs kernels against one grey image.

    A Gaussian only adds a term to the log power, so every fit finds its own softness.
    """

    def __init__(self, grey: Array) -> None:
        self.grey = grey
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

    def spectrum(self, kernel: Array, leak: float = 0) -> Array:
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

    def fit(self, spectrum: Array, start: Explanation | None = None) -> Explanation:
        """Fit the scene and the noise under a kernel's spectrum, from a similar kernel's fit."""
        gain = spectrum[self.used]
        return most_likely(
            self.power, gain, self.terms, self.pull, None, start, self.share, TOLERANCE
        )

    def gain(self, fit: Explanation) -> float:
        """Return how much better a fit is than softness alone, in nats a frequency."""
        return self.unblurred.cost - fit.cost

    def above_noise(self, frequency: float) -> float:
        """Return the power at about this many cycles a pixel, over that at the finest scales."""
        radius, power = self.seen.radius, self.seen.power
        near = np.abs(radius - frequency) < frequency / 3
        return float(np.median(power[near]) / (np.median(power[radius > HIGHEST]) + 1e-30))

    def tilts(self, spectrum: Array | float = 1.0) -> Array:
        """Return, in each direction, ln(power × ν²) at fine scales less that at coarse ones.

        A sharp scene has about 0 every way. Given a kernel's spectrum, it is the scene's tilt.
        """
        radius, (down, across) = self.seen.radius, fourier.frequencies(self.seen.tile)
        sector = np.round(np.arctan2(down, across) / np.pi * DIRECTIONS).astype(int) % DIRECTIONS
        least = max(0.015, self.seen.lowest)
        means = []
        for low, high in (0.1, 0.2), (least, least + 0.035):
            band = (low < radius) & (radius < high)
            heard, passed = (
                np.bincount(sector[band], np.broadcast_to(part, band.shape)[band], DIRECTIONS)
                for part in (self.seen.power * radius**2, spectrum)
            )
            means.append(np.log((heard + 1e-20) / (passed + 1e-20)))
        return means[0] - means[1]

    def crispness(self, kernel: Array) -> float:
        """Return how much more unevenly detail is spread once the kernel's ripple is undone.

        The spectrum is blind to phase, and can take a scene's pattern, such as lines of print,
        for blur. The right phase gathers detail onto edges; a wrong one smears it as ringing.
        """
        return self._sparsity(kernel) - self._plain_sparsity

    @cached_property
    def _plain_sparsity(self) -> float:
        return self._sparsity(POINT)

    def _sparsity(self, kernel: Array) -> float:
        whitened, grid, inner = self._whitened
        transfer = fourier.transfer(kernel.astype(np.float32), grid)
        gain = fourier.power(transfer)
        nearby = ndimage.uniform_filter(
            gain, (grid[0] // 12, grid[1] // 12), mode=("wrap", "mirror")
        )
        nearby = np.maximum(nearby, 1e-12)
        response = transfer.conj() * (np.sqrt(nearby) / (gain + 0.3 * nearby))
        detail = fourier.inverse(whitened * response, grid)[inner]
        local = np.maximum(ndimage.uniform_filter(detail**2, 3), 0)
        return float(-np.mean(np.log(local / (local.mean() + 1e-30) + 0.03)))

    @cached_property
    def _whitened(self) -> tuple[Array, tuple[int, int], tuple[slice, slice]]:
        """The busiest part's spectrum, flattened wherever it is above the noise, and its place."""
        grey = self.grey[busiest(self.grey, CRISP_SIDE)]
        (height, width), rim = grey.shape, min(grey.shape) // 12 + 1
        grid = fourier.fast_grid(height + 48, width + 48)
        ring = np.round(100 * self.seen.radius).astype(int).ravel()
        level = np.bincount(ring, self.seen.power.ravel()) / np.maximum(np.bincount(ring), 1)
        rings = np.flatnonzero(level > 0) if level.any() else np.arange(1)
        level, at = level[rings] + 1e-20, rings / 100
        heard = np.clip(1 - self.unblurred.noise**2 / level, 0, 1) * (at > 0)
        flat = np.interp(
            fourier.radius(grid), at, heard / np.sqrt(level) * np.clip(2 - 2 * at / HIGHEST, 0, 1)
        )
        spectrum = fourier.forward(fourier.bridge(grey, grid)) * flat.astype(np.float32)
        return spectrum, grid, (slice(rim, height - rim), slice(rim, width - rim))


def softness(fit: Explanation) -> float:
    """Return the σ of the Gaussian that a fit finds. It is negative where detail is in excess."""
    return float(np.sign(fit.scene[-1]) * np.sqrt(abs(fit.scene[-1])))
