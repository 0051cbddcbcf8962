"""A strip or a grid of pictures, drawn for print. No pixel is ever averaged or left out."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib import patches, patheffects
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap

from ..arrays.images import Array, as_image, quantise
from ..arrays.scale import as_unit_samples
from ..errors import DeblurError, check_number, check_whole
from ..restoration import Result
from .paper import CM, DPI, INCH, LEADING, MARGIN, SMALL_TYPE, Sheet, wrapped
from .things import COLUMN_CM, PAGE_CM, Outline, Picture, Strip
from .words import one_line

GAP = 4
LINE = SMALL_TYPE * LEADING
BAR_HEIGHT = 4
# What a colour bar takes with its two ends, and a spectrum's axis with its numbers and its unit.
BAR_ROOM = GAP + BAR_HEIGHT + LINE
AXIS_ROOM = GAP + 2 * LINE
# A narrower picture shows too little, so a single row is folded into several.
LEAST_WIDTH = 2.2 * CM
# If a picture of another size leaves more than this share of its room, the resolution is doubled.
MOST_UNFILLED = 0.3
# A PNG of more pixels than this takes over a gigabyte to make.
MOST_PIXELS = 100_000_000
# Amber with a dark rim shows on any picture, and in grey.
INK = "#ffb000"
RIM = (patheffects.withStroke(linewidth=1.6, foreground="black"),)


@dataclass(frozen=True, eq=False)
class Tile:
    """A picture as 8-bit colour, and the columns and rows of it that are shown."""

    picture: Picture
    pixels: Array
    across: tuple[int, int]
    down: tuple[int, int]
    is_close_up: bool = False

    @property
    def size(self) -> tuple[int, int]:
        """The width and height of what is shown, in its own pixels."""
        return self.across[1] - self.across[0], self.down[1] - self.down[0]


def draw(strip: Strip, caption: str, width_cm: float | None) -> Sheet:
    """Return the pictures under their labels, each row over its close-ups."""
    tiles, part = [_tile(one) for one in _pictures(strip)], _checked(strip.close_up)
    columns, width = _arranged(len(tiles), strip.columns, width_cm)
    room = (width - 2 * MARGIN - (columns - 1) * GAP) / columns
    # The resolution is raised until the widest picture fills its room at a whole magnification.
    # A close-up cannot do so too, so it gets finer pixels, whose rounding does not show.
    widest = max(tile.size[0] for tile in tiles)
    room_px = widest * math.ceil(room * DPI * (2 if part else 1) / INCH / widest)
    if any(room_px % tile.size[0] > MOST_UNFILLED * room_px for tile in tiles):
        room_px *= 2
    dot = room / room_px

    def extent(tile: Tile) -> tuple[float, float]:
        across, down = tile.size
        factor = room_px / across
        # A tall picture is held to twice its room's width.
        factor = max(1, min(factor, 2 * room_px / down))
        factor = factor if tile.is_close_up else math.floor(factor)
        return round(across * factor) * dot, round(down * factor) * dot

    placed, top = [], float(MARGIN)
    for start in range(0, len(tiles), columns):
        whole = dict(enumerate(tiles[start : start + columns]))
        near = {
            at: _close_up(one, part)
            for at, one in whole.items()
            if part and one.picture.has_close_up
        }
        for row in filter(None, (whole, near)):
            headings = {at: _heading(one, room) for at, one in row.items()}
            # Labels line up, and so do notes.
            most = [max(len(one[at]) for one in headings.values()) for at in (0, 1)]
            for _, note in headings.values():
                note += [""] * (most[1] - len(note))
            top += LINE * sum(most)
            placed += [
                (one, MARGIN + at * (room + GAP), top, headings[at]) for at, one in row.items()
            ]
            top += max(extent(one)[1] + _foot(one) for one in row.values()) + GAP
    if width * top / dot**2 > MOST_PIXELS:
        raise DeblurError(
            "These pictures have too many pixels for one figure. Save fewer, or smaller ones."
        )

    sheet = Sheet(
        width, top - MARGIN, " ".join(filter(None, [caption, _told(tiles, part)])), INCH / dot
    )
    for tile, left, top, (label, note) in placed:
        middle, (across, down) = left + room / 2, extent(tile)
        sheet.write(
            label,
            middle,
            top - LINE * (len(label) + len(note)),
            SMALL_TYPE,
            ha="center",
            weight="bold",
        )
        sheet.write(note, middle, top - LINE * len(note), SMALL_TYPE, ha="center")
        x, y = (round(place / dot) * dot for place in (middle - across / 2, top))
        axes = sheet.figure.add_axes(sheet.box(x, y, across, down))
        _show(axes, tile, part)
        if tile.picture.is_spectrum:
            _frequencies(axes, tile)
        if tile.picture.bar and not tile.is_close_up:
            _bar(sheet, tile.picture, left, top + down + _foot(tile) - BAR_ROOM + GAP, room)
    return sheet


def _pictures(strip: Strip) -> Sequence[Picture]:
    pictures = strip.pictures
    if isinstance(pictures, Mapping):
        pictures = [
            Picture(label, one.image, "" if one.psnr is None else f"{one.psnr:.2f} dB")
            if isinstance(one, Result)
            else Picture(label, as_unit_samples(one, f"picture {label!r}"))
            for label, one in pictures.items()
        ]
    if not len(pictures) or not all(isinstance(one, Picture) for one in pictures):
        raise DeblurError('Give the pictures as a dictionary by label, as in {"Original": image}.')
    return pictures


def _tile(picture: Picture) -> Tile:
    pixels = quantise(as_image(picture.image, f"picture {picture.label!r}"))
    pixels = np.dstack([pixels] * 3) if pixels.ndim == 2 else pixels
    return Tile(picture, pixels, (0, pixels.shape[1]), (0, pixels.shape[0]))


def _checked(part: Sequence[float] | None) -> Sequence[float]:
    if part is None:
        return ()
    corners = [
        check_number("close-up's corner", one, 0, 1) for one in np.ravel(np.array(part, object))
    ]
    if len(corners) != 4 or corners[0] >= corners[2] or corners[1] >= corners[3]:
        raise DeblurError("Give the close-up as left, top, right, bottom: (0.2, 0.1, 0.6, 0.5).")
    return corners


def _arranged(count: int, asked: int | None, width_cm: float | None) -> tuple[int, float]:
    """Return the number of columns and the width. A grid keeps its columns."""
    columns = min(count, check_whole("number of columns", asked or count, 1))
    if columns < count:
        fits = columns * LEAST_WIDTH <= COLUMN_CM * CM
        return columns, CM * (width_cm or (COLUMN_CM if fits else PAGE_CM))
    width = CM * (width_cm or COLUMN_CM)
    rows = math.ceil(count / (width // LEAST_WIDTH))
    return math.ceil(count / rows), width


def _close_up(tile: Tile, part: Sequence[float]) -> Tile:
    def span(low: float, high: float, count: int) -> tuple[int, int]:
        first = min(round(low * count), count - 1)
        return first, max(round(high * count), first + 1)

    across, down = span(part[0], part[2], tile.size[0]), span(part[1], part[3], tile.size[1])
    return Tile(tile.picture, tile.pixels, across, down, is_close_up=True)


def _told(tiles: list[Tile], part: Sequence[float]) -> str:
    first = next((one for one in tiles if part and one.picture.has_close_up), None)
    if not first:
        return ""
    near = _close_up(first, part)
    return "Close-up: {} × {} px from x = {}, y = {}.".format(
        *near.size, near.across[0], near.down[0]
    )


def _heading(tile: Tile, room: float) -> tuple[list[str], list[str]]:
    if tile.is_close_up:
        return [], []
    label, note = tile.picture.label, tile.picture.note
    return wrapped(label, room, SMALL_TYPE, "bold"), wrapped(note, room, SMALL_TYPE)


def _foot(tile: Tile) -> float:
    has_bar = tile.picture.bar is not None and not tile.is_close_up
    return AXIS_ROOM * tile.picture.is_spectrum + BAR_ROOM * has_bar


def _show(axes: Axes, tile: Tile, part: Sequence[float]) -> None:
    """Draw the pixels and what is marked on them. Places are fractions of the whole picture."""
    height, width = tile.pixels.shape[:2]
    (x0, x1), (y0, y1) = tile.across, tile.down
    ends = x0 / width, x1 / width, y1 / height, y0 / height
    axes.imshow(tile.pixels[y0:y1, x0:x1], extent=ends, aspect="auto", interpolation="none")
    axes.set(xlim=ends[:2], ylim=ends[2:], xticks=[], yticks=[], frame_on=False)
    outlines = list(tile.picture.outlines)
    if part and tile.picture.has_close_up and not tile.is_close_up:
        outlines.append(Outline("box", part))
    for outline in outlines:
        points = np.reshape(outline.at, (-1, 2))
        size = points[-1] - points[0]
        shape: patches.Patch = patches.Polygon(points, closed=False)
        if outline.shape == "box":
            shape = patches.Rectangle(points[0], *size)
        elif outline.shape == "ellipse":
            shape = patches.Ellipse(points.mean(axis=0), *size)
        shape.set(fill=False, edgecolor=INK, linewidth=0.7, path_effects=list(RIM))
        axes.add_patch(shape)
        if outline.label:
            place = min(points[-1, 0] + 0.01, 0.9), points[:, 1].mean()
            axes.text(*place, outline.label, color=INK, va="center", path_effects=RIM, clip_on=True)


def _frequencies(axes: Axes, tile: Tile) -> None:
    """Number a spectrum's foot. The upright axis has the same scale."""
    places = np.linspace(*axes.get_xlim(), 2 if tile.is_close_up else 3)
    axes.set_xticks(places, [f"{round(one - 0.5, 3):g}".replace("-", "−") for one in places])
    axes.tick_params(length=2, pad=1)
    first, *_, last = axes.get_xticklabels()
    first.set_horizontalalignment("left")
    last.set_horizontalalignment("right")
    axes.set_xlabel("cycles/px", size=SMALL_TYPE, labelpad=1)


def _bar(sheet: Sheet, picture: Picture, left: float, top: float, width: float) -> None:
    assert picture.bar
    axes = sheet.figure.add_axes(sheet.box(left, top, width, BAR_HEIGHT), xticks=[], yticks=[])
    shades = LinearSegmentedColormap.from_list("", list(picture.bar.colours))
    axes.imshow([np.arange(256)], cmap=shades, aspect="auto", interpolation="none")
    for end, x, side in (picture.bar.low, left, "left"), (picture.bar.high, left + width, "right"):
        sheet.write([one_line(end)], x, top + BAR_HEIGHT + 1, SMALL_TYPE, ha=side)
