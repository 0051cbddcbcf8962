"""The visitor's real photo, and what they have pointed at in it."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from deblur_core import restoration
from deblur_core.arrays.images import Array, quantise
from deblur_core.arrays.regions import Region, busiest
from deblur_core.restoration import Dab, Part

from .. import samples
from ..serving import uploads
from ..serving.uploads import Photo
from ..visit import state
from ..visit.settings import DEFAULTS, FIELDS, Settings

# Places in the settings are in these parts of the photo's sides.
FINE = 10_000
# What says which blur is undone, and where. While things are tapped, it speaks of the last one.
BLUR = (
    *("fix", "fix_length", "fix_angle", "fix_radius", "softness", "choice", "used_light"),
    *("box", "dabs", "region_x", "region_y", "region_size", "from_region"),
)
# The slots that keep a plane other than the one at hand.
SHOWN_PLANE, FIRST_PLANE = "shown plane", "first plane"
# What Undo steps back through, and Reset sets back.
CHOICES = (
    *BLUR,
    *("strength", "linear", "fix_method", "fix_weight", "light", "things", "untapped", "rest"),
)
# What a new photo sets back, so that it is not treated as the last one was.
FRESH = {
    name: DEFAULTS[name]
    for name in (*CHOICES, "tool", "spot", "clues", "outlines", "blur_map", "plane")
}

_supposed: ContextVar[Settings | None] = ContextVar("supposed", default=None)


def settings() -> Settings:
    """Return the settings that say which blur is undone, and where."""
    return state.settings() | (_supposed.get() or {})


@contextmanager
def untapped() -> Iterator[None]:
    """Have `settings` give what was set before the first thing was tapped."""
    before = _supposed.set(before_the_taps())
    try:
        yield
    finally:
        _supposed.reset(before)


def before_the_taps() -> Settings:
    """Return the settings of the whole photo's blur, which tapped things have since taken over."""
    spelt = json.loads(state.settings()["untapped"] or "{}")
    kept = {name: FIELDS[name].parse(text) for name, text in spelt.items()}
    return {name: FRESH[name] for name in (*BLUR, "things", "untapped")} | kept


def set_aside() -> str:
    """Return the setting `untapped`, for a tap that is made now."""
    now = state.settings()
    spelt = {name: FIELDS[name].spell(now[name]) for name in BLUR}
    return now["untapped"] if now["things"] else json.dumps(spelt)


def choices() -> Settings:
    """Return what has been set for the photo."""
    return {name: state.settings()[name] for name in CHOICES}


def photo() -> Photo | None:
    """Return the photo being fixed, if there is one. Of many planes, it is the one shown."""
    name = state.settings()["photo"]
    if name in samples.BLURRED:
        return state.remember(
            "sample", name, lambda: Photo(name, name, quantise(samples.load(name)))
        )
    if not (first := uploads.get("photo") if name == "upload" else None):
        return None
    plane = min(state.settings()["plane"], len(first.planes.planes)) - 1
    return plane_of(first, plane, SHOWN_PLANE)


def plane_of(of: Photo, plane: int, slot: str) -> Photo:
    """Return any plane of a photo's file, and keep it in this slot."""
    if plane == of.plane:
        return of
    # It refers to the whole file, so it would push everything else out of the cache.
    kept = state.finished(slot, (of.file_key, plane)) or of.at(plane)
    state.finish(slot, (of.file_key, plane), kept)
    return kept


def is_large(of: Photo) -> bool:
    """Return whether the photo is shown as a reduced copy."""
    return restoration.is_large(of.samples)


def transparent(of: Photo) -> Array | None:
    """Return the pixels that are no part of the photo."""
    return of.original.transparent if of.original else None


def places(name: str) -> tuple[tuple[float, float], ...]:
    """Return a setting's points as fractions of the photo."""
    return tuple((x / FINE, y / FINE) for x, y in settings()[name])


def as_places(at: list[float]) -> tuple[tuple[int, int], ...]:
    """Return a viewer's x and y fractions as a setting's points."""
    whole = [min(max(round(FINE * share), 0), FINE - 1) for share in at]
    return tuple(zip(whole[::2], whole[1::2], strict=False))


def as_dabs(marks: tuple[tuple[int, ...], ...]) -> tuple[Dab, ...]:
    """Return a setting's dabs in fractions of the photo."""
    return tuple(Dab(x / FINE, y / FINE, radius / FINE, bool(adds)) for x, y, radius, adds in marks)


def part(of: Photo) -> Part | None:
    """Return the part that alone is to be fixed, if one is marked."""
    dabs, box, (height, width) = settings()["dabs"], places("box"), of.samples.shape[:2]
    marked = state.remember(
        ("part", bool(_supposed.get())),
        (of.key, box, dabs),
        lambda: Part(box, as_dabs(dabs), width / height),
    )
    return None if marked.is_empty else marked


def region(of: Photo) -> Region:
    """Return the region that the blur can be read from by hand: at first, the busiest."""
    now, (height, width) = settings(), of.samples.shape[:2]
    side = now["region_size"]
    busy = state.remember("busiest", (of.key, side), lambda: busiest(of.samples, side))

    def span(centre: float | str, length: int, automatic: slice) -> slice:
        if isinstance(centre, str):
            return automatic
        start = max(0, min(round(centre / 100 * length - side / 2), length - side))
        return slice(start, min(start + side, length))

    return span(now["region_y"], height, busy[0]), span(now["region_x"], width, busy[1])
