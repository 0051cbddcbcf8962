"""One visitor's settings, kept across pages and in step with the address bar."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from deblur_core import DeblurError

from .settings import DEFAULTS, FIELDS, Settings, from_link, to_link


@dataclass
class Visit:
    """What is kept for a visitor from run to run."""

    settings: Settings = field(default_factory=DEFAULTS.copy)
    page: str | None = None
    # Shown at the top of the page until the visitor's next change.
    complaints: list[str] = field(default_factory=list)
    # Whether a slider is in mid-drag, so that a quick draft will do.
    dragging: bool = False
    runs: int = 0


def visit() -> Visit:
    """Return this visitor's state. This is also where a superseded run is stopped."""
    return st.session_state.setdefault("visit", Visit())


def settings() -> Settings:
    """Return this visitor's settings. Use `change` to alter them."""
    return visit().settings


def begin(page: str) -> None:
    """Start a run. Arriving on a page by a link takes that link's settings."""
    now = visit()
    now.runs += 1
    if now.page != page:
        query = st.query_params.to_dict()
        now.complaints, now.dragging, now.page = [], False, page
        if query:
            now.settings, now.complaints = from_link(query, now.settings)


def change(changes: dict[str, Any], dragging: bool = False) -> None:
    """Apply values from controls. Text is checked as a link's would be, and so is all else."""
    now = visit()
    now.complaints, now.dragging = [], dragging
    for name, value in changes.items():
        spec = FIELDS[name]
        try:
            now.settings[name] = spec.parse(value if isinstance(value, str) else spec.spell(value))
        except DeblurError as error:
            now.complaints.append(f"{spec.label} was left as it was. {error}")


def complaints() -> list[str]:
    """Return what has gone wrong with the visitor's latest input."""
    return visit().complaints


def write_link() -> None:
    """Put the settings in the address bar, once any drag has ended."""
    link = to_link(settings())
    if not visit().dragging and link != st.query_params.to_dict():
        st.query_params.from_dict(link)
