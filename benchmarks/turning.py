"""What a turn costs: the time and the memory of undoing one, against the centre's kernel."""

import time
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

import deblur_core as dc
from deblur_core.estimation import Estimate
from deblur_core.operators.rotation import RotationalBlur

from .figures import report
from .large_photo import blurred_mosaic


def cost(work: Callable[[], object]) -> tuple[float, int]:
    """Return the seconds that a job takes, and then the most bytes that its arrays take."""
    start = time.perf_counter()
    work()
    seconds = time.perf_counter() - start
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak


def main() -> None:
    for shape in (700, 900), (1400, 2000):
        photo, moments = blurred_mosaic(*shape), np.linspace(-0.5, 0.5, 100)
        turning = RotationalBlur.along(np.outer(moments, (6, 14)), np.radians(2) * moments, shape)
        turn = replace(Estimate.of_turning(turning, 1.0, 0.005), linear_light=True, chosen=True)
        varying, single = (
            cost(partial(dc.restore, photo, one)) for one in (turn, replace(turn, turning=None))
        )
        name = f"A turn / one kernel at {np.prod(shape) / 1e6:.1f} MP"
        report(f"{name}, time", varying[0] / single[0], "≤ 2")
        report(f"{name}, memory", varying[1] / single[1], "about 1")


if __name__ == "__main__":
    main()
