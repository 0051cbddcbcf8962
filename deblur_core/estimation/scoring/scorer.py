"""Scoring a kernel by the photo that it restores, with no sharp copy to compare with.

A no-reference quality network is shown an image beside its Wiener restorations. Ripples, ghosts and
blur that is left all look unlike a sharp photo. `training/scorer.py` teaches it that on the errors
that the searches make. For each cell it gives three values, and the log of its doubt about each:

- `SIZE`: the log of the true blur's reach there, over `USUAL_REACH`.
- `GAIN`: arcsinh of half the decibels that undoing the kernel gains over leaving the photo alone.
- `REGRET`: the log of the decibels by which the true kernel would do better, plus `LEAST_REGRET`.
"""

import numpy as np

from ...arrays.images import Array
from ...arrays.regions import Region
from ...operators.field import KernelField
from ...photos.networks import runtime
from ..deconvolved import Deconvolved
from ..pyramid import Level

CELL = 16
SIZE, GAIN, REGRET = range(3)
# A reach is in pixels. Any below the second looks the same, so that is added in quadrature.
USUAL_REACH, SHARPEST = 8, 1.5
# Kernels within this many decibels of the true one look alike.
LEAST_REGRET = 0.25
# Training holds the log of a doubt to this range.
DOUBTS = -2.5, 2.0
# The widest blur, in pixels, that it learned on.
WIDEST = 36
# This makes the misfit about as large as the other planes.
MISFIT_SCALE = 2


def shown(level: Level, kernel: Array) -> Array:
    """Return the network's input: the restorations, and what they leave unexplained."""
    seen = Deconvolved(level, kernel)
    return np.concatenate([seen.planes, MISFIT_SCALE * seen.misfit / seen.contrast])


def scored(level: Level, kernel: Array) -> Array:
    """Return the values, then the doubts, as (2, 3, rows, columns). The sides divide by `CELL`."""
    planes = Deconvolved(level, kernel).planes[None]
    values, doubts = np.split(runtime.session("scorer").run(None, {"planes": planes})[0][0], 2)
    return np.array([values, doubts.clip(*DOUBTS)])


def kernel_for(region: Region, kernel: Array, turning: KernelField | None) -> Array:
    """Return the kernel in the middle of a region: the one kernel, unless the camera turned."""
    return turning.at(*((part.start + part.stop) / 2 for part in region)) if turning else kernel
