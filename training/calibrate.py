"""Fit the judge on simulated photos: `python -m training.calibrate PHOTOS`. Run it again to resume.

Each photo goes through the real searches, so the judge learns on the mistakes that they make.
"""

import argparse
import json
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from scipy import optimize, special

from deblur_core.estimation import blind, judge
from deblur_core.estimation.hearing import Clues, Hearing
from deblur_core.estimation.views import Views
from deblur_core.images import Array
from deblur_core.running import silent

from . import shots

PHOTOS, FOLDS = 320, 5
# A kernel is right if undoing it gains at least this many decibels, as `shots.benefit` reckons,
# and this share of what one kernel could. A tiny kernel helps any blur a little, and is not it.
LEAST_BENEFIT, LEAST_SHARE = 0.1, 0.3
# Two rivals' benefits must differ by about this much for their order to matter.
CLEAR_LEAD = 0.4
# How much ordering a photo's rivals counts beside calling each right or wrong, and the pull of
# every weight towards 0, which keeps the judge from leaning on quirks of the simulation.
ORDERING, PULL = 3.0, 1.0
SHARP_KINDS = "sharp", "portrait"
# A false alarm costs most on these kinds, so seeds from `EXTRA` on add a quarter more of just them.
RARE, EXTRA = ("sharp", "enlarged", "sharp", "portrait", "enlarged"), 100_000
# Another quarter is rolled, to show that a photo which no one kernel fits need not be sharp.
ROLLED = 200_000
# And another has very long shakes, or else a long rival would nearly always be a wrong one.
LONG = 300_000


@dataclass(frozen=True)
class Case:
    """A simulated photo's kind, and for each rival its kind, its clues and its benefit."""

    kind: str
    kinds: list[str]
    clues: list[Clues]
    benefits: list[float]
    # The most that any one kernel is known to gain.
    attainable: float = 0.0

    def is_right(self, at: int) -> bool:
        """Return whether a rival is a true account of the photo."""
        if self.kinds[at] == "sharp":
            return self.kind in SHARP_KINDS
        least = max(LEAST_BENEFIT, LEAST_SHARE * self.attainable)
        return self.kind not in SHARP_KINDS and self.benefits[at] >= least


def tried(seed: int, pictures: list[Array]) -> Case:
    """Simulate a photo, and put it through the searches."""
    kind = shots.ROLLED if seed >= ROLLED else RARE[seed % len(RARE)] if seed >= EXTRA else None
    shot = shots.shot(seed, pictures, shots.LONG if seed >= LONG else kind)
    hearing = Hearing(Views(shot.photo))
    rivals = [rival for rival, _ in blind.contest(hearing, "auto", silent)[0]]
    benefits = [shots.benefit(rival.kernel, shot) for rival in rivals]
    attainable = max(*benefits, *(shots.benefit(kernel, shot) for kernel in shot.kernels))
    kinds = [rival.kind for rival in rivals]
    return Case(shot.kind, kinds, hearing.clues(rivals), benefits, attainable)


def _claims(rival: str, photo: str) -> list[str]:
    """Return the claims that learn from a kind of rival. Each takes those before it as false."""
    if rival == "sharp":
        return ["sharp"] + [judge.ENLARGED] * (photo not in SHARP_KINDS)
    return [] if photo in (*SHARP_KINDS, judge.ENLARGED) else [judge.claim(rival)]


