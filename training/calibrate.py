"""Fit the judge: `python -m training.calibrate PHOTOS`. Run it again to resume."""

import argparse
import json
from pathlib import Path

import numpy as np
from scipy import optimize, special

from deblur_core.estimation import blind, judge
from deblur_core.images import Array

from . import shots
from .cases import FOR_TURNS, SHARP_KINDS, Case, gathered

PHOTOS, FOLDS = 240, 5
# Two rivals' benefits must differ by about this much for their order to matter.
CLEAR_LEAD = 0.4
# How much ordering a photo's rivals counts beside calling each right or wrong, and the pull of
# every weight towards 0, which keeps the judge from leaning on quirks of the simulation.
ORDERING, PULL = 3.0, 2.0
# A turn has few cases, and few clues to match. On cases held out, this pull does best with them.
TURNS_PULL = 0.3
# A turn must gain this many decibels more than what would be done without it.
MARGIN = 0.2


def _claims(rival: str, photo: str) -> list[str]:
    """Return the claims that learn from a kind of rival. Each takes those before it as false."""
    if rival == "sharp":
        return ["sharp"] + [judge.ENLARGED] * (photo not in SHARP_KINDS)
    return [] if photo in (*SHARP_KINDS, judge.ENLARGED) else [judge.claim(rival)]


def fitted(cases: list[Case], pull: float = PULL) -> judge.Weights:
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
    pulls = np.array([0.01 if name == judge.BASE else pull for _, name in names])

    def cost(weights: Array) -> tuple[float, Array]:
        odds = table @ weights
        leads = odds[first] - odds[second]
        total = np.sum(np.logaddexp(0, odds) - right * odds) + stakes @ np.logaddexp(0, -leads)
        slopes, pushes = special.expit(odds) - right, stakes * special.expit(-leads)
        slopes += np.bincount(second, pushes, len(odds)) - np.bincount(first, pushes, len(odds))
        return total + pulls @ weights**2, table.T @ slopes + 2 * pulls * weights

    best = optimize.minimize(cost, np.zeros(len(names)), jac=True, method="L-BFGS-B").x
    weights: judge.Weights = {}
    for (claim, name), weight in zip(names, best, strict=True):
        weights.setdefault(claim, {})[name] = round(float(weight), 3)
    return weights


def against_the_rest(case: Case, weights: judge.Weights) -> Case:
    """Return a case's turn as a case of its own. Its benefit is what it adds, less the margin."""
    assert case.turn
    (clues, benefit), chances = case.turn, case.chances(weights)
    best = int(np.argmax(chances))
    is_undone = case.kinds[best] != "sharp" and chances[best] >= blind.LEAST_CHANCE
    benefit -= max(case.benefits[best], 0) * is_undone + MARGIN
    # `fitted` learns no blur's weights from a sharp photo, but here those are the false alarms.
    kind = "unblurred" if case.kind in (*SHARP_KINDS, judge.ENLARGED) else case.kind
    return Case(kind, [judge.TURNING], [clues], [benefit])


def calibrated(cases: list[Case]) -> judge.Weights:
    """Return all the judge's weights. A turn's come last, since it is tried against the rest."""
    weights = fitted([case for case in cases if case.kind != FOR_TURNS])
    turns = [against_the_rest(case, weights) for case in cases if case.turn]
    return weights | fitted(turns, TURNS_PULL)


def held_out(cases: list[Case]) -> list[tuple[str, str, float, bool]]:
    """Return each photo's kind, its winner's kind and chance, and whether that is right.

    The judge of each was fitted without it.
    """
    verdicts = []
    for fold in range(FOLDS):
        weights = calibrated([case for n, case in enumerate(cases) if n % FOLDS != fold])
        for case in cases[fold::FOLDS]:
            chances = case.chances(weights)
            at = int(np.argmax(chances))
            verdict = case.kinds[at], chances[at], case.is_right(at)
            if case.turn:
                chance = judge.chance(judge.TURNING, case.turn[0], weights)
                if chance >= blind.LEAST_CHANCE:
                    verdict = judge.TURNING, chance, against_the_rest(case, weights).is_right(0)
            verdicts.append((case.kind, *verdict))
    return verdicts


def report(verdicts: list[tuple[str, str, float, bool]]) -> None:
    """Print how often each confidence is right, and what becomes of each kind of photo."""
    for low, high in (0, 0.5), (0.5, 0.7), (0.7, 0.85), (0.85, 0.95), (0.95, 1):
        if some := [verdict[2:] for verdict in verdicts if low < verdict[2] <= high]:
            said, right = np.mean(some, axis=0)
            print(f"{low} to {high}: {len(some)} photos, {said:.0%} said, {right:.0%} right")
    for kind in (*shots.KINDS, shots.ROLLED, shots.LONG, FOR_TURNS):
        own = [verdict for verdict in verdicts if verdict[0] == kind]
        given = [verdict for verdict in own if verdict[2] >= blind.LEAST_CHANCE]
        named = [verdict[1] for verdict in given]
        print(
            f"{kind}: {len(own)} photos, {len(given)} verdicts, {sum(one[3] for one in given)} "
            f"right, {named.count(judge.TURNING)} turns, {named.count('sharp')} sharp"
        )


def main() -> None:
    """Run from the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="a folder of sharp PNG and JPEG photos")
    parser.add_argument("--cases", type=Path, default=Path("build/cases"))
    parser.add_argument("--count", type=int, default=PHOTOS)
    options = parser.parse_args()
    cases = gathered(options.photos, options.cases, options.count)
    report(held_out(cases))
    target = Path(judge.__file__).with_name(judge.FILE)
    target.write_text(json.dumps(calibrated(cases), indent=1) + "\n")


if __name__ == "__main__":
    main()
