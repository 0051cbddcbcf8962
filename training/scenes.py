"""Sharp scenes to blur: crops of photographs, printed pages and heaps of random shapes."""

import string
from pathlib import Path

import numpy as np
from numpy.random import Generator
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage

from deblur_core.arrays.images import Array, quantise

from . import folds

# A PNG is shrunk by the first factors. Any other photo is shrunk by the second, to lose its own
# softness and its compression. None is shrunk to less than this side.
LOSSLESS_SHRINKINGS, SHRINKINGS, LEAST_SIDE = (1, 1.5), (2.5, 4, 6.5), 200
# Generated pictures are drawn this many times too large and shrunk, which smooths their outlines.
OVERSAMPLING = 2
FONTS = ("DejaVuSans.ttf", "DejaVuSerif.ttf", "DejaVuSansMono.ttf", "DejaVuSans-Bold.ttf")


def photographs(folder: Path) -> list[Array]:
    """Return the training fold's photos as 8-bit colour, each at a few sizes."""
    found = []
    for path in folds.photos(folder, "train"):
        with Image.open(path) as file:
            image = file.convert("RGB")
        for factor in LOSSLESS_SHRINKINGS if path.suffix.lower() == ".png" else SHRINKINGS:
            size = round(image.width / factor), round(image.height / factor)
            if min(size) >= LEAST_SIDE:
                found.append(np.asarray(image.resize(size, Image.Resampling.LANCZOS)))
    if not found:
        raise SystemExit(f"The photos in {folder} are too small. Give some of 500 px a side.")
    return found


def page(rng: Generator, side: int) -> Array:
    """Return lines of random words on tinted paper, slightly askew."""
    large = round(1.3 * OVERSAMPLING * side)
    paper, ink = rng.uniform(150, 250) * rng.uniform(0.85, 1, 3), rng.uniform(0, 90) * rng.random(3)
    if rng.random() < 0.25:
        paper, ink = ink + rng.uniform(0, 80, 3), paper
    image = Image.new("RGB", (large, large), tuple(paper.astype(int).tolist()))
    draw, top = ImageDraw.Draw(image), 0.0
    letters = list(4 * "etaoinshrdlu" + 12 * " " + string.ascii_letters + string.digits + ".,")
    while top < large:
        size = OVERSAMPLING * np.exp(rng.uniform(np.log(9), np.log(44)))
        font, spacing = _font(rng, size), rng.uniform(1.1, 1.8)
        for _ in range(rng.integers(3, 30)):
            line = "".join(rng.choice(letters, round(rng.uniform(1.5, 2.2) * large / size)))
            draw.text((0, top), line, tuple(ink.astype(int).tolist()), font)
            top += spacing * size
            if top > large:
                break
    turned = image.rotate(rng.normal(0, 3), Image.Resampling.BICUBIC)
    rim = (large - OVERSAMPLING * side) // 2
    box = rim, rim, large - rim, large - rim
    return np.asarray(turned.resize((side, side), Image.Resampling.LANCZOS, box))


def poster(rng: Generator, side: int) -> Array:
    """Return coloured words and marks of every size on one flat ground, often pure white."""
    large = OVERSAMPLING * side
    ground = (255, 255, 255, 0, int(rng.integers(256)))[rng.integers(5)]
    image, inks = Image.new("RGB", (large, large), (ground,) * 3), rng.integers(230, size=(6, 3))
    taken = Image.new("1", image.size)
    for size in np.sort(rng.uniform(10, 24) / rng.uniform(0.012, 1, 500) ** 0.5)[::-1]:
        word = "".join(rng.choice(list(string.ascii_letters), rng.integers(1, 10)))
        mark = Image.new("L", (round(size * (len(word) + 1)), round(1.5 * size)))
        ImageDraw.Draw(mark).text((0, 0), word, 255, _font(rng, size))
        if rng.random() < 0.08:
            ImageDraw.Draw(mark).ellipse((0, 0, mark.width - 1, mark.height - 1), None, 255, 3)
        mark = mark.rotate(int(rng.choice((0, 0, 0, 90))), expand=True)
        mark = mark.crop(mark.getbbox())
        for x, y in rng.integers(-size, large, (12, 2)).tolist():
            if not taken.crop(box := (x, y, x + mark.width, y + mark.height)).getbbox():
                image.paste(tuple(inks[rng.integers(6)].tolist()), box, mark)
                taken.paste(1, box)
                break
    return np.asarray(image.resize((side, side), Image.Resampling.LANCZOS))


def _font(rng: Generator, size: float) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    name = str(rng.choice([*FONTS, ""]))
    try:
        return ImageFont.truetype(name, size)
    except OSError:
        return ImageFont.load_default(size)


