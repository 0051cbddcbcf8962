"""Plots of any table's columns: curves, bars and a heat map."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd
from plotly import graph_objects as go

from .figure import Axis, Marks, Trace, as_text, axis_of, check_table, curve, figure, listed


def lines(
    table: pd.DataFrame,
    x: str,
    y: str | Sequence[str],
    *,
    by: str | None = None,
    across: Axis | None = None,
    up: Axis | None = None,
    marks: Marks | None = None,
    levels: Mapping[str, float] | None = None,
) -> go.Figure:
    """Return a curve against column `x` for each column in `y`, or for each value of column `by`.

    Rows that share an `x` are averaged. `across` and `up` replace the usual axes. `marks` are
    vertical lines and `levels` horizontal ones, each by its label.
    """
    columns = [y] if isinstance(y, str) else list(y)
    check_table(table, x, *columns, *[by] if by else [])
    traces = []
    for group, part in table.groupby(by, sort=False) if by else [(None, table)]:
        means = (
            part.groupby(x, as_index=False)[columns].mean() if part[x].duplicated().any() else part
        )
        for column in columns:
            names = [] if group is None else [str(group)]
            names += [axis_of(table, column).title] * (len(columns) > 1 or group is None)
            traces.append(curve(", ".join(names), means[x], means[column]))
    across = across or axis_of(table, x)
    span = across.ends or (table[x].min(), table[x].max())
    traces += [curve(name, span, [level] * 2) for name, level in (levels or {}).items()]
    return _told_by(figure(traces, across, up or axis_of(table, columns[0]), marks), table, by)


def bars(table: pd.DataFrame, x: str, y: str = "psnr", *, by: str | None = None) -> go.Figure:
    """Return the mean of column `y` for each value of `x`, in a group of bars for each of `by`.

    Where a study has several seeds, whiskers show the standard deviation of that mean over them.
    """
    check_table(table, x, y, *[by] if by else [])
    traces = []
    for group, part in table.groupby(by, sort=False) if by else [(y, table)]:
        means = part.groupby(x, sort=False)[y].mean()
        trace: Trace = {"type": "bar", "name": as_text(group), "y": listed(means)}
        trace["x"] = [as_text(one) for one in means.index]
        if "seed" in part and "seed" not in (x, by) and part["seed"].nunique() > 1:
            spread = part.groupby([x, "seed"])[y].mean().groupby(x).std()
            trace["error_y"] = {"array": listed(spread[means.index]), "color": "#888"}
        traces.append(trace)
    plot = figure(traces, Axis(axis_of(table, x).label), axis_of(table, y))
    return _told_by(plot, table, by).update_xaxes(type="category")


def heat_map(table: pd.DataFrame, x: str, y: str, value: str = "psnr") -> go.Figure:
    """Return the mean of column `value` for each pair of `x` and `y`, as colours and in figures."""
    check_table(table, x, y, value)
    means = table.groupby([y, x])[value].mean().unstack()
    means = means.reindex(index=table[y].unique(), columns=table[x].unique())
    trace: Trace = {"type": "heatmap", "z": [listed(row) for row in means.to_numpy()]}
    trace |= {"x": list(map(as_text, means.columns)), "y": list(map(as_text, means.index))}
    trace |= {"name": as_text(axis_of(table, value).label), "showscale": False}
    trace |= {"colorscale": [[0, "#f2f8fc"], [1, "#4f9fd4"]], "textfont": {"color": "black"}}
    trace["texttemplate"] = "%{z:.2f}" if value.endswith("psnr") else "%{z:.3g}"
    across, up = (replace(axis_of(table, name), log=False) for name in (x, y))
    axes = {"xaxis": {"type": "category"}, "yaxis": {"type": "category", "autorange": "reversed"}}
    return figure([trace], across, up).update_layout(axes)


def _told_by(plot: go.Figure, table: pd.DataFrame, by: str | None) -> go.Figure:
    """Give a legend that is only numbers a title, which says what they are."""
    if by and pd.api.types.is_numeric_dtype(table[by]):
        plot.update_layout(legend_title_text=as_text(axis_of(table, by).label))
    return plot
