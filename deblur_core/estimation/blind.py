"""Finding a blur from the photo alone: the searches propose, and the judge chooses."""

import math
from dataclasses import replace

import numpy as np
from scipy import ndimage

from .. import kernels
from ..images import Array, to_grey
from ..photos.network import FULL_DOUBT
from ..photos.tone import mixed_light
from ..running import Progress, stage
from . import judge, searches, turned
from .estimate import SURE, Estimate
from .hearing import Hearing
from .kernel_fit import likeness
from .rival import Rival
from .sweeps import MOST_DEGREES
from .views import Views

LEAST_SIDE = 48
# A verdict of any kind is given only if it is more likely right than wrong.
LEAST_CHANCE = 0.5
# In simulation, undoing a blur in a sharp photo loses about 3.5 dB, and the right one gains about
# 1.4 in a blurred photo. So a blur also has to be this many times as likely as no blur.
SAFE_ODDS = 2.5
# A rival less likely than this is neither refined nor kept as an alternative.
LEAST_HOPE = 0.03
MOST_ALTERNATIVES, DISTINCT = 4, 0.93
# The judge cannot see a slight gain in exactness, so a finished shape need keep only this share.
UNSPOILT = 0.95
# A photo is called blurred below the first chance of being sharp, and sharp above the second.
# Neither sentence owns up to any doubt, so each needs high confidence.
SURELY_BLURRED, SURELY_SHARP = 0.1, SURE
# Short of this chance for the leader, up to this many rivals that are unlike it are refined too. A
# long, thin shake fits badly until it is exact.
CLEAR_LEADER, MOST_CHALLENGERS, UNLIKE = 0.8, 2, 0.8
# Power this many times the finest scales' is more than noise.
STANDS_OUT = 1.5
# Softness beyond this σ, on top of a streak or a disk, is more than any sharp photo has.
SHARP_SOFTNESS = 0.9
# However well a free shape fits, it is this inexact, on a scale of 0 to 1: it has hundreds of
# numbers to get wrong, where a simple shape has one or two. A hand also turns a little, so the
# doubt rises through the first pair as the frame's side over the blur's does through the second.
LEAST_FREE_DOUBT, FRAME_OVER_BLUR = (0.5, 1.0), (20, 50)
# A turning camera's has thousands, and is undone a patch at a time.
TURNING_DOUBT = 0.6
NEXT = "Try pointing at a light's trail or at one part of it, or set the blur by hand"


def estimate_blind(
    photo: Array, linear: bool | str, progress: Progress, may_turn: bool = True
) -> Estimate:
    """Return the blur that best explains a photo of up to about a megapixel."""
    if min(photo.shape[:2]) < LEAST_SIDE:
        return hopeless(f"it is too small to show its blur, which takes {LEAST_SIDE} px a side")
    grey = to_grey(photo).astype(np.float32)
    if (grey - ndimage.gaussian_filter(grey, 3))[12:-12, 12:-12].std() < 1e-4:
        return hopeless("it has no detail at all")
    hearing = Hearing(Views(photo))
    plain = hearing.scales[0][0]
    if plain.above_noise(3 * plain.seen.lowest) < STANDS_OUT:
        return hopeless("no detail stands out from the noise, so there is nothing to recover")
    asked, (ranking, linear) = linear, contest(hearing, linear, stage(progress, 0, 0.85))

    turn = _turned(hearing, ranking[0][0], asked) if may_turn else None
    (winner, chance), turned_chance = ranking[0], turn.confidence if turn else 0
    sharp = next(p for one, p in ranking if one.kind == "sharp")
    decided = chance >= max(LEAST_CHANCE, SAFE_ODDS * sharp) and turned_chance < LEAST_CHANCE
    sharp *= 1 - turned_chance
    if decided and winner.kind == "shake":
        ranking[0] = _finished(hearing, ranking, linear), chance
    kept = findings(hearing, ranking, linear)
    if turn and LEAST_HOPE <= turned_chance < LEAST_CHANCE:
        kept.insert(sum(one.confidence > turned_chance for one in kept), turn)
    if turn and turn.turning and turned_chance >= LEAST_CHANCE:
        too_far = f"the camera seems to have turned further than can be measured. {NEXT}"
        verdict = turn if turn.turning.degrees <= MOST_DEGREES else hopeless(too_far)
    elif decided:
        verdict = kept.pop(0)
    elif sharp >= SURELY_SHARP:
        verdict = Estimate.nothing("sharp", "it looks sharp already", sharp)
    elif sharp < SURELY_BLURRED:
        verdict = hopeless(f"it looks blurred, but in a way that could not be measured. {NEXT}")
    else:
        verdict = hopeless(f"no blur could be measured, though it may not be quite sharp. {NEXT}")
    return replace(verdict, alternatives=tuple(kept[:MOST_ALTERNATIVES]))


