"""The one judge: from a rival's clues to the chance that it is right.

Every rival is put on that one scale, the sharp photo included. A weighted sum of the clues that
`hearing` measures gives the log odds that the photo is sharp, and another those that a blur is the
right one if it is not. `training/calibrate.py` fits the weights on simulated photos.

A camera that turned is held to more: its chance is that of clearly beating any one kernel.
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
TURNING = "turning"


def claim(kind: str) -> str:
    """Return which set of weights tries a kind of rival. All shapes leave like clues."""
    return kind if kind in ("sharp", "gaussian", TURNING) else "shape"


@cache
def shipped() -> Weights:
    """Return the weights that come with the package."""
    return json.loads((resources.files(__package__) / FILE).read_text(encoding="utf-8"))


def chance(kind: str, clues: Clues, weights: Weights | None = None) -> float:
    """Return the chance that its own clues give a rival."""
    given, named = clues | {BASE: 1.0}, (weights or shipped())[claim(kind)]
    return float(special.expit(sum(named[name] * given[name] for name in named)))


def chances(kinds: list[str], clues: list[Clues], weights: Weights | None = None) -> list[float]:
    """Return the chance that each rival is right. One of them is the sharp photo."""
    alone = [chance(kind, own, weights) for kind, own in zip(kinds, clues, strict=True)]
    blurred = 1 - alone[kinds.index("sharp")]
    return [p if kind == "sharp" else blurred * p for kind, p in zip(kinds, alone, strict=True)]


def ranked(rivals: list[Rival], clues: list[Clues]) -> list[tuple[Rival, float]]:
    """Return each rival with its chance of being right, the likeliest first."""
    pairs = zip(rivals, chances([rival.kind for rival in rivals], clues), strict=True)
    return sorted(pairs, key=lambda pair: -pair[1])
