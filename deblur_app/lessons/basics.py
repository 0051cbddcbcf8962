"""The pictures of lesson 0: a kernel moved over a few large pixels, and a blur on stripes."""

import numpy as np
from PIL import Image, ImageDraw, ImageFont

import deblur_core as dc
from deblur_core.arrays.images import Array

from ..visit import state
from ..widgets.viewer import Content, Figure, Layout, Mark, Panel

# A lone bright pixel and a step, far enough apart that their blurs do not touch.
PIXELS = np.zeros((7, 7))
PIXELS[3, 2], PIXELS[:, 5:] = 90, 45
# The kernel is a box of this side. It visits only the places where it fits inside the picture.
BOX = 3
PLACES = len(PIXELS) - BOX + 1
# Each pixel is drawn this large, to hold its number. One with no value yet is slate blue.
CELL, EMPTY = 72, (96, 116, 140)
STRIPES_SIDE, STRIPES_BLUR = 256, 3


def sums(count: int) -> Array:
    """Return the blurred pixels after the kernel's first places. The others are NaN."""
    done = dc.blur(PIXELS, dc.kernels.box(BOX), "open").round()
    done.flat[count:] = np.nan
    return np.pad(np.abs(done), BOX // 2, constant_values=np.nan)


def _numbered(values: Array) -> Array:
    picture = Image.new("RGB", (CELL * len(values),) * 2)
    pen, font = ImageDraw.Draw(picture), ImageFont.load_default(CELL // 2)
    for (row, column), value in np.ndenumerate(values):
        x, y = CELL * column, CELL * row
        # The values are amounts of light, which a screen shows by about their square root.
        grey = None if np.isnan(value) else round(255 * (value / PIXELS.max()) ** 0.5)
        pen.rectangle((x, y, x + CELL, y + CELL), EMPTY if grey is None else (grey,) * 3, "#555")
        if grey is not None:
            ink = "black" if grey > 128 else "white"
            pen.text((x + CELL / 2, y + CELL / 2), f"{value:.0f}", ink, font, "mm")
    return np.asarray(picture)


def pixels() -> Content:
    """Return the pixels with the kernel on them, and the sums so far."""
    count = state.settings()["place"]
    (row, column), blurred = divmod(count - 1, PLACES), sums(count)
    covered = PIXELS[row : row + BOX, column : column + BOX]

    def box(inset: int) -> tuple[Mark]:
        corners = column + inset, row + inset, column + BOX - inset, row + BOX - inset
        return (Mark("box", tuple(at / len(PIXELS) for at in corners)),)

    shown = [
        Panel("Sharp", "pixels", lambda: _numbered(PIXELS), marks=box(0)),
        Panel("Blurred so far", ("sums", count), lambda: _numbered(blurred), marks=box(1)),
    ]
    figures = [
        Figure("Sum in the box", f"{covered.sum():.0f}", under=0),
        Figure("Divided by 9", f"{blurred[row + 1, column + 1]:.0f}", under=1),
    ]
    return Content(shown, Layout(), figures)


def striped(cycles: int) -> tuple[Array, Array]:
    """Return one row of stripes, sharp and blurred."""
    wave = 0.5 + 0.5 * np.cos(2 * np.pi * cycles * np.arange(STRIPES_SIDE) / STRIPES_SIDE)
    profile = dc.kernels.gaussian(STRIPES_BLUR).sum(axis=0, keepdims=True)
    return wave[None], dc.blur(wave[None], profile)


def contrast(row: Array) -> float:
    """Return the span from darkest to brightest, in per cent."""
    return 100 * float(np.ptp(row))


def stripes() -> Content:
    """Return the stripes before and after the blur, each with its contrast."""
    cycles = state.settings()["cycles"]
    rows = dict(zip(("Sharp", "Blurred"), striped(cycles), strict=True))
    shown = [
        Panel(title, (title, cycles), row.repeat(STRIPES_SIDE, axis=0))
        for title, row in rows.items()
    ]
    figures = [
        Figure("Contrast", f"{contrast(row):.0f} %", under=at)
        for at, row in enumerate(rows.values())
    ]
    return Content(shown, Layout(), figures)
