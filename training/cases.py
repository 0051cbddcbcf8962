"""Simulated photos put through the real search, with what each candidate is worth."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

from deblur_core.arrays.images import Array
from deblur_core.arrays.running import silent
from deblur_core.estimation import Estimate, loop
from deblur_core.estimation.candidate import UNTOUCHED, Candidate
from deblur_core.estimation.pyramid import Pyramid
from deblur_core.estimation.search import Search
from deblur_core.operators.rotation import lattice

from . import benefit, photos
from .blurs import between
from .library import Library
from .photos import FINE, KINDS, Photo

# A blur is right if its benefit is the first of these in decibels, and the second share of the true
# one's. A tiny kernel helps any blur a little, and is not it.
RIGHT = 0.3, 0.4
# The first seed of each fold.
SEEDS = {"fit": 0, "test": 100_000}


@dataclass(frozen=True)
class Case:
    """A photo's kind, its candidates' `features` with the leader first, and their `benefits`.

    Those are reckoned in decibels, as is the true blur's, the `best`.
    """

    kind: str
    features: list[dict[str, float]]
    benefits: list[float]
    best: float

    def is_right(self, rank: int = 0) -> bool:
        """Return whether the photo was blurred, and by nearly this candidate."""
        return is_right(self.kind, self.benefits[rank], self.best)


def is_right(kind: str, benefit: float, best: float) -> bool:
    """Return whether a blur with this benefit counts as right, if the true one has the `best`."""
    return kind not in FINE and benefit >= max(RIGHT[0], RIGHT[1] * best)


def tried(photo: Photo) -> Case:
    """Search a photo, and reckon what each of its candidates is worth."""
    search = Search(Pyramid(photo.shot.photo), "auto", may_vary=True)
    loop.run(search, silent)
    candidates = search.ranking.candidates
    features = [asdict(search.ranking.features(one)) for one in candidates or [UNTOUCHED]]
    benefits, best = worths(photo, candidates)
    return Case(photo.kind, features, benefits or [0.0], best)


def worths(photo: Photo, candidates: Sequence[Candidate | Estimate]) -> tuple[list[float], float]:
    """Return each candidate's benefit and the true blur's, as means over the frame."""
    varies = photo.turning or len(photo.blurs) > 1
    places = lattice(photo.shot.photo.shape[:2], (2, 2) if varies else (1, 1))
    truths = [photo.kernel_at(*place) for place in places]
    before = np.mean([benefit.error(None, true) for true in truths])

    def of(told: list[Array]) -> float:
        return float(before - np.mean([*map(benefit.error, told, truths)]))

    own = [
        of([one.turning.at(*place) if one.turning else one.kernel for place in places])
        for one in candidates
    ]
    return own, of(truths)


def drawn(seed: int, library: Library) -> Photo:
    """Return the photo that a seed stands for. The kinds take turns."""
    # A stride of seven mixes the kinds, so that even a few photos are sharp and blurred.
    rng, kind = np.random.default_rng(seed), KINDS[7 * seed % len(KINDS)]
    side = round(between(rng, 380 if kind in ("rolled", "wide") else 270, 470))
    return photos.photo(rng, library, kind, side, round(side * max(1, rng.uniform(0.6, 1.35))))


def gathered(source: Path, fold: str, count: int, folder: Path) -> list[Case]:
    """Return so many cases from one fold's scenes, making those that are not yet saved."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = {seed: folder / f"{seed}.json" for seed in range(SEEDS[fold], SEEDS[fold] + count)}
    if missing := [seed for seed, path in paths.items() if not path.exists()]:
        library = Library.of(source, fold)
        for done, seed in enumerate(missing, start=1):
            paths[seed].write_text(json.dumps(asdict(tried(drawn(seed, library)))))
            print(f"{fold}: photo {done} of {len(missing)}", flush=True)
    return [Case(**json.loads(path.read_text())) for path in paths.values()]
