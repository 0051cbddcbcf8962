"""Kinds of photo on which the judge errs most, and which chance alone draws too seldom.

In the first four a right blur is hard to believe, and in the others a wrong one is easy to.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.random import Generator
from PIL import Image

from deblur_core.arrays.images import Array, quantise

from . import photos, wear
from .blurs import between
from .camera import stored
from .library import Library
from .photos import Photo

Frame = tuple[int, int]
STREAKS = "motion", "motion", "shake"
ROUND = "defocus", "defocus", "gaussian", "slight"
# The side of the picture that a pattern fills, which is more than any scene needs.
PATTERN_SIDE = 1100


def along_wires(rng: Generator, library: Library, frame: Frame) -> Photo:
    """Wires stay crisp under a streak that follows them, and undoing it makes them bolder."""
    return photos.photo(rng, library, str(rng.choice(STREAKS)), *frame, wires="along")


def under_grain(rng: Generator, library: Library, frame: Frame) -> Photo:
    """Grain looks like fine detail, so smoothing it away looks like a loss."""
    photo = photos.photo(rng, library, str(rng.choice(STREAKS)), *frame)
    return _with(photo, wear.grainy(rng, photo.shot.photo))


def compressed(rng: Generator, library: Library, frame: Frame) -> Photo:
    """A coarse JPEG's blocks are the sharpest edges in a soft photo."""
    photo = photos.photo(rng, library, str(rng.choice(ROUND)), *frame)
    return _with(photo, stored(photo.shot.photo, int(rng.integers(15, 35))))


def crisp_centre(rng: Generator, library: Library, frame: Frame) -> Photo:
    """A phone that turned and hardly shifted leaves one part sharp, and then sharpens it all."""
    photo = photos.rolled(rng, library, *frame, shifts=(2, 14))
    return _with(photo, wear.worn(rng, wear.processed(rng, photo.shot.photo)))


def enlarged(rng: Generator, library: Library, frame: Frame) -> Photo:
    """A good photo with few pixels' detail is soft, but has no blur to undo."""
    softer = replace(library, enlargement=between(rng, 1.05, 1.8))
    return photos.photo(rng, softer, "enlarged", *frame)


def repeating(rng: Generator, library: Library, frame: Frame) -> Photo:
    """The repeats of a facade or of tiles pass for the ends of a long shake."""
    motif = quantise(library.scene(rng, *rng.integers(48, 130, 2).tolist()))
    counts = 1 + 3 * PATTERN_SIDE // 2 // np.array(motif.shape[:2])
    wall = Image.fromarray(np.tile(motif, (*counts, 1)))
    wall = wall.rotate(rng.normal(0, 8), Image.Resampling.BICUBIC)
    rim = PATTERN_SIDE // 4
    picture = np.asarray(wall)[rim:, rim:][:PATTERN_SIDE, :PATTERN_SIDE]
    own = replace(library, pictures=[picture], chances=np.ones(1), is_choosy=False)
    return photos.photo(rng, own, str(rng.choice(ROUND)), *frame)


def screened(rng: Generator, library: Library, frame: Frame) -> Photo:
    """Moiré comes after the blur, so undoing even the true blur raises it."""
    photo = photos.photo(rng, library, str(rng.choice(photos.KINDS)), *frame)
    return _with(photo, wear.screened(rng, photo.shot.photo))


KINDS: tuple[Callable[[Generator, Library, Frame], Photo], ...] = (
    along_wires,
    under_grain,
    compressed,
    crisp_centre,
    enlarged,
    repeating,
    screened,
)


def _with(photo: Photo, values: Array) -> Photo:
    return replace(photo, shot=replace(photo.shot, photo=values.clip(0, 1).astype(np.float32)))
