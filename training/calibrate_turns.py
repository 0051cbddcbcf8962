"""Fit the judge of turns: `python -m training.calibrate_turns PHOTOS`, after `training.calibrate`.

It weighs a turn against the verdict of the judge of single kernels, so that one is fitted first.
"""

import numpy as np

from deblur_core.estimation import blind, judge, turned
from deblur_core.estimation.hearing import Hearing
from deblur_core.estimation.views import Views
from deblur_core.images import Array
from deblur_core.running import silent

from . import calibrate, shots
from .calibrate import Case

# A quarter as many again are rolled. Few of the others get a search.
PHOTOS = 320
# A turn must gain this many decibels more than the single kernel would.
MARGIN = 0.2


def tried(seed: int, pictures: list[Array]) -> Case:
    """Simulate a photo and seek a turn. Its benefit is what it adds, less the margin."""
    shot = shots.shot(seed, pictures, shots.ROLLED if seed >= calibrate.ROLLED else None)
    views = Views(shot.photo)
    if (sweep := turned.suspected(views)) is None:
        return Case(shot.kind, [], [], [])
    ranking = blind.contest(Hearing(views), "auto", silent)[0]
    (single, chance), (turning, clues) = ranking[0], turned.heard(views, sweep, ranking)
    is_undone = single.kind != "sharp" and chance >= blind.LEAST_CHANCE
    without = max(shots.benefit(single.kernel, shot), 0) if is_undone else 0
    benefit = shots.benefit(turning, shot) - without - MARGIN
    # `fitted` learns no blur's weights from a sharp photo, but here those are the false alarms.
    kind = "unblurred" if shot.kind in (*calibrate.SHARP_KINDS, judge.ENLARGED) else shot.kind
    return Case(kind, [judge.TURNING], [clues], [benefit])


def report(cases: list[Case]) -> None:
    """Print what becomes of each kind of photo, under weights that were fitted without it."""
    searched, chosen = [case for case in cases if case.kinds], []
    for fold in range(calibrate.FOLDS):
        others = [case for n, case in enumerate(searched) if n % calibrate.FOLDS != fold]
        weights = calibrate.fitted(others)
        for case in searched[fold :: calibrate.FOLDS]:
            if judge.chance(judge.TURNING, case.clues[0], weights) >= blind.LEAST_CHANCE:
                chosen.append(case)
    for is_rolled in True, False:
        every, sought, taken = (
            [case for case in some if (case.kind == shots.ROLLED) == is_rolled]
            for some in (cases, searched, chosen)
        )
        gains = np.array([case.benefits[0] + MARGIN for case in taken])
        print(
            f"{'rolled' if is_rolled else 'others'}: {len(every)} photos, {len(sought)} searched, "
            f"{len(taken)} turns found, {np.sum(gains > 0)} of them better than one kernel"
        )


def main() -> None:
    """Run from the command line."""
    options = calibrate.parsed(__doc__, PHOTOS)
    seeds = [*range(options.count), *range(calibrate.ROLLED, calibrate.ROLLED + options.count // 4)]
    options.cases /= "turns"
    cases = calibrate.gathered(options, seeds, tried)
    report(cases)
    calibrate.ship(calibrate.fitted(cases))


if __name__ == "__main__":
    main()