def leaves(rng: Generator, side: int, photos: list[Array]) -> Array:
    """Return overlapping shapes of every size, which have a photograph's statistics."""
    large, source = OVERSAMPLING * side, photos[rng.integers(len(photos))]
    colours = source[rng.integers(len(source), size=256), rng.integers(source.shape[1], size=256)]
    image = Image.new("RGB", (large, large), tuple(colours[0].tolist()))
    draw, least = ImageDraw.Draw(image), rng.uniform(2, 9)
    # The density of radii goes as r⁻³, which makes the picture look alike at every scale.
    radii = np.minimum(least / np.sqrt(rng.random(round((large / least) ** 2 / 9))), large / 5)
    corners, slant = rng.choice((4, 4, 3, 14)), rng.uniform(0, np.pi)
    for radius in radii:
        turns = np.linspace(0, 2 * np.pi, corners, endpoint=False) + np.pi / 4
        outline = radius * (np.cos(turns) * np.exp(rng.normal(0, 0.7)) + 1j * np.sin(turns))
        outline *= np.exp(1j * (slant if corners == 4 else rng.uniform(0, 7)))
        outline += large * (rng.random() + 1j * rng.random())
        colour = tuple(colours[rng.integers(256)].tolist())
        draw.polygon([(z.real, z.imag) for z in outline], colour)
    shapes = np.asarray(image.resize((side, side), Image.Resampling.LANCZOS), np.float32)
    grain = np.asarray(Image.fromarray(source).resize((side, side)), np.float32)
    return np.round(0.8 * shapes + 0.2 * grain).astype(np.uint8)


def collage(rng: Generator, side: int, photos: list[Array]) -> Array:
    """Return a made world: panels of photos, signs, rows of windows and wires, in perspective."""
    large = OVERSAMPLING * side

    def texture(width: int, height: int) -> Image.Image:
        source = Image.fromarray(photos[rng.integers(len(photos))])
        return source.resize((width, height), Image.Resampling.BILINEAR)

    image = texture(large, large)
    draw = ImageDraw.Draw(image)
    for size in np.sort(large * 0.035 / rng.uniform(0.007, 1, rng.integers(60, 260)) ** 0.5)[::-1]:
        width, height = (size * np.exp(rng.normal(0, 0.5, 2)) + 4).astype(int).tolist()
        x, y = rng.integers(-width // 2, large, 2).tolist()
        tint = rng.uniform(0, 255) * rng.uniform(rng.uniform(0.2, 1), 1, 3)
        colour, kind = tuple(tint.astype(int).tolist()), rng.random()
        if kind < 0.4:
            panel = Image.blend(
                texture(width, height), Image.new("RGB", (width, height), colour), rng.random()
            )
            shape = Image.new("L", panel.size)
            ImageDraw.Draw(shape).rounded_rectangle(
                (0, 0, width, height), int(size * rng.random() ** 4), 255
            )
            image.paste(panel, (x, y), shape)
        elif kind < 0.6:
            word = "".join(
                rng.choice(list(string.ascii_letters + string.digits), rng.integers(2, 12))
            )
            draw.text((x, y), word, colour, _font(rng, size / 3))
        elif kind < 0.75:
            across, down, fill = *rng.integers(1, 9, 2), rng.uniform(0.2, 0.85, 2)
            for left, top in np.ndindex(across, down):
                corner = np.array([x + left * width / across, y + top * height / down])
                draw.rectangle(
                    (*corner, *(corner + fill * (width / across, height / down))), colour
                )
        elif kind < 0.88:
            start, box = rng.uniform(0, 360), (x, y, x + width, y + height)
            draw.arc(box, start, start + rng.uniform(40, 360), colour, int(rng.integers(2, 10)))
        else:
            draw.line((x, y, *rng.normal((x, y), 2 * size)), colour, int(rng.integers(2, 8)))
    corners = large * (
        np.array([0, 0, 0, 1, 1, 1, 1, 0]) + 0.14 * rng.random(8) * [1, 1, 1, -1, -1, -1, -1, 1]
    )
    image = image.transform(
        image.size, Image.Transform.QUAD, corners.tolist(), Image.Resampling.BILINEAR
    )
    return np.asarray(image.resize((side, side), Image.Resampling.LANCZOS))


def plain(rng: Generator, side: int) -> Array:
    """Return a few flat fields with straight edges, or a night sky with stars."""
    shade = rng.uniform(0.05, 0.95) * rng.uniform(0.7, 1, 3)
    values = np.ones((side, side, 1)) * shade
    if rng.random() < 0.35:
        stars = np.zeros((side, side, 1))
        stars[*rng.integers(side, size=(2, side))] = 10 ** rng.uniform(-0.7, 0.7, (side, 1))
        values = 0.25 * values + ndimage.gaussian_filter(stars, (0.5, 0.5, 0))
    else:
        y, x = np.indices((side, side, 1))[:2] - side / 2
        for turn in rng.choice((0, np.pi / 2, *rng.uniform(0, 7, 2)), rng.integers(4)):
            share = np.clip(y * np.cos(turn) + x * np.sin(turn) + rng.normal(0, side / 5), 0, 1)
            values += share * (rng.uniform(0.05, 0.95) * rng.uniform(0.7, 1, 3) - values)
    return quantise(values)


def crop(rng: Generator, picture: Array, height: int, width: int, tries: int = 2) -> Array:
    """Return the busiest of a few random crops, from 0 to 1, turned and recoloured at random."""
    picture = np.rot90(picture[:, :: rng.choice((1, -1))], int(rng.integers(4)))
    tops, lefts = (
        rng.integers(max(whole - part, 0) + 1, size=tries)
        for whole, part in zip(picture.shape, (height, width), strict=False)
    )
    parts = [picture[y : y + height, x : x + width] for y, x in zip(tops, lefts, strict=True)]
    part = max(parts, key=lambda one: np.diff(one[::4, ::2, 1].astype(np.float32)).std())
    values = part[..., rng.permutation(3) if rng.random() < 0.3 else slice(None)] / np.float32(255)
    return values ** np.float32(np.exp(rng.normal(0, 0.2)))
