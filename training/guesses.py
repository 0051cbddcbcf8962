"""Kernels that a search might settle on, given the true blur's shape and size in pixels."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator
from scipy import signal

from deblur_core import kernels
from deblur_core.arrays.images import Array
from deblur_core.estimation.candidates.learned_step import centred
from deblur_core.operators.rotation import RotationalBlur

from .blurs import between
from .shapes import Shape, mistaken

# The side of a square that holds any kernel that is scored.
SQUARE = 56
POINT = np.ones((1, 1), np.float32)
# A tail that holds this share of the light leaves a ghost, though the rest is sharp.
TAIL_SHARES = 0.06, 0.3


def near(rng: Generator, shape: Shape, extent: float) -> Array:
    """Return a kernel that is nearly right."""
    if shape.kind == "sharp":
        return slight(rng)
    return shape.strayed(rng, between(rng, 0.003, 0.04)).kernel(extent, between(rng, 0.3, 0.7))


def wrong(rng: Generator, shape: Shape, extent: float) -> Array:
    """Return one of the usual mistakes, or any blur for a sharp photo."""
    return mistaken(rng, Shape.random(rng) if shape.kind == "sharp" else shape, extent)


def tailed(rng: Generator, shape: Shape, extent: float) -> Array:
    """Return a kernel that is right but for a faint tail, which it has lost or gained."""
    share = between(rng, *TAIL_SHARES)
    if len(shape.path) > 1 and (shape.has_a_tail or rng.random() < 0.5):
        return shape.without_tail(share).kernel(extent, between(rng, 0.3, 0.7))
    tail = Shape.random(rng, "shake").kernel(max(extent, 8) * rng.uniform(0.7, 1.6))
    return (1 - share) * centred(shape.kernel(extent), SQUARE) + share * centred(tail, SQUARE)


def far_too_wide(rng: Generator, core: Array, direction: float | None) -> Array:
    """Return a blur that has taken in the scene's own shading, or its lines in a `direction`."""
    shape = Shape.random(rng, str(rng.choice(("shake", "shake", "motion", "gaussian", "defocus"))))
    if direction is not None:
        line = Shape.random(rng, "motion")
        chord = line.path[-1] - line.path[0]
        shape = replace(line, path=line.path * np.exp(1j * (direction - np.angle(chord))))
        shape = shape.strayed(rng, between(rng, 0.003, 0.05))
        # The search spreads it most thinly at its ends.
        time = np.linspace(-1, 1, len(shape.pace)) + rng.uniform(-0.6, 0.6)
        shape = replace(shape, pace=shape.pace * np.exp(-rng.uniform(0, 4) * np.abs(time)))
    wide = signal.fftconvolve(shape.kernel(between(rng, 22, 60)), core).clip(0)
    share = rng.uniform(0.35, 1)
    both = (1 - share) * centred(core, 81) + share * centred(wide.astype(np.float32), 81)
    return both / both.sum()


def simple(rng: Generator, shape: Shape, extent: float) -> Array:
    """Return the streak, disk or Gaussian that the spectrum might give for a blur."""
    size = extent * np.exp(rng.normal(0, 0.04) * rng.integers(3))
    if shape.kind == "defocus":
        return kernels.disk(max(shape.radius * size, 1))
    if len(shape.path) == 1 or rng.random() < 0.3:
        return kernels.gaussian(max(shape.lens * size, between(rng, 0.6, 1.5)))
    chord = shape.path[-1] - shape.path[0]
    return kernels.motion(max(abs(chord) * size, 3), -np.degrees(np.angle(chord)))


def slight(rng: Generator) -> Array:
    """Return any blur of a few pixels."""
    return mistaken(rng, Shape.random(rng), between(rng, 3, 12))


def turn(rng: Generator, size: float, frame: tuple[int, int]) -> RotationalBlur:
    """Return an even sweep with a turn, whose streaks are about this many pixels long."""
    time, size = np.linspace(-0.5, 0.5, 100), float(np.clip(size, 5, 20))
    shift, corners = rng.normal(0, 0.4 * size, 2), size * rng.uniform(0.3, 1.1)
    angles = time * corners / (np.hypot(*frame) / 2)
    return RotationalBlur.along(np.outer(time, shift), angles, frame, between(rng, 0.5, 1.5))


def untouched(_rng: Generator, _shape: Shape, _extent: float) -> Array:
    """Return no blur at all."""
    return POINT
