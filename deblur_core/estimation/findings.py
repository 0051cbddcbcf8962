"""Putting ranked candidates into words, each with the error that its restoration must allow for."""

import math
from dataclasses import replace

import numpy as np

from .. import kernels
from ..arrays.resample import rescale
from ..photos.networks.unrolled import FULL_DOUBT
from .candidate import Candidate
from .candidates.polish import is_quiet
from .candidates.shapes import spectrum_of
from .candidates.spectrum import softness
from .estimate import FAIRLY_SURE, Estimate
from .pyramid import STEP, level_for
from .scoring.ranking import Ranking
from .scoring.scorer import WIDEST

LEAST_FINDINGS, MOST_FINDINGS = 3, 5
# Beyond the least, a runner-up less likely than this is not worth offering.
LEAST_HOPE = 0.03
# A free shape's inexactness, from 0 to 1, rises through the second pair as the scorer's regret does
# through the first.
REGRETS, DOUBTS = (-0.8, 0.4), (0.4, 1.0)
# One that was polished in a quiet photo has only this share of that. On simulated photos of that
# kind, allowing for half the error gained 0.6 dB.
QUIET_SHARE = 0.6
# A streak or a disk is inexact if the spectrum's dips are filled in, by about one of these shares.
LEAKS = 0, 0.01, 0.04, 0.16, 0.4
# With no more doubt than this it counts as exact, and so gets the restorer's last, finest steps.
LEAST_DOUBT = 1 / 8
# Softness beyond the first σ, on top of a streak or a disk, is more than a sharp photo's second.
MOST_SOFTNESS, USUAL_SOFTNESS = 0.9, 0.7


def findings(ranking: Ranking, is_linear: bool, asked: bool | str) -> list[Estimate]:
    """Return the leader and the hopeful runners-up, best first, with none like another.

    The scorer underrates a turn about a crisp centre, so a turn is kept whatever its rank.
    """
    kept: list[Estimate] = []
    highest, sharp = 1.0, ranking.chances().sharp
    for place, candidate in enumerate(ranking.distinct(len(ranking.candidates))):
        highest = min(highest, ranking.chances(candidate).right)
        room = MOST_FINDINGS if highest >= LEAST_HOPE else LEAST_FINDINGS
        if place >= room and not candidate.turns:
            continue
        # Only a camera turns, and a camera mixes light.
        linear = asked is not False if candidate.turns else is_linear
        found = _described(ranking, candidate, highest, linear)
        kept.append(replace(found, linear_light=linear, sharp_chance=sharp))
    return kept


def _described(ranking: Ranking, candidate: Candidate, chance: float, linear: bool) -> Estimate:
    kernel, doubt = candidate.kernel, 1 - chance
    if candidate.kind == "shake":
        doubt = max(doubt, float(np.interp(ranking.scores[candidate].regret, REGRETS, DOUBTS)))
        if candidate.is_exact and is_quiet(ranking.pyramid, kernel, linear):
            doubt *= QUIET_SHARE
    elif candidate.kind != "gaussian":
        level = level_for(candidate.size, WIDEST)
        spectrum = spectrum_of(ranking.pyramid, level, linear)
        small = rescale(kernel, STEP**-level) if level else kernel
        fits = {leak: spectrum.fit(spectrum.passed(small, leak)) for leak in LEAKS}
        leak = min(fits, key=lambda one: fits[one].cost)
        # Dips that are not filled in at all settle it, unless the shape itself is in doubt.
        doubt = max(doubt * (leak > 0 or chance < FAIRLY_SURE), math.sqrt(leak))
        doubt *= doubt > LEAST_DOUBT
        if (rest := STEP**level * softness(fits[leak])) > MOST_SOFTNESS:
            kernel = kernels.compose(
                kernel, kernels.gaussian(math.sqrt(rest**2 - USUAL_SOFTNESS**2))
            )
    if candidate.turning:
        return Estimate.of_turning(candidate.turning, chance, FULL_DOUBT * doubt, kernel)
    return Estimate.of_shape(kernel, candidate.kind, chance, candidate.numbers, FULL_DOUBT * doubt)
