"""The things that the visitor has tapped: their outlines, their blurs, and corrections to them."""

import deblur_core as dc
from deblur_core.arrays.running import Progress
from deblur_core.estimation import Survey, Thing, estimate_thing

from ..serving import jobs
from ..serving.uploads import Photo
from ..visit import state
from ..visit.settings import MOST_DABS, MOST_THINGS
from . import current

Points = tuple[tuple[int, int], ...]


def survey(of: Photo) -> Survey:
    """Return where the photo is blurred."""
    return state.remember("survey", of.key, lambda: Survey.of(of.samples))


def outlined(of: Photo) -> list[Thing]:
    """Return each tapped thing, as the brush and the eraser have left it."""

    def one(number: int, marks: tuple[tuple[int, int, int], ...]) -> Thing:
        tap, *dabs = ((x / current.FINE, y / current.FINE, bool(adds)) for x, y, adds in marks)
        first = state.remember(
            ("tap", number), (of.key, tap), lambda: survey(of).thing_at(*tap[:2])
        )
        return state.remember(("outline", number), (of.key, marks), lambda: first.corrected(dabs))

    return [one(number, marks) for number, marks in enumerate(state.settings()["things"])]


def blurs(of: Photo, linear: bool | str) -> list[dc.Estimate]:
    """Return the blur that is found in each tapped thing."""

    def one(number: int, thing: Thing) -> dc.Estimate:
        def run(progress: Progress) -> dc.Estimate:
            return estimate_thing(of.samples, thing, linear, current.transparent(of), progress)

        key = of.key, state.settings()["things"][number], linear
        return jobs.compute(("thing", number), key, "Working out its blur", run)

    return [one(number, thing) for number, thing in enumerate(outlined(of))]


def with_tap(of: Photo, at: list[float]) -> tuple | None:
    """Return the setting with one more thing, unless the tap is on an old one or one too many."""
    old, ((x, y),) = state.settings()["things"], current.as_places(at[:2])
    if len(old) == MOST_THINGS or any(one.distance(*at[:2]) < 0 for one in outlined(of)):
        return None
    return *old, ((x, y, 1),)


def with_stroke(of: Photo, dabs: Points, adds: bool) -> tuple:
    """Return the setting after a stroke. It adds to the nearest thing, or erases from any."""
    marks, things = list(state.settings()["things"]), outlined(of)
    places = [(x / current.FINE, y / current.FINE) for x, y in dabs]
    if adds:
        touched = sorted(range(len(things)), key=lambda n: things[n].distance(*places[0]))[:1]
    else:
        erased = [one.corrected((x, y, False) for x, y in places) for one in things]
        touched = [n for n, one in enumerate(things) if (one.inside != erased[n].inside).any()]
    for number in touched:
        marks[number] = (*marks[number], *((x, y, int(adds)) for x, y in dabs))[:MOST_DABS]
    return tuple(marks)


def without(number: int) -> tuple:
    """Return the setting less one thing."""
    return tuple(one for n, one in enumerate(state.settings()["things"]) if n != number)
