"""A blur that can be drawn at any size, and the ways in which a search gets it wrong."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator
from scipy import ndimage, signal, special

from deblur_core import kernels
from deblur_core.arrays.images import Array

from .blurs import INSTANTS, between, drawn, hand_path, trembling_path, wander

KINDS = {"shake": 0.66, "motion": 0.1, "defocus": 0.13, "gaussian": 0.04, "sharp": 0.07}
# Pixels have an area, so even a perfect lens spreads a point by a Gaussian of about this σ.
PIXEL = 0.36
# Further apart than a trail's ends, a disk's rim would leave nothing to go by.
DISK_SHARE = 0.75
# This often a hand is at rest when the shutter opens, so that its trail starts from a bright spot.
RESTING_SHARE = 0.2
# This often it jerks before the shutter closes, so that a bright trail ends in a long, faint tail.
JERK_SHARE = 0.15
# This often it trembles as it drifts, so that its trail winds, and is far longer than it is wide.
TREMOR_SHARE = 0.2
# A trail's end counts as a tail if it has less than this share of the light in its start.
FAINT_END = 0.35


@dataclass(frozen=True, eq=False)
class Shape:
    """A blur one pixel across: a path and the time spent along it, a lens's σ and a disk."""

    kind: str
    path: Array
    pace: Array
    lens: float
    radius: float = 0.0
    # How much brighter the disk's rim is than its middle, as a log.
    rim: float = 0.0

    @classmethod
    def random(cls, rng: Generator, kind: str | None = None) -> "Shape":
        """Return a blur of this kind, or of any."""
        kind = kind or str(rng.choice(list(KINDS), p=list(KINDS.values())))
        # A shaken photo is now and then soft as well, from its focus or from being enlarged.
        lens = between(rng, 0.004, 0.07) if rng.random() < 0.88 else between(rng, 0.07, 0.16)
        still = np.zeros(1, complex)
        pace = np.exp(rng.uniform(0, 0.6) * wander(rng, 6, 1).real)
        if kind == "shake":
            time, manner = np.linspace(0, 1, INSTANTS), rng.random()
            if manner < RESTING_SHARE:
                rest = np.exp(-time / between(rng, 0.02, 0.2))
                pace = pace * (1 + between(rng, 0.15, 0.8) * rest / rest.mean())
            elif manner < RESTING_SHARE + JERK_SHARE:
                before = special.expit((rng.uniform(0.25, 0.6) - time) / 0.03)
                pace = pace * (before + between(rng, 0.08, 0.35))
            path = trembling_path(rng) if manner > 1 - TREMOR_SHARE else hand_path(rng, 1)
            return cls(kind, path, pace, lens, between(rng, 0.03, 0.15) * (rng.random() < 0.1))
        if kind == "motion":
            line = np.linspace(-0.5, 0.5, INSTANTS) * np.exp(1j * rng.uniform(0, 7))
            real = rng.random() < 0.5
            return cls(
                kind, line + 0.015 * real * wander(rng, 3, 1), pace ** (0.5 * real), lens * real
            )
        if kind == "defocus":
            real = rng.random() < 0.6
            return cls(
                kind, still, np.ones(1), lens * real, DISK_SHARE / 2, real * rng.normal(0, 0.6)
            )
        return cls(kind, still, np.ones(1), 0.16 * (kind == "gaussian"))

    def kernel(self, extent: float, pixel: float = PIXEL) -> Array:
        """Return the kernel when the blur is this many pixels across."""
        kernel = drawn(self.path * extent, float(np.hypot(pixel, self.lens * extent)), self.pace)
        if (radius := self.radius * extent) > 0.6:
            disk = kernels.disk(radius)
            distances = np.sum(((np.indices(disk.shape) - len(disk) // 2) / radius) ** 2, axis=0)
            kernel = signal.convolve2d(kernel, disk * np.exp(self.rim * np.minimum(distances, 1)))
        return (kernel / kernel.sum()).astype(np.float32)

    @property
    def has_a_tail(self) -> bool:
        """Whether the trail is far fainter over its last third than over its first."""
        third = len(self.pace) // 3
        return bool(third and self.pace[-third:].sum() < FAINT_END * self.pace[:third].sum())

    def without_tail(self, share: float) -> "Shape":
        """Return the trail less its end, which holds this share of the light."""
        kept = np.cumsum(self.pace) <= (1 - share) * self.pace.sum()
        return replace(self, path=self.path[kept], pace=self.pace[kept])

    def strayed(self, rng: Generator, by: float) -> "Shape":
        """Return a blur that differs by about this share of its size, as another part's does."""
        if len(self.path) == 1:
            grown = float(np.exp(2 * by * rng.normal()))
            return replace(self, lens=self.lens * grown, radius=self.radius * grown)
        pace = self.pace * np.exp(3 * by * wander(rng, 25, 0.3).real)
        return replace(self, path=self.path + by * wander(rng, 3, 1.5), pace=pace)


def mistaken(rng: Generator, shape: Shape, extent: float) -> Array:
    """Return a wrong kernel for a blur, of one of the kinds on which searches settle."""
    kind, count = rng.integers(10), len(shape.path)
    if kind == 0 and count > 1:
        # A bright dot with a faint trail.
        dwell = np.exp(-0.5 * ((np.arange(count) / count - rng.random()) / 0.03) ** 2)
        return replace(shape, pace=shape.pace * (1 + between(rng, 4, 60) * dwell)).kernel(extent)
    if kind == 1 and count > 1:
        # A part of the trail.
        length = round(count * rng.uniform(0.3, 0.85))
        part = slice(first := rng.choice((0, count - length)), first + length)
        return replace(shape, path=shape.path[part], pace=shape.pace[part]).kernel(extent)
    if kind == 2 and count > 1:
        # Broken beads.
        beads = np.exp(rng.uniform(0.8, 2.5) * wander(rng, 25, 0).real)
        return replace(shape, pace=shape.pace * beads).kernel(extent)
    if kind == 3:
        # Too thick.
        return ndimage.gaussian_filter(np.pad(shape.kernel(extent), 4), rng.uniform(0.6, 2))
    if kind == 4:
        # A disk or a softness for a shake, or the other way round.
        return Shape.random(rng, str(rng.choice(list(KINDS)[:4]))).kernel(
            extent * between(rng, 0.3, 1.1)
        )
    if kind == 5:
        return shape.kernel(extent * between(rng, 0.55, 1.3))
    if kind in (6, 7) and count > 1:
        # Turned half round, which leaves the same power spectrum.
        return replace(shape, path=-shape.path).kernel(extent)
    return shape.strayed(rng, between(rng, 0.015, 0.12)).kernel(extent)