def contest(
    hearing: Hearing, linear: bool | str, progress: Progress
) -> tuple[list[tuple[Rival, float]], bool]:
    """Return every rival with its chance, best first, and whether the blur mixed light."""
    progress(0.05)
    rivals = searches.opening(hearing, stage(progress, 0.05, 0.55))
    ranking = judge.ranked(rivals, hearing.clues(rivals))
    progress(0.7)
    hopes = [rival for rival, chance in ranking if rival.kind != "sharp" and chance >= LEAST_HOPE]
    if not hopes:
        return ranking, linear is True

    def curve(rival: Rival) -> bool:
        return mixed_light(hearing.views.photo, rival.kernel) if linear == "auto" else bool(linear)

    chosen, is_linear = hopes[:1], curve(hopes[0])
    for rival in hopes[1:] if ranking[0][1] < CLEAR_LEADER else ():
        is_new = all(hearing.likeness(rival, one) < UNLIKE for one in chosen)
        if is_new and rival.size > hopes[0].size / 2 and len(chosen) <= MOST_CHALLENGERS:
            chosen.append(rival)
    rivals += searches.refined(hearing, chosen, is_linear, stage(progress, 0.75, 0.95))
    ranking = judge.ranked(rivals, hearing.clues(rivals))
    best = next(rival for rival, _ in ranking if rival.kind != "sharp")
    return ranking, curve(best) if hearing.likeness(best, hopes[0]) < UNLIKE else is_linear


def _finished(hearing: Hearing, ranking: list[tuple[Rival, float]], linear: bool) -> Rival:
    """Return the winner made more exact, unless the judge finds that this has spoilt it."""
    rivals = [rival for rival, _ in ranking]
    rivals.append(searches.finished(hearing, rivals[0], linear))
    first, *_, last = judge.chances([rival.kind for rival in rivals], hearing.clues(rivals))
    is_same = hearing.likeness(rivals[0], rivals[-1]) >= UNLIKE
    return rivals[-1] if is_same and last >= UNSPOILT * first else rivals[0]


def _turned(hearing: Hearing, single: Rival, linear: bool | str) -> Estimate | None:
    """Return the best account of a camera that turned, if there is any sign of one."""
    if not turned.is_suspected(hearing):
        return None
    turning, clues = turned.heard(hearing, single)
    chance = judge.chance(judge.TURNING, clues)
    estimate = Estimate.of_turning(turning, chance, FULL_DOUBT * max(1 - chance, TURNING_DOUBT))
    # Only a camera turns, and a camera mixes light.
    return replace(estimate, linear_light=linear is not False)


def findings(
    hearing: Hearing, ranking: list[tuple[Rival, float]], linear: bool, least: float = LEAST_HOPE
) -> list[Estimate]:
    """Return the blurs that have at least this chance, best first, with none like another."""
    kept: list[Estimate] = []
    for rival, chance in ranking:
        is_wanted = rival.kind != "sharp" and chance >= least and len(kept) <= MOST_ALTERNATIVES
        if is_wanted and all(likeness(rival.kernel, other.kernel) < DISTINCT for other in kept):
            kept.append(replace(_described(hearing, rival, chance), linear_light=linear))
    return kept


def hopeless(reason: str) -> Estimate:
    """Return the verdict that the photo cannot be helped."""
    return Estimate.nothing("hopeless", reason, 0.0)


def _described(hearing: Hearing, rival: Rival, chance: float) -> Estimate:
    """Return a rival as an estimate, with the error that its restoration has to allow for."""
    kernel, doubt = rival.kernel, 1 - chance
    if rival.kind != "gaussian":
        leak, rest = hearing.leak(rival)
        doubt = max(doubt, math.sqrt(leak))
        if rival.kind == "shake":
            times = min(hearing.views.shape) / rival.size
            doubt = max(doubt, float(np.interp(times, FRAME_OVER_BLUR, LEAST_FREE_DOUBT)))
            kernel = searches.thinned(kernel)
        elif rest > SHARP_SOFTNESS:
            lens = math.sqrt(rest**2 - searches.USUAL_SOFTNESS)
            kernel = kernels.compose(kernel, kernels.gaussian(lens))
    return Estimate.of_shape(kernel, rival.kind, chance, rival.numbers, FULL_DOUBT * doubt)
