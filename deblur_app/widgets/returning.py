"""Having a tab remember its visit, so that a reload or a lost connection loses nothing."""

import math
from typing import Any

from ..visit import returning, state
from .component import component, on_trigger

_mount = component("returning")


def _hear(said: dict[str, Any]) -> None:
    visit = state.visit()
    # A tab repeats its last words to whichever visit it has next.
    if (arrival := said.get("arrival")) and arrival["token"] == visit.token:
        returning.resume(str(arrival["earlier"] or ""), str(arrival["by"]))
    # A tab that still speaks was only put aside, and not closed.
    visit.heard, visit.ends_at = said["stamp"], math.inf


def remember_visit() -> None:
    """Leave the visit's token with the tab, hear of any earlier one, and offer to forget it."""
    visit = state.visit()
    _mount(
        key="returning",
        data={
            "token": visit.token,
            "hasWork": returning.has_private_work(visit),
            "heard": visit.heard,
        },
        on_said_change=on_trigger("returning", "said", _hear),
    )
