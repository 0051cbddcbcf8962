"""Keeping the settings and the address bar in step, with one step of history a settled state."""

from urllib.parse import urlsplit

import streamlit as st

from . import internals, state
from .links import from_link, to_link
from .settings import Settings


def read(page: str) -> None:
    """Start a run. Arriving by a link, or by Back or Forward, takes the address's settings."""
    visit, stepped = state.visit(), st.session_state.get(internals.STEPPED)
    if visit.page == page and not stepped:
        return
    query = st.query_params.to_dict()
    visit.complaints, visit.dragging, visit.page, visit.render = [], False, page, None
    visit.is_local = urlsplit(st.context.url or "").hostname in ("localhost", "127.0.0.1", "::1")
    # The list of pages leads to a bare address, and the settings carry over.
    if query or stepped:
        visit.settings, visit.complaints = from_link(query, visit.settings)
        visit.version += 1
    visit.link, visit.arrivals = to_link(visit.settings), visit.arrivals + 1
    visit.has_moved_on, visit.news, visit.refusals = False, "", {}
    # Cleared last, since a newer run can stop this one and must then do it again.
    st.session_state[internals.STEPPED] = False


def complete(changes: Settings) -> None:
    """Make the settings that an address only implies. That is no new step of history."""
    visit = state.visit()
    visit.settings, visit.version = visit.settings | changes, visit.version + 1
    visit.link = to_link(visit.settings)


def write() -> None:
    """End a run. Settings that have changed and come to rest become a new step of history."""
    visit = state.visit()
    link = to_link(visit.settings)
    # What a run writes never gets to the browser if a newer run has just started.
    was_missed = visit.has_moved_on and st.query_params.to_dict() != link
    if not visit.dragging and (link != visit.link or was_missed):
        st.query_params.from_dict(link)
        visit.link, visit.has_moved_on = link, True
