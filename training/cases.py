"""Simulated photos put through the real loop and the real restorer, with what became of each."""

import json
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import numpy as np

from benchmarks.quality import aligned_score
from deblur_core.arrays.images import Array
from deblur_core.arrays.running import silent
from deblur_core.estimation import Estimate, loop
from deblur_core.estimation.candidate import UNTOUCHED, Candidate
from deblur_core.estimation.candidates.learned_step import centred
from deblur_core.estimation.findings import findings
from deblur_core.estimation.pyramid import Pyramid
from deblur_core.methods import Learned
from deblur_core.operators.rotation import lattice
from deblur_core.restoration import safeguard
from deblur_core.solvers.problem import Problem

from . import benefit, photos
from .blurs import between
from .library import Library
from .photos import FINE, KINDS, Photo

# A blur is right if its benefit is the first of these in decibels, and the second share of the true
# one's. A tiny kernel helps any blur a little, and is not it.
RIGHT = 0.3, 0.4
# A restoration helps if it gains the first of these. It is sharper without reservation if it gains
# the second and its blur is right, or the third, which halves the error, whatever its blur.
HELPS, SHARPER, PLAIN_GAIN = 0.2, 1.5, 3.0
# The first seed of each fold.
SEEDS = {"fit": 0, "test": 100_000}
# A leader with less than this chance and this scored gain is never undone, so it is not restored.
LEAST_CHANCE, LEAST_GAIN = 0.03, 0.15


@dataclass(frozen=True)
class Case:
    """A photo's kind, its candidates' `features` with the leader first, and their `benefits`.

    Those are reckoned in decibels, as is the true blur's, the `best`. `gain` is what undoing the
    leader really did. There are no `signs` if the check for harm gave the photo back.
    """

    kind: str
    features: list[dict[str, float]]
    benefits: list[float]
    best: float
    gain: float = 0.0
    signs: dict[str, float] | None = None

    def is_right(self, rank: int = 0) -> bool:
        """Return whether the photo was blurred, and by nearly this candidate."""
        return self.kind not in FINE and self.benefits[rank] >= max(RIGHT[0], RIGHT[1] * self.best)

    @property
    def helped(self) -> bool:
        """Whether the photo was blurred, and came back better."""
        return self.kind not in FINE and self.gain >= HELPS

    @property
    def is_sharper(self) -> bool:
        """Whether it came back sharper without reservation."""
        return self.helped and self.gain >= (SHARPER if self.is_right() else PLAIN_GAIN)


def tried(photo: Photo) -> Case:
    """Find a photo's blur, and undo the leader even if it has little hope."""
    shot = photo.shot
    ranking, linear = loop.searched(Pyramid(shot.photo), "auto", silent)
    features = [asdict(ranking.features(one)) for one in ranking.candidates or [UNTOUCHED]]
    benefits, best = _benefits(photo, ranking.candidates)
    case = Case(photo.kind, features, benefits or [0.0], best)
    if ranking.chances().right < LEAST_CHANCE and ranking.features().gain < LEAST_GAIN:
        return case

    def posed(one: Estimate) -> Problem:
        return Problem(shot.photo, one.kernel, kernel_error=one.error, turning=one.turning)

    plan = safeguard.planned(findings(ranking, linear, "auto")[0], posed, Learned(), silent)
    if not (plan.result and plan.signs):
        return case
    gain = aligned_score(shot.truth, plan.result.image) - aligned_score(shot.truth, shot.photo)
    return replace(case, gain=float(gain), signs=asdict(plan.signs))


def _benefits(photo: Photo, candidates: list[Candidate]) -> tuple[list[float], float]:
    """Return each candidate's benefit and the true blur's, as means over the frame."""
    varies = photo.turning or len(photo.blurs) > 1
    places = lattice(photo.shot.photo.shape[:2], (2, 2) if varies else (1, 1))
    truths = [_true_kernel(photo, *place) for place in places]
    before = np.mean([benefit.error(None, true) for true in truths])

    def of(told: list[Array]) -> float:
        return float(before - np.mean([*map(benefit.error, told, truths)]))

    own = [
        of([one.turning.at(*place) if one.turning else one.kernel for place in places])
        for one in candidates
    ]
    return own, of(truths)


def _true_kernel(photo: Photo, row: float, column: float) -> Array:
    if photo.turning:
        return photo.turning.at(row, column)
    kernels = [one.kernel() for one in photo.blurs]
    side = max(map(len, kernels))
    total = np.zeros((side, side), np.float32)
    for blur, kernel in zip(photo.blurs, kernels, strict=True):
        cover = 1 if blur.cover is None else blur.cover[round(row), round(column)]
        total += cover * (centred(kernel, side) - total)
    return total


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
