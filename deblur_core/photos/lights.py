"""Gathering clipped trails back into the lamps that drew them.

A clipped trail has lost its shape, and rings under any linear step. Richardson–Lucy multiplies, so
it can gather the trail into a light hundreds of times brighter than white, and cannot ring below
black. It runs with momentum, and any prediction above a clipped value counts as a fit.
"""

import numpy as np
from scipy import ndimage

from ..images import Array
from ..operators.varying import OnePiece
from ..running import Progress

# With momentum, this many steps raise a lamp a hundredfold.
STEPS = 20
# Light above this is a lamp. Below it, an overshoot at an ordinary edge would be taken for one.
LAMP = 1.25
BRIGHTEST = 1e3
# A point this many times brighter than its ground drowns all detail this many pixels round it.
GLARE, GLARE_REACH = 6, 5
# What is there is then taken to be at least this share of the darkest that the photo shows nearby.
LEAST_OF_GROUND = 0.75


def gathered(
    light: Array,
    seen: Array,
    unclipped: Array,
    transfer: Array,
    pieces: OnePiece,
    progress: Progress,
) -> tuple[Array, Array]:
    """Return the scene's light above `LAMP`, and the photo's light without its trails."""
    lamps, rest = np.zeros_like(light), light.copy()
    channels = np.flatnonzero((seen & ~unclipped).any(axis=(1, 2)))
    if not len(channels):
        return lamps, rest
    if transfer.shape[-3] > 1:
        transfer = transfer[channels]
    back, weight = transfer.conj(), seen.astype(light.dtype)
    share = 1 / np.maximum(pieces.spread(np.array([weight] * transfer.shape[-3]), back), 0.05)
    scene = last = np.maximum(light[channels], 1e-3)
    wanted = np.maximum(light[channels], 0) * weight
    least = -unclipped[channels].astype(light.dtype)
    for count in range(STEPS):
        progress(count / STEPS)
        ahead = scene * np.clip(1 + 0.9 * count / (count + 2) * (scene / last - 1), 0.3, 3)
        short = wanted / np.maximum(pieces.filtered(ahead, transfer), 1e-4) - weight
        factor = pieces.spread(np.maximum(short, least, out=short), back)
        scene, last = np.clip(ahead * (1 + factor * share), 1e-4, BRIGHTEST), scene
    lamps[channels] = np.maximum(scene - LAMP, 0)
    trails = pieces.filtered(lamps[channels], transfer)
    ground = pieces.filtered(scene - lamps[channels], transfer)
    # Under a bright trail, what is left of the recording is mostly error, so the fit stands in.
    trust = np.clip(1 - trails / np.maximum(ground, 0.01), 0, 1) * (
        unclipped[channels] | (trails < 0.01)
    )
    rest[channels] = ground + trust * (light[channels] - trails - ground)
    return lamps, rest


def without_dark_rings(scene: Array, photo: Array, kernel_side: int) -> Array:
    """Return the scene's planes with the dip round each lamp or star filled in."""
    peaks = ndimage.maximum_filter(scene.max(axis=0), 2 * GLARE_REACH + 1)
    side = kernel_side + 2 * GLARE_REACH
    ground = ndimage.minimum_filter(ndimage.uniform_filter(photo, (0, 3, 3)), (0, side, side))
    glare = np.clip(peaks / (GLARE * np.maximum(ground.max(axis=0), 0.03)) - 1, 0, 0.25) * 4
    return scene + glare * np.maximum(LEAST_OF_GROUND * ground - scene, 0)
