"""A class's marks: as a table, a histogram, a CSV file and a page."""

import math
from dataclasses import dataclass, field
from html import escape
from statistics import fmean
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from .. import display, plots, report
from ..arrays.images import Array
from .gathering import Fault

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

COLUMNS = (
    *("student", "mean_shortfall", "puzzle", "psnr", "shortfall", "reference_psnr", "kernel"),
    *("true_kernel", "method", "reference", "reason", "note", "file"),
)
# A histogram's bars are the first of these widths, in dB, of which so few cover the class.
BAR_WIDTHS, MOST_BARS = (0.5, 1, 2, 5, 10, 20), 10
MOST_TICKS = 4
SHORTFALL = (
    "The shortfall is how far the PSNR lies below that of the true kernel at its best weight, by "
    "the reference method. Lower is better, and a better method can go below zero."
)
CAVEAT = "A student can run an estimator on the image, so the reason is what shows understanding."
SHARED_NAME = "Another hand-in has this name."
STYLE = """
.marks { width: 100%; border-collapse: collapse; font-size: 0.9rem; }
.marks :is(td, th) { padding: 0.3rem 0.6rem; text-align: left; vertical-align: top; }
.marks :is(bdi, small) { overflow-wrap: anywhere; }
.marks tbody { border-top: 1px solid #8888; }
.marks tbody th { background: #8882; }
.marks tbody th span { margin-left: 1rem; font-weight: normal; }
.marks small { display: block; font-weight: normal; }
.marks img { display: block; max-width: 128px; }
.marks .reason { width: 40%; white-space: pre-wrap; }
@media (max-width: 640px) {
  .marks thead { display: none; }
  .marks, .marks tbody { display: block; }
  .marks tr { display: grid; grid-template-columns: 8.8rem 1fr 1fr; }
  .marks :is(td, th) { padding: 0.3rem; }
  .marks td:first-child { grid-row: span 2; }
  .marks td:nth-child(4) { grid-column: span 2; }
  .marks :is(th, .reason) { grid-column: 1 / -1; width: auto; }
  .marks [data-label]::before { content: attr(data-label); display: block; font-size: 0.75rem; }
}
"""


@dataclass(frozen=True, eq=False)
class Mark:
    """One answer's score in dB, with its settings and the truth in words."""

    puzzle: int
    psnr: float
    reference_psnr: float
    kernel: str
    true_kernel: str
    method: str
    reference: str
    reason: str
    note: str
    thumbnail: Array = field(repr=False)

    @property
    def shortfall(self) -> float:
        """How far it falls below the true kernel at its best weight."""
        return self.reference_psnr - self.psnr


@dataclass(frozen=True, eq=False)
class Paper:
    """One hand-in, marked."""

    student: str
    file: str
    marks: tuple[Mark, ...]
    shares_name: bool

    @property
    def shortfall(self) -> float:
        """The mean over its puzzles."""
        return fmean(one.shortfall for one in self.marks)


