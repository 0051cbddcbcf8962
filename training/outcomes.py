"""Simulated photos put through the real search and restorer, with what became of each."""

import multiprocessing
from collections.abc import Callable, Iterable
from dataclasses import astuple, replace
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.arrays.resample import resize
from deblur_core.arrays.running import CORES, one_blas_thread, silent
from deblur_core.estimation import likeliest_blur
from deblur_core.photos.analysis import PhotoAnalysis
from deblur_core.photos.networks import runtime
from deblur_core.restoration.attempts import finalists, with_curve
from deblur_core.restoration.blurred_photo import BlurredPhoto
from deblur_core.restoration.trial import Trial
from deblur_core.restoration.verdict import Finding

from . import cases, errors, hard, photos, repeats
from .blurs import between
from .library import Library
from .photos import Photo

# One photo in so many has a phone's size. They take four times as long, so the fit has fewer.
LARGE_EVERY = {"fit": 7, "test": 3}
# That size is 3 megapixels, with this many times more pixels each way than the scene has detail.
LARGE, ENLARGEMENT = (1700, 1800), 2.5
# Few simulated photos turned and most real ones did, so the verdict meets more turns than usual.
MORE_TURNS = ["rolled"] * 3
# Every other photo has a plain scene, from these folds. The fit's own has too few photographs, and
# the judge reads the same gains in those that it learned from as in others.
PLAIN_FOLDS = {"fit": ("fit", "train"), "test": ("test",)}

Record = dict[str, Array]


class Series(NamedTuple):
    """Photos of one fold's scenes, with seeds from the `first` on."""

    fold: str
    first: int


FIT, TEST = Series("fit", 200_000), Series("test", 500_000)
# In these every scene repeats.
REPEATING_FIT, REPEATING_TEST = Series("fit", 201_120), Series("test", 520_000)
REPEATING_KINDS = [repeats.strewn] * 2 + [repeats.in_rows] * 3
# From this seed on, the fit's photos are of the `hard` kinds in turn.
FIRST_HARD = FIT.first + 840


def drawn(source: Path, series: Series, seed: int) -> Photo:
    """Return the photo that a seed stands for."""
    rng, library = np.random.default_rng(seed), _library(source, series.fold, seed % 2 == 1)
    is_large = seed % LARGE_EVERY[series.fold] == 2
    if series in (REPEATING_FIT, REPEATING_TEST):
        make = REPEATING_KINDS[seed % len(REPEATING_KINDS)]
        if is_large:
            return make(rng, replace(library, enlargement=ENLARGEMENT), *LARGE)
        side = round(between(rng, 380, 470))
        return make(rng, library, side, side)
    if series == FIT and seed >= FIRST_HARD:
        side = round(between(rng, 380, 470))
        return hard.KINDS[seed % len(hard.KINDS)](rng, library, (side, side))
    kind = str(rng.choice((photos.PLAIN_KINDS if library.is_plain else photos.KINDS) + MORE_TURNS))
    if is_large:
        return photos.photo(rng, replace(library, enlargement=ENLARGEMENT), kind, *LARGE)
    side = round(between(rng, 380 if kind in ("rolled", "wide") else 290, 470))
    return photos.photo(rng, library, kind, side, round(side * max(1, rng.uniform(0.6, 1.35))))


def on_trial(photo: Photo) -> Record:
    """Return the trials that `restore` makes of a photo, and the truth at the size of each.

    No network has judged them yet, so they serve a new judge too.
    """
    leader, record = likeliest_blur(photo.shot.photo), {"kind": np.array(photo.kind)}
    estimates = finalists(leader) if leader.is_usable else []
    benefits, best = cases.worths(photo, estimates)
    for place, estimate in enumerate(estimates):
        blurred = BlurredPhoto(photo.shot.photo, None, estimate)
        problem, method = blurred.problem, with_curve(dc.methods.Learned(), blurred)
        if (trial := Trial.of(problem, method, silent)).is_whole:
            frame = PhotoAnalysis.of(problem).overlays.frame
            truth = resize(photo.shot.truth[frame], trial.before.shape[:2], sharp=True)
            record[f"images {place}"] = np.array([truth, trial.before, trial.after], np.float16)
            is_right = cases.is_right(photo.kind, benefits[place], best)
            figures = [trial.reach, is_right, *astuple(Finding.of(estimate))]
            record[f"figures {place}"] = np.array(figures, float)
    return record


def restored(photo: Photo) -> Record:
    """Return what `restore` says of a photo with every default, and what that gains in decibels."""
    shot = photo.shot
    result = dc.restore(shot.photo)
    is_changed = not np.array_equal(result.image, shot.photo)
    gain = errors.gain(shot.truth, shot.photo, result.image) if is_changed else 0.0
    told = {"kind": photo.kind, "note": result.notes[0], "changed": is_changed, "gain": gain}
    return {
        name: np.array(one) for name, one in (told | {"pixels": shot.photo[..., 0].size}).items()
    }


@cache
def _library(source: Path, fold: str, is_plain: bool) -> Library:
    return Library.plain(source, *PLAIN_FOLDS[fold]) if is_plain else Library.of(source, fold)


@one_blas_thread
@runtime.reusing_memory()
def _make(work: Callable[[Photo], Record], source: Path, series: Series, path: Path) -> None:
    record = work(drawn(source, series, int(path.stem)))
    with (unfinished := path.with_suffix(".part")).open("wb") as file:
        np.savez(file, allow_pickle=False, **record)
    unfinished.replace(path)


def gathered(
    work: Callable[[Photo], Record], source: Path, series: Series, count: int, folder: Path
) -> Iterable[Record]:
    """Return what `work` makes of so many photos. Saved ones are not made again."""
    folder /= f"{series.fold}-{series.first}"
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"{seed}.npz" for seed in range(series.first, series.first + count)]
    if missing := [path for path in paths if not path.exists()]:
        with multiprocessing.get_context("spawn").Pool(CORES) as pool:
            made = pool.imap(partial(_make, work, source, series), missing)
            for done, _ in enumerate(made, start=1):
                print(f"{folder.name}: photo {done} of {len(missing)}", flush=True)
    return (dict(np.load(path)) for path in paths)
