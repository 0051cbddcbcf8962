"""Workshop: one row of pixels, small enough to show its matrix and singular vectors."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import streamlit as st

from deblur_core import kernels
from deblur_core.arrays.images import Array, to_grey
from deblur_core.arrays.resample import resize
from deblur_core.metrics import psnr
from deblur_core.operators.kronecker import blur_matrix

from ...visit import state
from ...visit.settings import ROW_LENGTH
from ...widgets import pictures
from ...widgets.chart import Axis, Current, Series, chart
from ...widgets.sliders import sliders
from ...widgets.text import decibels, number
from ...widgets.viewer import Content, Figure, Layout, Mark, Panel, viewer
from .. import current, notation

FORMULA = r"\hat f = \sum_{i \le k} \frac{u_i^\top g}{s_i}\, v_i"


@dataclass(frozen=True, eq=False)
class Rows:
    """An image's rows f, each blurred on its own: g = K f + n, with K = U diag(s) Vᵀ."""

    truth: Array
    width: float
    noise: float

    @cached_property
    def matrix(self) -> Array:
        """K."""
        profile = kernels.gaussian(self.width).sum(axis=0, dtype=float)
        return blur_matrix(profile, self.truth.shape[1], "reflect")

    @cached_property
    def svd(self) -> tuple[Array, Array, Array]:
        """U, s and Vᵀ."""
        return np.linalg.svd(self.matrix)

    @cached_property
    def data(self) -> Array:
        """g."""
        noise = self.noise * np.random.default_rng(0).standard_normal(self.truth.shape)
        return self.truth @ self.matrix.T + noise

    @cached_property
    def amounts(self) -> Array:
        """uᵀg / s: how much of each singular vector the plain inverse takes."""
        return self.data @ self.svd[0] / np.maximum(self.svd[1], 1e-16)

    def solution(self, terms: int) -> Array:
        """Return the sum of the first terms."""
        return self.amounts[:, :terms] @ self.svd[2][:terms]


def current_rows() -> tuple[tuple, Rows]:
    """Return the lab's image as rows, with a key for caches."""
    source, settings = current.source(), state.settings()
    key = source.key, settings["row_width"], settings["row_noise"]

    def make() -> Rows:
        height, width = source.image.shape[:2]
        shape = min(max(round(ROW_LENGTH * height / width), 1), 2 * ROW_LENGTH), ROW_LENGTH
        return Rows(resize(to_grey(source.image), shape).astype(float), *key[1:])

    return key, state.remember("rows", key, make)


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
    side = f"{ROW_LENGTH} × {ROW_LENGTH}"
    shown = [
        Panel("The row", key[0], rows.truth, "drag to choose another", line),
        Panel("The matrix K", key[1], pictures.coloured(rows.matrix / rows.matrix.max()), side),
        Panel(
            "Its singular vectors",
            ("vectors", key[1]),
            pictures.signed(vectors, np.abs(vectors).max()),
            "one a column; the box is kept",
            (Mark("box", (0, 0, cut, 1)),),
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
        notation.show(FORMULA)
    pixels, counts = np.arange(ROW_LENGTH), np.arange(1, ROW_LENGTH + 1)
    (_, values, vectors), amounts = rows.svd, rows.amounts[at]
    lines = {
        f"Sum of {terms}": rows.solution(terms)[at],
        "True row f": rows.truth[at],
        f"Term {terms}": amounts[terms - 1] * vectors[terms - 1],
        "Data g": rows.data[at],
    }
    with built:
        chart(
            "row-solution",
            "The true row, its blur, the sum of the terms so far and the latest term",
            [Series(title, pixels, line) for title, line in lines.items()],
            Axis("Pixel"),
            Axis("Brightness", ends=(-0.3, 1.3)),
            height=300,
            reading=f"Each term is a finer wave. The latest is divided by s = "
            f"{number(values[terms - 1])}, and so is its noise.",
        )
    sums = np.cumsum(amounts[:, None] * vectors, axis=0)
    lines = {
        "Error of the sum": np.sqrt(np.mean((sums - rows.truth[at]) ** 2, axis=1)),
        "Singular value s": values,
        "Data |uᵀg|": np.abs(amounts) * values,
    }
    with parts:
        chart(
            "row-terms",
            "The error, the singular values and the data's coefficients, term by term",
            [Series(title, counts, line, clicks=counts) for title, line in lines.items()],
            Axis("Term"),
            Axis("Size", log=True, ends=(1e-5, 100)),
            current=Current("terms", terms),
            on_click=lambda count: state.change({"terms": round(count)}),
            height=300,
            reading="The error falls until the data level off at the noise, and then it climbs.",
        )
