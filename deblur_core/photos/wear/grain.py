"""The spectrum of noise that is not white: film grain, and what a phone's denoiser leaves.

Such noise is weak at the finest scales, where white noise is measured, and strong at the middling
ones that restoration amplifies. It is modelled as white noise under a Gaussian blur, on a white
floor, and fitted together with the blurred scene by Whittle's likelihood.
"""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import fft

from ...arrays.images import Array
from ...arrays.periodogram import Periodogram, most_likely, thinned
from .blocks import was_compressed

# The Gaussian σs that are tried, in pixels, and the floors, as shares of the grain's peak power.
SIZES, FLOORS = (0.45, 0.65, 0.9, 1.25), (0.001, 0.01, 0.1)
FITTED_FREQUENCIES = 4000
# Grain is measured in this share of the blocks of this side: those with least coarse detail.
SMOOTH_SHARE, BLOCK = 0.25, 16
# Their middling frequencies, in cycles a pixel. Below these, shading counts as coarse detail.
MIDDLING = 0.08, 0.2
LEAST_SIDE = 64
# The priors take one white σ. On simulated grain the best is the noise's at this frequency,
# and this many times more, since too little costs far more than too much.
DECIDING, CAUTION = 0.1, 1.2
# Grain must explain the spectrum better than white noise by this, in nats a frequency. In simulated
# photos under inexact kernels, five in six with grain do, and one in forty with white noise.
LEAST_LEAD = 0.1
# It must also reach this σ. Below it lies a fine JPEG's own error.
FAINTEST = 0.012
# JPEG strips the finest scales from white noise, which then looks like fine grain. So in a JPEG,
# grain must be this coarse.
COARSER_THAN_JPEG = 0.9


@dataclass(frozen=True)
class Grain:
    """Noise of power `level`² · (exp(−(2π `size` ν)²) + `floor`) at the frequency ν."""

    level: float
    size: float
    floor: float

    def power(self, radius: Array | float) -> Array:
        """Return the power at these frequencies, on the scale where white noise has σ²."""
        return self.level**2 * (np.exp(-((2 * np.pi * self.size * radius) ** 2)) + self.floor)


def grain_noise(grey: Array, kernel: Array, is_grainy: bool = False) -> float:
    """Return the white σ that stands for a grey photo's grain, or 0 if its noise is white.

    If it `is_grainy` by the user's word, the likeliest grain counts whatever the evidence.
    """
    if middling_noise(grey) <= (0 if is_grainy else FAINTEST / 2):
        return 0.0
    grain, lead = fitted(grey, kernel)
    noise = math.sqrt(grain.power(DECIDING))
    is_jpegs = grain.size < COARSER_THAN_JPEG and was_compressed(grey)
    is_coloured = lead > LEAST_LEAD and not is_jpegs
    return CAUTION * noise if is_grainy or (is_coloured and noise > FAINTEST) else 0.0


def middling_noise(grey: Array) -> float:
    """Return the white σ that would give the smoothest blocks their middling detail."""
    if (spectra := _smooth_spectra(grey)) is None:
        return 0.0
    radius = _block_frequencies()
    middling = spectra[:, (radius >= MIDDLING[0]) & (radius < MIDDLING[1])].mean(axis=1)
    return math.sqrt(np.median(middling))


def _smooth_spectra(grey: Array) -> Array | None:
    """Return the DCT power of the smoothest blocks, unless there are too few."""
    rows, columns = (side // BLOCK for side in grey.shape)
    cut = grey[: BLOCK * rows, : BLOCK * columns].reshape(rows, BLOCK, columns, BLOCK)
    blocks = cut.swapaxes(1, 2).reshape(-1, BLOCK, BLOCK)
    # Clipped blocks have lost their grain.
    blocks = blocks[((blocks <= 0) | (blocks >= 1)).mean(axis=(1, 2)) < 0.05]
    if min(grey.shape) < LEAST_SIDE or len(blocks) < 8:
        return None
    power, radius = fft.dctn(blocks, axes=(1, 2), norm="ortho") ** 2, _block_frequencies()
    coarse = power[:, (radius > 0) & (radius < MIDDLING[0])].mean(axis=1)
    return power[coarse <= np.quantile(coarse, SMOOTH_SHARE)]


def fitted(grey: Array, kernel: Array) -> tuple[Grain, float]:
    """Return the likeliest grain, and its lead over white noise in nats a frequency."""
    seen = Periodogram(grey[None], max(128, 4 * max(kernel.shape)))
    band = thinned(seen.radius > seen.lowest, FITTED_FREQUENCIES)
    power, gain, radius = seen.power[band], seen.gain(kernel[None])[band], seen.radius[band]
    terms = seen.scene_terms()[:, band]
    pull = np.array([0, 10, *[3] * (len(terms) - 2)])
    fits, found = [], None
    for size, floor in product(SIZES, FLOORS):
        # Dividing by the noise's shape makes it white, at a known change in the likelihood.
        shape = Grain(1, size, floor).power(radius)
        found = most_likely(power / shape, gain / shape, terms, pull, start=found, tolerance=1e-4)
        fits.append((found.cost + np.log(shape).mean(), Grain(found.noise, size, floor)))
    cost, grain = min(fits, key=lambda one: one[0])
    # No grain is stronger than the smoothest parts allow. The rest is the kernel's error.
    blocks = _block_frequencies()
    expected = grain.power(blocks[(blocks >= MIDDLING[0]) & (blocks < MIDDLING[1])]).mean()
    share = min(1, middling_noise(grey) / math.sqrt(expected))
    lead = most_likely(power, gain, terms, pull).cost - cost
    return Grain(share * grain.level, grain.size, grain.floor), lead


def _block_frequencies() -> Array:
    along = np.arange(BLOCK) / (2 * BLOCK)
    return np.hypot(along, along[:, None])
