"""What any part of a page has to say at the top of it, such as that an upload is missing."""

import contextlib
from collections.abc import Iterator
from contextvars import ContextVar
from typing import Any

_top: ContextVar[tuple[Any, set[str]] | None] = ContextVar("top", default=None)


@contextlib.contextmanager
def shown_in(place: Any) -> Iterator[None]:
    """Have the notices of this block drawn in a container."""
    before = _top.set((place, set()))
    try:
        yield
    finally:
        _top.reset(before)


def give(notice: str) -> None:
    """Show a notice in our own words, once in a run. Outside a run there is nowhere to show it."""
    if top := _top.get():
        place, given = top
        if notice not in given:
            given.add(notice)
            place.warning(notice)
