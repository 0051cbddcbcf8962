"""A lesson on its own page, and its steps above the page that it opens."""

from urllib.parse import urlencode, urljoin

import numpy as np
import streamlit as st

from deblur_core import kernels
from deblur_core.operators.kronecker import blur_matrix

from .. import SITE, page_script
from ..visit import state
from ..visit.links import to_link
from ..visit.settings import LESSON_TITLES
from ..widgets import pictures
from ..widgets.text import inline_picture, plain
from ..widgets.viewer import Layout, Panel, viewer
from .catalogue import LESSONS, lesson_link
from .slides import opening

TINY = 5, 6


def entry(slug: str) -> str:
    """Return a lesson's picture and title, for the list."""
    picture = inline_picture(SITE / "assets" / "thumbnails" / f"{slug}.jpg")
    return f"{picture} {plain(LESSON_TITLES[slug])}"


def lesson(slug: str) -> None:
    """Draw one lesson."""
    one, query = LESSONS[slug], lesson_link(slug)
    st.header(plain(one.question), anchor=False)
    with st.container(key="open-lesson", horizontal=True):
        st.page_link(
            page_script(one.page),
            label="Open it in the lab",
            icon=":material/play_arrow:",
            query_params=query,
        )
        st.page_link(
            page_script("present"),
            label="Present it",
            icon=":material/co_present:",
            query_params=to_link(opening(slug)),
        )
    st.markdown(
        f"**Move.** {plain(one.move)}\n\n**Watch.** {plain(one.watch)}\n\n**Why.** {plain(one.why)}"
    )
    st.latex(one.formula)
    if slug == "svd":
        _matrices()
    path = "./" if one.page == "explore" else one.page
    st.caption("A link for your slides. It opens the lab with these settings:")
    st.code(f"{urljoin(st.context.url or '', path)}?{urlencode(query)}", None, wrap_lines=True)


def _matrices() -> None:
    profile = kernels.gaussian(1, 5).sum(axis=0)
    rows, columns = (blur_matrix(profile, side, "zero") for side in TINY)
    matrices = {
        "Ar": (rows, "mixes rows"),
        "Ac": (columns, "mixes columns"),
        "K": (np.kron(rows, columns), "their product"),
    }
    shown = [
        Panel(
            name,
            ("toeplitz", name),
            pictures.coloured(m / m.max()),
            f"{len(m)} × {len(m)}, {note}",
            blocky=True,
        )
        for name, (m, note) in matrices.items()
    ]
    viewer("toeplitz", shown, Layout(columns=3, tall=26, plain=True))
    st.caption(
        f"The matrices for an image of {TINY[0]} rows and {TINY[1]} columns. Toeplitz means that "
        "each diagonal is constant. Each block of K is Ac, scaled by one entry of Ar."
    )


def guide() -> None:
    """Draw the current lesson's steps, if a lesson's link led here."""
    settings = state.settings()
    if not settings["guide"]:
        return
    one, title = LESSONS[settings["lesson"]], LESSON_TITLES[settings["lesson"]]
    with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f"**{plain(title)}.** {plain(one.move)} {plain(one.watch)}", width="stretch")
        st.page_link(page_script("lessons"), label="Why?", icon=":material/school:")
        st.button("Close", on_click=state.change, args=({"guide": False},), type="tertiary")
