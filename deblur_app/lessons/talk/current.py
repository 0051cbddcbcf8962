"""The visitor's talk. It is kept with their files, and so outlasts a reload as they do."""

from dataclasses import replace
from typing import Any

from ...serving import uploads
from ...visit import state
from ...visit.settings import MOST_SLIDES
from .example import EXAMPLE
from .model import Talk, TalkSlide

SLOT = "talk"


def talk() -> Talk:
    """Return the talk, which may have no slides yet."""
    return uploads.get(SLOT) or Talk()


def shown() -> Talk:
    """Return the talk, or the example until the visitor has one. Changing it makes it theirs."""
    return uploads.get(SLOT) or EXAMPLE


def own_slides() -> tuple[TalkSlide, ...]:
    """Return the talk's slides, or none if they are still just the example's."""
    return () if talk().slides == EXAMPLE.slides else talk().slides


def change(**fields: Any) -> None:
    """Replace some of the talk's fields."""
    state.visit().uploads[SLOT] = replace(shown(), **fields)
    # So that a download waits for this version.
    state.change({})


def add(slide: TalkSlide) -> None:
    """Put a slide at the end. The first takes the example's place."""
    change(slides=(*own_slides(), slide))


def remove(key: str) -> None:
    """Take a slide out, and keep it for `put_back`."""
    now = shown()
    gone = [(at, one) for at, one in enumerate(now.slides) if one.key == key]
    left = tuple(one for one in now.slides if one.key != key)
    change(slides=left, removed=(*now.removed, *gone)[-MOST_SLIDES:])


def put_back() -> None:
    """Undo the latest removal, if the talk has room."""
    now = shown()
    if now.removed and len(now.slides) < MOST_SLIDES:
        at, slide = now.removed[-1]
        change(slides=(*now.slides[:at], slide, *now.slides[at:]), removed=now.removed[:-1])


def reword(key: str, **words: Any) -> None:
    """Give a slide another title or question."""
    change(slides=tuple(replace(one, **words) if one.key == key else one for one in shown().slides))


def move(key: str, by: int) -> None:
    """Move a slide some places towards the end."""
    slides = list(shown().slides)
    for at in [at for at, one in enumerate(slides) if one.key == key]:
        slides.insert(max(at + by, 0), slides.pop(at))
    change(slides=tuple(slides))
