"""Workshop: one row of pixels, small enough to show its matrix and singular vectors."""

from dataclasses import replace

import numpy as np
import streamlit as st

from deblur_core.demos import Rows
from deblur_core.metrics import psnr
from deblur_core.plots import Axis, lines

from ...visit import state
from ...visit.settings import ROW_LENGTH
from ...widgets import pictures
from ...widgets.chart import Current, chart
from ...widgets.sliders import sliders
from ...widgets.stepping import off_slides
from ...widgets.text import decibels, number
from ...widgets.viewer import Content, Figure, Layout, Mark, Panel, viewer
from .. import current, notation

FORMULA = r"\hat f = \sum_{i \le k} \frac{u_i^\top g}{s_i}\, v_i"


def current_rows() -> tuple[tuple, Rows]:
    """Return the lab's image as rows, with a key for caches."""
    source, settings = current.source(), state.settings()
    key = source.key, settings["row_width"], settings["row_noise"]
    return key, state.remember("rows", key, lambda: Rows(source.image, *key[1:], ROW_LENGTH))


def chosen_row(rows: Rows) -> int:
    """Return the index of the row that is plotted."""
    return round(state.settings()["row"] / 100 * (len(rows.truth) - 1))


def content(_brief: bool = False) -> Content:
    """Return every row blurred, and every row built up from the chosen number of terms."""
    (key, rows), terms = current_rows(), state.settings()["terms"]
    images = {"Every row blurred": rows.data, "Every row rebuilt": rows.solution(terms)}
    notes = "", f"{terms} of {ROW_LENGTH} terms"
    shown = [
        Panel(title, (key, title, note), image, note)
        for (title, image), note in zip(images.items(), notes, strict=True)
    ]
    figures = [
        Figure("PSNR", decibels(psnr(rows.truth, image)), under=at)
        for at, image in enumerate(images.values())
    ]
    return Content(shown, Layout(), figures)


def _pictures(key: tuple, rows: Rows, terms: int) -> None:
    level, cut = state.settings()["row"] / 100, terms / ROW_LENGTH
    line, vectors = (Mark("line", (0, level, 1, level)),), rows.svd[2].T
    side, most = f"{ROW_LENGTH} × {ROW_LENGTH}", np.abs(vectors).max()
    shown = [
        Panel("The row", key[0], rows.truth, "drag to choose another", line),
        Panel(
            "The matrix K",
            key[1],
            pictures.coloured(rows.matrix / rows.matrix.max()),
            side,
            scale=pictures.coloured_scale(rows.matrix.max()),
        ),
        Panel(
            "Its singular vectors",
            ("vectors", key[1]),
            pictures.signed(vectors, most),
            "one a column; the box is kept",
            (Mark("box", (0, 0, cut, 1)),),
            scale=pictures.grey_scale(-most, most),
        ),
        replace(content().panels[1], marks=line),
    ]

    def picked(at: list[float]) -> None:
        state.change({"row": round(100 * at[-1], 1)})

    viewer("row", shown, Layout(tall=27, pick="line", pin=3), picked=picked)


def view() -> None:
    """Draw the experiment."""
    (key, rows), terms = current_rows(), state.settings()["terms"]
    at = chosen_row(rows)
    _pictures(key, rows, terms)
    controls, built, parts = st.columns([4, 7, 6], gap="medium")
    with controls:
        sliders("terms", "row_width", "row_noise", "row")
        with off_slides("formula"):
            notation.show(FORMULA)
    titles = {"sum": f"Sum of {terms}", "truth": "True row f", "term": f"Term {terms}"}
    table = rows.by_pixel(at, terms).rename(columns=titles | {"data": "Data g"})
    with built:
        chart(
            "row-solution",
            "The true row, its blur, the sum of the terms so far and the latest term",
            lines(
                table,
                "pixel",
                table.columns[1:],
                up=Axis("Brightness (white = 1)", ends=(-0.3, 1.3)),
            ),
            height=300,
            reading="The row is rebuilt from ever finer waves. The blur shrank the latest by "
            f"s = {number(rows.svd[1][terms - 1])}. Dividing by s undoes that, but magnifies "
            "its noise as much.",
        )
    table = rows.by_term(at).rename(columns={"error": "Error of the sum"})
    with parts:
        chart(
            "row-terms",
            "The error, the singular values and the data's coefficients, term by term",
            lines(table, "term", table.columns[1:], up=Axis("Size", log=True, ends=(1e-5, 100))),
            current=Current("terms", terms),
            on_click=lambda count: state.change({"terms": round(count)}),
            height=300,
            reading="Each term lowers the error, until the data level off at the noise. Later "
            "terms are mostly noise, so the error climbs.",
        )
