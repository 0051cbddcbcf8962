"""Simulated photos put through the real loop and the real restorer, with what became of each."""

import json
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from benchmarks.quality import aligned_score
from deblur_core.arrays.running import silent
from deblur_core.estimation import Estimate, loop
from deblur_core.estimation.findings import findings
from deblur_core.estimation.pyramid import Pyramid
from deblur_core.methods import Learned
from deblur_core.restoration import safeguard
from deblur_core.solvers.problem import Problem

from . import benefit, photos
from .library import Library

# A blur is right if undoing it gains the first of these in decibels, and the second share of what
# the true one would. A tiny kernel helps any blur a little, and is not it.
RIGHT = 0.2, 0.4
# By the same two measures, a photo is sharper without reservation.
SHARPER = 1.0, 0.65
# The share is only reckoned, and a restoration that halves the real error needs no such proof.
PLAIN_GAIN = 3.0
# The first seed of each fold.
SEEDS = {"fit": 0, "test": 100_000}


@dataclass(frozen=True)
class Case:
    """A photo's kind and the leader's `features`, then what undoing that leader did.

    `gain` is in decibels, and `share` is of the true kernel's benefit. There are no `signs` if the
    check for harm gave the photo back.
    """

    kind: str
    features: dict[str, float]
    gain: float = 0.0
    share: float = 0.0
    signs: dict[str, float] | None = None

    def reaches(self, least: tuple[float, float]) -> bool:
        """Return whether the photo was blurred, and its restoration is at least this good."""
        return self.kind not in photos.FINE and self.gain >= least[0] and (self.share >= least[1] or self.gain >= PLAIN_GAIN)


def tried(photo: photos.Photo) -> Case:
    """Find a photo's blur, and undo the leader however little hope it has."""
    shot = photo.shot
    ranking, linear = loop.searched(Pyramid(shot.photo), "auto", silent)
    case = Case(photo.kind, asdict(ranking.features()))
    if not ranking.candidates:
        return case

    def posed(one: Estimate) -> Problem:
        return Problem(shot.photo, one.kernel, kernel_error=one.error, turning=one.turning)

    leader = findings(ranking, linear, "auto")[0]
    plan = safeguard.planned(leader, posed, Learned(), silent)
    if not (plan.result and plan.signs):
        return case
    before, after, best = (
        benefit.error(one, photo.kernel) for one in (None, leader.kernel, photo.kernel)
    )
    # Where the blur varies no one kernel is true, so the gain alone has to tell.
    share = 1 if photo.kind in ("rolled", "uneven") else (before - after) / max(before - best, 0.1)
    gain = aligned_score(shot.truth, plan.result.image) - aligned_score(shot.truth, shot.photo)
    return replace(case, gain=float(gain), share=share, signs=asdict(plan.signs))


def gathered(source: Path, fold: str, count: int, folder: Path) -> list[Case]:
    """Return so many cases from one fold's scenes, making those that are not yet saved."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = {seed: folder / f"{seed}.json" for seed in range(SEEDS[fold], SEEDS[fold] + count)}
    if missing := [seed for seed, path in paths.items() if not path.exists()]:
        library = Library.of(source, fold)
        for done, seed in enumerate(missing, start=1):
            paths[seed].write_text(json.dumps(asdict(tried(photos.photo(seed, library)))))
            print(f"{fold}: photo {done} of {len(missing)}", flush=True)
    return [Case(**json.loads(path.read_text())) for path in paths.values()]
