"""The one decision: from what is known of the candidates to what is done with the photo.

Small linear models turn a candidate's features into its rank and its chances.
`training/calibrate.py` fits them on simulated photos.
"""

import json
from dataclasses import asdict, dataclass
from enum import Enum
from functools import cache
from importlib import resources

from scipy import special

from ..photos.networks.harm import PLAINLY_WRONG

Weights = dict[str, dict[str, float]]
FILE = "chances.json"
# The name of the weight that is added whatever the features.
INTERCEPT = "intercept"
# "It is sharp" and "it is blurred" own up to no doubt, so each needs this chance.
SURE = 0.85
# With this chance for the leader, or for a sharp photo, more searching seldom changes anything.
CLEAR = 0.93
# A leader with less chance than this is not worth the second that a trial takes.
WORTH_A_TRIAL = 0.1
# A photo made worse is twice as bad as one left blurred, so helping must be twice as likely as not.
LEAST_HOPE = 2 / 3


class Verdict(Enum):
    """What is done with the photo, and if nothing, why."""

    UNDO, SHARP, BLURRED, UNSURE = range(4)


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

    def merit(self, weights: Weights | None = None) -> float:
        """Return what ranks a photo's candidates. Higher is better."""
        return _sum("merit", asdict(self), weights)


@dataclass(frozen=True)
class Chances:
    """The chance that a candidate is right, and that the photo needs nothing.

    A blur that is not quite right can still help. Three of its `Features` are kept to tell that.
    """

    right: float
    sharp: float
    best_gain: float = 0.0
    dips: float = 0.0
    turns: float = 0.0

    @classmethod
    def of(cls, features: Features, weights: Weights | None = None) -> "Chances":
        """Return the chances by these weights, or by those that ship."""
        right, sharp = (chance(name, asdict(features), weights) for name in ("right", "sharp"))
        return cls(right * (1 - sharp), sharp, features.best_gain, features.dips, features.turns)

    @property
    def is_clear(self) -> bool:
        """Whether the search can end."""
        return max(self.right, self.sharp) >= CLEAR

    def needs_trial(self, weights: Weights | None = None) -> bool:
        """Return whether the decision should wait for a trial with the real restorer.

        It need not if only a `PLAINLY_WRONG` result would stop it: the check for harm follows.
        """
        even_so = decide(self, PLAINLY_WRONG, weights)
        is_settled = self.right >= LEAST_HOPE and even_so is Verdict.UNDO
        return self.right >= WORTH_A_TRIAL and not is_settled

    def after(self, harm: float) -> dict[str, float]:
        """Return the features from which it is told whether a tried candidate helps."""
        right, sharp = special.logit(
            [min(max(one, 0.01), 0.99) for one in (self.right, self.sharp)]
        )
        # The scorer has not met a turn, so there the trial counts for more.
        tried = {"harm": harm, "turn_harm": self.turns * harm}
        return asdict(self) | {"right": float(right), "sharp": float(sharp)} | tried


def decide(chances: Chances, harm: float | None = None, weights: Weights | None = None) -> Verdict:
    """Return what is to be done. `harm` is from a trial of the leader, if there was one."""
    hope = chances.right if harm is None else chance("helps", chances.after(harm), weights)
    if hope >= LEAST_HOPE:
        return Verdict.UNDO
    if chances.sharp >= SURE:
        return Verdict.SHARP
    return Verdict.BLURRED if 1 - chances.sharp >= SURE else Verdict.UNSURE


def chance(model: str, features: dict[str, float], weights: Weights | None = None) -> float:
    """Return what one of the logistic models says."""
    return float(special.expit(_sum(model, features, weights)))


def _sum(model: str, features: dict[str, float], weights: Weights | None) -> float:
    given, own = features | {INTERCEPT: 1.0}, (weights or shipped())[model]
    return sum(weight * given[name] for name, weight in own.items())


@cache
def shipped() -> Weights:
    """Return the weights that come with the package."""
    return json.loads((resources.files(__package__) / FILE).read_text(encoding="utf-8"))
