"""Searches in progress on simulated photos, so that each step learns from the last one's errors."""

from dataclasses import dataclass, field

import numpy as np
from numpy.random import Generator

from deblur_core.arrays.images import Array
from deblur_core.arrays.regions import busiest
from deblur_core.arrays.resample import rescale, resize
from deblur_core.estimation.candidates.descent import SMALL_SIDE, evened
from deblur_core.estimation.candidates.learned_step import centred
from deblur_core.estimation.deconvolved import Deconvolved
from deblur_core.estimation.domains import grey_in
from deblur_core.estimation.kernel_fit import likeness
from deblur_core.estimation.pyramid import Level

from . import simulator
from .blurs import between
from .library import Library
from .shapes import Shape, mistaken
from .simulator import Layer, Shot

# By the side of a patch: the side of its kernel's square, and the widest blur that it holds.
SIZES = {64: (24, 12), 88: (24, 15), 128: (32, 22), 184: (48, 32), 256: (64, 44)}
# The sides of a photo's levels.
LEVELS = (*SIZES, 360, 512)
# This often a search starts from a wrong kernel, as the loop's later rounds do.
WRONG_START_SHARE = 0.33
# This often a step starts from a kernel that was evened, as the loop's do, by up to this power.
EVENED_SHARE, MOST_EVENING = 0.4, 0.5


def photo_under(rng: Generator, library: Library, shape: Shape, extent: float, side: int) -> Shot:
    """Return a photo under a blur, which may vary across it or spare a thing in front."""
    margin = 4 * round(extent / 8 + 1)
    whole = (side + 2 * margin,) * 2
    layers, variation = [Layer(shape.kernel(extent))], rng.random()
    if variation < 0.25:
        other = shape.strayed(rng, between(rng, 0.02, 0.08)).kernel(extent)
        layers.append(Layer(other, 0.8 * simulator.ramp(rng, whole)))
    elif variation < 0.32:
        cover = simulator.outline(rng, whole, rng.uniform(0.05, 0.25))
        layers.append(Layer(Shape.random(rng).kernel(extent), cover, library.scene(rng, *whole)))
    scene = library.scene(rng, *whole)
    return simulator.photographed(rng, scene, layers, margin, clean=rng.random() < 0.15)


@dataclass(eq=False)
class Episode:
    """One coarse-to-fine search. `whole` is the photo's grey, its brightest channel and the truth.

    `share` is the blur's extent over the photo's side, and `sides` are the levels yet to come.
    """

    shape: Shape
    share: float
    whole: list[Array]
    sides: list[int]
    kernel: Array
    patch: Array = field(init=False)
    steps: int = field(init=False)

    @classmethod
    def new(cls, rng: Generator, library: Library) -> "Episode":
        """Return a search that starts from no blur, or from a wrong one."""
        shape, side = Shape.random(rng), int(rng.choice(LEVELS[-3:], p=(0.55, 0.35, 0.1)))
        share = between(rng, 0.02, 0.17) if rng.random() < 0.5 else rng.uniform(0.05, 0.17)
        shot = photo_under(rng, library, shape, share * side, side)
        linear = rng.random() < (0.45 if shot.linear else 0.12)
        level = Level.of(shot.photo, linear)
        whole = [level.grey, level.brightest, grey_in(shot.truth, linear, shot.photo)]
        sides = [one for one in LEVELS if one <= side and share * one <= SIZES[max(SIZES)][1]]
        start = np.ones((1, 1), np.float32)
        if rng.random() < WRONG_START_SHARE:
            sides = sides[rng.integers(1, len(sides)) :]
            start = mistaken(rng, shape, share * sides[0])
        else:
            sides = sides[rng.integers(max(1, sum(share * one < 8 for one in sides))) :]
        episode = cls(shape, share, whole, sides, start)
        episode._enter(rng)
        return episode

    def _enter(self, rng: Generator) -> None:
        """Cut the patch for the first of the levels to come."""
        size = self.sides[0]
        roomy = [n for n, (_, widest) in SIZES.items() if widest >= self.share * size and n <= size]
        side = roomy[min(rng.geometric(0.65), len(roomy)) - 1]
        planes = np.array([resize(one, (size, size), sharp=True) for one in self.whole])
        self.patch = planes[:, *busiest(planes[0], side)]
        self.kernel = centred(self.kernel, SIZES[side][0])
        # A small level decides which trail is found, and the loop takes many steps there.
        self.steps = int(rng.integers(2, 7 if size < SMALL_SIDE else 4))

    @property
    def side(self) -> int:
        """The patch's side."""
        return self.patch.shape[1]

    def true_kernel(self) -> Array:
        """Return the right answer, in the same square as the kernel so far."""
        return centred(self.shape.kernel(self.share * self.sides[0]), len(self.kernel))

    def example(self) -> dict[str, Array]:
        """Return what one step is given, and what it should find."""
        seen = Deconvolved(Level(*self.patch[:2]), self.kernel)
        return {
            "planes": seen.planes_with_edges(),
            "contrast": seen.contrast,
            "misfit": seen.misfit,
            "transfer": seen.transfer,
            "kernel": self.kernel,
            "true kernel": self.true_kernel(),
            "truth": self.patch[2],
        }

    def advance(self, rng: Generator, kernel: Array) -> bool:
        """Take the kernel that a step found, and return whether the search goes on."""
        self.kernel, self.steps = centred(kernel, len(kernel)), self.steps - 1
        if self.steps:
            if rng.random() < EVENED_SHARE:
                self.kernel = centred(
                    evened(self.kernel, rng.uniform(0, MOST_EVENING)), len(kernel)
                )
            return True
        # Large patches are slow, and a search that is lost teaches little more.
        is_lost = likeness(self.kernel, self.true_kernel()) < 0.7
        if len(self.sides) == 1 or rng.random() < (
            0.6 if is_lost else self.share * self.sides[0] / 70
        ):
            return False
        self.kernel = rescale(self.kernel, self.sides[1] / self.sides.pop(0))
        self._enter(rng)
        return True
