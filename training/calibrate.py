"""Fit the search's ranking and chances, and check them: `python -m training.calibrate PHOTOS`.

They are fitted on one fold's scenes and checked on another's. Run it again to resume.
"""

import argparse
import json
from collections.abc import Callable, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy import optimize, special

from deblur_core.arrays.images import Array
from deblur_core.estimation import decision
from deblur_core.estimation.decision import INTERCEPT, Chances, Features, Weights
from deblur_core.estimation.estimate import FAIRLY_SURE

from .cases import Case, gathered
from .photos import FINE

FITTED, CHECKED = 576, 144
# The pull of every weight towards 0, which keeps a model from leaning on quirks of the simulation.
PULL = 0.1
# Features that go together can trade weight by chance, until a better score counts against a blur.
# So wherever it is plain which way a feature points, its weight is held to that sign.
SIGNS = {"gain": 1, "support": 1, "dips": 1, "rings": 1, "turns": 1, "roundness": 0}
FOR_MERIT = SIGNS | {"regret": -1, "tiled": 0, "exact_gain": 1}
# The regret is left out of the chances. A blur that varies has much, however right the kernel is.
FOR_RIGHT = SIGNS | {"best_gain": 1, "left_over": -1}
FOR_SHARP = dict.fromkeys(("gain", "best_gain", "dips", "turns", "sharpest_reach"), -1)
FOR_SHARP |= {"coarse_reach": -1, "usual_reach": 0, "depth": 1}
# The ranking should favour candidates whose benefit is within about this many decibels of the best.
NEAR_TIE = 0.3
RUNNERS_UP = 2

Row = dict[str, float]


def _least(cost: Callable[[Array], tuple[float, Array]], signs: dict[str, int]) -> Row:
    """Return the weights, each of its sign, that minimise a cost and the pull on them."""
    pulls = np.array([PULL * (name != INTERCEPT) for name in signs])

    def pulled(weights: Array) -> tuple[float, Array]:
        total, slope = cost(weights)
        return total + pulls @ weights**2, slope + 2 * pulls * weights

    bounds = [{1: (0, None), -1: (None, 0), 0: (None, None)}[sign] for sign in signs.values()]
    best = optimize.minimize(pulled, np.zeros(len(signs)), jac=True, bounds=bounds).x
    return dict(zip(signs, best.round(3).tolist(), strict=True))


def _table(rows: Sequence[Row], names: Sequence[str]) -> Array:
    return np.reshape([[row.get(name, 1.0) for name in names] for row in rows], (-1, len(names)))


def logistic(
    rows: Sequence[Row], truths: Sequence[bool], signs: dict[str, int], stakes: Array | float = 1.0
) -> Row:
    """Return the weights under which the features that have signs best predict the truths.

    Each row counts as much as its stake.
    """
    signs = signs | {INTERCEPT: 0}
    table, truth = _table(rows, list(signs)), np.array(truths)

    def cost(weights: Array) -> tuple[float, Array]:
        odds = table @ weights
        losses, slopes = np.logaddexp(0, odds) - truth * odds, special.expit(odds) - truth
        return np.sum(stakes * losses), table.T @ (stakes * slopes)

    return _least(cost, signs)


def ranker(lists: Sequence[tuple[list[Row], list[float]]], signs: dict[str, int]) -> Row:
    """Return the weights that best put each list's rows in the order of their benefits.

    The loss is ListNet's (Cao et al., 2007): the cross-entropy of the two softmaxes.
    """
    tables = [_table(rows, list(signs)) for rows, _ in lists]
    wanted = [special.softmax(np.divide(benefits, NEAR_TIE)) for _, benefits in lists]

    def cost(weights: Array) -> tuple[float, Array]:
        total, slope = 0.0, np.zeros(len(weights))
        for table, shares in zip(tables, wanted, strict=True):
            logs = special.log_softmax(table @ weights)
            total, slope = total - shares @ logs, slope + table.T @ (np.exp(logs) - shares)
        return total, slope

    return _least(cost, signs)


def order(case: Case, weights: Weights) -> list[int]:
    """Return the candidates' numbers, best first by these weights."""
    return np.argsort([-Features(**one).merit(weights) for one in case.features]).tolist()


def _chances(case: Case, weights: Weights, rank: int = 0) -> Chances:
    return Chances.of(Features(**case.features[rank]), weights)


def fitted(cases: list[Case]) -> Weights:
    """Return the three models. The chances are fitted to the candidates that `merit` favours."""
    blurred = [case for case in cases if case.kind not in FINE]
    weights = {"merit": ranker([(one.features, one.benefits) for one in blurred], FOR_MERIT)}
    leaders = [one.features[order(one, weights)[0]] for one in cases]
    weights["sharp"] = logistic(leaders, [one.kind in FINE for one in cases], FOR_SHARP)
    # The runners-up are given chances too, and they show how a good score can mislead.
    ranks = [(one, rank) for one in blurred for rank in order(one, weights)[: RUNNERS_UP + 1]]
    weights["right"] = logistic(
        [one.features[rank] for one, rank in ranks],
        [one.is_right(rank) for one, rank in ranks],
        FOR_RIGHT,
    )
    return weights


def averaged(first: Weights, second: Weights) -> Weights:
    """Return the mean of two fits to different photos, which owes less to chance than either."""
    return {
        model: {name: round((weight + second[model][name]) / 2, 3) for name, weight in row.items()}
        for model, row in first.items()
    }


def report(cases: list[Case], weights: Weights) -> None:
    """Print how often each confidence is right."""
    ranks = [(one, order(one, weights)[0]) for one in cases]
    pairs = [(_chances(one, weights, rank).right, one.is_right(rank)) for one, rank in ranks]
    for low, high in pairwise((0, 0.3, FAIRLY_SURE, decision.SURE, 1)):
        if some := [pair for pair in pairs if low < pair[0] <= high]:
            said, right = np.mean(some, axis=0)
            print(f"{low} to {high}: {len(some)} photos, {said:.0%} said, {right:.0%} right")


def main() -> None:
    """Run from the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="the folder of the listed photos")
    parser.add_argument("--cases", type=Path, default=Path("build/cases"))
    parser.add_argument("--fitted", type=int, default=FITTED, help="photos to fit on")
    parser.add_argument("--checked", type=int, default=CHECKED, help="photos to check on")
    parser.add_argument("--check-only", action="store_true", help="keep the weights that ship")
    parser.add_argument("--further", action="store_true", help="average with those that ship")
    options = parser.parse_args()
    if not options.check_only:
        weights = fitted(gathered(options.photos, "fit", options.fitted, options.cases))
        if options.further:
            weights = averaged(weights, decision.shipped())
        Path(decision.__file__).with_name(decision.FILE).write_text(
            json.dumps(weights, indent=1) + "\n"
        )
        decision.shipped.cache_clear()
    report(gathered(options.photos, "test", options.checked, options.cases), decision.shipped())


if __name__ == "__main__":
    main()
