"""Reading back what `dc.plots` put into a Plotly figure."""

import base64
import html
import io
from typing import Any

import numpy as np
import pandas as pd
from PIL import Image
from plotly import graph_objects as go

from ..errors import DeblurError
from .things import Picture, Strip


def text(label: object) -> str:
    """Return a label as Plotly shows it."""
    return "" if label is None else html.unescape(str(label))


def kind(figure: go.Figure) -> str:
    """Return the one type of the figure's traces, refusing any that `dc.plots` does not make."""
    kinds = {trace.type for trace in figure.data} or {"scatter"}
    if len(kinds) > 1 or not kinds <= {"scatter", "bar", "heatmap"}:
        raise DeblurError(
            f"This figure holds {' and '.join(sorted(kinds))} traces. Only curves, bars, a heat "
            "map or a strip from dc.plots can be saved."
        )
    return kinds.pop()


def marks(figure: go.Figure) -> list[Any]:
    """Return the figure's vertical lines."""
    return [one for one in figure.layout.shapes if one.type == "line" and one.x0 == one.x1]


def numbers(figure: go.Figure) -> pd.DataFrame:
    """Return a row for each point, bar or cell. A vertical line has a row with no y."""
    x, y = text(figure.layout.xaxis.title.text), text(figure.layout.yaxis.title.text)
    if kind(figure) == "heatmap":
        (trace,) = figure.data
        cells = [
            (text(down), text(across), value)
            for down, row in zip(trace.y, trace.z, strict=True)
            for across, value in zip(trace.x, row, strict=True)
        ]
        return pd.DataFrame(cells, columns=[y, x, text(trace.name)])
    rows = []
    for trace in figure.data:
        gaps = [None] * len(trace.x)
        across = [text(one) if isinstance(one, str) else one for one in trace.x]
        more = [gaps if part is None else part for part in (trace.customdata, trace.error_y.array)]
        rows += [(text(trace.name), *row) for row in zip(across, trace.y, *more, strict=True)]
    rows += [(text(mark.name), mark.x0, None, None, None) for mark in marks(figure)]
    table = pd.DataFrame(rows, columns=["Series", x, y, "Strength", "Spread over seeds"])
    return pd.concat([table.iloc[:, :3], table.iloc[:, 3:].dropna(axis=1, how="all")], axis=1)


def is_strip(figure: go.Figure) -> bool:
    """Return whether the figure came from `dc.plots.strip`."""
    return bool(figure.data) and all(one.type == "image" and one.source for one in figure.data)


def strip(figure: go.Figure) -> Strip:
    """Return the pictures of a figure from `dc.plots.strip`."""
    pictures = []
    for trace, heading in zip(figure.data, figure.layout.annotations, strict=True):
        label, _, note = heading.text.partition("<br>")
        png = io.BytesIO(base64.b64decode(trace.source.partition(",")[2]))
        pictures.append(Picture(text(label), np.asarray(Image.open(png)), text(note)))
    return Strip(pictures, len({heading.x for heading in figure.layout.annotations}))
