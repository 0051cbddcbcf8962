"""What the scorer learns from: one patch under several candidates, and the worth of each."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from deblur_core import kernels
from deblur_core.arrays.images import Array
from deblur_core.arrays.moments import reach
from deblur_core.arrays.resample import resize, shrunk
from deblur_core.estimation.candidates.descent import Descent
from deblur_core.estimation.candidates.learned_step import centred, stepped
from deblur_core.estimation.deconvolved import Deconvolved
from deblur_core.estimation.kernel_fit import span
from deblur_core.estimation.pyramid import STEP, Level, Pyramid, level_for
from deblur_core.estimation.scoring.scorer import CELL, LEAST_REGRET, SHARPEST, USUAL_REACH, WIDEST

from . import benefit, simulator
from .blurs import between
from .episodes import photo_under
from .library import Library
from .shapes import Shape, mistaken
from .simulator import Layer, Shot

SIDE, SQUARE, POINT = 112, 56, np.ones((1, 1), np.float32)
PATCHES_A_PHOTO = 4
Trial = dict[str, Array]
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


def trial(rng: Generator, library: Library) -> Trial:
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
    return _labelled(level, [wrong, searched, near, last], layers, sizes)


def searched_trials(rng: Generator, library: Library) -> list[Trial]:
    """Return trials on one widely blurred photo, of what whole searches settle on there.

    Such a kernel agrees with the photo in all that a search can see, so it is the hardest to tell
    from the true one. It is often far too small, and is then met at a scale where the blur is huge.
    """
    shape, side = (
        Shape.random(rng, "shake" if rng.random() < 0.85 else None),
        int(rng.choice((256, 320))),
    )
    extent = side * rng.uniform(0.06, 0.24)
    shot, true = photo_under(rng, library, shape, extent, side), shape.kernel(extent)
    pyramid, trials = Pyramid(shot.photo), []
    descents = (Descent(curve, 2, 128, 20, rng.uniform(0, 0.4)) for curve in (False, True))
    found = [one.from_nothing(pyramid, int(between(rng, 64, 200))).kernel for one in descents]
    for _ in range(PATCHES_A_PHOTO):
        level = min(level_for(span(found[rng.integers(2)]), WIDEST) + int(rng.integers(2)), 2)
        others = [
            shape.strayed(rng, between(rng, 0.003, 0.04)).kernel(extent),
            mistaken(rng, shape, extent),
        ]
        told = [shrunk(one, STEP**level) if level else one for one in found + others]
        small = mistaken(rng, Shape.random(rng), between(rng, 5, 24))
        told = [
            one if span(one) < 0.8 * SQUARE else (small, POINT)[n % 2] for n, one in enumerate(told)
        ]
        image = pyramid.at(level)
        top, left = rng.integers(len(image.grey) - SIDE + 1, size=2)
        kernel = shape.kernel(extent / STEP**level) if level else true
        patch = image[slice(top, top + SIDE), slice(left, left + SIDE)]
        trials.append(_labelled(patch, told, [Layer(kernel)], [reach(kernel)]))
    return trials


def stream(rng: Generator, library: Library) -> Iterator[Trial]:
    """Yield trials without end: as many of each sort, and those of one photo far apart."""
    waiting: list[Trial] = []
    while True:
        while len(waiting) < 12 * PATCHES_A_PHOTO:
            waiting += searched_trials(rng, library)
        yield waiting.pop(rng.integers(len(waiting)))
        yield trial(rng, library)


def _labelled(level: Level, told: list[Array], layers: list[Layer], sizes: list[float]) -> Trial:
    told = [centred(one, SQUARE) for one in told]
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
