"""What happens to a photo after the sensor: moiré, processing, film, dust and messengers."""

import numpy as np
from numpy.random import Generator
from PIL import Image, ImageDraw
from scipy import ndimage

from deblur_core.arrays.images import Array

from .blurs import between
from .camera import stored


def processed(rng: Generator, values: Array) -> Array:
    """Smooth away faint detail and sharpen what is left, as a phone does."""
    smooth = ndimage.gaussian_filter(values, rng.uniform(0.8, 1.6), axes=(0, 1))
    detail, faint = values - smooth, between(rng, 0.004, 0.025)
    return smooth + rng.uniform(1, 2.2) * detail * detail**2 / (detail**2 + faint**2)


def grainy(rng: Generator, values: Array) -> Array:
    """Add film grain: noise that neighbouring pixels and all channels share."""
    grain = rng.standard_normal(values.shape[:2], np.float32)
    grain = ndimage.gaussian_filter(grain, rng.uniform(0.5, 1.3))
    return values + (between(rng, 0.008, 0.04) / grain.std() * grain)[..., None]


def dusty(rng: Generator, values: Array) -> Array:
    """Add the sharp specks and scratches of a scanned print."""
    height, width = values.shape[:2]
    marks = Image.new("L", (2 * width, 2 * height))
    draw = ImageDraw.Draw(marks)
    for _ in range(1 + rng.poisson(height * width * between(rng, 5e-5, 6e-4))):
        x, y = 2 * rng.random(2) * (width, height)
        if rng.random() < 0.9:
            draw.circle((x, y), between(rng, 1, 5), 255)
        else:
            draw.line((x, y, *(rng.normal((x, y), 80))), 255, int(rng.integers(1, 4)))
    cover = np.asarray(marks.reduce(2), np.float32)[..., None] * (rng.uniform(0.5, 1) / 255)
    return values + cover * (float(rng.choice((0.05, 0.95))) - values)


def screened(rng: Generator, values: Array) -> Array:
    """Add the moiré of a photographed screen. It arises on the sensor, after any blur."""
    down, across = np.indices(values.shape[:2], np.float32)
    pattern = np.zeros_like(values)
    for _ in range(rng.integers(1, 3)):
        turn, period = rng.uniform(0, np.pi), between(rng, 3, 24)
        along = down * np.cos(turn) + across * np.sin(turn)
        bend = rng.normal(0, 1e-4) * (down * np.sin(turn) - across * np.cos(turn)) ** 2
        phases = rng.integers(2) * rng.uniform(0, 7, 3)
        pattern += np.cos((2 * np.pi * (along + bend) / period)[..., None] + phases)
    return values + between(rng, 0.015, 0.09) * pattern * (values if rng.random() < 0.5 else 0.5)


def forwarded(rng: Generator, values: Array) -> Array:
    """Compress as hard as a messenger does."""
    return stored(values, int(rng.integers(20, 70)))


# Each kind of wear and how often it is met, in the order in which they happen.
CHANCES = (screened, 0.04), (processed, 0.25), (grainy, 0.18), (dusty, 0.04), (forwarded, 0.12)


def worn(rng: Generator, values: Array) -> Array:
    """Return a colour photo with a random choice of wear, which is often none."""
    for wear, chance in CHANCES:
        if rng.random() < chance:
            values = wear(rng, values)
    return np.clip(values, 0, 1).astype(np.float32)
