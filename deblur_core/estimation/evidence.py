"""Weighing a kernel against a photo: by its power spectrum, and by the edges that it restores."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from .. import fourier
from ..images import Array
from ..periodogram import Explanation, Periodogram, most_likely, thinned
from .kernel_fit import extent
from .regions import busiest

# Above this many cycles a pixel, JPEG and the sensor's colour mosaic shape the spectrum.
HIGHEST = 0.3


@dataclass(frozen=True, eq=False)
class Rival:
    """A kernel, the numbers that made it, and how well it explains the spectrum."""

    kind: str
    numbers: tuple[float, ...]
    kernel: Array
    fit: Explanation

    @property
    def size(self) -> float:
        """How far the blur reaches from end to end, in pixels."""
        if not self.numbers:
            return extent(self.kernel)
        return self.numbers[0] * (2 if self.kind == "defocus" else 1)

    @property
    def softness(self) -> float:
        """The σ of the Gaussian that the spectrum shows on top of this kernel."""
        return float(np.sqrt(max(self.fit.scene[-1], 0)))


class Evidence:
    """Weighs kernels against one grey image's spectrum.

    A Gaussian only adds a term to the log power, so every fit finds its own softness.
    """

    def __init__(self, grey: Array, side: int) -> None:
        self.grey = grey
        self.seen = seen = Periodogram(grey[None], side)
        self.band = (seen.radius > seen.lowest) & (seen.radius < HIGHEST)
        # Each octave gets a fairer say than its count of frequencies would give it.
        density = 1 / np.maximum(seen.radius, 0.04)
        self.used = thinned(self.band)
        self.share = density[self.used] / density[self.used].sum()
        self.all_terms = np.array([*seen.scene_terms(), -4 * np.pi**2 * seen.radius**2])
        self.terms, self.power = self.all_terms[:, self.used], seen.power[self.used]
        self.pull = np.array([0, 100, 10, 10, 10, 10, 3, 30, 0])
        self.unblurred = self.weigh("none", (), np.ones((1, 1), np.float32))
        self._crispness: dict[Rival, float] = {}

    def weigh(
        self, kind: str, numbers: tuple[float, ...], kernel: Array, like: Rival | None = None
    ) -> Rival:
        """Fit the scene and the noise for this kernel, starting from a similar rival's."""
        gain = self.seen.gain(kernel[None])[self.used]
        start = like.fit if like else None
        fit = most_likely(self.power, gain, self.terms, self.pull, None, start, self.share)
        return Rival(kind, numbers, kernel, fit)

    def stands_out(self, frequency: float) -> bool:
        """Return whether there is more than white noise at about this many cycles a pixel."""
        radius, power = self.seen.radius, self.seen.power
        near = np.abs(radius - frequency) < frequency / 3
        return bool(np.median(power[near]) > 1.5 * np.median(power[radius > HIGHEST]))

    def leak(self, rival: Rival) -> float:
        """Return how far the spectrum's dips are filled in: 0 for an exact kernel, up to 1."""
        gain, blur = self.seen.gain(rival.kernel[None]), np.array(self.seen.tile) / rival.size / 2
        envelope = ndimage.gaussian_filter(gain, blur, mode=("wrap", "mirror"))

        def cost(leak: float) -> float:
            mixed = ((1 - leak) * gain + leak * envelope)[self.used]
            return most_likely(
                self.power, mixed, self.terms, self.pull, None, rival.fit, self.share
            ).cost

        return min((0, 0.005, 0.01, 0.02, 0.04, 0.08, 0.16, 0.32), key=cost)

    def gain(self, rival: Rival) -> float:
        """Return how much better the rival explains the spectrum than softness alone does."""
        return self.unblurred.fit.cost - rival.fit.cost

    def merit(self, rival: Rival) -> float:
        """Return the gain in the spectrum plus the gain in crispness, both in nats.

        The spectrum is blind to phase, and can take a scene's pattern, such as lines of print,
        for blur. The right phase gathers detail onto edges; a wrong one smears it as ringing.
        """
        for one in rival, self.unblurred:
            if one not in self._crispness:
                self._crispness[one] = self._sparsity(one.kernel)
        return self.gain(rival) + self._crispness[rival] - self._crispness[self.unblurred]

    def _sparsity(self, kernel: Array) -> float:
        """Return how unevenly whitened detail is spread, once the kernel's ripple is undone."""
        grey = self.grey[busiest(self.grey, max(640, 4 * max(kernel.shape)))]
        height, width = grey.shape
        grid = fourier.fast_grid(height + 64, width + 64)
        transfer = fourier.transfer(kernel.astype(np.float32), grid)
        gain = fourier.power(transfer)
        nearby = ndimage.uniform_filter(
            gain, (grid[0] // 12, grid[1] // 12), mode=("wrap", "mirror")
        )
        nearby = np.maximum(nearby, 1e-12)
        response = transfer.conj() * np.sqrt(nearby) / (gain + 0.3 * nearby)
        response *= self._whitening(fourier.radius(grid))
        rim = min(height, width) // 12 + 1
        detail = fourier.filtered(fourier.bridge(grey, grid), response)[
            rim : height - rim, rim : width - rim
        ]
        local = np.maximum(ndimage.uniform_filter(detail**2, 3), 0)
        return float(-np.mean(np.log(local / (local.mean() + 1e-30) + 0.03)))

    def _whitening(self, radius: Array) -> Array:
        """Return the filter that flattens the image's spectrum wherever it is above the noise."""
        ring = np.round(100 * self.seen.radius).astype(int).ravel()
        level = (
            np.bincount(ring, self.seen.power.ravel()) / np.maximum(np.bincount(ring), 1) + 1e-20
        )
        at = np.arange(len(level)) / 100
        heard = np.clip(1 - self.unblurred.fit.noise**2 / level, 0, 1) * (at > 0)
        return np.interp(radius, at, heard / np.sqrt(level) * np.clip(2 - 2 * at / HIGHEST, 0, 1))
