"""Registering a widget whose JavaScript lies in `static/`."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from ..serving.precedence import give_way
from ..serving.server import SCRIPTS


def component(name: str) -> Callable[..., None]:
    """Return the mounting command. Only this short loader travels with each run."""
    # No top-level `await`: WebKit lets a second import of such a module finish before the first.
    loader = f"""
        const loading = import(new URL("{SCRIPTS}/{name}.js", document.baseURI));
        export default async (component) => (await loading).default(component);
    """
    registered = st.components.v2.component(f"deblur_{name}", js=loader, isolate_styles=False)

    def mount(**arguments: Any) -> None:
        give_way()
        registered(**arguments)

    return mount


def on_trigger(key: str, event: str, handle: Callable[[Any], object] | None) -> Callable[[], None]:
    """Return a callback that hands `handle` what the widget sent."""

    def callback() -> None:
        # The widget can be gone by now, if a run was cut short before it was drawn again.
        if handle and (sent := st.session_state.get(key, {}).get(event)) is not None:
            handle(sent)

    return callback
