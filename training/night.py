"""Night as it is photographed: lit windows and signs that clip, strings of lamps, and glare."""

import numpy as np
from numpy.random import Generator
from scipy import ndimage

from deblur_core.arrays.images import Array, to_grey, to_linear

from .blurs import between, wander

# The share of the frame that is clipped is drawn from this range.
CLIPPED = 0.02, 0.3


def floodlit(rng: Generator, values: Array) -> Array:
    """Return the light of a scene whose bright parts shine, so that whole shapes are clipped."""
    # Dark print on a pale ground becomes a sign.
    light = to_linear(1 - values if np.median(values) > 0.6 else values) ** rng.uniform(1.3, 3.5)
    light /= np.quantile(to_grey(light[::3, ::3]), 1 - between(rng, *CLIPPED)) + 1e-4
    light *= 1 + between(rng, 0.3, 6) * np.clip(to_grey(light) - 0.8, 0, 1)[..., None]
    light = np.minimum(light, 60) * _tint(rng)
    for _ in range(rng.poisson(1.5)):
        light += _string(rng, light.shape[:2])[..., None] * _tint(rng)
    glare = ndimage.gaussian_filter(np.maximum(to_grey(light) - 1, 0), between(rng, 2, 7))
    return (light + between(rng, 0.003, 0.08) * glare[..., None] * _tint(rng)).astype(np.float32)


def _tint(rng: Generator) -> Array:
    """Return a lamp's colour. Most are warm, so that red clips long before blue does."""
    warm = np.exp(rng.uniform(0, 1) * np.array([0.4, -0.3, -1.4]))
    return (warm if rng.random() < 0.7 else rng.permutation(warm)).astype(np.float32)


def _string(rng: Generator, shape: tuple[int, ...]) -> Array:
    """Return small lamps along a curve."""
    curve = wander(rng, 4, 1.2) * rng.uniform(0.08, 0.3)
    places = curve[np.linspace(0, len(curve) - 1, rng.integers(5, 50)).astype(int)]
    spots = np.c_[places.imag, places.real] + rng.random(2) + rng.normal(0, 0.006, (len(places), 2))
    lamps = np.zeros(shape, np.float32)
    lamps[*(spots % 1 * shape).astype(int).T] = rng.lognormal(0, 0.5, len(places))
    return between(rng, 15, 400) * ndimage.gaussian_filter(lamps, between(rng, 0.5, 1.5))
