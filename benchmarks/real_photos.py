"""The manual's table of real photos, with every default: `python -m benchmarks.real_photos DATA`.

The sets are not ours to ship. `docs/benchmarks.md` says where each is from, and which folder of
DATA it goes in. A row whose folder is missing is left out.
"""

import argparse
import csv
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import ndimage, stats

import deblur_core as dc
from deblur_core.arrays.images import Array, to_grey
from deblur_core.arrays.moments import reach
from deblur_core.estimation.kernel_fit import likeness

from .published_kernels import ALIKE
from .quality import aligned_score


def _photos(folder: Path, pattern: str = "*") -> list[Path]:
    paths = sorted(folder.glob(pattern))
    return [path for path in paths if path.is_file() and "_mask" not in path.name]


def _pairs(folder: Path) -> Iterator[tuple[Array, Array]]:
    for path in _photos(folder, "*_blur.*"):
        yield dc.load_image(path), dc.load_image(path.with_stem(path.stem[:-4] + "sharp"))


def _grey(path: Path) -> Array:
    with Image.open(path) as image:
        return np.asarray(image.convert("L"))


def _gain(truth: Array, photo: Array) -> float:
    return aligned_score(truth, dc.restore(photo).image) - aligned_score(truth, photo)


def _gains(gains: list[float]) -> str:
    return f"{np.mean(gains):.1f} dB, and {min(gains):.1f} at worst"


def real(folder: Path) -> tuple[str, str]:
    """Compare the kernels found with published ones."""
    alike = [
        likeness(dc.estimate_kernel(dc.load_image(photo)).kernel, _grey(kernel)) >= ALIKE
        for kernel in _photos(folder / "kernels")
        for photo in _photos(folder, f"{kernel.stem}.*")
    ]
    what = f"{len(alike)} shaken photos with kernels published by Wen et al., 2021"
    return what, f"{sum(alike)} kernels correlate with theirs at {ALIKE} or more"


def wild(folder: Path) -> tuple[str, str]:
    """Count what becomes of shaken photos that have no reference."""
    notes = [dc.restore(dc.load_image(path)).notes[0] for path in _photos(folder)]
    restored = sum("left as it is" not in note for note in notes)
    sharp = sum("sharp already" in note for note in notes)
    what = f"{len(notes)} shaken photos collected by Lai et al., 2016"
    return what, f"{restored} are restored. Called sharp, wholly or in part: {sharp}"


def levin(folder: Path) -> tuple[str, str]:
    """Compare unaided results with those under the measured kernel."""
    cases = [np.load(path) for path in _photos(folder, "*.npz")]
    unaided, given = (
        np.array([aligned_score(one["sharp"], restore(one).image) for one in cases])
        for restore in (
            lambda one: dc.restore(one["blurred"]),
            lambda one: dc.restore(one["blurred"], one["kernel"]),
        )
    )
    return f"{len(cases)} shakes measured by Levin et al., 2009", (
        f"{unaided.mean():.1f} dB unaided, and {given.mean():.1f} with the true kernel. The worst "
        f"has {10 ** ((given - unaided).max() / 10):.1f} times the true kernel's error"
    )


def koehler(folder: Path) -> tuple[str, str]:
    """Score against one sharp frame of each scene, whose exposure differs a little."""
    scores = []
    for path in _photos(folder, "Blurry*"):
        truth = dc.load_image(folder / f"gt_{path.stem.removeprefix('Blurry')[0]}.jpg")
        image, inner = dc.restore(dc.load_image(path)).image, np.s_[45:-45, 45:-45]
        scores.append(aligned_score(truth[inner], image[inner] * (truth.mean() / image.mean())))
    what = f"{len(scores)} replayed shakes by Köhler et al., 2012, each against one sharp frame"
    return what, f"{np.mean(scores):.1f} dB"


