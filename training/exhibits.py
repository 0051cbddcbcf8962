"""What the judge learns from: a simulated photo, restored in several ways, with each one's error.

`python -m training.exhibits PHOTOS` makes them, on every core. Run it again to resume.
"""

import argparse
import multiprocessing
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import numpy as np
from numpy.random import Generator
from scipy import ndimage

from deblur_core.arrays.images import Array, to_grey
from deblur_core.arrays.resample import reduced
from deblur_core.arrays.running import CORES, one_blas_thread, silent
from deblur_core.estimation.candidate import Candidate
from deblur_core.estimation.candidates.descent import Descent
from deblur_core.estimation.candidates.learned_step import centred
from deblur_core.estimation.candidates.polish import polished
from deblur_core.estimation.candidates.shapes import simple_blurs
from deblur_core.estimation.kernel_fit import span, trimmed
from deblur_core.estimation.pyramid import Pyramid
from deblur_core.methods import Learned
from deblur_core.operators.mosaic import MosaicBlur
from deblur_core.operators.rotation import lattice
from deblur_core.photos.networks import runtime
from deblur_core.photos.networks.judge import PITCH, WIDEST, local_means
from deblur_core.photos.networks.unrolled import FULL_DOUBT
from deblur_core.photos.quick import quickly_restored
from deblur_core.restoration import solve
from deblur_core.restoration.things import evenly_blurred
from deblur_core.solvers.problem import Problem

from . import errors, guesses, hard, photos
from .blurs import between
from .library import Library
from .photos import Photo

SEED, COUNT = 6, 16_000
# From the first number on, the scenes are plain photographs. From the second, the photos are of
# the `hard` kinds in turn, and every third has any scene.
FIRST_PLAIN, FIRST_HARD = 8000, 12_000
FOLDER = Path("build/exhibits")
# A photo's side in pixels, and the least to which it is then reduced.
SIDE, LEAST_SIDE = 192, 128
# How often the restorer is told the wrong tone curve.
WRONG_CURVE_SHARE = 0.15
# A phone's scene has more pixels than detail, even in a reduced copy: this often, by such a factor.
SOFT_SHARE, SOFTNESSES = 0.15, (1.15, 1.6)
# How often a photo is undone as if the camera had turned, when it did not.
FALSE_TURN_SHARE = 0.08
# These kinds have a simple blur, which a real search fits to the spectrum this often.
SIMPLE, SPECTRUM_SHARE = ("motion", "defocus", "gaussian", "soft"), 0.6
# A search can take wires, or the shading of a face, for a wide blur. Undoing that raises the
# contrast, which looks like a gain. One exhibit in so many shows it, on these kinds of photo.
MISLEADING_EVERY = 7
# Repeating patterns mislead a search most, so this share of theirs show it.
MISLEADING_IN_PATTERNS = 0.6
NARROW = (
    "gaussian",
    "gaussian",
    "soft",
    "defocus",
    "slight",
    "slight",
    "shake",
    "uneven",
    "portrait",
)

Pair = tuple[Candidate, Candidate]


def exhibit(rng: Generator, library: Library, number: int) -> dict[str, Array]:
    """Return a photo in grey, two full and two quick restorations, and the squared errors.

    `images` holds the photo and then the restorations, and `errors` a coarse map for each.
    """
    if rng.random() < SOFT_SHARE:
        library = replace(library, enlargement=between(rng, *SOFTNESSES))
    photo, (found, guessed) = _posed(rng, library, number)
    shot = photo.shot
    afters = [_in_full(rng, photo, one) for one in (found, guessed)]
    # The quick pair differs either in its tone curve or in its kernel.
    kernel, linear = (found, guessed)[rng.integers(2)].kernel, bool(rng.integers(2))
    pair = [(kernel, False), (kernel, True)]
    if rng.random() < 0.5:
        pair = [(found.kernel, linear), (guessed.kernel, linear)]
    afters += [quickly_restored(shot.photo, *one) for one in pair]
    # A large photo, or a wide blur, is judged in a reduced copy.
    is_reduced = span(found.kernel) > WIDEST or rng.random() < 0.3
    side = PITCH * round(rng.uniform(LEAST_SIDE, SIDE) / PITCH) if is_reduced else SIDE
    truth, brightest, *images = (
        reduced(to_grey(one).clip(0, 1), SIDE / side)
        for one in (shot.truth, shot.photo.max(axis=2), shot.photo, *afters)
    )
    squares = [local_means(errors.squared_error(truth, one)) for one in images]
    changes = [local_means((one - images[0]) ** 2) for one in images]
    return {
        "images": np.array(images, np.float16),
        "brightest": brightest.astype(np.float16),
        "errors": np.array(squares, np.float32),
        "changes": np.array(changes, np.float32),
    }


def _posed(rng: Generator, library: Library, number: int) -> tuple[Photo, Pair]:
    """Return the photo that an exhibit of this number shows, and two blurs to undo in it."""
    if number >= FIRST_HARD:
        make = hard.KINDS[number % len(hard.KINDS)]
        photo = make(rng, library, (SIDE, SIDE))
        if make is hard.repeating and rng.random() < MISLEADING_IN_PATTERNS:
            return photo, _too_wide(rng, photo, None)
    elif number % MISLEADING_EVERY == 1:
        wires = rng.uniform(0, np.pi) if rng.random() < 0.5 else None
        photo = photos.photo(rng, library, str(rng.choice(NARROW)), SIDE, SIDE, wires)
        return photo, _too_wide(rng, photo, wires)
    else:
        kind = str(rng.choice(photos.PLAIN_KINDS if library.is_plain else photos.KINDS))
        photo = photos.photo(rng, library, kind, SIDE, SIDE)
    return photo, _candidates(rng, photo, library.is_plain)


