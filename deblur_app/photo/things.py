"""The things that the visitor has tapped: their outlines, their blurs, and corrections to them."""

from dataclasses import replace

import deblur_core as dc
from deblur_core.arrays.running import Progress
from deblur_core.estimation import Survey, Thing, estimate_thing
from deblur_core.restoration import painted

from ..serving import jobs
from ..serving.uploads import Photo
from ..visit import state
from ..visit.settings import MOST_THINGS
from . import current

Marks = tuple[tuple[int, ...], ...]


def survey(of: Photo) -> Survey:
    """Return where the photo is blurred."""
    return state.remember("survey", of.key, lambda: Survey.of(of.samples))


def _corrected(thing: Thing, marks: Marks) -> Thing:
    return replace(thing, inside=painted(thing.inside, current.as_dabs(marks)))


def outlined(of: Photo) -> list[Thing]:
    """Return each tapped thing, as the brush and the eraser have left it."""

    def one(number: int, marks: Marks) -> Thing:
        (tap,) = current.as_dabs(marks[:1])
        first = state.remember(
            ("tap", number), (of.key, tap), lambda: survey(of).thing_at(tap.x, tap.y)
        )
        key = of.key, marks
        return state.remember(("outline", number), key, lambda: _corrected(first, marks[1:]))

    return [one(number, marks) for number, marks in enumerate(current.settings()["things"])]


def blurs(of: Photo, linear: bool | str) -> list[dc.Estimate]:
    """Return the blur that is found in each tapped thing."""

    def one(number: int, thing: Thing) -> dc.Estimate:
        def run(progress: Progress) -> dc.Estimate:
            return estimate_thing(of.samples, thing, linear, current.transparent(of), progress)

        key = of.key, current.settings()["things"][number], linear
        return jobs.compute(("thing", number), key, "Finding its blur", run)

    return [one(number, thing) for number, thing in enumerate(outlined(of))]


def with_tap(of: Photo, at: list[float]) -> tuple | None:
    """Return the setting with one more thing, unless the tap is on an old one or one too many."""
    old, ((x, y),) = current.settings()["things"], current.as_places(at[:2])
    if len(old) == MOST_THINGS or any(one.distance(*at[:2]) < 0 for one in outlined(of)):
        return None
    return *old, ((x, y, 0, 1),)


def with_stroke(of: Photo, stroke: Marks) -> tuple:
    """Return the setting after a stroke. It adds to the nearest thing, or erases from any."""
    marks, things, (first,) = (
        current.settings()["things"],
        outlined(of),
        current.as_dabs(stroke[:1]),
    )
    if first.adds:
        touched = sorted(range(len(things)), key=lambda n: things[n].distance(first.x, first.y))[:1]
    else:
        losses = (one.inside != _corrected(one, stroke).inside for one in things)
        touched = [number for number, lost in enumerate(losses) if lost.any()]
    return tuple(own + stroke if number in touched else own for number, own in enumerate(marks))


def without(number: int) -> tuple:
    """Return the setting less one thing."""
    return tuple(one for n, one in enumerate(current.settings()["things"]) if n != number)
