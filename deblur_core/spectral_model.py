"""How much of an image is noise: a model of its power spectrum, fitted to the image alone.

Photographs have power S(ν) = amplitude · ν^−slope, so a blurred one has |H|² S + σ². Where the
kernel is weak only the noise is left, and that is what fixes σ.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft, optimize, signal

from . import fourier
from .images import Array, Shape

# JPEG strips the noise from the highest frequencies, so σ is also measured below this one.
JPEG_SAFE = 0.25
# The slope pivots here, in cycles a pixel.
PIVOT = 0.1
USUAL_SLOPE = 2.5
LEAST_NOISE = 1e-5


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
    reach = max(256, 4 * max(kernel.shape[1:]))
    tile = min(observed.shape[1], reach), min(observed.shape[2], reach)
    window = np.outer(*(signal.windows.hann(side + 2)[1:-1] for side in tile))
    window /= np.sqrt(np.sum(window**2))
    power, gain = _periodogram(observed, window), _windowed_gain(kernel, window)
    radius = fourier.radius(tile)
    usable = radius > 2.5 / max(tile)
    if usable.sum() < 8 or not power[usable].any():
        flat = max(float(observed.var()), LEAST_NOISE**2)
        return SpectralModel(flat, USUAL_SLOPE, LEAST_NOISE if noise is None else noise)

    def fit_within(band: Array, known: float | None) -> SpectralModel:
        return _most_likely(power[band], gain[band], radius[band], known)

    def drowned(model: SpectralModel, band: Array) -> float:
        return float(np.mean(gain[band] * model.scene_power(radius[band]) < model.noise**2))

    model = fit_within(usable, noise)
    low = usable & (radius < JPEG_SAFE)
    if noise is None and low.sum() >= 200:
        below = fit_within(low, None)
        if below.noise > 1.1 * model.noise and drowned(below, low) > 0.05:
            return below
        if drowned(model, usable) < 0.5:
            # The kernel hides too little for noise to be told from fine texture this way.
            return fit_within(usable, min(model.noise, _noise_in_smooth_parts(observed)))
    return model


def _periodogram(planes: Array, window: Array) -> Array:
    """Average the power of overlapping tiles. The window keeps the frame's edges out of it."""
    tops, lefts = (
        np.linspace(0, size - side, min(6, -(-2 * (size - side) // side) + 1)).astype(int)
        for size, side in zip(planes.shape[1:], window.shape, strict=True)
    )
    taper, total = window.astype(planes.dtype), np.zeros(1)
    for top in tops:
        for left in lefts:
            part = planes[:, top : top + window.shape[0], left : left + window.shape[1]]
            part = (part - part.mean(axis=(1, 2), keepdims=True)) * taper
            total = total + fourier.power(fourier.forward(part)).mean(axis=0)
    return total / (len(tops) * len(lefts))


def _windowed_gain(kernel: Array, window: Array) -> Array:
    """Return |H|² as the window sees it: its narrow zeros are partly filled in."""
    tile: Shape = window.shape[0], window.shape[1]
    gain = fourier.power(fourier.transfer(kernel.astype(np.float64), tile)).mean(axis=0)
    overlap = fourier.inverse(fourier.power(fourier.forward(window)), tile)
    return np.maximum(fourier.forward(fourier.inverse(gain, tile) * overlap).real, 1e-16)


def _most_likely(power: Array, gain: Array, radius: Array, noise: float | None) -> SpectralModel:
    """Maximise Whittle's likelihood over groups of frequencies alike in gain and radius."""
    log_radius = np.log(radius / PIVOT)
    cell = np.round(2 * np.log(gain)).astype(int) * 1000 + np.round(6 * log_radius).astype(int)
    _, group, count = np.unique(cell, return_inverse=True, return_counts=True)
    power, gain, log_radius = (np.bincount(group, x) / count for x in (power, gain, log_radius))
    share = count / count.sum()
    # A mild pull to the usual slope settles it when the blur leaves few frequencies to fit.
    pull = 10 / count.sum()

    def cost(point: Array) -> tuple[float, Array]:
        scene = gain * np.exp(point[0] - point[1] * log_radius)
        expected = scene + np.exp(point[2])
        slack = share * (1 - power / expected) / expected
        off = point[1] - USUAL_SLOPE
        slopes = slack @ scene, 2 * pull * off - slack @ (scene * log_radius), slack.sum()
        value = share @ (np.log(expected) + power / expected) + pull * off**2
        return value, np.array(slopes) * (1, 1, np.exp(point[2]))

    floor = 2 * np.log(LEAST_NOISE)
    weakest = np.argsort(gain * np.exp(-USUAL_SLOPE * log_radius))
    quiet = np.log(np.median(power[weakest[: max(1, len(weakest) // 8)]]) + LEAST_NOISE**2)
    strong = weakest[-max(1, len(weakest) // 4) :]
    level = np.log(np.median((power * np.exp(USUAL_SLOPE * log_radius) / gain)[strong]) + 1e-20)
    if noise is not None:
        quiet = 2 * np.log(max(noise, LEAST_NOISE))
    bounds = [(-60, 60), (0.5, 4.5), (floor, 60) if noise is None else (quiet, quiet)]
    found = optimize.minimize(cost, (level, USUAL_SLOPE, quiet), jac=True, bounds=bounds).x
    sigma = float(np.exp(found[2] / 2)) if noise is None else noise
    return SpectralModel(float(np.exp(found[0])), float(found[1]), sigma)


def _noise_in_smooth_parts(planes: Array) -> float:
    """Measure the fine detail of the 8 × 8 blocks that have least coarse detail."""
    channels, rows, columns = len(planes), planes.shape[1] // 8, planes.shape[2] // 8
    if min(rows, columns) == 0:
        return np.inf
    blocks = planes[:, : 8 * rows, : 8 * columns].reshape(channels, rows, 8, columns, 8)
    blocks = blocks[:, :: 1 + rows // 128, :, :: 1 + columns // 128].swapaxes(2, 3)
    power = fft.dctn(blocks.reshape(-1, 8, 8), axes=(1, 2), norm="ortho") ** 2
    order = np.add.outer(np.arange(8), np.arange(8))
    coarse, fine = power[:, (order > 0) & (order < 7)].mean(axis=1), power[:, order >= 7].mean(1)
    # Clipped blocks are perfectly flat, and say nothing of the noise elsewhere.
    live = coarse > LEAST_NOISE**2
    if not live.any():
        return LEAST_NOISE
    smooth = live & (coarse <= np.quantile(coarse[live], 0.2))
    return max(float(np.sqrt(np.median(fine[smooth]))), LEAST_NOISE)
