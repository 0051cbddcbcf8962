"""Trails of lone points, such as lights at night or dots on paper. Each is the kernel itself."""

import numpy as np
from scipy import ndimage

from ..images import Array, to_grey, to_linear
from ..photos.recording import WHITE
from ..resample import resize
from .kernel_fit import NEIGHBOURS, aligned, tidy

BORDER, SHORTEST = 4, 7
# Marks are outlined at these shares of the strongest ones' contrast, to catch faint and bright.
OUTLINES = 0.06, 0.15, 0.35
# So many of the cleanest are compared with each other.
COMPARED = 10
ALIKE = 0.85


def traces(photo: Array, most: int) -> list[Array]:
    """Return the cleanest marks up to `most` pixels long, each averaged with those like it."""
    found = sorted(_marks(photo, most), key=lambda entry: -entry[0])
    marks: list[tuple[Array, Array]] = []
    for _, place, mark in found:
        # One light is found at several outlines, and must not bear witness to itself.
        if len(marks) < COMPARED and all(
            np.abs(place - other).max() > 4 or abs(np.log(mark.size / seen.size)) > 0.5
            for other, seen in marks
        ):
            marks.append((place, mark))
    return [
        tidy(_with_its_like(mark, [other for _, other in marks]), 2, most + 8) for _, mark in marks
    ]


def _with_its_like(mark: Array, others: list[Array]) -> Array:
    room = max(max(other.shape) for other in others) + 8
    total = np.zeros(np.array(mark.shape) + 2 * room, mark.dtype)
    for other in others:
        score, (top, left) = aligned(mark, other)
        if score > ALIKE:
            total[room + top :, room + left :][: len(other), : other.shape[1]] += other * score**8
    return total


def _marks(photo: Array, most: int) -> list[tuple[float, Array, Array]]:
    """Return each light or dark mark: how cleanly it stands out, where it is, and its light."""
    grey, light = to_grey(photo), to_grey(to_linear(photo))
    clipped = photo >= WHITE if photo.ndim == 2 else (photo >= WHITE).mean(axis=2)
    height, width = grey.shape
    smooth = ndimage.gaussian_filter(grey, 0.9)
    ground = ndimage.median_filter(resize(smooth, (height // 6, width // 6)), 7)
    relief, found = smooth - resize(ground, (height, width)), []
    for sign in 1, -1:
        raised = np.maximum(sign * relief, 0)
        strongest = np.quantile(raised[::2, ::2], 0.9995)
        for share in OUTLINES:
            labels, _ = ndimage.label(raised > share * strongest, NEIGHBOURS)
            for label, (rows, columns) in enumerate(ndimage.find_objects(labels), start=1):
                inside = min(rows.start, columns.start, height - rows.stop, width - columns.stop)
                length = max(rows.stop - rows.start, columns.stop - columns.start)
                if inside < BORDER or not SHORTEST <= length <= most:
                    continue
                area = tuple(slice(at.start - BORDER, at.stop + BORDER) for at in (rows, columns))
                core = labels[area] == label
                if raised[area][core].max() < 2 * share * strongest:
                    continue
                near = ndimage.binary_dilation(core, iterations=2)
                around = ndimage.binary_dilation(near, iterations=3) & ~near
                mark = sign * light[area]
                mark = np.maximum(mark - np.median(mark[around]), 0) * near
                mark = np.maximum(mark - 0.05 * mark.max(), 0)
                if mark.any():
                    contrast = raised[area][core].mean() / (smooth[area][around].std() + 0.004)
                    # Clipping fattens a trail, and a fat one comes from more than a point.
                    thin = (length / core.sum()) ** 0.5 * (1 - clipped[area][core].mean()) ** 3
                    place = np.array([rows.start + rows.stop, columns.start + columns.stop]) / 2
                    found.append((contrast * thin * length**0.25, place, mark / mark.sum()))
    return found
