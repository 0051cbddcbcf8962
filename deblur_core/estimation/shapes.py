"""Simple blurs, found from the dips that they leave in the power spectrum."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import ndimage, optimize, special

from .. import fourier, kernels
from ..images import Array
from ..periodogram import Explanation, most_likely
from .evidence import Evidence

MAKERS: dict[str, Callable[..., Array]] = {"motion": kernels.motion, "defocus": kernels.disk}


def best_streak(evidence: Evidence) -> tuple[float, ...]:
    """Return the best straight streak's length and angle. It makes a trough in the cepstrum."""
    tile = evidence.seen.tile
    cepstrum = np.fft.fftshift(fourier.inverse(_ripple(evidence), tile))
    y, x = np.indices(tile) - np.array(tile)[:, None, None] // 2
    length = np.hypot(x, y)
    allowed = (y <= 0) & (length >= 3) & (length <= min(tile) / 3)
    peaks = np.flatnonzero(allowed & (cepstrum == ndimage.minimum_filter(cepstrum, 3)))
    peaks = peaks[np.argsort(cepstrum.flat[peaks])[:4]]
    starts = [(length.flat[at], np.degrees(np.arctan2(-y.flat[at], x.flat[at]))) for at in peaks]
    starts += [(4.0, angle) for angle in (0, 45, 90, 135)]
    return _best(evidence, "motion", starts, lambda start: (0.7, 40 / start[0]))


def best_disk(evidence: Evidence) -> tuple[float, ...]:
    """Return the best disk's radius, from a scan of the spectrum's rings."""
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
    radii = np.geomspace(1.5, max(min(evidence.seen.tile) / 7, 1.6), 56)
    costs, fit = [], None
    for radius in radii:
        z = 2 * np.pi * radius * np.arange(1, len(count) + 1) / (2 * side)
        gain = ndimage.gaussian_filter1d((2 * special.j1(z) / z) ** 2, 1.3, mode="nearest")[
            rings - 1
        ]
        fit = most_likely(power, gain, terms, np.array([0, 1, 0]), start=fit, tolerance=1e-3)
        costs.append(fit.cost)
    dips = np.flatnonzero(costs == ndimage.minimum_filter1d(costs, 3))
    starts = [(radii[at],) for at in sorted(dips, key=costs.__getitem__)[:3]]
    return _best(evidence, "defocus", starts, lambda start: (0.03 * start[0],))


def _best(
    evidence: Evidence,
    kind: str,
    starts: Sequence[tuple[float, ...]],
    steps: Callable[..., tuple[float, ...]],
) -> tuple[float, ...]:
    """Weigh each start, and refine the best."""
    tried: dict[tuple[float, ...], Explanation] = {}

    def best() -> tuple[float, ...]:
        return min(tried, key=lambda numbers: tried[numbers].cost)

    def cost(wanted: Sequence[float], nearby: bool = True) -> float:
        size = float(np.clip(wanted[0], 1, min(evidence.seen.tile) / 2.5))
        numbers = size, *(float(angle % 180) for angle in wanted[1:])
        spectrum = evidence.spectrum(MAKERS[kind](*numbers))
        tried[numbers] = evidence.fit(spectrum, tried[best()] if nearby else None)
        return tried[numbers].cost

    for start in starts:
        cost(start, nearby=False)
    first = np.array(best())
    simplex = np.vstack([first, first + np.diag(steps(first))])
    options = {"initial_simplex": simplex, "maxfev": 10 * len(first), "xatol": 0.02}
    optimize.minimize(cost, first, method="Nelder-Mead", options=options)
    return best()


def _ripple(evidence: Evidence) -> Array:
    """Return what the log power shows beyond a smooth, unblurred scene and its noise."""
    fit = evidence.unblurred
    smooth = np.exp(np.minimum(np.einsum("i,ijk", fit.scene, evidence.all_terms), 50))
    ripple = np.log(evidence.seen.power + 1e-20) - np.log(smooth + fit.noise**2)
    ripple -= ripple[evidence.band].mean()
    return ripple * evidence.band * smooth / (smooth + fit.noise**2)
