"""The one judge: from a rival's clues to the chance that it is right.

Every rival is put on that one scale, the sharp photo included. A weighted sum of the clues that
`hearing` measures gives the log odds that the photo is sharp, and another those that a blur is the
right one if it is not. `training/calibrate.py` fits the weights on simulated photos.

An enlarged photo is soft, yet has no blur to undo, so the chance of that counts against every blur.
A camera that turned is held to more: its chance is that of clearly beating any one kernel.
"""

import json
from functools import cache
from importlib import resources

from scipy import special

from .hearing import Clues
from .kernel_fit import likeness
from .rival import Rival

Weights = dict[str, dict[str, float]]
FILE = "judge.json"
# The name of the weight that is added whatever the clues.
BASE = "base"
# A free shape can mimic any simple one. If they are this alike, and the simple one has this share
# of the other's chance, they are one account, and it goes by the plainer name.
# Softness leaves no dips to be known by, so its chance is always modest.
ALIKE, NEARLY = 0.94, {"motion": 0.8, "defocus": 0.8, "gaussian": 0.5}
# Of a disk, a free search finds only lumps, so there a size within this factor is likeness enough.
ABOUT = 1.6
TURNING, ENLARGED = "turning", "enlarged"


def claim(kind: str) -> str:
    """Return which set of weights tries a kind of rival. All shapes leave like clues."""
    return kind if kind in ("sharp", "gaussian", TURNING, ENLARGED) else "shape"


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
    none = kinds.index("sharp")
    blurred = (1 - alone[none]) * (1 - chance(ENLARGED, clues[none], weights))
    return [p if kind == "sharp" else blurred * p for kind, p in zip(kinds, alone, strict=True)]


def ranked(rivals: list[Rival], clues: list[Clues]) -> list[tuple[Rival, float]]:
    """Return each rival with its chance of being right, the likeliest first."""
    own = dict(zip(rivals, chances([rival.kind for rival in rivals], clues), strict=True))
    best = max(own, key=own.__getitem__)
    plainer = [
        rival
        for rival in rivals
        if best.kind == "shake"
        and rival.numbers
        and own[rival] >= NEARLY[rival.kind] * own[best]
        and _mimics(best, rival)
    ]
    if plainer:
        rival = max(plainer, key=own.__getitem__)
        own[rival], own[best] = own[best], own[rival]
    return sorted(own.items(), key=lambda pair: -pair[1])


def _mimics(free: Rival, simple: Rival) -> bool:
    if simple.kind == "defocus" and 1 / ABOUT < free.size / simple.size < ABOUT:
        return True
    return likeness(simple.kernel, free.kernel) >= ALIKE
