"""Fit the decision's chances, and check them: `python -m training.calibrate PHOTOS`.

They are fitted on one fold's scenes and checked on another's. Run it again to resume.
"""

import argparse
import json
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy import optimize, special

from deblur_core.estimation import decision
from deblur_core.estimation.decision import Chances, Features, Verdict, Weights
from deblur_core.restoration import outcome

from .cases import RIGHT, SHARPER, Case, gathered
from .photos import FINE, KINDS

FITTED, CHECKED = 153, 51
# The pull of every weight towards 0, which keeps a model from leaning on quirks of the simulation.
PULL = 0.1
# Features that go together can trade weight by chance, until a better score counts against a blur.
# So wherever it is plain which way a feature points, its weight is held to that sign.
FOR_A_BLUR = {"gain": 1, "regret": -1, "least_gain": 1, "depth": -1, "turns": 1, "dips": 1}
FOR_SHARP = {name: -sign for name, sign in FOR_A_BLUR.items()} | {"sharpest_reach": -1}
FOR_SHARPER = {"harm": -1, "kept": 1, "left": -1, "confidence": 1}


def logistic(
    rows: list[dict[str, float]], truths: list[bool], signs: dict[str, int]
) -> dict[str, float]:
    """Return the weights under which these features best predict the truths, each of its sign."""
    names = [*rows[0], decision.INTERCEPT]
    table, truth = np.array([[*row.values(), 1.0] for row in rows]), np.array(truths)
    pulls = np.append(np.full(len(names) - 1, PULL), 0)

    def cost(weights: np.ndarray) -> tuple[float, np.ndarray]:
        odds = table @ weights
        total = np.sum(np.logaddexp(0, odds) - truth * odds) + pulls @ weights**2
        return total, table.T @ (special.expit(odds) - truth) + 2 * pulls * weights

    bounds = [{1: (0, None), -1: (None, 0), 0: (None, None)}[signs.get(name, 0)] for name in names]
    best = optimize.minimize(cost, np.zeros(len(names)), jac=True, bounds=bounds).x
    return dict(zip(names, best.round(3).tolist(), strict=True))


def _chances(case: Case, weights: Weights) -> Chances:
    return Chances.of(Features(**case.features), weights)


def _undone(cases: list[Case], weights: Weights) -> list[tuple[Case, dict[str, float]]]:
    """Return the cases that would be restored, each with its signs."""
    return [
        (case, case.signs | {"confidence": chances.right})
        for case in cases
        if case.signs
        and decision.decide(chances := _chances(case, weights), case.signs["harm"]) is Verdict.UNDO
    ]


def fitted(cases: list[Case]) -> Weights:
    """Return all three models. Each learns from the cases that the one before lets through."""
    blurred = [case for case in cases if case.kind not in FINE]
    weights = {
        "sharp": logistic(
            [one.features for one in cases], [one.kind in FINE for one in cases], FOR_SHARP
        ),
        "right": logistic(
            [one.features for one in blurred], [one.reaches(RIGHT) for one in blurred], FOR_A_BLUR
        ),
    }
    undone = _undone(cases, weights)
    return weights | {
        "sharper": logistic(
            [signs for _, signs in undone], [one.reaches(SHARPER) for one, _ in undone], FOR_SHARPER
        )
    }


def report(cases: list[Case], weights: Weights) -> None:
    """Print how often each confidence is right, and what becomes of each kind of photo."""
    pairs = [(_chances(one, weights).right, one.reaches(RIGHT)) for one in cases]
    for low, high in pairwise((0, 0.5, 0.6, 0.85, 1)):
        if some := [pair for pair in pairs if low < pair[0] <= high]:
            said, right = np.mean(some, axis=0)
            print(f"{low} to {high}: {len(some)} photos, {said:.0%} said, {right:.0%} right")
    undone = _undone(cases, weights)
    for claim, sentence in (True, outcome.SHARPER), (False, outcome.PARTLY):
        told = [one for one, signs in undone if outcome.Signs(**signs).is_sharper(weights) == claim]
        sharper, gains = sum(one.reaches(SHARPER) for one in told), [one.gain for one in told]
        print(
            f"{sentence} Said of {len(told)}: {sharper} are sharper without reservation, "
            f"{np.sum(np.less(gains, 0))} lose, and the worst gains {min(gains, default=0):.1f} dB"
        )
    for kind in dict.fromkeys(KINDS):
        verdicts = [decision.decide(_chances(one, weights)) for one in cases if one.kind == kind]
        gains = sorted(round(one.gain, 1) for one, _ in undone if one.kind == kind)
        sharp = verdicts.count(Verdict.SHARP)
        print(f"{kind}: {len(verdicts)} photos, {sharp} called sharp; those undone gain {gains}")


def main() -> None:
    """Run from the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="a folder of sharp photos")
    parser.add_argument("--cases", type=Path, default=Path("build/cases"))
    parser.add_argument("--fitted", type=int, default=FITTED, help="photos to fit on")
    parser.add_argument("--checked", type=int, default=CHECKED, help="photos to check on")
    options = parser.parse_args()
    weights = fitted(gathered(options.photos, "fit", options.fitted, options.cases))
    Path(decision.__file__).with_name(decision.FILE).write_text(
        json.dumps(weights, indent=1) + "\n"
    )
    decision.shipped.cache_clear()
    report(gathered(options.photos, "test", options.checked, options.cases), weights)


if __name__ == "__main__":
    main()