def phone(folder: Path) -> tuple[str, str]:
    """Check the size of each blur that is undone against model-labelled bounds."""
    with (folder / "reach.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    sizes = [reach(dc.restore(dc.load_image(folder / row["file"])).kernel) for row in rows]
    right = sum(
        float(row["least"]) <= size <= float(row["most"])
        for row, size in zip(rows, sizes, strict=True)
    )
    what = f"{len(rows)} phone photos of 3 to 16 megapixels, blurred and sharp"
    return what, f"{right} have a blur of the right size undone, or rightly none"


def fine(folder: Path) -> tuple[str, str]:
    """Count the good photos that are changed."""
    photos = [dc.load_image(path) for path in _photos(folder)]
    kept = sum(np.array_equal(dc.restore(photo).image, photo) for photo in photos)
    return f"{len(photos)} good photos, most with a soft background", f"{kept} come back unchanged"


def video(folder: Path) -> tuple[str, str]:
    """Score frames in which several things move."""
    gains = [_gain(truth, photo) for photo, truth in _pairs(folder)]
    return f"{len(gains)} video frames with motion", f"They gain {_gains(gains)}"


def depth(folder: Path) -> tuple[str, str]:
    """Score photos whose defocus changes with depth."""
    gains = [_gain(truth, photo) for photo, truth in _pairs(folder)]
    return f"{len(gains)} photos that are sharp in part", f"They gain {_gains(gains)}"


def missed(folder: Path) -> tuple[str, str]:
    """Tap the middle of the largest part that the reference shows sharper, and score that part."""
    gains = []
    for photo, truth in _pairs(folder):
        soft, crisp = (
            ndimage.gaussian_filter(ndimage.laplace(to_grey(one)) ** 2, 8) + 1e-7
            for one in (photo, truth)
        )
        labels, count = ndimage.label(crisp > np.e * soft)
        subject = labels == 1 + ndimage.sum(labels > 0, labels, range(1, count + 1)).argmax()
        inside = ndimage.distance_transform_edt(np.pad(subject, 1))[1:-1, 1:-1]
        estimate = dc.estimate_kernel(photo, at=ndimage.maximum_position(inside))
        after, before = (
            np.mean((one.clip(0, 1) - truth)[subject] ** 2)
            for one in (dc.restore(photo, estimate).image, photo)
        )
        gains.append(float(10 * np.log10(before / after)))
    what = f"{len(gains)} Lytro photos focused behind their subject, with one tap"
    return what, f"The subject gains {_gains(gains)}"


def uneven(folder: Path) -> tuple[str, str]:
    """Score the blur map by its area under the ROC curve, on every photo that has a mask."""
    areas = []
    for mask in sorted(folder.parent.glob("*/*_mask.png")):
        (path,) = _photos(mask.parent, f"{mask.stem.removesuffix('_mask')}.*")
        sizes = dc.blur_map(dc.load_image(path))
        is_blurred = np.asarray(Image.fromarray(_grey(mask)).resize(sizes.shape[::-1])) > 127
        blurred, sharp = sizes[is_blurred], sizes[~is_blurred]
        areas.append(stats.mannwhitneyu(blurred, sharp).statistic / blurred.size / sharp.size)
    what = f"{len(areas)} photos with blur masks by Shi, Xu and Jia"
    return what, f"The map ranks a blurred pixel above a sharp one {np.mean(areas):.0%} of the time"


# Each row is named after the folder that it reads.
ROWS: dict[str, Callable[[Path], tuple[str, str]]] = {
    row.__name__: row
    for row in (real, wild, levin, koehler, phone, fine, video, depth, missed, uneven)
}


def main() -> None:
    """Run from the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help=f"a folder that holds any of: {', '.join(ROWS)}")
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=ROWS)
    options = parser.parse_args()
    if not (names := [name for name in options.rows if (options.data / name).is_dir()]):
        parser.error(f"{options.data} has none of these folders: {', '.join(options.rows)}")
    print("| Folder | Photos | Figure |\n|---|---|---|")
    for name in names:
        print(f"| `{name}` | {' | '.join(ROWS[name](options.data / name))} |", flush=True)


if __name__ == "__main__":
    main()
