"""A study's answer: its table, whose cells open on Explore, and its plots and pictures."""

import math
from functools import partial
from typing import Any

import streamlit as st

import deblur_core as dc

from .. import page_script
from ..serving import jobs
from ..visit import state
from ..visit.links import to_link
from ..widgets import inputs, saving
from ..widgets.cells import Cell, cell_table
from ..widgets.chart import chart
from ..widgets.text import decibels, plain
from . import exhibits, shelf
from .plan import Plan

# In the session's state: the run to open on Explore, and the cell whose runs are listed.
_OPENED, _LISTED = "study.opened", "study.listed"
# More kinds of failure or note than this are left to the table of every run.
MOST_REMARKS = 5


def view(plan: Plan) -> dict[str, Any]:
    """Return the `rows`, `columns` and `score` of the table, as the core names them."""
    settings, named = state.settings(), {"noise": plan.study.noise}
    columns = named.get(settings["study.columns"], settings["study.columns"])
    rows = [named.get(name, name) for name in settings["study.rows"]]
    return {"rows": rows, "columns": columns, "score": settings["study.score"]}


def summary(plan: Plan, table: Any) -> "dc.handout.Summary":
    """Return the table as the visitor has laid it out."""
    return dc.handout.Summary(table, **view(plan))


def _open_on_explore(plan: Plan, run: dict[str, Any]) -> None:
    settings, files = plan.on_explore(run)
    for kind in files:
        shelf.adopt(kind)
    state.visit().uploads.update(files)
    state.change(settings)
    del st.session_state[_OPENED]
    st.switch_page(page_script("explore"), query_params=to_link(state.settings()))


def _figure(shown: "dc.handout.Summary", place: int, heading: str) -> str:
    table = shown.table
    if math.isnan(value := table.frame.at[place, heading]):
        runs = shown.runs.get((place, heading), [])
        return "failed" if any(run["error"] for run in runs) else "–"
    spread = math.nan if table.spread is None else table.spread.at[place, heading]
    figures = [value] if math.isnan(spread) else [value, spread]
    return " ± ".join(table.formats[heading] % one for one in figures).replace("inf", "∞")


def cells(plan: Plan, shown: "dc.handout.Summary") -> None:
    """Draw the table. A click opens a cell's run on Explore, or lists its several runs."""
    if run := st.session_state.get(_OPENED):
        _open_on_explore(plan, run)
    frame, best = shown.table.frame, set(shown.table.bold)
    names = list(frame.columns[: len(shown.rows)])

    def clicked(place: int, column: int) -> None:
        cell = place, dict(enumerate(shown.headings)).get(column, "")
        st.session_state[_LISTED] = shown.averaged and (shown.title, cell)
        # The table can have changed since it was pressed.
        if not shown.averaged and cell in shown.runs:
            st.session_state[_OPENED] = shown.runs[cell][0]

    rows = [
        (
            list(frame.loc[place, names]),
            [
                Cell(_figure(shown, *cell), cell in shown.runs, cell in best)
                for cell in ((place, heading) for heading in shown.headings)
            ],
        )
        for place in frame.index
    ]
    cell_table("study", shown.title, [*names, *shown.headings], rows, clicked)


def listed_runs(shown: "dc.handout.Summary") -> None:
    """Draw the runs behind the mean that was last pressed, if the table still has it."""
    title, cell = st.session_state.get(_LISTED) or ("", None)
    if title != shown.title or cell not in shown.runs:
        return
    runs, factors = shown.runs[cell], [*shown.rows, shown.columns, *shown.averaged]
    rows = [
        (
            [", ".join(dc.handout.label(name, run[name]) for name in factors)],
            [Cell("failed" if run["error"] else decibels(run["psnr"]), True, False)],
        )
        for run in runs
    ]

    def clicked(place: int, _column: int) -> None:
        st.session_state[_OPENED] = runs[place]

    told = "That cell is a mean. Open one of its runs on Explore:"
    cell_table("runs", told, ["Run", "PSNR"], rows, clicked, reveal=True)


def _remarks(table: Any) -> None:
    """Draw why any runs failed, and what their methods had to say."""
    for column, draw, verb in ("error", st.error, "failed"), ("notes", st.caption, "noted"):
        kinds = list(table[table[column] != ""].groupby(column, sort=False))
        for text, runs in kinds[:MOST_REMARKS]:
            methods = ", ".join(runs["method"].unique())
            draw(plain(f"{len(runs)} run{'s' * (len(runs) > 1)} of {methods} {verb}: {text}"))
        if len(kinds) > MOST_REMARKS:
            st.caption(f"The saved study's table of every run has the other {column.rstrip('s')}s.")


def _pictures(plan: Plan, table: Any) -> None:
    if pairs := dc.handout.pictured(table):
        pair = st.selectbox("Image and kernel", pairs, format_func=", ".join, filter_mode=None)
        key = repr((plan.key, len(table), pair))
        make = partial(dc.handout.grid, table, *pair, plan.sizes)
        exhibits.show(jobs.compute("study pictures", key, "Making the pictures", make), key)


def show(plan: Plan, table: Any) -> None:
    """Draw the answer of a study that has ended."""
    shown = summary(plan, table)
    cells(plan, shown)
    with st.container(horizontal=True, vertical_alignment="center", key="study-saving"):
        saving.menu("study-table", shown.title, lambda: shown.table, saving.TABLE)
        marked = "Bold is the best in its row. " * bool(shown.table.bold)
        st.caption(f"{marked}Press a figure to open its case on Explore.", width="stretch")
    with st.container():
        listed_runs(shown)
        _remarks(table)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        inputs.several("study.rows")
        inputs.select("study.columns", width=120)
        inputs.select("study.score", width=120)
    plot = inputs.tabs("study.plot")
    if plot == "pictures":
        _pictures(plan, table)
    elif shown.has_scores and plot == "bars":
        chart("study-bars", shown.title, shown.bars(), height=420)
    elif shown.has_scores:
        height = 130 + 26 * len(shown.table.frame)
        chart("study-heat-map", shown.mean_title, shown.heat_map(), height=height)
