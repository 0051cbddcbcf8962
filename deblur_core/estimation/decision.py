"""From what is known of a candidate to its rank, and to the chance that it is right.

The models are small and linear. `training/calibrate.py` fits them on simulated photos. Whether a
photo is then changed is for `restoration.verdict` to say, once it has seen the result.
"""

import json
from dataclasses import asdict, dataclass
from functools import cache
from importlib import resources

from scipy import special

Weights = dict[str, dict[str, float]]
FILE = "chances.json"
# The name of the weight that is added whatever the features.
INTERCEPT = "intercept"
# "It is sharp" and "it is blurred" own up to no doubt, so each needs this chance.
SURE = 0.85
# With this chance for the best candidate, or for a sharp photo, more searching seldom helps.
CLEAR = 0.93
# A photo with `false_edges` is given no more than this chance of being sharp. It is not 0, since it
# may be sharp for all that, and a row of lit windows is now and then taken for trails.
SHARP_WITH_FALSE_EDGES = 0.5


@dataclass(frozen=True)
class Features:
    """What is known of one candidate. `scoring.evidence` measures it."""

    # The scorer's view of its restorations: see `scoring.crops.Score`.
    gain: float
    regret: float
    # The logs of how far the photo's own blur seems to reach, where it is least and where usual.
    sharpest_reach: float
    usual_reach: float
    # The first of those again, as read at half size.
    coarse_reach: float = 0.0
    # The log of how much further the photo's blur reaches than it does, or 0. A part of a long
    # trail scores well close up, where the rest is too wide to be seen.
    left_over: float = 0.0
    # Its gain where it fits best, which is small unless some part of the photo has this very blur.
    best_gain: float = 0.0
    # How much of a disk it fills, and that times the gap between the two reaches. A round blur that
    # differs from part to part is a shallow depth of field.
    roundness: float = 0.0
    depth: float = 0.0
    # From 0 to 1: how nearly a search from another start found the same kernel.
    support: float = 0.0
    # From 0 to 2: how plainly its zeros show in the photo's spectrum, and the root for a disk only.
    dips: float = 0.0
    rings: float = 0.0
    # 1 for a camera that turned, which the scorer has not met.
    turns: float = 0.0
    # 1 if each tile has its own kernel. Those were chosen by the scorer, which flatters them.
    tiled: float = 0.0
    # Its gain again if it `is_exact`. The scorer can hardly tell two nearly right kernels apart.
    exact_gain: float = 0.0
    # 1 if something looks sharp to the scorer whatever the blur: several lights' thin trails, or
    # the blocks of a coarse JPEG.
    false_edges: float = 0.0
    # From 0 to 1: how plainly the tiles' spectra show a turn, whose centre may look sharp too.
    has_turned: float = 0.0

    def merit(self, weights: Weights | None = None) -> float:
        """Return what ranks a photo's candidates. Higher is better."""
        return weighted_sum((weights or shipped())["merit"], asdict(self))


@dataclass(frozen=True)
class Chances:
    """The chance that a candidate is right, and that the photo needs nothing."""

    right: float
    sharp: float

    @classmethod
    def of(cls, features: Features, weights: Weights | None = None) -> "Chances":
        """Return the chances by these weights, or by those that ship."""
        models = weights or shipped()
        right, sharp = (chance(models[name], asdict(features)) for name in ("right", "sharp"))
        sharp = min(sharp, SHARP_WITH_FALSE_EDGES) if features.false_edges else sharp
        sharp *= 1 - features.has_turned
        return cls(right * (1 - sharp), sharp)

    @property
    def is_clear(self) -> bool:
        """Whether the search can end."""
        return max(self.right, self.sharp) >= CLEAR


def chance(model: dict[str, float], features: dict[str, float]) -> float:
    """Return what a logistic model says."""
    return float(special.expit(weighted_sum(model, features)))


def weighted_sum(model: dict[str, float], features: dict[str, float]) -> float:
    """Return what a linear model says."""
    given = features | {INTERCEPT: 1.0}
    return sum(weight * given[name] for name, weight in model.items())


@cache
def shipped() -> Weights:
    """Return the weights that come with the package."""
    return json.loads((resources.files(__package__) / FILE).read_text(encoding="utf-8"))
