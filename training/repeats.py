"""Photos of a scene that repeats, as windows, tiles and printed cloth do.

A search learns the blur from what all parts of a photo share. Here they share the motif too.
"""

from dataclasses import replace

import numpy as np
from numpy.random import Generator
from PIL import Image, ImageDraw

from deblur_core.arrays.images import Array, quantise
from deblur_core.arrays.resample import resize

from . import photos, simulator
from .blurs import between
from .library import Library
from .photos import Photo

# Half have a small or a round blur, or none, which a motif can outweigh. The others are shaken.
KINDS = [
    *("sharp", "slight", "slight", "defocus", "defocus", "gaussian"),
    *("shake", "shake", "shake", "wide", "uneven", "motion"),
]
# A pattern fills a picture of at least this side, in pixels, and so many times the frame's.
LEAST_SIDE, ROOM = 700, 1.4
SPACINGS = 22, 130
# How often the motif is a drawn shape, the copies are lit unequally, and the wall is seen at an
# angle; and how often another scene takes up a part of the frame.
DRAWN_SHARE, UNEQUAL_SHARE, SLANTED_SHARE, PARTLY_SHARE = 0.35, 0.5, 0.6, 0.35
# That scene is enlarged from this side, which every fold has pictures for.
OTHER_SIDE = 480
# At the steepest angle, the far side of the picture is smaller than the middle by this share.
STEEPEST = 0.25


def photo(rng: Generator, library: Library, height: int, width: int) -> Photo:
    """Return a photo of a pattern, under any blur."""
    side = max(LEAST_SIDE, round(ROOM * max(height, width) / library.enlargement))
    picture = _seen(rng, _wall(rng, replace(library, enlargement=1), side), side)
    if rng.random() < PARTLY_SHARE:
        cover = simulator.outline(rng, (side, side), rng.uniform(0.1, 0.5))[..., None]
        other = replace(library, enlargement=side / OTHER_SIDE).scene(rng, side, side)
        picture = picture + cover * (other - picture)
    own = replace(library, pictures=[quantise(picture)], chances=np.ones(1), is_choosy=False)
    return photos.photo(rng, own, str(rng.choice(KINDS)), height, width)


def _wall(rng: Generator, library: Library, side: int) -> Array:
    """Return rows of one motif, over twice this side each way."""
    spacing = between(rng, *SPACINGS)
    height, width = (round(spacing * between(rng, 0.75, 1.33)) for _ in range(2))
    if rng.random() < DRAWN_SHARE:
        motif = _shape(rng, height, width)
    else:
        motif = resize(library.scene(rng, 2 * height, 2 * width), (height, width), sharp=True)
    counts = 1 + 2 * side // height, 1 + 2 * side // width
    lights = np.ones(counts, np.float32)
    if rng.random() < UNEQUAL_SHARE:
        lights = rng.uniform(rng.uniform(-0.5, 0.8), 1, counts).clip(0).astype(np.float32)
    darkest = np.quantile(motif, 0.1, axis=(0, 1)).astype(np.float32)
    return darkest + np.kron(lights[..., None], motif - darkest)


def _shape(rng: Generator, height: int, width: int) -> Array:
    """Return a window, a dot, a ring or a stroke, most often bright on a dark ground."""
    mask = Image.new("L", (4 * width, 4 * height))
    draw, margins = ImageDraw.Draw(mask), rng.uniform(0.08, 0.4, 2)
    corner, other = margins * mask.size, (1 - margins) * mask.size
    box, line = (*corner, *other), round(between(rng, 6, 24))
    match rng.integers(4):
        case 0:
            draw.rectangle(box, 255)
        case 1:
            draw.ellipse(box, 255)
        case 2:
            draw.ellipse(box, outline=255, width=line)
        case _:
            draw.line(rng.uniform(corner, other, (4, 2)).ravel().tolist(), 255, line, "curve")
    ground, colour = rng.uniform(0, 0.3, 3), rng.uniform(0.5, 1, 3)
    if rng.random() < 0.25:
        ground, colour = colour, ground
    cover = np.asarray(mask.reduce(4))[..., None] / 255
    return (ground + cover * (colour - ground)).astype(np.float32)


def _seen(rng: Generator, wall: Array, side: int) -> Array:
    """Return the middle of a wall, a little turned and often in perspective."""
    turn, slant = np.radians(rng.normal(0, 8)), rng.uniform(-1, 1, 2) * STEEPEST / side
    slant *= rng.random() < SLANTED_SHARE
    cos, sin = np.cos(turn), np.sin(turn)
    view = np.array([[cos, -sin, 0], [sin, cos, 0], [*slant, 1]])
    centring, placing = ([[1, 0, by], [0, 1, by], [0, 0, 1]] for by in (-side / 2, side))
    matrix = placing @ view @ centring
    numbers = (matrix / matrix[2, 2]).ravel()[:8].tolist()
    image = Image.fromarray(quantise(wall)).transform(
        (side, side), Image.Transform.PERSPECTIVE, numbers, Image.Resampling.BICUBIC
    )
    return np.asarray(image, np.float32) / 255
