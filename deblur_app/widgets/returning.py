"""Having a tab remember its visit, so that a reload loses nothing."""

from ..visit import returning, state
from .component import component, on_trigger

_mount = component("returning")


def remember_visit() -> None:
    """Leave the visit's token with the tab, and hear of any earlier one that it holds."""
    visit = state.visit()
    _mount(
        key="returning",
        data={
            "token": visit.token,
            "hasWork": returning.has_private_work(visit),
            "hasReturned": visit.has_returned,
        },
        on_earlier_change=on_trigger("returning", "earlier", lambda t: returning.resume(str(t))),
    )
