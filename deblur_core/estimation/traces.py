"""Trails of lone points, such as lights at night or dots on paper. Each is the kernel itself."""

import numpy as np
from scipy import ndimage

from ..images import Array
from ..resample import resize
from .kernel_fit import NEIGHBOURS

BORDER = 4


def traces(grey: Array, most: int, count: int) -> list[Array]:
    """Return the marks, light or dark and up to `most` pixels long, that stand out most cleanly."""
    height, width = grey.shape
    smooth = ndimage.gaussian_filter(grey, 0.7)
    ground = ndimage.median_filter(resize(smooth, (height // 4, width // 4)), max(3, most // 4 | 1))
    marks, found = smooth - resize(ground, (height, width)), []
    for sign in 1, -1:
        raised = np.maximum(sign * marks, 0)
        for share in 0.12, 0.25, 0.5:
            labels, _ = ndimage.label(raised > share * np.quantile(raised, 0.999), NEIGHBOURS)
            for label, (rows, columns) in enumerate(ndimage.find_objects(labels), start=1):
                inside = min(rows.start, columns.start, height - rows.stop, width - columns.stop)
                length = max(rows.stop - rows.start, columns.stop - columns.start)
                if inside < BORDER or not 7 <= length <= most:
                    continue
                area = tuple(
                    slice(part.start - BORDER, part.stop + BORDER) for part in (rows, columns)
                )
                patch, core = raised[area], labels[area] == label
                near = ndimage.binary_dilation(core, iterations=2)
                mark = np.maximum(patch - np.median(patch[~near]), 0) * near
                if mark.any():
                    contrast = np.sqrt(np.mean(mark[core] ** 2)) / (patch[~near].std() + 0.003)
                    found.append((contrast, mark / mark.sum()))
    found.sort(key=lambda entry: -entry[0])
    return [mark for _, mark in found[:count]]
