"""The last rival, a camera that turned: whether to seek one, and the clues for and against it."""

import math

import numpy as np

from ..images import Array
from ..running import in_threads
from ..turning import Turning, lattice
from . import turns
from .evidence import POINT, Evidence
from .hearing import LEAK, LEVELLED_REACH, Clues, Hearing
from .rival import Rival

# The search takes seconds, so a sweep must first explain this many times more with its turn...
LEAST_LEAD = 1.1
# ...and that must move the corners by this many of the working copy's pixels.
LEAST_REACH = 2.5
# The frame is heard in this many parts each way.
PARTS = 3


def is_suspected(hearing: Hearing) -> bool:
    """Return whether the best sweep is worth a search."""
    sweep, image = hearing.sweep, hearing.views.plain(hearing.views.working)
    reach = sweep.turn * math.hypot(*image.shape) / 2
    return sweep.fit > LEAST_LEAD * sweep.unturned and reach >= LEAST_REACH


def heard(hearing: Hearing, single: Rival) -> tuple[Turning, Clues]:
    """Return the turn that the search finds, and how it stands against the best single kernel."""
    views, sweep, level = hearing.views, hearing.sweep, hearing.views.working
    turning = turns.sought(views, sweep.turning(views.plain(level).shape), level)
    kernels = turning.kernels(lattice(views.shape, (PARTS, PARTS)))
    image = views.levelled(0, False, LEVELLED_REACH)
    parts = [one for rows in np.array_split(image, PARTS) for one in np.array_split(rows, PARTS, 1)]

    def weighed(at: int) -> list[list[float]]:
        evidence = Evidence(parts[at])
        return [_merits(evidence, kernel) for kernel in (kernels[at], single.kernel)]

    own, other = np.array(in_threads(weighed, range(len(parts)))).swapaxes(0, 1)
    won = float(2 * np.mean(own > np.maximum(other, 0)))
    return turning, hearing.of_sweep | {"parts won": won}


def _merits(evidence: Evidence, kernel: Array) -> list[float]:
    """Return what a kernel gains in one part, by its spectrum and by its crispness."""
    if kernel is POINT or min(np.subtract(evidence.grey.shape, kernel.shape)) < 0:
        return [0.0, 0.0]
    fit = evidence.fit(evidence.spectrum(kernel, LEAK))
    return [evidence.gain(fit), evidence.crispness(kernel)]
