"""Photos of a scene that repeats, in rows as windows and tiles do, or strewn as beads are.

A search learns the blur from what all parts of a photo share. Here they share the motif too.
"""

from dataclasses import replace

import numpy as np
from numpy.random import Generator
from PIL import Image, ImageDraw
from scipy import ndimage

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
# Strewn things are tried at so many places for each that would fit. Their sizes differ by a share
# of up to the first figure, and the ground has a scene's detail at a strength in the last range.
CROWDING, UNLIKENESS, TEXTURE = (0.15, 1.5), 0.1, (0.02, 0.4)


def in_rows(rng: Generator, library: Library, height: int, width: int) -> Photo:
    """Return a photo of a regular pattern, under any blur."""
    side = _side(library, height, width)
    picture = _seen(rng, _wall(rng, replace(library, enlargement=1), side), side)
    if rng.random() < PARTLY_SHARE:
        cover = simulator.outline(rng, (side, side), rng.uniform(0.1, 0.5))[..., None]
        picture = picture + cover * (_other(rng, library, side) - picture)
    return _photo_of(rng, library, picture, height, width)


def strewn(rng: Generator, library: Library, height: int, width: int) -> Photo:
    """Return a photo of like things that lie about, half of the time turned every way."""
    side, size = _side(library, height, width), round(between(rng, *SPACINGS))
    motif = _shape(rng, size, round(size * between(rng, 0.85, 1.2)))
    spread, most_turn = rng.uniform(0, UNLIKENESS), 360 * (rng.random() < 0.5)
    things, ground = np.zeros((side, side, 3), np.float32), motif[0, 0]
    for _ in range(round(between(rng, *CROWDING) * (side / size) ** 2)):
        rows, columns = np.multiply(motif.shape[:2], rng.lognormal(0, spread)).round().astype(int)
        thing = ndimage.rotate(
            resize(motif - ground, (rows, columns)), rng.uniform(0, most_turn), order=1
        )
        top, left = rng.integers(0, side - max(thing.shape), 2)
        place = things[top:, left:][: len(thing), : thing.shape[1]]
        if not (place * thing).any():
            place += rng.uniform(0.7, 1) * thing
    other = _other(rng, library, side)
    picture = things + ground + between(rng, *TEXTURE) * (other - other.mean(axis=(0, 1)))
    return _photo_of(rng, library, picture, height, width)


def _side(library: Library, height: int, width: int) -> int:
    return max(LEAST_SIDE, round(ROOM * max(height, width) / library.enlargement))


def _other(rng: Generator, library: Library, side: int) -> Array:
    return replace(library, enlargement=side / OTHER_SIDE).scene(rng, side, side)


def _photo_of(rng: Generator, library: Library, picture: Array, height: int, width: int) -> Photo:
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
