"""Fit the verdict, and check it through `restore`: `python -m training.verdict PHOTOS`.

It is fitted on one fold's scenes and checked on another's. Run it again to resume.
"""

import argparse
import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import optimize

from deblur_core.arrays.images import Array
from deblur_core.estimation.decision import INTERCEPT, Weights
from deblur_core.photos.blend import faded
from deblur_core.photos.networks.judge import Judgement, judged
from deblur_core.photos.repetition import PatternSigns, may_repeat
from deblur_core.restoration import verdict
from deblur_core.restoration.verdict import Finding, Verdict, first_signs, fitting, share_for

from . import errors, outcomes
from .calibrate import logistic
from .outcomes import Record, Series
from .photos import FINE

FITTED, CHECKED = 1120, 410
# For each of those photos, there is this share of one whose scene repeats.
REPEATING_SHARE = 0.6
# The sign that each weight is held to, wherever it is plain which way a feature points.
FOR_HELPS = {"confidence": 1, "sharp": -1, "gain": 1, "turns": 1}
FOR_SHARPER = {"confidence": 1, "gain": 1, "blended_gain": 1}
# A blur can be right though a part of the photo does not have it.
FOR_RIGHT = {"confidence": 1, "gain_where_fitting": 1}
FOR_ROWS = {"gathering": -1, "remaking": -1, "breadth": 1}
# A result is sharper if it gains this many decibels.
SHARPER = 1.5
# A photo that is changed is called at least partly sharper, so it must gain this many decibels.
LEAST_GAIN = 0.3
# In fitting `helps`, a photo counts as much as the decibels that it gains or loses, up to this
# many. Otherwise the many plain gains would decide, and not the near things.
MOST_STAKE = 2
# A spoiled pattern can lose many times that, and counts up to this many.
MOST_SPOILED = 6
# Changing a photo that needs nothing counts as losing at least this many, whatever its PSNR does.
NEEDLESS = 1
# In fitting the blend, a decibel lost counts as much as this many gained.
AVERSION = 3
# A squared weight of the blend's costs this many decibels, which keeps a rare sign's weight small.
BLEND_PULL = 2e-4
# A result is counted as worse if it loses this many decibels.
WORSE = 0.5


@dataclass(frozen=True, eq=False)
class Attempt:
    """One restoration of a simulated photo, with what the search and the judge made of it."""

    kind: str
    found: Finding
    judgement: Judgement
    # The truth, the photo and the restoration.
    images: Array
    is_right: bool = True
    reach: float = 1.0

    def verdict(self, weights: Weights) -> Verdict:
        """Return the verdict by these weights."""
        return Verdict.of(self.judgement, self.found, weights)

    def gain(self, blend: Array) -> float:
        """Return what a blend really gains, in decibels."""
        truth, before, after = self.images.astype(np.float32)
        return errors.gain(truth, before, faded(after.clip(0, 1), before, blend))

    def worth(self, blend: Array) -> float:
        """Return how far a blend's gain is beyond the least that is worth a change."""
        gain = self.gain(blend)
        return (min(gain, -NEEDLESS) if self.kind in FINE else gain) - LEAST_GAIN


def attempts(records: Iterable[Record]) -> list[Attempt]:
    """Return every trial in these records, judged."""
    found = []
    for record in records:
        for name in (name for name in record if name.startswith("images")):
            reach, is_right, *figures = record[name.replace("images", "figures")]
            _, before, after = record[name].astype(np.float32)
            kind, judgement = str(record["kind"]), judged(before, after, reach)
            finding, images = Finding(*figures), record[name]
            found.append(Attempt(kind, finding, judgement, images, bool(is_right), reach))
    return found


def fitted_blend(tried: list[Attempt]) -> dict[str, float]:
    """Return the model of how much to keep that gains most."""
    gains = [errors.gain_by_blend(one.images, one.judgement.change.shape[:2]) for one in tried]
    fits = [fitting(one.judgement) for one in tried]
    signs = [first_signs(a.judgement, fit, a.found) for a, fit in zip(tried, fits, strict=True)]
    names = "confidence", "gain_where_fitting", "exact", "turns", INTERCEPT

    def cost(numbers: Array) -> float:
        model = dict(zip(names, numbers, strict=True))
        rows = zip(gains, signs, fits, strict=True)
        gained = np.array([gain(share_for(own, model) * fit) for gain, own, fit in rows])
        worth = np.where(gained < 0, AVERSION * gained, gained).mean()
        return float(BLEND_PULL * numbers[:-1] @ numbers[:-1] - worth)

    best = optimize.minimize(cost, np.zeros(len(names)), options={"eps": 1e-3, "gtol": 1e-3}).x
    return dict(zip(names, best.round(2).tolist(), strict=True))


