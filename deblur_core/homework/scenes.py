"""From a sharp scene to a puzzle's image, and a made-up scene for those who bring none.

References:
Lee, Mumford and Huang, "Occlusion models for natural images", 2001.
"""

import math
import random
from collections.abc import Mapping

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ..arrays.images import Array, as_image, quantise
from ..degrade import add_noise, blur, sigma_for_snr
from .formats.blurs import KINDS, NUMBERS, Blur

Range = tuple[float, float]

# Under the open boundary this many pixels of the scene lie beyond each edge of the frame. It is the
# same for every blur, or the image's size would tell the kernel's.
MARGIN = 16
# A scene is drawn this many times as large, and reduced, which smooths its edges.
FINE = 2
# Enough discs to cover the scene, with radii between these shares of its side.
DISCS, SMALLEST_DISC, LARGEST_DISC = 2500, 0.01, 0.2
# The greys keep clear of black and white, so that noise is seldom clipped.
DARK, LIGHT = 30, 225
# Those that no reader takes for one another.
LETTERS, DIGITS = "ACEFHJKLMNPRTUVXY", "2345679"


def between(chance: random.Random, ends: Range) -> float:
    """Return a number from a range. Only `random()` is the same in every release of Python."""
    return ends[0] + (ends[1] - ends[0]) * chance.random()


def drawn_blur(chance: random.Random, kinds: tuple[str, ...], ranges: Mapping[str, Range]) -> Blur:
    """Return a blur of one of these kinds, with numbers that the sliders can reach exactly."""
    kind, numbers = kinds[int(chance.random() * len(kinds))], {}
    for name in KINDS[kind]:
        (low, high), step = ranges[name], NUMBERS[name][2]
        on_a_step = round(round(between(chance, ranges[name]) / step) * step, 1)
        numbers[name] = min(max(on_a_step, low), high)
    return Blur.of(kind, numbers)


def number_plate(chance: random.Random, side: int) -> Array:
    """Return a grey square with a number plate on it.

    The ground is overlapping discs of all sizes, whose spectrum falls as a photo's does and is the
    same in every direction. So the dark lines in the spectrum are the blur's.
    """
    full = FINE * side
    picture = Image.new("L", (full, full), (DARK + LIGHT) // 2)
    pen = ImageDraw.Draw(picture)
    for _ in range(DISCS):
        # The radii have a density of 1 / r³, which looks alike at every scale.
        radius = full / math.sqrt(between(chance, (LARGEST_DISC**-2, SMALLEST_DISC**-2)))
        x, y = between(chance, (0, full)), between(chance, (0, full))
        pen.ellipse(
            (x - radius, y - radius, x + radius, y + radius), int(between(chance, (DARK, LIGHT)))
        )
    pattern = LETTERS, LETTERS, DIGITS, DIGITS, " ", LETTERS, LETTERS, LETTERS
    words = "".join(some[int(chance.random() * len(some))] for some in pattern)
    x, y = full * between(chance, (0.4, 0.6)), full * between(chance, (0.3, 0.7))
    box = x - 0.24 * full, y - 0.06 * full, x + 0.24 * full, y + 0.06 * full
    pen.rounded_rectangle(box, full // 50, LIGHT, DARK, full // 150)
    font = ImageFont.load_default(full // 13)
    pen.text((x, y), words, DARK, font, "mm", stroke_width=full // 500)
    return as_image(np.asarray(picture.reduce(FINE)))


def scene_side(size: int, boundary: str) -> int:
    """Return the side of the scene that gives a puzzle of this size."""
    return size + 2 * MARGIN * (boundary == "open")


def degrade(
    scene: Array, by: Blur, snr_db: float, boundary: str, seed: int
) -> tuple[Array, Array, float]:
    """Return the original and the degraded image in 16 bits, and the noise level."""
    if boundary == "open":
        frame = slice(MARGIN, -MARGIN), slice(MARGIN, -MARGIN)
        blurred, scene = blur(scene, by.kernel, "reflect")[frame], scene[frame]
    else:
        blurred = blur(scene, by.kernel, boundary)
    sigma = sigma_for_snr(blurred, snr_db)
    return quantise(scene, 16), quantise(add_noise(blurred, sigma, seed), 16), sigma
