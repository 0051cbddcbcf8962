"""Completing the address that a visitor arrived at, without adding a step to the history.

Streamlit can only add steps. One for this would make Back seem dead, once for every page visited.
"""

from urllib.parse import urlencode

from ..visit import state
from ..visit.links import to_link
from .component import component

_mount = component("history")


def complete_address() -> None:
    """Have the browser write the link over its address, once after each arrival."""
    visit = state.visit()
    arrival = f"{visit.session} {visit.arrivals}"
    _mount(key="history", data={"arrival": arrival, "query": urlencode(to_link(visit.settings))})
