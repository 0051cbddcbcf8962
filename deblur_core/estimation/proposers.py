"""Every way of proposing a blur, and when each is used. They only add to the ranking."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..arrays.images import Array
from ..arrays.running import Progress, in_threads, silent, together
from .candidate import Candidate
from .candidates.descent import Descent, evened
from .candidates.polish import polished
from .candidates.shapes import simple_blurs
from .candidates.tiles import tile_by_tile
from .candidates.trails import lifted
from .decision import SURE
from .kernel_fit import likeness
from .pyramid import STEP
from .rotation.poses import turned
from .search import FEW_CROPS, MANY_CROPS, Search

# Two descents start from no blur, each in a copy whose shorter side is about this many pixels. A
# small copy shows a wide blur whole, and a larger one has more to go by.
FIRST_SIDES = 90, 80
WIDE_SIDES = 100, 72
SLIGHT_SIDE = 200
# The power by which each of the two equalises its kernel along the trail, between steps.
FIRST_EVENINGS = 0.15, 0.3
WIDE_EVENINGS = 0.4, 0.25
# A trail that is bright at both ends is often found only under this power.
FLAT_EVENING = 0.65
# A search for a wide blur takes this many times the usual steps in its small copies.
WIDE_PATIENCE = 7
# A later search stops if it comes upon one of so many best kernels.
KNOWN = 3
# A candidate starts again in a copy where it spans about this many pixels.
SHORT_SPAN = 14
LONG_SPAN = 22
# The trails of so many lights are read, each within this many pixels of its peak.
LIGHTS = 2
LIGHT_MISS = 2
# A faint tail can lie beyond a search's square, so it is sought in one this many times the span.
TAIL_ROOM = 3.5
# A wide blur was found in a reduced copy, so it goes on to finer ones, with no equalising...
FINER = Descent(window=448, widest=56, evening=0, patience=2)
# ...up to this many times, or until it stays as alike as `AT_REST`.
MOST_FINER = 3
AT_REST = 0.97

Job = Callable[[Progress], Candidate]


def free_shapes(search: Search, progress: Progress) -> list[Candidate]:
    """Descend twice from no blur."""
    found = _side_by_side(_starts(search, _descents(search), FIRST_SIDES), progress)
    search.first_size = min(one.size for one in found)
    return found


def simple_shapes(search: Search, progress: Progress) -> list[Candidate]:
    """Fit a streak, a disk and a Gaussian to the spectrum, and a turn to the tiles' spectra."""
    curves = [*dict.fromkeys(search.curves)]
    found = in_threads(partial(simple_blurs, search.pyramid, search.simple_level), curves)
    search.simple = dict(zip(curves, found, strict=True))
    # A turn can leave a part of the frame sharp, so it is sought before a photo is called so.
    turn = turned(search.pyramid, progress) if search.may_vary else None
    return [*chain(*found), *filter(None, [turn])]


def light_trails(search: Search, progress: Progress) -> list[Candidate]:
    """Read the trails of the plainest lights, and descend from each."""
    descent, photo = Descent(search.curves[1]), search.pyramid.photo
    trails = search.ranking.evidence.trails[:LIGHTS]
    readings = [lifted(photo, *trail.peak, LIGHT_MISS) for trail in trails]
    # The second reading of a trail is the one that is thinned to its ridge.
    ridges = [Candidate("shake", kernels[1]) for kernels in readings if len(kernels) > 1]
    jobs = [partial(_again, descent, search, one, one.kernel, LONG_SPAN) for one in ridges]
    return ridges + _side_by_side(jobs, progress)


def slight_blurs(search: Search, progress: Progress) -> list[Candidate]:
    """Descend in a larger copy. Fit simple blurs in a smaller one, where grain hides less."""

    def coarser(_progress: Progress) -> Candidate:
        found = simple_blurs(search.pyramid, search.simple_level + 1, search.curves[0])
        return max(found, key=lambda one: one.dips)

    slight = partial(_descents(search)[0].from_nothing, search.pyramid, SLIGHT_SIDE)
    return _side_by_side([coarser] if search.is_settled() else [coarser, slight], progress)


def wide_blurs(search: Search, progress: Progress) -> list[Candidate]:
    """Descend twice more from no blur, more patiently."""
    descents = _descents(search, WIDE_EVENINGS, WIDE_PATIENCE)
    return _side_by_side(_starts(search, descents, WIDE_SIDES), progress)


def restarts(search: Search, progress: Progress) -> list[Candidate]:
    """Descend from the best shakes, with the usual faults of a search undone.

    A failed search has often drained a trail into one spot, or has turned it half round, which
    leaves the same power spectrum.
    """

    def of(descent: Descent, span: float, change: Callable[[Array], Array], most: int) -> list[Job]:
        return [
            partial(_again, _knowing(search, descent), search, one, change(one.kernel), span)
            for one in search.ranking.distinct(most, "shake")
        ]

    mild, bold = _descents(search)
    flat = replace(mild, evening=FLAT_EVENING, patience=WIDE_PATIENCE)
    jobs = of(bold, SHORT_SPAN, evened, 2) + of(mild, LONG_SPAN, np.flip, 1)
    return _side_by_side(jobs + _starts(search, [flat], FIRST_SIDES[:1]), progress)


