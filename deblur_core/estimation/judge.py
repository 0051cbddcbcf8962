"""The one judge: from a rival's clues to the chance that it is right.

Every rival is put on that one scale, the sharp photo included. The log odds are a weighted sum of
the clues that `hearing` measures. `training/calibrate.py` fits the weights on simulated photos.
"""

import json
from functools import cache
from importlib import resources

from scipy import special

from .hearing import Clues
from .rival import Rival

Weights = dict[str, dict[str, float]]
FILE = "judge.json"
# The name of the weight that is added whatever the clues.
BASE = "base"


def claim(kind: str) -> str:
    """Return which set of weights tries a kind of rival. All shapes leave like clues."""
    return kind if kind in ("sharp", "gaussian") else "shape"


@cache
def shipped() -> Weights:
    """Return the weights that come with the package."""
    return json.loads((resources.files(__package__) / FILE).read_text(encoding="utf-8"))


def log_odds(kind: str, clues: Clues, weights: Weights | None = None) -> float:
    """Return the log of the odds that a rival with these clues is right."""
    own, given = (weights or shipped())[claim(kind)], clues | {BASE: 1.0}
    return sum(weight * given[name] for name, weight in own.items())


def ranked(rivals: list[Rival], clues: list[Clues]) -> list[tuple[Rival, float]]:
    """Return each rival with its chance of being right, the likeliest first."""
    odds = [log_odds(rival.kind, own) for rival, own in zip(rivals, clues, strict=True)]
    order = sorted(range(len(rivals)), key=lambda at: -odds[at])
    return [(rivals[at], float(special.expit(odds[at]))) for at in order]
