"""One of the core's Plotly figures on a page, where it is updated in place and can be clicked."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import streamlit as st
from plotly.graph_objects import Figure

from deblur_core.arrays.images import Array

from . import saving
from .component import component, on_trigger

_mount = component("chart")

CURRENT = "#d55e00"
CLEAR = "rgba(0,0,0,0)"
# A log axis has a label for about every so many pixels of the chart's height.
TICK_HEIGHT = 70
# Asked for more, Plotly labels 6, 7, 8 and 9 too, which overlap.
MOST_LOG_TICKS = 4

Values = Sequence[float] | Array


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
    figure: Figure,
    *,
    current: Current | None = None,
    on_click: Callable[[float], object] | None = None,
    height: int = 340,
    reading: str = "",
) -> None:
    """Draw a figure from `dc.plots`, with the `current` mark.

    A click sends a point's `customdata`, or else its x. A `reading` goes under the chart.
    """
    plain = figure.to_dict()
    traces, layout = plain["data"], _on_a_page(plain["layout"], height)
    shown = [_clickable(trace) for trace in traces] if on_click else list(traces)
    mark: dict[str, Any] | None = None
    if current:
        # The browser draws the mark itself, so this trace is only its entry in the legend.
        style = {"line": {"color": CURRENT}, "marker": {"color": CURRENT, "size": 12}}
        mode = "lines" if current.y is None else "markers"
        shown.append({"name": "Current", "x": [None], "y": [None], "mode": mode, **style})
        tracks = {part: getattr(current, part) for part in ("values", "x", "y")}
        mark = {
            part: list(map(float, track)) for part, track in tracks.items() if track is not None
        }
        mark = {"setting": current.setting, "value": float(current.value), **mark}
        layout["showlegend"] = True
    key, data = f"chart.{name}", {"alt": alt, "data": shown, "layout": layout, "current": mark}
    # On paper there is nothing to click.
    title = alt.partition(". Click")[0]
    data["saving"] = saving.offer(name, title, lambda _: _marked(figure, current), saving.PLOT)
    _mount(key=key, data=data, on_clicked_change=on_trigger(key, "clicked", on_click))
    if reading:
        st.caption(reading)


def _marked(figure: Figure, current: Current | None) -> Figure:
    """Return the figure with the mark that the browser draws over it."""
    if not current:
        return figure
    x, y = (_along(track, current) for track in (current.x, current.y))
    if np.isnan(x):
        return figure
    marked = Figure(figure).update_layout(showlegend=True)
    if current.y is not None:
        style = {"mode": "markers", "marker": {"color": CURRENT}}
        return marked.add_scatter(name="Current", x=[x], y=[y], **style)
    line = {"x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1, "line": {"color": CURRENT}}
    return marked.add_shape(type="line", name="Current", **line)


def _along(track: Values | None, current: Current) -> float:
    """Return the place on a track where the setting has its value, or NaN beyond its ends."""
    if track is None or current.values is None:
        return current.value
    return float(np.interp(current.value, current.values, track, np.nan, np.nan))


def _clickable(trace: dict[str, Any]) -> dict[str, Any]:
    told = "%{y:.4g}<br>Click to set %{customdata:.3~g}<extra></extra>"
    return {"customdata": trace["x"]} | trace | {"hovertemplate": told}


def _on_a_page(layout: dict[str, Any], height: int) -> dict[str, Any]:
    x, y = layout["xaxis"], layout["yaxis"]
    ticks = min(height // TICK_HEIGHT, MOST_LOG_TICKS)
    return layout | {
        "xaxis": x | {"nticks": 5} if x.get("type") == "log" else x,
        "yaxis": y | {"nticks": ticks} if y.get("type") == "log" else y,
        "height": height,
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "font": layout["font"] | {"family": '"Source Sans", sans-serif'},
        "modebar": {"bgcolor": CLEAR, "color": "#888", "activecolor": "#1f86c7"},
        # The visitor's zoom lasts for as long as the axes mean the same.
        "uirevision": f"{x['title']['text']} {y['title']['text']}",
    }
