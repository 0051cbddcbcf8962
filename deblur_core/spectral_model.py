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
# Finest detail below this fraction of the noise means that JPEG or a denoiser has been at work.
STRIPPED = 0.4
MOST_FREQUENCIES = 16_000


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
        # Too small or too flat to fit: assume a faint scene.
        faint = max(float(observed.var()), 1e-3)
        return SpectralModel(faint, USUAL_SLOPE, LEAST_NOISE if noise is None else noise)

    down, across = fourier.frequencies(tile)
    angle, log_radius = np.arctan2(down, across), np.log(np.maximum(radius, 1e-9) / PIVOT)
    plain = np.array([np.ones(radius.shape), -log_radius])
    model = _most_likely(power[usable], gain[usable], plain[:, usable], noise)
    low = (radius > 0.03) & (radius < JPEG_SAFE)
    if noise is not None or low.sum() < 200:
        return model

    def drowned(band: Array, sigma: float) -> float:
        return float(np.mean(gain[band] * model.scene_power(radius[band]) < sigma**2))

    # Below the limit the scene outweighs the noise, so its spectrum needs a closer description:
    # favoured directions, the two axes (buildings, horizons) and a slight bend.
    on_axis = np.exp(-((np.minimum(np.abs(down), across) * max(tile) / 2) ** 2))
    waves = [wave(turns * angle) for turns in (2, 4) for wave in (np.cos, np.sin)]
    detailed = np.array([*plain, *waves, on_axis, 0.1 * log_radius**2])
    noise = _most_likely(power[low], gain[low], detailed[:, low], None).noise
    middling, finest = _detail_in_smooth_parts(observed)
    if finest > STRIPPED * noise:
        # The noise is white, and the whole spectrum measures it best.
        noise = model.noise if drowned(usable, model.noise) > 0.5 else min(model.noise, finest)
    else:
        usable &= radius < JPEG_SAFE
        if drowned(low, noise) < 0.05:
            # Here the kernel hides too little for noise to be told from texture.
            noise = min(noise, max(1.3 * middling, finest))
    return _most_likely(power[usable], gain[usable], plain[:, usable], noise)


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


def _most_likely(power: Array, gain: Array, terms: Array, noise: float | None) -> SpectralModel:
    """Maximise Whittle's likelihood of power = gain · exp(coefficients · terms) + σ²."""
    stride = 1 + len(power) // MOST_FREQUENCIES
    power, gain, terms = power[::stride], gain[::stride], terms[:, ::stride]
    # A mild pull to the usual shape settles it when the blur leaves few frequencies to fit.
    usual = np.array([0, USUAL_SLOPE, *[0] * (len(terms) - 2)])
    pull = np.array([0, 10, *[3] * (len(terms) - 2)]) / len(power) / stride

    def cost(point: Array) -> tuple[float, Array]:
        scene, off = gain * np.exp(np.einsum("i,ij", point[:-1], terms)), point[:-1] - usual
        expected = scene + np.exp(point[-1])
        slack = (1 - power / expected) / expected / len(power)
        slopes = np.einsum("ij,j", terms, slack * scene) + 2 * pull * off
        value = np.mean(np.log(expected) + power / expected) + pull @ off**2
        return value, np.append(slopes, slack.sum() * np.exp(point[-1]))

    shape = gain * np.exp(USUAL_SLOPE * terms[1])
    order, some = np.argsort(shape), 1 + len(shape) // 20
    level = np.log(np.median((power / shape)[order[-some:]]) + 1e-20)
    quiet = np.log(np.median(power[order[:some]]) + LEAST_NOISE**2)
    limits = 2 * np.log(LEAST_NOISE), 60
    if noise is not None:
        limits = (quiet := 2 * np.log(max(noise, LEAST_NOISE))), quiet
    bounds = [(-60, 60), (0.5, 4.5), *[(-20, 20)] * (len(terms) - 2), limits]
    found = optimize.minimize(cost, [level, *usual[1:], quiet], jac=True, bounds=bounds).x
    sigma = float(np.exp(found[-1] / 2)) if noise is None else noise
    return SpectralModel(float(np.exp(found[0])), float(found[1]), sigma)


def _detail_in_smooth_parts(planes: Array) -> tuple[float, float]:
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
    # Clipped blocks are perfectly flat, and say nothing of the noise elsewhere.
    live = coarse > LEAST_NOISE**2
    if not live.any():
        return LEAST_NOISE, LEAST_NOISE
    smooth = live & (coarse <= np.quantile(coarse[live], 0.2))
    return float(middling[smooth].mean()) ** 0.5, max(np.median(finest[smooth]) ** 0.5, LEAST_NOISE)
