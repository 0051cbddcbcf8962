"""How much of an image is noise: a model of its power spectrum, fitted to the image alone.

Photographs have power S(ν) = amplitude · ν^−slope, so a blurred one has |K|² S + σ². Where the
kernel is weak only the noise is left, and that is what fixes σ.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from .images import Array
from .periodogram import LEAST_NOISE, PIVOT, USUAL_SLOPE, Periodogram, most_likely, thinned

# JPEG strips the noise from the highest frequencies, so σ is also measured below this one.
JPEG_SAFE = 0.25
# Finest detail below this fraction of the noise means that JPEG or a denoiser has been at work.
STRIPPED = 0.4
# With less than this share unclipped, as on a white page, only the busy parts would be left.
LEAST_UNCLIPPED = 0.5


@dataclass(frozen=True)
class SpectralModel:
    """A scene's power at `PIVOT`, the slope of its fall, and the noise σ."""

    amplitude: float
    slope: float
    noise: float

    def scene_power(self, radius: Array) -> Array:
        """Return S at these distances from zero frequency, on the scale where noise has σ²."""
        return self.amplitude * (np.maximum(radius, 1e-4) / PIVOT) ** -self.slope


def fit(observed: Array, kernel: Array, noise: float | None = None) -> SpectralModel:
    """Fit the model to observed planes and their kernel's planes. A known `noise` is kept."""
    seen = Periodogram(observed, max(256, 4 * max(kernel.shape[1:])))
    gain, radius = seen.gain(kernel), seen.radius
    usable = radius > seen.lowest
    if usable.sum() < 8 or not seen.power[usable].any():
        # Too small or too flat to fit: assume a faint scene.
        faint = max(float(observed.var()), 1e-3)
        return SpectralModel(faint, USUAL_SLOPE, LEAST_NOISE if noise is None else noise)

    def fit_within(band: Array, terms: Array, known: float | None) -> SpectralModel:
        band = thinned(band)
        pull = np.array([0, 10, *[3] * (len(terms) - 2)])
        found = most_likely(seen.power[band], gain[band], terms[:, band], pull, noise=known)
        level, slope = found.scene[:2]
        sigma = max(found.noise, LEAST_NOISE) if known is None else known
        return SpectralModel(float(np.exp(level)), float(np.clip(slope, 0.5, 4.5)), sigma)

    def drowned(band: Array, sigma: float) -> float:
        return float(np.mean(gain[band] * model.scene_power(radius[band]) < sigma**2))

    terms = seen.scene_terms()
    model = fit_within(usable, terms[:2], noise)
    low = (radius > 0.03) & (radius < JPEG_SAFE)
    if noise is not None or low.sum() < 200:
        return model
    # Below the limit the scene outweighs the noise, so its spectrum needs the closer description.
    noise = fit_within(low, terms, None).noise
    middling, finest = detail_in_smooth_parts(observed)
    if finest > STRIPPED * noise:
        # The noise is white, and the whole spectrum measures it best.
        noise = model.noise if drowned(usable, model.noise) > 0.5 else min(model.noise, finest)
    else:
        usable &= radius < JPEG_SAFE
        if drowned(low, noise) < 0.05:
            # Here the kernel hides too little for noise to be told from texture.
            noise = min(noise, max(1.3 * middling, finest))
    return fit_within(usable, terms[:2], noise)


def detail_in_smooth_parts(planes: Array) -> tuple[float, float]:
    """Measure middling and finest detail in the 8 × 8 blocks that have least coarse detail."""
    channels, rows, columns = len(planes), planes.shape[1] // 8, planes.shape[2] // 8
    if min(rows, columns) == 0:
        return np.inf, np.inf
    blocks = planes[:, : 8 * rows, : 8 * columns].reshape(channels, rows, 8, columns, 8)
    blocks = blocks[:, :: 1 + rows // 128, :, :: 1 + columns // 128].swapaxes(2, 3)
    power = fft.dctn(blocks.reshape(-1, 8, 8), axes=(1, 2), norm="ortho") ** 2
    order = np.add.outer(np.arange(8), np.arange(8))
    coarse, middling, finest = (
        power[:, (first <= order) & (order <= last)].mean(axis=1)
        for first, last in ((1, 2), (3, 5), (7, 14))
    )
    # Clipped blocks have lost some or all of their noise, and say nothing of it elsewhere.
    is_clipped = ((blocks == 0) | (blocks == 1)).sum(axis=(3, 4)).ravel() > 2
    live = coarse > LEAST_NOISE**2
    if (live & ~is_clipped).mean() > LEAST_UNCLIPPED:
        live &= ~is_clipped
    if not live.any():
        return LEAST_NOISE, LEAST_NOISE
    smooth = live & (coarse <= np.quantile(coarse[live], 0.2))
    return float(middling[smooth].mean()) ** 0.5, max(np.median(finest[smooth]) ** 0.5, LEAST_NOISE)
