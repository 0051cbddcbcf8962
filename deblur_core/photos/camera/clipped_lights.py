"""Saturated light sources: deconvolving their clipped trails apart from the rest of the photo.

Clipping breaks the linear model, so a clipped trail rings under any linear filter. Richardson–Lucy
is multiplicative: it can concentrate a trail into a source hundreds of times brighter than white,
and never goes negative. Here it has momentum, and a prediction above a clipped value has no
residual. In the code such a source is a "lamp".

References:
Whyte, Sivic and Zisserman, "Deblurring shaken and partially saturated images", 2014.
Biggs and Andrews, "Acceleration of iterative image restoration algorithms", 1997.
"""

import numpy as np
from scipy import ndimage

from ...arrays.extremes import local_maximum, local_minimum
from ...arrays.images import Array
from ...arrays.running import Progress, in_threads, silent
from ...operators.pieces import OnePiece
from .surroundings import Surroundings

# With momentum, this many steps raise a lamp a hundredfold.
STEPS = 20
# A scene still under GLINT after TELLING steps has only glints or a bright sky. They bear more
# momentum, under which a lamp would overshoot, and so need only GLINT_STEPS in all.
GLINT, TELLING, GLINT_STEPS = 8, 5, 12
# Light above this is a lamp. Below it, an overshoot at an ordinary edge would be taken for one.
LAMP = 1.25
BRIGHTEST = 1e3
# Within GLARE_REACH pixels of a point GLARE times as bright as its background, detail is lost...
GLARE, GLARE_REACH = 6, 5
# ...and the scene is held to at least this share of the photo's local minimum, or it would dip.
LEAST_OF_GROUND = 0.75


def separate_lights(
    light: Array,
    seen: Array,
    unclipped: Array,
    transfer: Array,
    pieces: OnePiece,
    progress: Progress,
) -> tuple[Array, Array]:
    """Return the scene's light above `LAMP`, and the photo's light without its trails."""
    lamps, rest = np.zeros_like(light), light.copy()
    clipped = seen & ~unclipped
    channels = np.flatnonzero(clipped.any(axis=(1, 2))).tolist()

    def gather(channel: int) -> None:
        report = progress if channel == channels[0] else silent
        own = transfer[channel : channel + 1] if transfer.shape[-3] > 1 else transfer
        near = Surroundings.of(clipped[channel], own, pieces)
        part, is_unclipped = light[channel][near.window], unclipped[channel][near.window]
        weight = (seen[near.window] & near.is_read).astype(light.dtype)
        scene = _richardson_lucy(
            part[None], weight[None], is_unclipped[None], near.transfer, near.pieces, report
        )
        found = np.maximum(scene - LAMP, 0) * near.may_shine
        trails, ground = near.pieces.filtered(np.vstack([found, scene - found]), near.transfer)
        # Under a bright trail, photo minus trail is mostly error, so the fitted background is used.
        trust = np.clip(1 - trails / np.maximum(ground, 0.01), 0, 1)
        trust *= is_unclipped | (trails < 0.01)
        lamps[channel][near.window] = found[0]
        rest[channel][near.window] = ground + trust * (part - trails - ground)

    in_threads(gather, channels)
    return lamps, rest


def _richardson_lucy(
    light: Array,
    weight: Array,
    unclipped: Array,
    transfer: Array,
    pieces: OnePiece,
    progress: Progress,
) -> Array:
    """Return the scene after Richardson–Lucy's steps. `weight` is 1 where the light was seen."""
    back = transfer.conj()
    share = 1 / np.maximum(pieces.spread(weight, back), 0.05)
    scene, last = np.maximum(light, 1e-3), np.maximum(light, 1e-3)
    wanted, least = np.maximum(light, 0) * weight, -unclipped.astype(light.dtype)
    is_faint = False
    for count in range(STEPS):
        progress(count / STEPS)
        if count == TELLING:
            is_faint = bool(scene.max() < GLINT)
        if is_faint and count == GLINT_STEPS:
            break
        momentum = count / (count + 1) if is_faint else 0.9 * count / (count + 2)
        ahead = np.divide(scene, last, out=last)
        ahead *= momentum
        ahead += 1 - momentum
        ahead.clip(0.3, 3, out=ahead)
        ahead *= scene
        short = pieces.filtered(ahead, transfer)
        np.divide(wanted, np.maximum(short, 1e-4, out=short), out=short)
        short -= weight
        factor = pieces.spread(np.maximum(short, least, out=short), back)
        factor *= share
        factor += 1
        ahead *= factor
        scene, last = ahead.clip(1e-4, BRIGHTEST, out=ahead), scene
    return scene


def without_dark_rings(scene: Array, photo: Array, kernel_side: int) -> Array:
    """Return the scene's planes with the undershoot round each lamp or star filled in."""

    def darkest(channel: int) -> Array:
        smooth = ndimage.uniform_filter(photo[channel], 3)
        return local_minimum(smooth, kernel_side + 2 * GLARE_REACH)

    peaks = local_maximum(scene.max(axis=0), 2 * GLARE_REACH + 1)
    ground = np.array(in_threads(darkest, range(len(photo))))
    glare = np.clip(peaks / (GLARE * np.maximum(ground.max(axis=0), 0.03)) - 1, 0, 0.25) * 4
    return scene + glare * np.maximum(LEAST_OF_GROUND * ground - scene, 0)
