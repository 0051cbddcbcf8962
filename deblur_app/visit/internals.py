"""Every use that we make of Streamlit's and Starlette's insides, which any release may move.

`tests/app/visit/test_internals.py` names what has moved. `requirements.txt` allows only the
versions of Streamlit that have passed it.
"""

import sys
from typing import Protocol

from starlette.formparsers import MultiPartParser
from streamlit import net_util
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx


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


def came_by_back_or_forward() -> bool:
    """Return whether a step through the browser's history started this run."""
    context = get_script_run_ctx()
    return bool(context and context.is_history_navigation)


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
