"""How well the kernels found in real shaken photos agree with published ones.

The set is not ours to ship. It is in the GitHub repository FWen/deblur-pmp, with Wen, Ying, Liu and
Truong, "A simple local minimal intensity prior and an improved algorithm for blind image
deblurring", 2021. The photos are in `sample_images/`, and the kernels in `results_samples/`. Those
kernels are their authors' estimates, not measurements.

Our figure is for these twelve: 26, IMG_0664_small_patch, IMG_4548_small, blurry_2_small, building,
flower, my_test_car6, postcard, real_img2, real_leaf, toy and wall.
"""

import argparse
from pathlib import Path

import numpy as np
from PIL import Image

import deblur_core as dc
from deblur_core.estimation.kernel_fit import likeness

from .figures import report

# From this correlation up, two kernels restore a photo alike.
ALIKE = 0.9


def pairs(photos: Path, kernels: Path) -> list[tuple[Path, Path]]:
    """Return each photo that has a kernel, with that kernel's file."""
    found = []
    for photo in sorted(path for path in photos.iterdir() if path.is_file()):
        files = (kernels / f"{photo.stem}{ending}.png" for ending in ("_kernel", ""))
        if (kernel := next(filter(Path.is_file, files), photo)) != photo:
            found.append((photo, kernel))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("photos", type=Path, help="a folder of blurred photos")
    parser.add_argument("kernels", type=Path, help="a folder of NAME_kernel.png or NAME.png")
    options, scores = parser.parse_args(), []
    if not (options.photos.is_dir() and (cases := pairs(options.photos, options.kernels))):
        parser.error(f"no photo in {options.photos} has a kernel in {options.kernels}")
    for photo, kernel in cases:
        estimate = dc.estimate_kernel(dc.load_image(photo))
        with Image.open(kernel) as published:
            scores.append(likeness(estimate.kernel, np.asarray(published.convert("L"))))
        print(f"{photo.name}: {scores[-1]:.2f}. {estimate}", flush=True)
    report(
        f"Kernels that correlate at {ALIKE} or more, of {len(scores)}",
        sum(s >= ALIKE for s in scores),
    )
    report("Median correlation", float(np.median(scores)))


if __name__ == "__main__":
    main()
