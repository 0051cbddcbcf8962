"""The one decision: from the best candidate's score to what is done with the photo.

Two logistic models turn the features into chances: that the photo is sharp where it matters, and
that undoing the candidate makes it better. `training/calibrate.py` fits them on simulated photos.
"""

import json
from dataclasses import asdict, dataclass
from enum import Enum
from functools import cache
from importlib import resources

from scipy import special

Weights = dict[str, dict[str, float]]
FILE = "chances.json"
# The name of the weight that is added whatever the features.
INTERCEPT = "intercept"
# A blur is undone only if it is more likely right than wrong.
LEAST_CHANCE = 0.5
# Undoing a blur in a sharp photo loses about this many times what the right one gains in a blurred
# photo, so a blur also has to be this many times as likely as none.
SAFE_ODDS = 2.5
# A leader that is short of that, but has the first chance, is tried with the real restorer. It is
# undone if the error falls by the second. In simulation, all 16 that did so gained.
WORTH_A_TRIAL, PLAIN_HELP = 0.35, -0.35
# "It is sharp" and "it is blurred" own up to no doubt, so each needs this chance.
SURE = 0.85
# With this chance for the leader, or for a sharp photo, more searching seldom changes anything.
CLEAR = 0.93


class Verdict(Enum):
    """What is done with the photo, and if nothing, why."""

    UNDO, SHARP, BLURRED, UNSURE = range(4)


@dataclass(frozen=True)
class Features:
    """The leader's `Score`, and the logs of how far the photo's own blur seems to reach.

    `roundness` is how much of a disk the leader fills. A round blur that differs from part to part
    is a shallow depth of field, so `depth` is the roundness times the gap between the two reaches.
    `turns` is 1 if the leader is a turn, which the scorer has not met, and rates too low.
    `dips` is from 0 to 2, by how plainly a simple leader shows in the spectrum.
    """

    gain: float
    regret: float
    least_gain: float
    sharpest_reach: float
    usual_reach: float
    roundness: float
    depth: float
    turns: float = 0.0
    dips: float = 0.0


@dataclass(frozen=True)
class Chances:
    """The chance that the leader is right, and that the photo needs nothing."""

    right: float
    sharp: float

    @classmethod
    def of(cls, features: Features, weights: Weights | None = None) -> "Chances":
        """Return the chances by these weights, or by those that ship."""
        right, sharp = (chance(name, asdict(features), weights) for name in ("right", "sharp"))
        return cls(right * (1 - sharp), sharp)

    @property
    def is_clear(self) -> bool:
        """Whether the search can end."""
        return max(self.right, self.sharp) >= CLEAR


def decide(chances: Chances, harm: float = 0.0) -> Verdict:
    """Return what is to be done. `harm` is from a trial of the leader, if there was one."""
    if chances.right >= WORTH_A_TRIAL and harm <= PLAIN_HELP:
        return Verdict.UNDO
    if chances.right >= max(LEAST_CHANCE, SAFE_ODDS * chances.sharp):
        return Verdict.UNDO
    if chances.sharp >= SURE:
        return Verdict.SHARP
    return Verdict.BLURRED if 1 - chances.sharp >= SURE else Verdict.UNSURE


def chance(model: str, features: dict[str, float], weights: Weights | None = None) -> float:
    """Return what one of the logistic models says."""
    given, own = features | {INTERCEPT: 1.0}, (weights or shipped())[model]
    return float(special.expit(sum(weight * given[name] for name, weight in own.items())))


@cache
def shipped() -> Weights:
    """Return the weights that come with the package."""
    return json.loads((resources.files(__package__) / FILE).read_text(encoding="utf-8"))
