"""Finding the arrays in a TIFF file: its stacks, or else its pages, without their thumbnails."""

import contextlib
import struct
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from typing import Any

import tifffile
from tifffile import TiffPage, TiffPageSeries

from ...arrays.images import Array
from ..planes.layout import UNNAMED
from ..source import MOST_PLANES

# Enough to get past any thumbnails and a pyramid's levels, without walking a long stack.
FIRST_PAGES = 32
# An unmarked page is a thumbnail if it is this small, and the other page this many times larger.
THUMBNAIL_SIDE, THUMBNAIL_RATIO = 256, 3
# tifffile's kinds of series for a file that states no axes. They do not keep the pages' order.
UNSTATED = "generic", "uniform"
# Its kinds for slide scans, whose further series are a label and previews.
SLIDES = "svs", "ndpi", "scn", "bif", "philips", "qpi"
# tifffile stores (H, W, C) as H pages of W × C. No picture is this narrow, and no list of channels
# longer.
MOST_TRAILING_CHANNELS = 15


@dataclass(frozen=True)
class Found:
    """An array that is not yet decoded, and the page whose tags describe it."""

    page: TiffPage
    axes: str
    shape: tuple[int, ...]
    read: Callable[[], Array]
    notation: dict[str, Any] | None = None

    @classmethod
    def of_page(cls, page: TiffPage) -> "Found":
        """Return one page, with any depths and samples that it holds."""
        return cls(page, page.axes, page.shape, page.asarray)

    def length(self, axis: str) -> int:
        """Return the length along an axis."""
        return self.shape[self.axes.index(axis)] if axis in self.axes else 1


def pages_of(file: tifffile.TiffFile, most: int = FIRST_PAGES) -> list[TiffPage]:
    """Return the first pages, with those that hang below the very first, as in a RAW file."""
    first = file.pages.first
    pages = [first, *islice((first.pages or ()) if first.subifds else (), FIRST_PAGES)]
    # An error marks the last page, or the last good one.
    with contextlib.suppress(IndexError, tifffile.TiffFileError):
        for index in range(1, most):
            pages.append(file.pages.get(index))
    return pages


def without_thumbnails(pages: list[TiffPage]) -> list[TiffPage]:
    """Return the pages that are pictures in their own right."""
    pictures = [page for page in pages if not (page.is_reduced or page.is_mask)]
    if len(pictures) == 2 and not any(page.subfiletype for page in pictures):
        small, large = sorted(pictures, key=lambda page: page.imagewidth)
        ratio = large.imagewidth / max(small.imagewidth, 1)
        is_small = max(small.imagewidth, small.imagelength) <= THUMBNAIL_SIDE
        same_shape = abs(large.imagelength - ratio * small.imagelength) <= 2 * ratio
        if is_small and same_shape and ratio >= THUMBNAIL_RATIO:
            return [large]
    return pictures or [max(pages, key=lambda page: page.imagewidth)]


def arrays_of(file: tifffile.TiffFile) -> list[Found]:
    """Return the arrays that the file states, or else each of its pages."""
    # Twice the limit, since each page may have a thumbnail.
    pictures = without_thumbnails(pages_of(file, 2 * MOST_PLANES + 2))
    _check_ending(file)
    try:
        series = [one for one in file.series if not one.keyframe.is_reduced]
    except (ValueError, KeyError, IndexError, TypeError, RuntimeError):
        # Its description is damaged, and its pages may well be whole.
        series = []
    kind = series[0].kind if series else None
    if kind in SLIDES:
        series = series[:1]
    notations = list(file.shaped_metadata or ()) if kind == "shaped" else []
    notations = notations if len(notations) == len(series) else [None] * len(series)
    stated = list(map(_stated, series, notations))
    is_plain = all(len(one.pages) == 1 and one.shape == one.keyframe.shape for one in series)
    has_thumbnail = kind == "shaped" and is_plain and len(series) > len(pictures)
    if kind in (None, *UNSTATED) or not all(stated) or has_thumbnail:
        return [Found.of_page(page) for page in pictures]
    found = [one for one in stated if one]
    # Pages may have been added after those that the description counts.
    if kind == "imagej" and 1 < series[0].size // series[0].keyframe.size < len(pictures):
        return [Found.of_page(page) for page in pictures]
    return found


def points_past_end(file: tifffile.TiffFile) -> bool:
    """Return whether the last page names a next one that is not there."""
    handle, form = file.filehandle, file.tiff
    handle.seek(file.pages.next_page_offset)
    pointer = handle.read(form.offsetsize).ljust(form.offsetsize, b"\0")
    return bool(struct.unpack(form.offsetformat, pointer)[0] >= handle.size)


def _check_ending(file: tifffile.TiffFile) -> None:
    """Refuse a file that is cut short, of which tifffile would give the pages that are left."""
    page = file.pages.first
    is_several = len(file.pages) > 1 or page.is_shaped or page.is_ome or page.is_imagej
    if is_several and points_past_end(file):
        raise EOFError
    # ImageJ may list one page, and let the other planes simply follow it.
    count = (file.imagej_metadata or {}).get("images", 1)
    if len(file.pages) == 1 and isinstance(count, int) and page.is_final:
        end = page.dataoffsets[0] + count * page.nbytes // page.samplesperpixel
        if end > file.filehandle.size:
            raise EOFError


def _stated(series: TiffPageSeries, notation: dict[str, Any] | None) -> Found | None:
    """Return a series as an array, unless its axes do not say where the picture lies."""
    page, axes, shape = series.keyframe, series.axes.upper(), series.shape
    if series.kind == "shaped" and len(axes) > 2:
        is_narrow = shape[-1] <= MOST_TRAILING_CHANNELS < min(shape[-3:-1])
        if axes[-3] in UNNAMED and axes.endswith("YX") and is_narrow:
            axes = axes[:-3] + "YXS"
        elif page.samplesperpixel > 1 and axes[-3:].replace("C", "S") == page.axes:
            axes = axes[:-3] + page.axes
    if axes.count("Y") != 1 or axes.count("X") != 1 or axes.count("S") > 1:
        return None
    return Found(page, axes, shape, lambda: series.asarray().reshape(shape), notation)
