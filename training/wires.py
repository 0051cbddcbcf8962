"""Wires, rails and ledges: long thin lines, which stay crisp under a streak along them."""

import numpy as np
from numpy.random import Generator
from PIL import Image, ImageDraw

from deblur_core.arrays.images import Array

from .blurs import between

# Lines are drawn this many times too large and shrunk, which smooths them.
OVERSAMPLING = 3
# One bundle of lines strays from its direction by about the first angle, in radians, and each line
# from its bundle by the second.
BUNDLE_SPREAD, LINE_SPREAD = 0.12, 0.04


def wired(rng: Generator, scene: Array, direction: float) -> Array:
    """Return a scene with a few bundles of lines, at about this angle below the horizontal."""
    height, width = scene.shape[:2]
    for _ in range(rng.integers(1, 4)):
        marks = Image.new("L", (OVERSAMPLING * width, OVERSAMPLING * height))
        angle, middle = rng.normal(direction, BUNDLE_SPREAD), rng.random(2) @ (width, 1j * height)
        gap, thickness = between(rng, 0.02, 0.15) * height, between(rng, 0.7, 3.5)
        for _ in range(rng.integers(1, 7)):
            reach = (height + width) * np.exp(1j * rng.normal(angle, LINE_SPREAD))
            ends = middle + rng.normal(0, gap, 2) @ (1, 1j) + np.array([-reach, reach])
            points = [(OVERSAMPLING * end.real, OVERSAMPLING * end.imag) for end in ends]
            ImageDraw.Draw(marks).line(points, 255, round(OVERSAMPLING * thickness))
        cover = np.asarray(marks.reduce(OVERSAMPLING), np.float32)[..., None] / 255
        shade = rng.uniform(0, 0.2) if rng.random() < 0.65 else rng.uniform(0.6, 1)
        scene = scene + cover * ((shade * rng.uniform(0.75, 1, 3)).astype(np.float32) - scene)
    return scene
