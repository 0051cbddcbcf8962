"""Telling blurs apart in words, for someone who has never heard of a kernel."""

from collections import Counter
from collections.abc import Sequence

import deblur_core as dc
from deblur_core.arrays.moments import reach, spreads
from deblur_core.estimation import ROUND_BLUR, nearest_streak

# From the horizontal, anticlockwise, in steps of 45°.
DIRECTIONS = "sideways", "rising to the right", "up and down", "falling to the right"
# A shake has no one direction once its variance across is this share of that along it.
ROUND = 0.5
REPEATS = "", ", another path", ", a third path", ", a fourth path"


def _named(estimate: dc.Estimate) -> tuple[str, str]:
    if estimate.turning and estimate.turning.degrees:
        return "Camera turned", f"by {estimate.turning.degrees:.1f}°"
    if estimate.turning:
        return "Several blurs", "one for each part"
    if estimate.kind in ("defocus", "gaussian"):
        title = "Out of focus" if estimate.kind == "defocus" else "Soft all over"
        return title, f"{reach(estimate.kernel):.0f} px wide"
    length, angle = estimate.numbers or nearest_streak(estimate.kernel)
    direction = DIRECTIONS[round(angle / 45) % len(DIRECTIONS)]
    if estimate.kind == "motion":
        return "Straight streak", f"{length:.0f} px, {direction}"
    across, along = spreads(estimate.kernel)[0]
    way = "every way" if across > ROUND * along else f"mostly {direction}"
    # The size is the one that the verdict gives.
    name, _, size = estimate.description.partition(", ")
    return "Round blur" if name == ROUND_BLUR else "Shaky hand", f"{size}, {way}"


def told_apart(estimates: Sequence[dc.Estimate]) -> list[tuple[str, str]]:
    """Return a title and a detail for each of a few blurs, no two alike."""
    names, seen = [], Counter[tuple[str, str]]()
    for title, detail in map(_named, estimates):
        names.append((title, detail + REPEATS[seen[title, detail]]))
        seen[title, detail] += 1
    return names
