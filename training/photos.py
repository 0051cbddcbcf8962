"""Whole simulated photos of every kind. The scorer learns on them, and the decision is fitted."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.random import Generator

from deblur_core.arrays.images import Array, from_planes, to_planes
from deblur_core.arrays.resample import resize
from deblur_core.estimation.candidates.learned_step import centred
from deblur_core.operators.rotation import RotationalBlur
from deblur_core.operators.varying import VaryingBlur

from . import simulator
from .blurs import between, hand_path
from .camera import Camera, lit
from .library import Library
from .shapes import PIXEL, Shape
from .simulator import Layer, Shot
from .wires import wired

# How often each kind is met. These need nothing unaided: a "portrait" is sharp before a soft
# background, a "missed" one is the other way round, and an "enlarged" one has few pixels' detail.
FINE = {"sharp": 3, "portrait": 5, "missed": 1, "enlarged": 1}
# A "slight" shake spans a few pixels, a "wide" one over a tenth of the frame, and an "uneven" one
# differs across it. In a "deep" scene the background is out of focus as well, and in a "soft" one
# the focus lies before the subject, so that the background is softer still. A "rolled" camera
# turned far, and "mixed" has a thing in front with a blur of its own.
BLURRED = {
    "shake": 5,
    "slight": 2,
    "wide": 4,
    "uneven": 4,
    "deep": 2,
    "rolled": 2,
    "motion": 1,
    "defocus": 3,
    "gaussian": 2,
    "soft": 2,
    "mixed": 1,
}
KINDS = [kind for kind, count in (FINE | BLURRED).items() for _ in range(count)]
# Plain scenes meet these more often, since the judge underrates them most there.
PLAIN_KINDS = [*KINDS, *["motion", "motion", "defocus", "gaussian"] * 2]
MARGIN = 32
# A blurred photo is enlarged afterwards this often, by a factor in this range.
ENLARGED_SHARE, ENLARGEMENTS = 0.1, (1.3, 2.2)
# A scene has wires this often, and under a shake they run along it this often.
WIRED_SHARE, ALONG_SHARE = 0.15, 0.7


@dataclass(frozen=True, eq=False)
class Blur:
    """A shape at some `extent`, on pixels whose own softness is a Gaussian of σ `pixel`.

    It holds where its `cover` is 1, or everywhere. With `values`, it is that of a thing in front.
    """

    shape: Shape
    extent: float
    pixel: float
    cover: Array | None = None
    values: Array | None = None

    def kernel(self, smaller: float = 1) -> Array:
        """Return the kernel in a copy of the photo that is so many times smaller."""
        return self.shape.kernel(self.extent / smaller, max(self.pixel / smaller, PIXEL))


@dataclass(frozen=True, eq=False)
class Photo:
    """A simulated photo of some kind, with its blurs from back to front, or else its turn."""

    kind: str
    shot: Shot
    blurs: list[Blur]
    turning: RotationalBlur | None = None

    def kernel_at(self, row: float, column: float) -> Array:
        """Return the true kernel at one place."""
        if self.turning:
            return self.turning.at(row, column)
        kernels = [one.kernel() for one in self.blurs]
        side = max(map(len, kernels))
        total = np.zeros((side, side), np.float32)
        for blur, kernel in zip(self.blurs, kernels, strict=True):
            cover = 1 if blur.cover is None else blur.cover[round(row), round(column)]
            total += cover * (centred(kernel, side) - total)
        return total


def photo(
    rng: Generator,
    library: Library,
    kind: str,
    height: int,
    width: int,
    wires: float | Literal["along"] | None = None,
) -> Photo:
    """Return a photo of this kind and size. It has `wires` by chance, or at the angle given."""
    if kind == "rolled":
        return rolled(rng, library, height, width)
    is_enlarged = kind == "enlarged" or (kind in BLURRED and rng.random() < ENLARGED_SHARE)
    factor = rng.uniform(*ENLARGEMENTS) if is_enlarged else 1.0
    extent = _extent(rng, kind, max(height, 400)) / factor
    margin = max(MARGIN, round(extent / 2) + 2)
    whole = round(height / factor) + 2 * margin, round(width / factor) + 2 * margin
    blurs = _blurs(rng, library, kind, extent, whole)
    layers = [Layer(one.kernel(), one.cover, one.values) for one in blurs]
    scene = library.scene(rng, *whole, calm=rng.random() < 0.4)
    chord = blurs[0].shape.path[-1] - blurs[0].shape.path[0]
    if wires is not None:
        scene = wired(rng, scene, np.angle(chord) if wires == "along" else wires)
    elif rng.random() < WIRED_SHARE and not library.is_plain:
        is_along = chord != 0 and rng.random() < ALONG_SHARE
        scene = wired(rng, scene, np.angle(chord) if is_along else rng.uniform(0, np.pi))
    shot = simulator.photographed(rng, scene, layers, margin, clean=rng.random() < 0.2)
    inner = (slice(margin, -margin),) * 2
    blurs = [
        Blur(
            one.shape,
            one.extent * factor,
            one.pixel * factor,
            None if one.cover is None else resize(one.cover[inner], (height, width)),
        )
        for one in blurs
    ]
    return Photo(kind, shot.resized((height, width)) if is_enlarged else shot, blurs)


def _extent(rng: Generator, kind: str, side: int) -> float:
    if kind == "wide":
        return side * rng.uniform(0.08, 0.17)
    if kind == "slight":
        return between(rng, 4.5, 10)
    if kind in ("gaussian", "soft"):
        return between(rng, 7, 22)
    return between(rng, 6, side / 11)


def _blurs(
    rng: Generator, library: Library, kind: str, extent: float, whole: tuple[int, int]
) -> list[Blur]:
    pixel = between(rng, 0.36, 0.7)

    def of(*kinds: str) -> Blur:
        return Blur(Shape.random(rng, str(rng.choice(kinds))), extent, pixel)

    def in_front(blur: Blur, share: float) -> Blur:
        thing = library.scene(rng, *whole, calm=rng.random() < 0.6)
        return replace(
            blur, cover=simulator.outline(rng, whole, share, kind == "portrait"), values=thing
        )

    if kind == "portrait":
        # The background recedes, and the subject may be small, calm and not quite crisp.
        far = of("defocus", "defocus", "defocus", "gaussian", "motion")
        near = replace(far, extent=extent * rng.uniform(0.4, 1), cover=simulator.ramp(rng, whole))
        subject = replace(of("sharp"), pixel=between(rng, 0.36, 0.9))
        return [far, near, in_front(subject, between(rng, 0.05, 0.6))]
    if kind == "missed":
        thing = of("defocus", "defocus", "gaussian", "motion", "shake")
        return [of("sharp"), in_front(thing, rng.uniform(0.15, 0.6))]
    if kind in FINE:
        return [replace(of("sharp"), pixel=PIXEL) if kind == "enlarged" else of("sharp")]
    if kind == "soft":
        subject = of("defocus", "gaussian")
        far = replace(subject, extent=extent * between(rng, 1.3, 2.5))
        return [far, in_front(subject, rng.uniform(0.2, 0.7))]
    first = of(kind if kind in ("motion", "defocus", "gaussian") else "shake")
    if kind == "uneven":
        strayed = first.shape.strayed(rng, between(rng, 0.04, 0.2))
        shorter = extent * min(1, between(rng, 0.4, 1.5))
        return [first, Blur(strayed, shorter, pixel, simulator.ramp(rng, whole))]
    if kind == "deep":
        far = replace(first, shape=replace(first.shape, radius=between(rng, 0.12, 0.45)))
        return [far, in_front(first, rng.uniform(0.2, 0.7))]
    if kind == "mixed":
        other = replace(of("shake"), extent=extent * between(rng, 0.5, 1.5))
        return [first, in_front(other, rng.uniform(0.08, 0.35))]
    return [first]


def rolled(
    rng: Generator, library: Library, height: int, width: int, shifts: tuple[float, float] = (5, 25)
) -> Photo:
    """Return the photo of a camera that turned, and shifted by a number of pixels in this range."""
    scene = library.scene(rng, height + 2 * MARGIN, width + 2 * MARGIN)
    path, shape = hand_path(rng, between(rng, *shifts)), scene.shape[:2]
    turn = hand_path(rng, 1).real + rng.uniform(0, 2) * np.linspace(-0.5, 0.5, len(path))
    # The corners move this many pixels further than the centre.
    turn *= between(rng, 6, 26) / np.ptp(turn) / (np.hypot(*shape) / 2)
    turning = RotationalBlur.along(np.c_[path.imag, path.real], turn, shape, rng.uniform(0.45, 1))
    blur, camera = VaryingBlur(turning, (3, *shape), np.float32), Camera.random(rng)
    light, inner = lit(rng, scene, 20 * (rng.random() < 0.25)), (slice(MARGIN, -MARGIN),) * 2
    blurred = from_planes(blur.forward(blur.guess(to_planes(light))))
    shot = Shot(camera.record(rng, blurred[inner])[0], camera.toned(light[inner]), True)
    return Photo("rolled", shot, [], turning.moved(-MARGIN, -MARGIN))
