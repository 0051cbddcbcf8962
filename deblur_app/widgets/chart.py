"""One of the core's Plotly figures on a page, where it is updated in place and can be clicked."""

import html
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st
from plotly.graph_objects import Figure

from deblur_core.arrays.images import Array

from .component import component, on_trigger
from .download import download_button
from .text import to_csv

_mount = component("chart")

CURRENT = "#d55e00"
CLEAR = "rgba(0,0,0,0)"
# A log axis has a label for about every so many pixels of the chart's height.
TICK_HEIGHT = 70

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

    A click sends a point's `customdata`, or else its x. Given a `reading`, it goes under the chart,
    with a button that downloads the data.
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
    _mount(key=key, data=data, on_clicked_change=on_trigger(key, "clicked", on_click))
    if reading:
        header = "Series", *(html.unescape(layout[f"{side}axis"]["title"]["text"]) for side in "xy")
        rows = [
            (html.unescape(one["name"]), *point)
            for one in traces
            for point in zip(one["x"], one["y"], strict=True)
        ]
        with st.container(horizontal=True, vertical_alignment="top", wrap=False):
            st.caption(reading)
            csv_button(name, header, rows)


def csv_button(name: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Draw a button that downloads rows as CSV."""
    told = "Download these figures."
    download_button(f"csv.{name}", "CSV", f"{name}.csv", lambda: to_csv(header, rows), help=told)


def _clickable(trace: dict[str, Any]) -> dict[str, Any]:
    told = "%{y:.4g}<br>Click to set %{customdata:.3~g}<extra></extra>"
    return {"customdata": trace["x"]} | trace | {"hovertemplate": told}


def _on_a_page(layout: dict[str, Any], height: int) -> dict[str, Any]:
    x, y = layout["xaxis"], layout["yaxis"]
    return layout | {
        "xaxis": x | {"nticks": 5} if x.get("type") == "log" else x,
        "yaxis": y | {"nticks": height // TICK_HEIGHT} if y.get("type") == "log" else y,
        "height": height,
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "font": layout["font"] | {"family": '"Source Sans", sans-serif'},
        "modebar": {"bgcolor": CLEAR, "color": "#888", "activecolor": "#1f86c7"},
        # The visitor's zoom lasts for as long as the axes mean the same.
        "uirevision": f"{x['title']['text']} {y['title']['text']}",
    }
