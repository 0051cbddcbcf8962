"""Time and memory on large photos. It takes several minutes."""

import os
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
from deblur_core.arrays.images import Array, quantise
from deblur_core.arrays.resample import resize

from .figures import report


def blurred_mosaic(height: int, width: int, enlargement: int = 1) -> Array:
    """Return a shaken 8-bit photo of any size, repeated from one seamless patch.

    A phone's photo has more pixels than detail, as an enlarged one has.
    """
    patch = np.hstack([data.astronaut()[:400], data.coffee()])
    patch = dc.blur(np.vstack([patch, patch[::-1, ::-1]]), shake())
    patch = resize(patch, (800 * enlargement, 1112 * enlargement), sharp=True)
    tiles = height // len(patch) + 1, width // patch.shape[1] + 1, 1
    return np.tile(quantise(dc.add_noise(patch, 0.005)), tiles)[:height, :width]


def file_to_file(photo: Array, *options: str) -> tuple[float, float]:
    """Return the seconds and the peak gigabytes that `deblur-lab restore` takes on a JPEG."""
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder) / "photo.jpg", Path(folder) / "fixed.jpg"
        Image.fromarray(photo).save(source, quality=95)
        command = "from deblur_app.cli import main; main()"
        start = time.perf_counter()
        arguments = ["restore", str(source), "-o", str(target), *options]
        run = subprocess.Popen([sys.executable, "-c", command, *arguments])
        _, status, usage = os.wait4(run.pid, 0)
        if status:
            raise SystemExit("The command failed.")
        return time.perf_counter() - start, usage.ru_maxrss / 1e6


def timing() -> None:
    photo = blurred_mosaic(3000, 4000)
    start = time.perf_counter()
    # One plane of the three takes a third of the time.
    restoration.richardson_lucy(photo[..., 1] / np.float32(255), shake().astype(np.float32), 30)
    peer = 3 * (time.perf_counter() - start)
    for name, enlargement in ("a phone's detail", 3), ("detail in every pixel", 1):
        seconds, _ = file_to_file(blurred_mosaic(3000, 4000, enlargement))
        report(f"12 MP from file to file, {name}, seconds", seconds)
        report("The same / scikit-image's 30 Richardson–Lucy iterations", seconds / peer)


def memory() -> None:
    _, peak = file_to_file(blurred_mosaic(4000, 6000), "--kernel", "disk:6")
    report("Peak memory at 24 MP with the kernel given, GB", peak, "≤ 1.5")
    report("Peak memory at 50 MP unaided, GB", file_to_file(blurred_mosaic(6144, 8160))[1], "≤ 2")


if __name__ == "__main__":
    for part in sys.argv[1:] or ["timing", "memory"]:
        {"timing": timing, "memory": memory}[part]()
