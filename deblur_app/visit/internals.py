"""Every use that we make of Streamlit's and Starlette's insides, which any release may move.

`tests/app/visit/test_internals.py` names what has moved. `requirements.txt` allows only the
versions of Streamlit that have passed it.
"""

import functools
import sys
from typing import Any, Protocol

from starlette.formparsers import MultiPartParser
from streamlit import net_util
from streamlit.runtime import Runtime
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state import SafeSessionState

# In the session's state, set from a step through the history until a run has acted on it.
STEPPED = "stepped"


class Sessions(Protocol):
    """The server's sessions, one for each page that is or was lately open."""

    def is_active_session(self, session_id: str) -> bool:
        """Return whether its browser is connected."""

    def close_session(self, session_id: str) -> None:
        """End it for good. Only the event loop's thread may."""


def sessions() -> Sessions:
    """Return the running server's sessions."""
    return Runtime.instance()


def session_id() -> str:
    """Return this run's session, or "" outside a run."""
    context = get_script_run_ctx()
    return context.session_id if context else ""


def hear_visitors_out() -> None:
    """Have every run take in the whole of what the visitor did, before a newer run can stop it.

    Streamlit would stop it in the middle of a callback, or before the page had learnt that Back was
    pressed. It tells the newer run of neither, so the change would be lost.
    """
    take_in = SafeSessionState.on_script_will_rerun

    @functools.wraps(take_in)
    def whole(session: SafeSessionState, *arguments: Any, **named: Any) -> None:
        if named.get("is_history_navigation"):
            session._state[STEPPED] = True
        stop_if_superseded = session._yield_callback
        # A run that is superseded already must not put its older values over the newer run's.
        stop_if_superseded()
        vars(session)["_yield_callback"] = lambda: None
        try:
            take_in(session, *arguments, **named)
        finally:
            vars(session)["_yield_callback"] = stop_if_superseded

    SafeSessionState.on_script_will_rerun = whole  # type: ignore[method-assign, assignment]


def ignore_timers_of_pages_left() -> None:
    """Drop a fragment's request if it comes from a page that the server has switched away from.

    A fragment's timer goes on until the browser hears of the switch. Streamlit would run its last
    request after the new page, in the old one's name, and the browser would then show neither.
    """
    request = AppSession.request_rerun

    @functools.wraps(request)
    def if_current(session: AppSession, client_state: Any) -> None:
        page = client_state.page_script_hash if client_state and client_state.fragment_id else ""
        if page in ("", session._client_state.page_script_hash):
            request(session, client_state)

    AppSession.request_rerun = if_current  # type: ignore[method-assign, assignment]


def release_upload(file_id: str) -> None:
    """Drop Streamlit's copy of an uploaded file, which it would keep until the visitor leaves."""
    if context := get_script_run_ctx():
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)  # type: ignore[attr-defined]


def keep_uploads_in_memory() -> None:
    """Stop Starlette from spooling any upload over a megabyte to a temporary file."""
    MultiPartParser.spool_max_size = sys.maxsize


def never_ask_for_our_address() -> None:
    """Stop Streamlit from asking an outside service for this machine's address.

    It would do so to print the address, or to judge a strange origin.
    """
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]


def run_command(arguments: list[str], name: str) -> None:
    """Run the `streamlit` command in this process, under another name."""
    # Imported here, since a server that is running has no use for it.
    from streamlit.web import cli

    cli.main(arguments, prog_name=name)
