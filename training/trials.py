"""What the scorer learns from: one patch under several candidates, and the worth of each."""

import numpy as np
from numpy.random import Generator

from deblur_core import kernels
from deblur_core.arrays.images import Array
from deblur_core.arrays.moments import reach
from deblur_core.arrays.resample import resize
from deblur_core.estimation.candidates.learned_step import centred, stepped
from deblur_core.estimation.deconvolved import Deconvolved
from deblur_core.estimation.pyramid import Level
from deblur_core.estimation.scoring.scorer import CELL, LEAST_REGRET, SHARPEST, USUAL_REACH, WIDEST

from . import benefit, simulator
from .blurs import between
from .library import Library
from .shapes import Shape, mistaken
from .simulator import Layer, Shot

SIDE, SQUARE, POINT = 112, 56, np.ones((1, 1), np.float32)
# A sharp photo is the case that must never go wrong, so it is met far more often than by chance.
SHARP_SHARE, ENLARGED_SHARE = 0.16, 0.04


def lanczos(factor: float) -> Array:
    """Return the blur that shrinking by this factor and enlarging again amounts to."""
    at = np.arange(-int(3 * factor), int(3 * factor) + 1) / factor
    profile = np.sinc(at) * np.sinc(at / 3)
    return (np.outer(profile, profile) / profile.sum() ** 2).astype(np.float32)


def _shot(
    rng: Generator, library: Library, shape: Shape, extent: float
) -> tuple[Shot, list[Layer]]:
    """Return a patch, and its layers at the patch's own size."""
    finer = 2 if rng.random() < 0.12 else 1
    margin = finer * SQUARE // 2
    whole, variation = (finer * SIDE + 2 * margin,) * 2, rng.random()
    parts: list[tuple[Shape, float, Array | None, Array | None]] = [(shape, extent, None, None)]
    if variation < 0.15:
        parts.append(
            (shape.strayed(rng, between(rng, 0.02, 0.12)), extent, simulator.ramp(rng, whole), None)
        )
    elif variation < (0.6 if shape.kind in ("defocus", "sharp") else 0.25):
        # A subject in front: sharp before a soft background, or blurred before a sharp one.
        other = Shape.random(rng, "sharp" if shape.kind != "sharp" and rng.random() < 0.7 else None)
        cover = simulator.outline(rng, whole, rng.uniform(0.2, 0.7))
        parts.append(
            (other, between(rng, 4, 28), cover, library.scene(rng, *whole, calm=rng.random() < 0.5))
        )
    # A sharp photo's own softness differs from camera to camera.
    pixel = between(rng, 0.3, 1.0) if shape.kind == "sharp" or len(parts) > 1 else 0.36
    large = [
        Layer(centred(one.kernel(finer * size, finer * pixel), 2 * margin), cover, values)
        for one, size, cover, values in parts
    ]
    clean = finer == 1 and rng.random() < 0.3
    scene = library.scene(rng, *whole, calm=rng.random() < 0.3)
    shot = simulator.photographed(rng, scene, large, margin, clean)
    inner = (slice(margin, -margin),) * 2
    layers = [
        Layer(one.kernel(size, pixel), None if cover is None else cover[inner])
        for one, size, cover, _ in parts
    ]
    return shot.reduced((SIDE, SIDE)) if finer > 1 else shot, layers


def _simple(rng: Generator, shape: Shape, extent: float) -> Array:
    """Return the streak, disk or Gaussian that the spectrum might give for a blur."""
    size = extent * np.exp(rng.normal(0, 0.04) * rng.integers(3))
    if shape.kind == "defocus":
        return kernels.disk(shape.radius * size)
    if len(shape.path) == 1:
        return kernels.gaussian(max(shape.lens * size, between(rng, 0.6, 1.5)))
    chord = shape.path[-1] - shape.path[0]
    return kernels.motion(max(abs(chord) * size, 3), -np.degrees(np.angle(chord)))


def trial(rng: Generator, library: Library) -> dict[str, Array]:
    """Return the scorer's input for four candidates on one patch, and what it should say."""
    kind = rng.random()
    shape = Shape.random(rng, "sharp" if kind < SHARP_SHARE + ENLARGED_SHARE else None)
    extent = between(rng, 3.5, WIDEST) if rng.random() < 0.5 else rng.uniform(10, WIDEST)
    shot, layers = _shot(rng, library, shape, extent)
    photo, sizes = shot.photo, [reach(layer.kernel) for layer in layers]
    if kind < ENLARGED_SHARE and len(layers) == 1:
        factor = rng.uniform(1.6, 4)
        photo = resize(
            photo[: round(SIDE / factor), : round(SIDE / factor)], (SIDE, SIDE), True
        ).clip(0, 1)
        layers, shape, extent = (
            [Layer(lanczos(factor))],
            Shape.random(rng, "gaussian"),
            2.5 * factor,
        )
    level = Level.of(photo, rng.random() < (0.45 if shot.linear else 0.12))

    true = shape.kernel(extent)
    wrong = mistaken(
        rng,
        Shape.random(rng) if shape.kind == "sharp" else shape,
        extent * (1 - 0.5 * (shape.kind == "sharp")),
    )
    start = (POINT, wrong, true)[rng.choice(3, p=(0.3, 0.5, 0.2))]
    searched = centred(stepped(level, centred(start, SQUARE)), SQUARE)
    near = shape.strayed(rng, between(rng, 0.003, 0.04)).kernel(extent, between(rng, 0.3, 0.7))
    last = POINT if rng.random() < 0.5 else _simple(rng, shape, extent)
    told = [centred(one, SQUARE) for one in (wrong, searched, near, last)]

    wanted = np.zeros((len(told), 3, SIDE // CELL, SIDE // CELL), np.float32)
    for layer, size in zip(layers, sizes, strict=True):
        before = benefit.error(None, layer.kernel)
        best = min(before, benefit.error(layer.kernel, layer.kernel))
        after = np.array(
            [before if one.max() > 0.999 else benefit.error(one, layer.kernel) for one in told]
        )
        values = [
            np.full(len(told), np.log(np.hypot(size, SHARPEST) / USUAL_REACH)),
            np.arcsinh((before - after) / 2),
            np.log(np.maximum(after - best, 0) + LEAST_REGRET),
        ]
        cover = 1 if layer.cover is None else resize(layer.cover, wanted.shape[2:])
        wanted += cover * (np.transpose(values)[..., None, None] - wanted)
    planes = np.array([Deconvolved(level, one).planes for one in told])
    return {"planes": planes, "wanted": wanted}
