"""The visitor's talk. It is kept with their files, and so outlasts a reload as they do."""

from dataclasses import replace
from typing import Any

from ...serving import uploads
from ...visit import state
from .model import Talk, TalkSlide

SLOT = "talk"


def talk() -> Talk:
    """Return the talk, which may have no slides yet."""
    return uploads.get(SLOT) or Talk()


def change(**fields: Any) -> None:
    """Replace some of the talk's fields."""
    state.visit().uploads[SLOT] = replace(talk(), **fields)
    # So that a download waits for this version.
    state.change({})


def add(slide: TalkSlide) -> None:
    """Put a slide at the end."""
    change(slides=(*talk().slides, slide))


def remove(key: str) -> None:
    """Take a slide out."""
    change(slides=tuple(one for one in talk().slides if one.key != key))


def reword(key: str, **words: Any) -> None:
    """Give a slide another title or question."""
    change(slides=tuple(replace(one, **words) if one.key == key else one for one in talk().slides))


def move(key: str, by: int) -> None:
    """Move a slide some places towards the end."""
    slides = list(talk().slides)
    for at in [at for at, one in enumerate(slides) if one.key == key]:
        slides.insert(max(at + by, 0), slides.pop(at))
    change(slides=tuple(slides))
