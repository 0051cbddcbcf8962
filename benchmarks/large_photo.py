"""Time and memory on large photos. It takes several minutes."""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image
from skimage import data, restoration

import deblur_core as dc
from assets.make_samples import shake
from deblur_core import tiles
from deblur_core.estimation.regions import busiest
from deblur_core.images import Array, quantise
from deblur_core.problem import Problem
from deblur_core.restoration import solve

from .harness import report


def blurred_mosaic(height: int, width: int) -> Array:
    """Return a shaken 8-bit photo of any size, repeated from one seamless patch."""
    patch = np.hstack([data.astronaut()[:400], data.coffee()])
    patch = quantise(dc.add_noise(dc.blur(np.vstack([patch, patch[::-1, ::-1]]), shake()), 0.005))
    return np.tile(patch, (height // 800 + 1, width // 1112 + 1, 1))[:height, :width]


def peak_gigabytes() -> float:
    """Return the peak memory of `deblur-lab restore` on a 24-megapixel JPEG."""
    with tempfile.TemporaryDirectory() as folder:
        photo = Path(folder) / "photo.jpg"
        Image.fromarray(blurred_mosaic(4000, 6000)).save(photo, quality=95)
        command = "from deblur_app.cli import main; main()"
        subprocess.run(
            [sys.executable, "-c", command, "restore", str(photo), "-o", folder], check=True
        )
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e6


def timing() -> None:
    small, large = (blurred_mosaic(*size) / np.float32(255) for size in ((950, 1264), (3000, 4000)))

    start = time.perf_counter()
    estimate = dc.estimate_kernel(large)
    estimated = time.perf_counter() - start
    outer, _ = tiles.widened(busiest(large, 640), tiles.margin_for(max(estimate.kernel.shape)))
    solve(
        Problem(large, estimate.kernel, kernel_error=estimate.error).part(outer),
        dc.methods.Photographic(),
    )
    previewed = time.perf_counter() - start
    print(estimate)

    seconds = []
    for photo in small, large:
        start = time.perf_counter()
        dc.restore(photo, estimate)
        seconds.append(time.perf_counter() - start)
    report(
        "Time a pixel, 12 MP / 1.2 MP", seconds[1] / seconds[0] * small.size / large.size, "≤ 1.3"
    )

    start = time.perf_counter()
    for channel in range(3):
        restoration.richardson_lucy(large[..., channel], estimate.kernel, 30)
    peer, ours = time.perf_counter() - start, estimated + seconds[1]
    report("12 MP with estimation, seconds", ours)
    report("The same / scikit-image's 30 Richardson–Lucy iterations", ours / peer, "≤ 2")
    report("Time to the preview / the time allowed", previewed / (2 * peer), "≤ 0.2")


if __name__ == "__main__":
    report("Peak memory at 24 MP, GB", peak_gigabytes(), "≤ 2")
    timing()
