"""Simple blurs, found from the dips that they leave in the power spectrum."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import ndimage, optimize, special

from ... import kernels
from ...arrays import fourier
from ...arrays.images import Array
from ...arrays.periodogram import Explanation, most_likely
from ...arrays.regions import busiest
from ..candidate import Candidate
from ..pyramid import STEP, Pyramid
from .spectrum import Spectrum, softness

MAKERS: dict[str, Callable[..., Array]] = {
    "motion": kernels.motion,
    "defocus": kernels.disk,
    "gaussian": kernels.gaussian,
}
# The spectrum is taken from a part of at most this side.
SIDE = 768


def spectrum_of(pyramid: Pyramid, level: int, linear: bool) -> Spectrum:
    """Return the spectrum of one level's busiest part."""
    if (level, linear) not in pyramid.spectra:
        grey = pyramid.at(level, linear).grey
        pyramid.spectra[level, linear] = Spectrum(grey[busiest(grey, SIDE)])
    return pyramid.spectra[level, linear]


def simple_blurs(pyramid: Pyramid, level: int, linear: bool) -> list[Candidate]:
    """Return the streak, the disk and the Gaussian that explain one level's spectrum best."""
    spectrum, factor = spectrum_of(pyramid, level, linear), STEP**level
    sigma = min(softness(spectrum.unblurred), min(spectrum.seen.tile) / 12)
    found = {
        "motion": best_streak(spectrum),
        "defocus": best_disk(spectrum),
        "gaussian": (max(sigma, 0),),
    }
    candidates = []
    for kind, (size, *angle) in found.items():
        numbers, dips = (factor * size, *angle), spectrum.dips(MAKERS[kind](size, *angle))
        kernel = MAKERS[kind](*numbers)
        candidates.append(Candidate(kind, kernel, numbers, None, True, dips, start="spectrum"))
    return candidates


def best_streak(spectrum: Spectrum) -> tuple[float, ...]:
    """Return the best straight streak's length and angle. It makes a trough in the cepstrum."""
    tile = spectrum.seen.tile
    cepstrum = np.fft.fftshift(fourier.inverse(_ripple(spectrum), tile))
    y, x = np.indices(tile) - np.array(tile)[:, None, None] // 2
    length = np.hypot(x, y)
    allowed = (y <= 0) & (length >= 3) & (length <= min(tile) / 3)
    peaks = np.flatnonzero(allowed & (cepstrum == ndimage.minimum_filter(cepstrum, 3)))
    peaks = peaks[np.argsort(cepstrum.flat[peaks])[:4]]
    starts = [(length.flat[at], np.degrees(np.arctan2(-y.flat[at], x.flat[at]))) for at in peaks]
    starts += [(4.0, angle) for angle in (0, 45, 90, 135)]
    return _best(spectrum, "motion", starts, lambda start: (0.7, 40 / start[0]))


def best_disk(spectrum: Spectrum) -> tuple[float, ...]:
    """Return the best disk's radius, from a scan of the spectrum's rings."""
    side = max(spectrum.seen.tile)
    ring = np.round(spectrum.seen.radius[spectrum.band] * 2 * side).astype(int)
    count = np.bincount(ring)
    rings = np.flatnonzero(count)
    power = np.bincount(ring, spectrum.seen.power[spectrum.band])[rings] / count[rings]
    terms = (
        np.array(
            [
                np.bincount(ring, term[spectrum.band])[rings]
                for term in spectrum.all_terms[[0, 1, -1]]
            ]
        )
        / count[rings]
    )
    radii = np.geomspace(1.5, max(min(spectrum.seen.tile) / 7, 1.6), 56)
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
    return _best(spectrum, "defocus", starts, lambda start: (0.03 * start[0],))


def _best(
    spectrum: Spectrum,
    kind: str,
    starts: Sequence[tuple[float, ...]],
    steps: Callable[..., tuple[float, ...]],
) -> tuple[float, ...]:
    """Weigh each start, and refine the best."""
    tried: dict[tuple[float, ...], Explanation] = {}

    def best() -> tuple[float, ...]:
        return min(tried, key=lambda numbers: tried[numbers].cost)

    def cost(wanted: Sequence[float], nearby: bool = True) -> float:
        size = float(np.clip(wanted[0], 1, min(spectrum.seen.tile) / 2.5))
        numbers = size, *(float(angle % 180) for angle in wanted[1:])
        passed = spectrum.passed(MAKERS[kind](*numbers))
        tried[numbers] = spectrum.fit(passed, tried[best()] if nearby else None)
        return tried[numbers].cost

    for start in starts:
        cost(start, nearby=False)
    first = np.array(best())
    simplex = np.vstack([first, first + np.diag(steps(first))])
    options = {"initial_simplex": simplex, "maxfev": 10 * len(first), "xatol": 0.02}
    optimize.minimize(cost, first, method="Nelder-Mead", options=options)
    return best()


def _ripple(spectrum: Spectrum) -> Array:
    """Return what the log power shows beyond a smooth, unblurred scene and its noise."""
    fit = spectrum.unblurred
    smooth = np.exp(np.minimum(np.einsum("i,ijk", fit.scene, spectrum.all_terms), 50))
    ripple = np.log(spectrum.seen.power + 1e-20) - np.log(smooth + fit.noise**2)
    ripple -= ripple[spectrum.band].mean()
    return ripple * spectrum.band * smooth / (smooth + fit.noise**2)
