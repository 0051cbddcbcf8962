"""Plotly charts, as plain dictionaries: building `plotly` objects would cost more than a solve."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from deblur_core.arrays.images import Array

from .component import component, on_trigger
from .download import download_button
from .text import to_csv

_mount = component("chart")

# Mostly Okabe and Ito's colours, which colour-blind readers can tell apart. Dashes differ as well.
COLOURS = ("#1f86c7", "#e69f00", "#009e73", "#cc79a7", "#9055f0", "#999999")
CURRENT = "#d55e00"
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
SYMBOLS = ("diamond", "square", "triangle-up", "x")
GRID = "rgba(128,128,128,0.22)"

Values = Sequence[Any] | Array


@dataclass(frozen=True)
class Axis:
    """An axis's label and scale, and its ends if they are not to follow the data."""

    title: str
    log: bool = False
    ends: tuple[float, float] | None = None


@dataclass(frozen=True)
class Series:
    """A "line", a "point" or "bars". Clicking sends the value in `clicks`."""

    name: str
    x: Values
    y: Values
    kind: str = "line"
    clicks: Values | None = None


@dataclass(frozen=True)
class Current:
    """A setting's value, marked on a chart. The mark follows that setting's slider in the browser.

    It is a vertical line at the value, or at `x` where the setting is each of the rising `values`.
    With `y` as well, it is a point.
    """

    setting: str
    value: float
    values: Values | None = None
    x: Values | None = None
    y: Values | None = None


def chart(
    name: str,
    alt: str,
    series: Sequence[Series],
    x: Axis,
    y: Axis,
    *,
    current: Current | None = None,
    marks: Mapping[str, float | None] | None = None,
    on_click: Callable[[float], object] | None = None,
    height: int = 340,
    reading: str = "",
) -> None:
    """Draw a chart, with the `current` mark and a vertical line at each of `marks`.

    Given a `reading`, it goes under the chart, with a button that downloads the data.
    """
    lines = {label: at for label, at in (marks or {}).items() if at is not None}
    shapes = [
        _vertical(label, at, COLOURS[(len(series) + n) % 6], DASHES[(n + 1) % 6])
        for n, (label, at) in enumerate(lines.items())
    ]
    traces = [_trace(one, n, y.log) for n, one in enumerate(series)]
    mark: dict[str, Any] | None = None
    if current:
        # The browser draws the mark itself, so this trace is only its entry in the legend.
        style = {"line": {"color": CURRENT}, "marker": {"color": CURRENT, "size": 12}}
        mode = "lines" if current.y is None else "markers"
        traces.append({"name": "Current", "x": [None], "y": [None], "mode": mode, **style})
        tracks = {part: getattr(current, part) for part in ("values", "x", "y")}
        mark = {part: _listed(track) for part, track in tracks.items() if track is not None}
        mark = {"setting": current.setting, "value": float(current.value), **mark}
    layout = _layout(x, y, height) | {"shapes": shapes, "showlegend": len(traces) + len(shapes) > 1}
    _draw(name, alt, traces, layout, on_click, mark)
    if reading:
        rows = [(one.name, *point) for one in series for point in zip(one.x, one.y, strict=True)]
        with st.container(horizontal=True, vertical_alignment="top", wrap=False):
            st.caption(reading)
            csv_button(name, ("Series", x.title, y.title), rows)


def heat_map(
    name: str, alt: str, values: Array, columns: Values, rows: Values, x: Axis, y: Axis
) -> None:
    """Draw a table of values as colours, with each value written in its cell."""
    trace = {"type": "heatmap", "z": values.tolist(), "x": list(columns), "y": list(rows)}
    trace |= {"colorscale": [[0, "#f2f8fc"], [1, "#4f9fd4"]], "showscale": False}
    trace |= {"texttemplate": "%{z:.4f}", "textfont": {"color": "black"}}
    layout = _layout(x, y, 340)
    layout["yaxis"] |= {"autorange": "reversed"}
    _draw(name, alt, [trace], layout, None)


def csv_button(name: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Draw a button that downloads rows as CSV."""
    told = "Download these figures."
    download_button(f"csv.{name}", "CSV", f"{name}.csv", lambda: to_csv(header, rows), help=told)


def _draw(
    name: str,
    alt: str,
    data: list[dict],
    layout: dict,
    on_click: Callable[[float], object] | None,
    current: dict | None = None,
) -> None:
    key = f"chart.{name}"
    figure = {"alt": alt, "data": data, "layout": layout, "current": current}
    _mount(key=key, data=figure, on_clicked_change=on_trigger(key, "clicked", on_click))


def _listed(values: Values) -> list[Any]:
    return [v if isinstance(v, str) else float(v) if math.isfinite(v) else None for v in values]


def _trace(series: Series, index: int, log: bool) -> dict[str, Any]:
    colour = COLOURS[index % 6]
    trace: dict[str, Any] = {"name": series.name, "x": _listed(series.x), "y": _listed(series.y)}
    if log:
        # Plotly would draw a line plunging to a zero.
        trace["y"] = [value or None for value in trace["y"]]
    if series.clicks is not None:
        trace |= {
            "customdata": _listed(series.clicks),
            "hovertemplate": "%{y:.4g}<br>Click to set %{customdata:.3~g}<extra></extra>",
        }
    if series.kind == "bars":
        pattern = {"shape": ("", "/", ".")[index % 3]}
        return trace | {"type": "bar", "marker": {"color": colour, "pattern": pattern}}
    if series.kind == "line":
        line = {"color": colour, "dash": DASHES[index % 6], "width": 2.5}
        return trace | {"mode": "lines+markers" if len(series.x) < 40 else "lines", "line": line}
    marker = {"color": colour, "size": 12, "symbol": SYMBOLS[index % 4]}
    return trace | {"mode": "markers", "marker": marker}


def _vertical(label: str, at: float, colour: str, dash: str) -> dict[str, Any]:
    place = {"x0": float(at), "x1": float(at), "yref": "paper", "y0": 0, "y1": 1}
    style = {"color": colour, "dash": dash, "width": 2}
    return {"type": "line", "name": label, "showlegend": True, "line": style, **place}


def _layout(x: Axis, y: Axis, height: int) -> dict[str, Any]:
    def axis(spec: Axis, ticks: int) -> dict[str, Any]:
        found = {"title": {"text": spec.title, "standoff": 6}, "automargin": True}
        found |= {"gridcolor": GRID, "zerolinecolor": GRID, "exponentformat": "e"}
        if spec.ends:
            found["range"] = [math.log10(end) if spec.log else float(end) for end in spec.ends]
        return found | ({"type": "log", "nticks": ticks, "tickformat": ".4~g"} if spec.log else {})

    return {
        "xaxis": axis(x, 5),
        "yaxis": axis(y, height // 70),
        "height": height,
        "margin": {"l": 10, "r": 10, "t": 28, "b": 10},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "font": {"family": '"Source Sans", sans-serif', "size": 14},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "modebar": {"bgcolor": "rgba(0,0,0,0)", "color": "#888", "activecolor": COLOURS[0]},
        "hoverdistance": 60,
        # The visitor's zoom lasts for as long as the axes mean the same.
        "uirevision": f"{x.title} {y.title}",
    }
