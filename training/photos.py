"""Whole simulated photos of every kind, on which the loop's decision is fitted and checked."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from deblur_core import kernels
from deblur_core.arrays.images import Array, from_planes, to_planes
from deblur_core.arrays.resample import resize
from deblur_core.operators.rotation import RotationalBlur, lattice
from deblur_core.operators.varying import VaryingBlur

from . import simulator
from .blurs import between, hand_path
from .camera import Camera, lit
from .library import Library
from .shapes import Shape
from .simulator import Layer, Shot

# Photos that need nothing: a portrait is sharp in front of a soft background, and an enlarged photo
# has more pixels than detail.
FINE = "sharp", "portrait", "portrait", "portrait", "enlarged"
# A "wide" shake spans over a tenth of the frame, an "uneven" one differs across it, a "rolled"
# camera turned far, and "mixed" has a thing in front with a blur of its own.
BLURRED = (
    "shake",
    "shake",
    "shake",
    "wide",
    "wide",
    "uneven",
    "rolled",
    "motion",
    "defocus",
    "defocus",
    "gaussian",
    "mixed",
)
KINDS = FINE + BLURRED
MARGIN = 32


@dataclass(frozen=True, eq=False)
class Photo:
    """A simulated photo of some kind, with the kernel in its middle."""

    kind: str
    shot: Shot
    kernel: Array


def photo(seed: int, library: Library) -> Photo:
    """Return the photo that a seed stands for. The kinds take turns."""
    rng, kind = np.random.default_rng(seed), KINDS[seed % len(KINDS)]
    side = round(between(rng, 400 if kind in ("rolled", "wide") else 300, 510))
    whole = side + 2 * MARGIN, round(side * max(1, rng.uniform(0.6, 1.4))) + 2 * MARGIN
    scene = library.scene(rng, *whole, calm=rng.random() < 0.3)
    if kind == "rolled":
        return _rolled(rng, scene)
    extent = side * rng.uniform(0.08, 0.17) if kind == "wide" else between(rng, 8, side / 11)
    named = (
        "sharp" if kind in FINE else kind if kind in ("motion", "defocus", "gaussian") else "shake"
    )
    shape = Shape.random(rng, named)
    kernel = shape.kernel(
        min(extent, 22) if named == "gaussian" else extent, between(rng, 0.33, 0.7)
    )
    layers = [Layer(kernel)]
    if kind == "uneven":
        other = shape.strayed(rng, between(rng, 0.04, 0.2)).kernel(extent)
        layers.append(Layer(other, simulator.ramp(rng, scene.shape)))
    elif kind == "portrait":
        layers = _portrait(rng, library, scene.shape[:2])
    elif kind == "mixed":
        cover = simulator.outline(rng, scene.shape, rng.uniform(0.08, 0.35))
        other = Shape.random(rng, "shake").kernel(extent * between(rng, 0.5, 1.5))
        layers.append(Layer(other, cover, library.scene(rng, *scene.shape[:2])))
    shot = simulator.photographed(rng, scene, layers, MARGIN, clean=rng.random() < 0.2)
    if kind == "enlarged":
        height, width = shot.photo.shape[:2]
        factor = rng.uniform(1.5, 3.5)
        small = shot.reduced((round(height / factor), round(width / factor))).photo
        shot = Shot(resize(small, (height, width), sharp=True).clip(0, 1), shot.truth, shot.linear)
    return Photo(kind, shot, kernel)


def _portrait(rng: Generator, library: Library, shape: Sequence[int]) -> list[Layer]:
    """Return a receding background, and a subject that may be small, calm and not quite crisp."""
    lens = Shape.random(
        rng, str(rng.choice(("defocus", "defocus", "defocus", "gaussian", "motion")))
    )
    far = between(rng, 7, 40)
    subject = library.scene(rng, shape[0], shape[1], calm=rng.random() < 0.6)
    cover = simulator.outline(rng, shape, between(rng, 0.04, 0.5))
    return [
        Layer(lens.kernel(far)),
        Layer(lens.kernel(far * rng.uniform(0.4, 1)), simulator.ramp(rng, shape)),
        Layer(kernels.gaussian(between(rng, 0.4, 1.1)), cover, subject),
    ]


def _rolled(rng: Generator, scene: Array) -> Photo:
    path, shape = hand_path(rng, between(rng, 5, 25)), scene.shape[:2]
    turn = hand_path(rng, 1).real + rng.uniform(0, 2) * np.linspace(-0.5, 0.5, len(path))
    # The corners move this many pixels further than the centre.
    turn *= between(rng, 6, 26) / np.ptp(turn) / (np.hypot(*shape) / 2)
    turning = RotationalBlur.along(np.c_[path.imag, path.real], turn, shape, rng.uniform(0.45, 1))
    blur, camera = VaryingBlur(turning, (3, *shape), np.float32), Camera.random(rng)
    light, inner = lit(rng, scene, 20 * (rng.random() < 0.25)), (slice(MARGIN, -MARGIN),) * 2
    blurred = from_planes(blur.forward(blur.guess(to_planes(light))))
    shot = Shot(camera.record(rng, blurred[inner])[0], camera.toned(light[inner]), True)
    return Photo("rolled", shot, turning.kernels(lattice(shape, (1, 1)))[0])
