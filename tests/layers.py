"""A sharp scene with blurred things in front of it, by SciPy alone."""

import numpy as np
from scipy import ndimage
from skimage import data

BACKGROUND = data.gravel()[:224, :384, None] * np.float32([0.5, 0.8, 0.4]) / 255
ROWS, COLUMNS = np.indices(BACKGROUND.shape[:2])
# The middles of two things, as (row, column).
LEFT, RIGHT = (112, 90), (112, 294)
RADIUS = 72


def distance(middle):
    return np.hypot(ROWS - middle[0], COLUMNS - middle[1])


def layered(*things):
    """Return the sharp scene and its photo. Each thing is a middle and a kernel."""
    sharp = blurred = BACKGROUND**2.2
    for middle, kernel in things:
        face = np.roll(data.astronaut()[:224, 128:] / np.float32(255), middle[1] - 96, axis=1)
        cover = (distance(middle) < RADIUS)[..., None].astype(np.float32)
        front = cover * face**2.2
        soft, spread = (ndimage.convolve(one, kernel[..., None]) for one in (front, cover))
        sharp, blurred = front + (1 - cover) * sharp, soft + (1 - spread).clip(0) * blurred
    noise = np.random.default_rng(0).normal(0, 0.003, sharp.shape)
    return sharp ** (1 / 2.2), (blurred ** (1 / 2.2) + noise).clip(0, 1).astype(np.float32)