def fitted(tried: list[Attempt]) -> Weights:
    """Return the four models."""
    blurred = [one for one in tried if one.kind not in FINE]
    weights = _with_chances(tried, fitted_blend(blurred))
    # A blend matters only where it is used, so it is fitted again on those results alone.
    used = [one for one in blurred if one.verdict(weights).helps]
    return _with_chances(tried, fitted_blend(used or blurred))


def _with_chances(tried: list[Attempt], blend: dict[str, float]) -> Weights:
    """Return a blend's model with the three chances, fitted to what that blend really does."""
    weights = {"blend": blend}
    verdicts = [one.verdict(weights) for one in tried]
    worths = np.array([one.worth(told.blend) for one, told in zip(tried, verdicts, strict=True)])
    signs, stakes = [one.signs for one in verdicts], np.abs(worths).clip(0, MOST_STAKE)
    weights["helps"] = logistic(signs, (worths > 0).tolist(), FOR_HELPS, stakes)
    weights["sharper"] = logistic(signs, (worths + LEAST_GAIN >= SHARPER).tolist(), FOR_SHARPER)
    weights["right"] = logistic(signs, [one.is_right for one in tried], FOR_RIGHT)
    return weights


def fitted_in_rows(tried: list[Attempt], weights: Weights) -> dict[str, float]:
    """Return the model of whether a result on a regular pattern helps, if it seems to."""
    rows, worths = [], []
    for one in tried:
        _, before, after = one.images.astype(np.float32)
        told, signs = one.verdict(weights), PatternSigns.of(before, after, one.reach, True)
        if told.helps and signs.in_rows and may_repeat(before, one.reach):
            rows.append(signs._asdict())
            worths.append(one.worth(told.blend))
    stakes = np.abs(np.clip(worths, -MOST_SPOILED, MOST_STAKE))
    return logistic(rows, [worth > 0 for worth in worths], FOR_ROWS, stakes)


def report(records: Iterable[Record]) -> None:
    """Print what became of the blurred photos, by size and by sentence, and of the others."""
    every = list(records)
    blurred = [one for one in every if str(one["kind"]) not in FINE]
    fine = [one for one in every if str(one["kind"]) in FINE]
    groups = {
        "Blurred": blurred,
        "Blurred, of 3 megapixels": [one for one in blurred if one["pixels"] > 3e6],
        **{
            f"Blurred, told “{words}”": [one for one in blurred if words in str(one["note"])]
            for words in (verdict.SHARPER, verdict.PARTLY, "sharp already")
        },
    }
    for name, some in groups.items():
        gains = np.array([one["gain"] for one in some if one["changed"]])
        print(
            f"{name}: {len(some)} photos, {len(gains)} changed. Those gain "
            f"{gains.sum() / max(len(gains), 1):.2f} dB, {min(gains, default=0):.1f} at worst; "
            f"{np.sum(gains < -WORSE)} lose over {WORSE}."
        )
    gains = np.array([one["gain"] for one in fine if one["changed"]])
    print(
        f"Needing nothing: {len(fine)} photos, {len(gains)} changed. Those gain "
        f"{min(gains, default=0):.1f} dB at worst; {np.sum(gains < -WORSE)} lose over {WORSE}."
    )


def main() -> None:
    """Run from the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="the folder of the listed photos")
    parser.add_argument("--saved", type=Path, default=Path("build/outcomes"))
    parser.add_argument("--fitted", type=int, default=FITTED, help="photos to fit on")
    parser.add_argument("--checked", type=int, default=CHECKED, help="photos to check on")
    parser.add_argument("--check-only", action="store_true", help="keep the weights that ship")
    options = parser.parse_args()

    def tried(series: Series, count: int) -> list[Attempt]:
        work = outcomes.on_trial
        return attempts(outcomes.gathered(work, options.photos, series, count, options.saved))

    if not options.check_only:
        weights = fitted(tried(outcomes.FIT, options.fitted))
        repeating = tried(outcomes.REPEATING_FIT, round(REPEATING_SHARE * options.fitted))
        weights["rows"] = fitted_in_rows(repeating, weights)
        text = json.dumps(weights, indent=1) + "\n"
        Path(verdict.__file__).with_name(verdict.FILE).write_text(text)
    for title, series, count in (
        ("Scenes of every kind", outcomes.TEST, options.checked),
        ("Scenes that repeat", outcomes.REPEATING_TEST, round(REPEATING_SHARE * options.checked)),
    ):
        records = outcomes.gathered(outcomes.restored, options.photos, series, count, options.saved)
        print(title)
        report(records)


if __name__ == "__main__":
    main()