def far_wider(search: Search, progress: Progress) -> list[Candidate]:
    """Refine the shakes that are far wider than the best, and so only roughly known."""
    ranking = search.ranking
    least = max(Descent.widest, 2 * search.best.size) if ranking.candidates else 0
    shakes = ranking.distinct(len(ranking.candidates), "shake")
    wide = [one for one in shakes if one.is_free and one.size > least][:KNOWN]
    return _side_by_side([partial(_finer, search, one, search.curves[0]) for one in wide], progress)


def faint_tail(search: Search, progress: Progress) -> list[Candidate]:
    """Fit the best trail again, with room for a tail."""
    roomy = Descent(search.mixed_light, room=TAIL_ROOM)
    return [_again(roomy, search, search.best, search.best.kernel, SHORT_SPAN, progress)]


def finer_copies(search: Search, _progress: Progress) -> list[Candidate]:
    """Carry a wide shake to finer copies, until it comes to rest."""
    found = [search.best]
    for _ in range(MOST_FINER):
        found.append(_finer(search, found[-1], search.mixed_light, silent))
        if likeness(found[-1].kernel, found[-2].kernel) > AT_REST:
            break
    return found[1:]


def least_squares(search: Search, progress: Progress) -> list[Candidate]:
    """Make the best free shape exact."""
    return [polished(search.pyramid, search.best, search.mixed_light, progress)]


def mosaic(search: Search, progress: Progress) -> list[Candidate]:
    """Give each tile of the frame a kernel of its own."""
    found = tile_by_tile(search.pyramid, search.best, search.mixed_light, progress)
    return [found] if found else []


def _always(_search: Search) -> bool:
    return True


def _needs_lights(search: Search) -> bool:
    """Clipped trails share one bias, so two of them could agree and end the search too soon."""
    return not search.is_likely() and bool(search.ranking.evidence.trails)


def _may_have_a_tail(search: Search) -> bool:
    return search.best.is_free and not (search.is_likely() and search.is_round())


def _may_be_tiled(search: Search) -> bool:
    """A soft background is meant to keep its own blur, and a round one differs only with depth."""
    return search.may_vary and 1 - search.ranking.chances().sharp >= SURE and not search.is_round()


class Proposer(NamedTuple):
    """A way to propose, when it is used, and on how many crops the candidates are then scored."""

    propose: Callable[[Search, Progress], list[Candidate]]
    is_due: Callable[[Search], bool]
    crops: int = FEW_CROPS


# These look for the blur, in this order. A clear case needs only the first two.
FINDING = (
    Proposer(free_shapes, _always),
    Proposer(simple_shapes, _always),
    Proposer(slight_blurs, Search.is_in_doubt, MANY_CROPS),
    Proposer(wide_blurs, Search.is_unsolved, MANY_CROPS),
    Proposer(restarts, lambda one: one.is_unsolved() and not one.is_settled(), MANY_CROPS),
    Proposer(far_wider, lambda one: one.is_unsolved() and one.leaves_blur(), MANY_CROPS),
    Proposer(light_trails, _needs_lights, MANY_CROPS),
)
# These improve on the best candidate, unless the photo is sharp.
FINISHING = (
    Proposer(faint_tail, _may_have_a_tail),
    Proposer(finer_copies, lambda one: one.best.is_free and one.best.size > Descent.widest),
    Proposer(least_squares, lambda one: one.best.is_free),
    Proposer(mosaic, _may_be_tiled, MANY_CROPS),
)


def _descents(
    search: Search, evenings: Sequence[float] = FIRST_EVENINGS, patience: int = Descent.patience
) -> list[Descent]:
    return [
        Descent(linear, evening=evening, patience=patience)
        for linear, evening in zip(search.curves, evenings, strict=True)
    ]


def _knowing(search: Search, descent: Descent) -> Descent:
    shakes = search.ranking.distinct(KNOWN, "shake")
    return replace(descent, known=[one.kernel for one in shakes if one.is_free])


def _starts(search: Search, descents: Sequence[Descent], sides: Sequence[int]) -> list[Job]:
    return [
        partial(_knowing(search, descent).from_nothing, search.pyramid, side)
        for descent, side in zip(descents, sides, strict=True)
    ]


def _finer(search: Search, wide: Candidate, linear: bool, progress: Progress) -> Candidate:
    descent = replace(FINER, linear=linear)
    return _again(descent, search, wide, wide.kernel, FINER.widest / STEP, progress)


def _again(
    descent: Descent,
    search: Search,
    parent: Candidate,
    kernel: Array,
    span: float,
    progress: Progress,
) -> Candidate:
    """Return what a descent makes of a kernel that came from an earlier candidate."""
    return replace(descent.refined(search.pyramid, kernel, span, progress), start=parent.start)


def _side_by_side(jobs: Sequence[Job], progress: Progress) -> list[Candidate]:
    """Run searches at once. Only the first, on the caller's thread, reports."""
    return together(*(partial(job, silent if n else progress) for n, job in enumerate(jobs)))
