"""The simulator: a scene in layers, a blur for each, a camera and wear."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator
from scipy import ndimage

from deblur_core.arrays import fourier
from deblur_core.arrays.images import Array, from_planes, to_grey, to_planes
from deblur_core.arrays.resample import resize

from .blurs import between
from .camera import Camera, lit, stored
from .night import floodlit
from .wear import worn

# How often the blur mixes light, as a camera's does, and not pixel values, as a program's does.
CAMERA_SHARE = 0.78
# How often a camera is out at night, and how often whole shapes are then lit, not only lamps.
NIGHT_SHARE, FLOODLIT_SHARE = 0.38, 0.55
# At the frame's edge, this outweighs the usual chance that a thing is there.
FRAMING = 2.0


@dataclass(frozen=True, eq=False)
class Layer:
    """A part of the scene, with a blur of its own.

    It covers what lies behind by `cover`, from 0 to 1. With `values` it is a thing in front, whose
    outline is blurred with it. Without, it is the same scene, and only the blur changes there.
    """

    kernel: Array
    cover: Array | None = None
    values: Array | None = None


@dataclass(frozen=True, eq=False)
class Shot:
    """A photo, what a steady camera would have shown, and whether the blur mixed light."""

    photo: Array
    truth: Array
    linear: bool

    def resized(self, side: Sequence[int]) -> "Shot":
        """Return both images at another height and width."""
        photo, truth = (
            resize(one, (side[0], side[1]), sharp=True).clip(0, 1)
            for one in (self.photo, self.truth)
        )
        return Shot(photo, truth, self.linear)


def convolved(image: Array, kernel: Array) -> Array:
    """Return a colour image or a mask, blurred periodically."""
    transfer = fourier.transfer(kernel.astype(np.float32), (len(image), image.shape[1]))
    return from_planes(fourier.filtered(to_planes(image), transfer))


def composited(
    sharp: Array, layers: Sequence[Layer], lighting: Callable[[Array], Array]
) -> tuple[Array, Array]:
    """Return the layers laid over a scene's light, sharp and blurred. `lighting` lights each."""
    blurred = convolved(sharp, layers[0].kernel)
    for layer in layers[1:]:
        assert layer.cover is not None
        cover = layer.cover[..., None]
        if layer.values is None:
            blurred += cover * (convolved(sharp, layer.kernel) - blurred)
        else:
            front = cover * lighting(layer.values)
            sharp = front + (1 - cover) * sharp
            blurred *= 1 - convolved(layer.cover, layer.kernel)[..., None]
            blurred += convolved(front, layer.kernel)
    return sharp, blurred


def photographed(
    rng: Generator, scene: Array, layers: Sequence[Layer], margin: int, clean: bool = False
) -> Shot:
    """Return the photo of a scene, less a margin that its blurs wrap round in.

    A `clean` one is like the reduced copy of a large photo, with little noise and no wear.
    """
    inner = (slice(margin, -margin),) * 2
    if linear := rng.random() < CAMERA_SHARE:
        camera = Camera.random(rng).styled(rng)
        if clean:
            camera = replace(camera, noise=camera.noise / 3, grain=0, sharpening=0, quality=None)
        night = rng.random() < NIGHT_SHARE
        if night and rng.random() < FLOODLIT_SHARE:
            light = floodlit(rng, scene)
        else:
            lamps = 1 + rng.poisson(scene[..., 0].size * between(rng, 2e-5, 4e-4))
            light = lit(rng, scene, night * lamps)
        sharp, blurred = composited(light, layers, lambda values: lit(rng, values, int(night)))
        truth, photo = camera.toned(sharp[inner]), camera.record(rng, blurred[inner])[0]
    else:
        truth, photo = (one[inner] for one in composited(scene, layers, lambda values: values))
        if rng.random() < 0.4:
            truth, photo = (np.dstack([to_grey(one)] * 3) for one in (truth, photo))
        noise = between(rng, 0.002, 0.018) / (3 if clean else 1)
        photo = photo + noise * rng.standard_normal(photo.shape, np.float32)
        photo = stored(
            photo, int(rng.integers(75, 98)) if rng.random() < 0.4 * (not clean) else None
        )
    return Shot(photo if clean else worn(rng, photo), truth, linear)


def outline(rng: Generator, shape: Sequence[int], share: float, framed: bool = False) -> Array:
    """Return the cover of a thing with a ragged outline, over this share of the frame.

    A `framed` one lies towards the middle, as a subject does, and is no scrap at the edge.
    """
    field = sum(
        resize(rng.standard_normal((cells, cells)), (shape[0], shape[1]), sharp=True) / cells**1.5
        for cells in (3, 7, 19)
    )
    if framed:
        down, across = np.indices(shape[:2]) / np.reshape(shape[:2], (2, 1, 1)) - 0.5
        field = field - FRAMING * (down**2 + across**2)
    level = field - np.quantile(np.asarray(field)[::4, ::4], 1 - share)
    return ndimage.gaussian_filter((level > 0).astype(np.float32), 0.6)


def ramp(rng: Generator, shape: Sequence[int]) -> Array:
    """Return a cover that rises from 0 to 1 across the frame, in any direction."""
    turn, (down, across) = rng.uniform(0, 7), np.indices(shape[:2], np.float32)
    place = (down / shape[0] - 0.5) * np.cos(turn) + (across / shape[1] - 0.5) * np.sin(turn)
    return np.clip(0.5 + 1.6 * place, 0, 1).astype(np.float32)