def fitted(cases: list[Case]) -> judge.Weights:
    """Return the weights that call rivals right or wrong best, and put each photo's in order."""
    rows = [
        (n, at, claim)
        for n, case in enumerate(cases)
        for at, kind in enumerate(case.kinds)
        for claim in _claims(kind, case.kind)
    ]
    entries = [
        {(claim, name): value for name, value in (cases[n].clues[at] | {judge.BASE: 1.0}).items()}
        for n, at, claim in rows
    ]
    names = sorted({name for entry in entries for name in entry})
    table = np.array([[entry.get(name, 0.0) for name in names] for entry in entries])
    right = np.array(
        [
            cases[n].kind == claim if claim == judge.ENLARGED else cases[n].is_right(at)
            for n, at, claim in rows
        ]
    )
    photo, benefit = np.array(
        [
            (n, np.nan if cases[n].kinds[at] == "sharp" else max(cases[n].benefits[at], -1))
            for n, at, _ in rows
        ]
    ).T
    first, second = np.nonzero(
        (photo[:, None] == photo) & (benefit[:, None] > benefit) & right[:, None]
    )
    stakes = np.minimum((benefit[first] - benefit[second]) / CLEAR_LEAD, 2) * ORDERING / 5
    pull = np.array([0.01 if name == judge.BASE else PULL for _, name in names])

    def cost(weights: Array) -> tuple[float, Array]:
        odds = table @ weights
        leads = odds[first] - odds[second]
        total = np.sum(np.logaddexp(0, odds) - right * odds) + stakes @ np.logaddexp(0, -leads)
        slopes, pushes = special.expit(odds) - right, stakes * special.expit(-leads)
        slopes += np.bincount(second, pushes, len(odds)) - np.bincount(first, pushes, len(odds))
        return total + pull @ weights**2, table.T @ slopes + 2 * pull * weights

    best = optimize.minimize(cost, np.zeros(len(names)), jac=True, method="L-BFGS-B").x
    weights: judge.Weights = {}
    for (claim, name), weight in zip(names, best, strict=True):
        weights.setdefault(claim, {})[name] = round(float(weight), 3)
    return weights


def held_out(cases: list[Case]) -> list[tuple[Case, int, float]]:
    """Return each photo's winner and its chance, by a judge that was fitted without that photo."""
    verdicts = []
    for fold in range(FOLDS):
        weights = fitted([case for n, case in enumerate(cases) if n % FOLDS != fold])
        for case in cases[fold::FOLDS]:
            chances = judge.chances(case.kinds, case.clues, weights)
            verdicts.append((case, int(np.argmax(chances)), max(chances)))
    return verdicts


def report(verdicts: list[tuple[Case, int, float]]) -> None:
    """Print how often each confidence is right, and what becomes of each kind of photo."""
    for low, high in (0, 0.3), (0.3, 0.5), (0.5, 0.7), (0.7, 0.85), (0.85, 0.95), (0.95, 1):
        some = [
            (chance, case.is_right(at)) for case, at, chance in verdicts if low < chance <= high
        ]
        if some:
            said, right = np.mean(some, axis=0)
            print(f"{low} to {high}: {len(some)} photos, {said:.0%} said, {right:.0%} right")
    for kind in (*shots.KINDS, shots.ROLLED, shots.LONG):
        own = [verdict for verdict in verdicts if verdict[0].kind == kind]
        given = [case.is_right(at) for case, at, chance in own if chance >= blind.LEAST_CHANCE]
        print(f"{kind}: {len(own)} photos, {len(given)} verdicts, {sum(given)} right")


def parsed(description: str | None, count: int) -> argparse.Namespace:
    """Return the command line's options."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("photos", type=Path, help="a folder of sharp PNG and JPEG photos")
    parser.add_argument("--cases", type=Path, default=Path("build/cases"))
    parser.add_argument("--count", type=int, default=count)
    return parser.parse_args()


def gathered(
    options: argparse.Namespace, seeds: Iterable[int], trial: Callable[[int, list[Array]], Case]
) -> list[Case]:
    """Return each seed's case, trying and saving those that are not saved yet."""
    options.cases.mkdir(parents=True, exist_ok=True)
    paths = {seed: options.cases / f"{seed}.json" for seed in seeds}
    missing = [seed for seed, path in paths.items() if not path.exists()]
    pictures = shots.sources(options.photos, 0) if missing else []
    for count, seed in enumerate(missing, start=1):
        paths[seed].write_text(json.dumps(asdict(trial(seed, pictures))))
        print(f"photo {count} of {len(missing)}", flush=True)
    return [Case(**json.loads(path.read_text())) for path in paths.values()]


def ship(weights: judge.Weights) -> None:
    """Write these claims' weights into the package, beside the others."""
    target = Path(judge.__file__).with_name(judge.FILE)
    target.write_text(json.dumps(judge.shipped() | weights, indent=1) + "\n")


def main() -> None:
    """Run from the command line."""
    options = parsed(__doc__, PHOTOS)
    more = (first + n for first in (EXTRA, ROLLED, LONG) for n in range(options.count // 4))
    seeds = [*range(options.count), *more]
    cases = gathered(options, seeds, tried)
    report(held_out(cases))
    ship(fitted(cases))


if __name__ == "__main__":
    main()
