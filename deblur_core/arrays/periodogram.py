"""An image's power spectrum, and a maximum-likelihood fit of scene, blur and noise to it.

References:
Welch, "The use of fast Fourier transform for the estimation of power spectra", 1967.
Whittle, "Estimation and information in stationary time series", 1953.
"""

import math
from dataclasses import dataclass

import numpy as np

from . import fourier
from .images import Array, Shape

# A scene's power falls as ν^−slope. The slope pivots at this frequency, in cycles a pixel.
PIVOT = 0.1
USUAL_SLOPE = 2.5
LEAST_NOISE = 1e-5
MOST_FREQUENCIES = 16_000


class Periodogram:
    """The mean power of overlapping tiles. A window keeps the frame's edges out of it."""

    def __init__(self, planes: Array, side: int) -> None:
        self.tile: Shape = min(planes.shape[1], side), min(planes.shape[2], side)
        window = np.outer(*(np.hanning(length + 2)[1:-1] for length in self.tile))
        window /= np.sqrt(np.sum(window**2))
        self.overlap = fourier.inverse(fourier.power(fourier.forward(window)), self.tile)
        self.radius = fourier.radius(self.tile)
        # Below this frequency the window blurs the spectrum too much to use.
        self.lowest = 2.5 / max(self.tile)
        tops, lefts = (
            np.linspace(0, size - length, min(6, -(-2 * (size - length) // length) + 1)).astype(int)
            for size, length in zip(planes.shape[1:], self.tile, strict=True)
        )
        self.power, taper = np.zeros(self.radius.shape), window.astype(planes.dtype)
        for top in tops:
            for left in lefts:
                part = planes[:, top : top + self.tile[0], left : left + self.tile[1]]
                part = (part - part.mean(axis=(1, 2), keepdims=True)) * taper
                self.power += fourier.power(fourier.forward(part)).mean(axis=0)
        self.power /= len(tops) * len(lefts)

    def gain(self, kernel: Array) -> Array:
        """Return |K|² of a kernel's planes as the window sees it: narrow zeros partly filled."""
        gain = fourier.power(fourier.transfer(kernel.astype(np.float64), self.tile)).mean(axis=0)
        return np.maximum(
            fourier.forward(fourier.inverse(gain, self.tile) * self.overlap).real, 1e-16
        )

    def scene_terms(self) -> Array:
        """Return the terms that add up to a scene's log power.

        They are a level and a slope, then favoured directions, the two axes (buildings,
        horizons) and a slight bend.
        """
        down, across = fourier.frequencies(self.tile)
        angle, log_radius = np.arctan2(down, across), np.log(np.maximum(self.radius, 1e-9) / PIVOT)
        waves = [wave(turns * angle) for turns in (2, 4) for wave in (np.cos, np.sin)]
        on_axis = np.exp(-((np.minimum(np.abs(down), across) * max(self.tile) / 2) ** 2))
        return np.array([np.ones(angle.shape), -log_radius, *waves, on_axis, 0.1 * log_radius**2])


def thinned(band: Array, most: int = MOST_FREQUENCIES) -> Array:
    """Return a mask with an even scatter of the band's frequencies, few enough to fit quickly."""
    return band & (np.random.default_rng(0).random(band.shape) * band.sum() < most)


@dataclass(frozen=True)
class Explanation:
    """The coefficients of a scene's terms, the noise σ, and the cost in nats a frequency."""

    scene: Array
    noise: float
    cost: float


def most_likely(
    power: Array,
    gain: Array,
    terms: Array,
    pull: Array,
    noise: float | None = None,
    start: Explanation | None = None,
    share: Array | None = None,
    tolerance: float = 1e-5,
) -> Explanation:
    """Maximise Whittle's likelihood of power = gain · exp(coefficients · terms) + σ².

    `pull` draws each coefficient to its usual value, and `share` weights the frequencies.
    Fisher scoring takes a few steps where a general optimiser takes dozens. It works in the
    precision of `terms`.
    """
    share = np.full(len(power), 1 / len(power)) if share is None else share
    power, gain, share = (one.astype(terms.dtype, copy=False) for one in (power, gain, share))
    usual, highest = np.zeros(len(terms) + 1), math.log(np.finfo(terms.dtype).max) / 2
    usual[1], pull = USUAL_SLOPE, np.append(pull, 0) / len(power)
    point = (
        np.append(start.scene, 2 * np.log(start.noise))
        if start
        else _first_guess(power, gain, terms)
    )
    if noise is not None:
        point[-1] = 2 * np.log(max(noise, LEAST_NOISE))

    def evaluate(at: Array) -> tuple[float, Array, Array]:
        scene = gain * np.exp(np.minimum(at[:-1].astype(terms.dtype) @ terms, highest))
        expected = scene + math.exp(min(at[-1], highest))
        cost = np.sum(share * (np.log(expected) + power / expected)) + pull @ (at - usual) ** 2
        return float(cost), scene / expected, power / expected

    (cost, part, excess), damping = evaluate(point), 1e-4
    slopes, weighted = np.empty((2, len(point), len(power)), terms.dtype)
    for _ in range(60):
        np.multiply(terms, part, out=slopes[:-1])
        slopes[-1] = (1 - part) * (noise is None)
        np.multiply(slopes, share, out=weighted)
        curvature = weighted @ slopes.T + np.diag(2 * pull)
        downhill = weighted @ (excess - 1) - 2 * pull * (point - usual)
        # Levenberg's damping: shorten and turn the step until it leads downhill.
        while damping < 1e6:
            step = np.linalg.solve(curvature + damping * np.eye(len(point)), downhill)
            trial = point + step
            trial[-1] = np.clip(trial[-1], 2 * np.log(LEAST_NOISE), 100)
            if np.abs(step).max() < 4 and (outcome := evaluate(trial))[0] <= cost:
                break
            damping *= 5
        else:
            break
        gained, point, (cost, part, excess) = cost - outcome[0], trial, outcome
        if gained < tolerance and damping < 0.01:
            break
        damping = max(damping / 5, 1e-6)
    return Explanation(point[:-1], float(np.exp(point[-1] / 2)), cost)


def _first_guess(power: Array, gain: Array, terms: Array) -> Array:
    """Take the scene's level from the strongest frequencies, and the noise from the weakest."""
    shape = gain * np.exp(USUAL_SLOPE * terms[1])
    order, some = np.argsort(shape), 1 + len(shape) // 20
    point = np.zeros(len(terms) + 1)
    point[:2] = np.log(np.mean((power / shape)[order[-some:]]) + 1e-20), USUAL_SLOPE
    point[-1] = np.log(np.median(power[order[:some]]) + LEAST_NOISE**2)
    return point
