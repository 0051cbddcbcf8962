"""Simple blurs, found from the dips that they leave in the power spectrum."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import ndimage, optimize, special

from .. import fourier, kernels
from ..images import Array
from ..periodogram import most_likely
from .evidence import Evidence, Rival

MAKERS: dict[str, Callable[..., Array]] = {"motion": kernels.motion, "defocus": kernels.disk}


def best_streak(evidence: Evidence) -> Rival:
    """Return the best straight streak. Its dips make a negative peak in the cepstrum."""
    tile = evidence.seen.tile
    cepstrum = np.fft.fftshift(fourier.inverse(_ripple(evidence), tile))
    y, x = np.indices(tile) - np.array(tile)[:, None, None] // 2
    length = np.hypot(x, y)
    allowed = (y <= 0) & (length >= 3) & (length <= min(tile) / 3)
    peaks = np.flatnonzero(allowed & (cepstrum == ndimage.minimum_filter(cepstrum, 3)))
    peaks = peaks[np.argsort(cepstrum.flat[peaks])[:5]]
    starts = [(length.flat[at], np.degrees(np.arctan2(-y.flat[at], x.flat[at]))) for at in peaks]
    starts += [(4.0, angle) for angle in (0, 45, 90, 135)]
    return _best(evidence, "motion", starts, lambda start: (0.7, 40 / start[0]))


def best_disk(evidence: Evidence) -> Rival:
    """Return the best disk, from a scan of the spectrum's rings."""
    side = max(evidence.seen.tile)
    ring = np.round(evidence.seen.radius[evidence.band] * 2 * side).astype(int)
    count = np.bincount(ring)
    rings = np.flatnonzero(count)
    power = np.bincount(ring, evidence.seen.power[evidence.band])[rings] / count[rings]
    terms = (
        np.array(
            [
                np.bincount(ring, term[evidence.band])[rings]
                for term in evidence.all_terms[[0, 1, -1]]
            ]
        )
        / count[rings]
    )
    radii = np.geomspace(1.5, max(min(evidence.seen.tile) / 7, 1.6), 70)
    costs = []
    for radius in radii:
        z = 2 * np.pi * radius * np.arange(1, len(count) + 1) / (2 * side)
        gain = ndimage.gaussian_filter1d((2 * special.j1(z) / z) ** 2, 1.3, mode="nearest")[
            rings - 1
        ]
        costs.append(most_likely(power, gain, terms, np.array([0, 1, 0])).cost)
    dips = np.flatnonzero(costs == ndimage.minimum_filter1d(costs, 3))
    starts = [(radii[at],) for at in sorted(dips, key=costs.__getitem__)[:3]]
    return _best(evidence, "defocus", starts, lambda start: (0.03 * start[0],))


def doubled(rival: Rival, evidence: Evidence) -> Rival:
    """Return a shape that was found in a half-size copy, as a rival at full size."""
    numbers = 2 * rival.numbers[0], *rival.numbers[1:]
    return evidence.weigh(rival.kind, numbers, MAKERS[rival.kind](*numbers))


def _best(
    evidence: Evidence,
    kind: str,
    starts: Sequence[tuple[float, ...]],
    steps: Callable[..., tuple[float, ...]],
) -> Rival:
    """Weigh each start, and refine the best."""

    def rival(numbers: tuple[float, ...], like: Rival | None = None) -> Rival:
        size = float(np.clip(numbers[0], 1, min(evidence.seen.tile) / 2.5))
        numbers = size, *(float(angle % 180) for angle in numbers[1:])
        return evidence.weigh(kind, numbers, MAKERS[kind](*numbers), like)

    best = min(map(rival, starts), key=lambda one: one.fit.cost)

    def cost(numbers: Array) -> float:
        nonlocal best
        tried = rival(tuple(numbers), best)
        best = min(best, tried, key=lambda one: one.fit.cost)
        return tried.fit.cost

    first = np.array(best.numbers)
    simplex = np.vstack([first, first + np.diag(steps(first))])
    options = {"initial_simplex": simplex, "maxfev": 13 * len(first), "xatol": 0.02}
    optimize.minimize(cost, first, method="Nelder-Mead", options=options)
    return best


def _ripple(evidence: Evidence) -> Array:
    """Return what the log power shows beyond a smooth, unblurred scene and its noise."""
    fit = evidence.unblurred.fit
    smooth = np.exp(np.minimum(np.einsum("i,ijk", fit.scene, evidence.all_terms), 50))
    ripple = np.log(evidence.seen.power + 1e-20) - np.log(smooth + fit.noise**2)
    ripple -= ripple[evidence.band].mean()
    return ripple * evidence.band * smooth / (smooth + fit.noise**2)
