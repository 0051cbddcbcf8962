"""Display tables, which say how counts are shown and are no part of them."""

from dataclasses import dataclass

import numpy as np

from ...arrays.images import Array

# Going through a display table, the colour changes by at most this many full ranges in all. A
# rainbow takes 6.
LONGEST_PATH = 10
# A table keeps its direction, so taking only each so many entries leaves most of that path. A
# photo's palette zigzags, even if its colours are all alike.
STRIDE, LEAST_PATH_LEFT = 8, 0.6


@dataclass(frozen=True, eq=False)
class Table:
    """Whether zero is shown as white, and any `colours`: (3, N), of 16 bits, from zero to white."""

    is_inverted: bool = False
    colours: Array | None = None

    def shown(self, grey: Array) -> Array:
        """Return float values from 0 to 1, (H, W, 1), as they look."""
        grey = np.clip(1 - grey if self.is_inverted else grey, 0, 1)
        if self.colours is None:
            return grey
        entries = np.rint(grey[..., 0] * (self.colours.shape[1] - 1)).astype(np.intp)
        return self.colours.T[entries].astype(np.float32) / 65535


def is_ramp(colours: Array, is_instruments: bool = False) -> bool:
    """Return whether a palette, (3, N), orders its indices as amounts, and does not just list.

    A short list of colours that is padded with black has a short path too, so most entries must
    differ, unless an instrument's program wrote them.
    """
    steps, strides = (
        np.abs(np.diff(part.astype(float))).max(axis=0, initial=0)
        for part in (colours, np.hstack([colours[:, ::STRIDE], colours[:, -1:]]))
    )
    is_full = is_instruments or np.count_nonzero(steps) >= min(len(steps) / 2, 128)
    is_short = steps.sum() <= min(
        LONGEST_PATH * int(colours.max()), strides.sum() / LEAST_PATH_LEFT
    )
    return bool(len(steps) >= 255 and is_full and is_short)