def _candidates(rng: Generator, photo: Photo, is_plain: bool) -> Pair:
    """Return what a real search finds, and a guess that is made from the truth."""
    pyramid, true = Pyramid(photo.shot.photo), trimmed(photo.kernel_at(*rng.uniform(48, 144, 2)))
    found = _searched(rng, photo, pyramid, true)
    if turning := photo.turning:
        turning = replace(turning, step=turning.step * between(rng, 0.7, 1.2))
        return found, Candidate("shake", turning.at(*turning.centre), turning=turning)
    if rng.random() < FALSE_TURN_SHARE:
        turning = guesses.turn(rng, span(true), (SIDE, SIDE))
        return found, Candidate("shake", turning.at(*turning.centre), turning=turning)
    if photo.kind == "uneven" and rng.random() < 0.3:
        kernels = [centred(photo.kernel_at(*at), 57) for at in lattice((SIDE, SIDE), (2, 2))]
        centre = ((SIDE - 1) / 2,) * 2
        mosaic = MosaicBlur(np.reshape(kernels, (2, 2, 57, 57)), (SIDE / 2,) * 2, centre)
        return found, Candidate("shake", true, turning=mosaic)
    blur = photo.blurs[rng.integers(len(photo.blurs))]
    makers = [guesses.near, guesses.wrong, guesses.wrong, guesses.tailed, guesses.simple]
    if is_plain:
        # The search is seldom right in so small a frame without bold edges. In a whole one it is.
        makers += guesses.near, guesses.near, guesses.near
    kernel = makers[rng.integers(len(makers))](rng, blur.shape, blur.extent)
    return found, Candidate("shake", trimmed(centred(kernel, 81)))


def _too_wide(rng: Generator, photo: Photo, wires: float | None) -> Pair:
    """Return a blur that is far too wide for a photo, and what a search for wide ones finds."""
    true = trimmed(photo.kernel_at(*rng.uniform(48, 144, 2)))
    wide = Candidate("shake", trimmed(guesses.far_too_wide(rng, true, wires)))
    descent = Descent(rng.random() < 0.5, 2, SIDE, 24, rng.uniform(0.25, 0.65), 4)
    found = descent.refined(Pyramid(photo.shot.photo), wide.kernel, between(rng, 10, 20))
    return wide, found if found.size >= 3 else Candidate("shake", true)


def _searched(rng: Generator, photo: Photo, pyramid: Pyramid, true: Array) -> Candidate:
    """Return what one of the real searches finds."""
    if photo.kind in SIMPLE and rng.random() < SPECTRUM_SHARE:
        shapes = simple_blurs(pyramid, 0, photo.shot.linear)
        own = [one for one in shapes if one.kind == photo.blurs[-1].shape.kind]
        found = (shapes + 2 * own)[rng.integers(len(shapes) + 2 * len(own))]
    else:
        descent = Descent(rng.random() < 0.5, 2, SIDE, 24, rng.uniform(0.1, 0.45), 2)
        # A small frame misleads a search more often than a real one, so half start from the truth.
        if span(true) > 5 and rng.random() < 0.5:
            found = descent.refined(pyramid, true, 20)
        else:
            found = descent.from_nothing(pyramid, int(between(rng, 56, 140)))
        if found.size >= 3 and rng.random() < 0.5:
            found = polished(pyramid, found, photo.shot.linear, silent)
    return found if found.size >= 3 else Candidate("shake", guesses.slight(rng))


def _in_full(rng: Generator, photo: Photo, candidate: Candidate) -> Array:
    """Return the real restorer's result, with any allowance for the kernel's error."""
    image, kernel = photo.shot.photo, candidate.kernel
    error = FULL_DOUBT * rng.uniform(0.25, 1.3) * (rng.random() < 0.93)
    method = Learned(linear_light=photo.shot.linear != (rng.random() < WRONG_CURVE_SHARE))
    cover = photo.blurs[-1].cover if photo.kind in ("missed", "mixed", "soft") else None
    if cover is not None and rng.random() < 0.5:
        # As after a tap: only the thing in front is restored.
        posed = evenly_blurred(image, cover, kernel)
        change = solve(Problem(posed, kernel, kernel_error=error), method).image - posed
        return image + ndimage.gaussian_filter(cover, 3)[..., None] * change
    problem = Problem(image, kernel, kernel_error=error, turning=candidate.turning)
    return solve(problem, method).image


@cache
def _library(source: Path, is_plain: bool) -> Library:
    return (Library.plain if is_plain else Library.of)(source, "train")


@one_blas_thread
@runtime.reusing_memory()
def _make(source: Path, path: Path) -> None:
    number = int(path.stem)
    is_plain = number % 3 > 0 if number >= FIRST_HARD else number >= FIRST_PLAIN
    one = exhibit(np.random.default_rng([SEED, number]), _library(source, is_plain), number)
    with (unfinished := path.with_suffix(".part")).open("wb") as file:
        np.savez(file, allow_pickle=False, **one)
    unfinished.replace(path)


def gathered(source: Path, count: int, folder: Path) -> list[Path]:
    """Return the files of so many exhibits, making those that are not yet saved."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"{number}.npz" for number in range(count)]
    if missing := [path for path in paths if not path.exists()]:
        with multiprocessing.get_context("spawn").Pool(CORES) as pool:
            for done, _ in enumerate(pool.imap(partial(_make, source), missing), start=1):
                print(f"exhibit {done} of {len(missing)}", flush=True)
    return paths


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="the folder of the listed photos")
    parser.add_argument("--exhibits", type=int, default=COUNT)
    options = parser.parse_args()
    gathered(options.photos, options.exhibits, FOLDER)