@dataclass(frozen=True, eq=False)
class Marks:
    """The marked `papers`, best first, and the `faults` that a lecturer should look into."""

    title: str
    papers: tuple[Paper, ...]
    faults: tuple[Fault, ...]

    @property
    def table(self) -> pd.DataFrame:
        """A row for each puzzle of each paper."""
        rows = [
            vars(one)
            | {"student": paper.student, "file": paper.file, "mean_shortfall": paper.shortfall}
            | {"shortfall": one.shortfall}
            | {"note": f"{SHARED_NAME * paper.shares_name} {one.note}".strip()}
            for paper in self.papers
            for one in paper.marks
        ]
        return pd.DataFrame(rows, columns=list(COLUMNS))

    def histogram(self) -> "Figure":
        """Return a plot of how many papers have each mean shortfall."""
        means = [paper.shortfall for paper in self.papers] or [0]
        width = next(one for one in BAR_WIDTHS if np.ptp(means) <= one * MOST_BARS)
        bins = [math.floor(round(mean, 2) / width) for mean in means]
        every = range(min(bins), max(bins) + 1)
        across, up = "Mean shortfall (dB)", "Hand-ins"
        counts: dict[str, list] = {
            across: [f"{one * width:g} to {(one + 1) * width:g}" for one in every],
            up: [bins.count(one) * bool(self.papers) for one in every],
        }
        plot = plots.bars(pd.DataFrame(counts), across, up)
        return plot.update_yaxes(dtick=math.ceil(max(*counts[up], 1) / MOST_TICKS))

    def csv(self) -> bytes:
        """Return the table to 0.01 dB, then a row for each file or student that has no mark."""
        table, marked = self.table.round(2), {paper.student for paper in self.papers}
        faults = [
            {"student": one.student, "note": one.message, "file": one.file}
            for one in self.faults
            if one.file or one.student not in marked
        ]
        rows = pd.DataFrame([*table.to_dict("records"), *faults], columns=list(COLUMNS))
        return report.render(rows.astype({"puzzle": "Int64"}), "csv")

    def table_html(self) -> str:
        """Return the table with its thumbnails, as HTML in which people's words are text."""
        heads = "Restored", "PSNR", "Shortfall", "Kernel and method", "Reason"
        head = "".join(f'<th scope="col">{one}</th>' for one in heads)
        body = "".join(map(_rows, self.papers))
        table = f'<table class="marks"><thead><tr>{head}</tr></thead>{body}</table>'
        return f"<style>{STYLE}</style>{table}"

    def ranking_html(self) -> str:
        """Return the students with their mean shortfalls, as a list in HTML."""
        items = (
            f"<li>{_text(one.student)}: {_decibels(one.shortfall)}</li>" for one in self.papers
        )
        return f'<ol class="ranking" style="overflow-wrap:anywhere">{"".join(items)}</ol>'

    def faults_html(self) -> str:
        """Return the faults as a list in HTML."""
        items = (f"<li><b>{_text(one.where)}</b>: {_text(one.message)}</li>" for one in self.faults)
        return f'<ul class="faults" style="overflow-wrap:anywhere">{"".join(items)}</ul>'

    def html(self) -> bytes:
        """Return a page that needs no other file, with the faults, histogram and table."""
        plot = report.render(self.histogram(), "svg").decode()
        return (
            '<!doctype html><html lang="en"><meta charset="utf-8">'
            '<meta name="viewport" content="width=device-width">'
            f'<title>{escape(self.title)}</title><body style="font-family:sans-serif">'
            f"<h1>{_text(self.title)}</h1>{self.faults_html()}{plot[plot.index('<svg') :]}"
            f"<p>{SHORTFALL} {CAVEAT}</p>{self.table_html()}</body></html>"
        ).encode()

    def _repr_html_(self) -> str:
        return self.faults_html() + self.table_html()


def _text(words: str) -> str:
    """Return HTML of someone's words, whose direction of writing stays within them."""
    return f"<bdi>{escape(words)}</bdi>"


def _decibels(value: float) -> str:
    return f"{value:z.2f}&nbsp;dB"


def _rows(paper: Paper) -> str:
    rows = [
        f'<tr><th colspan="5" scope="rowgroup">{_text(paper.student)}'
        f"<span>Mean shortfall {_decibels(paper.shortfall)}</span>"
        f"<small>{_text(paper.file)} {SHARED_NAME * paper.shares_name}</small></th></tr>"
    ]
    for one in paper.marks:
        picture = display.data_url(one.thumbnail)
        reason = _text(one.reason) if one.reason else "<i>No reason</i>"
        rows.append(
            f'<tr><td><img src="{picture}" alt="Puzzle {one.puzzle}, restored"></td>'
            f'<td data-label="PSNR">{_decibels(one.psnr)}</td>'
            f'<td data-label="Shortfall">{_decibels(one.shortfall)}</td>'
            f"<td><b>Puzzle {one.puzzle}.</b> {one.kernel}<small>{escape(one.method)}</small>"
            f"<small>True: {one.true_kernel}</small><small>Reference: {one.reference}</small>"
            f"<small><b>{_text(one.note)}</b></small></td>"
            f'<td class="reason">{reason}</td></tr>'
        )
    return f"<tbody>{''.join(rows)}</tbody>"
