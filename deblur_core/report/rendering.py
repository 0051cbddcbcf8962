"""From a thing and a format to a file."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TypeAlias

import pandas as pd
from plotly import graph_objects as go

from ..errors import DeblurError, check_choice, check_number
from ..files.writing import write_whole
from . import latex, plotted, tables
from .things import Strip, Table
from .words import Settings, caption

Thing: TypeAlias = go.Figure | Strip | Table | pd.DataFrame

WRITERS = {"md": tables.as_markdown, "tex": latex.as_latex, "html": tables.as_html}
# Below this, labels leave no room for a plot. Above it, a figure is wider than a poster's column.
LEAST_CM = 5
MOST_CM = 50


def formats(thing: Thing) -> tuple[str, ...]:
    """Return the formats that a plot, a strip or a table can be saved in."""
    if isinstance(thing, Table | pd.DataFrame):
        return "csv", *WRITERS
    if isinstance(thing, Strip) or (isinstance(thing, go.Figure) and plotted.is_strip(thing)):
        return "png", "svg", "pdf"
    if isinstance(thing, go.Figure):
        return "svg", "png", "pdf", "csv"
    raise DeblurError(
        f"Give a figure from dc.plots, a Strip, a Table or a DataFrame, not {type(thing).__name__}."
    )


def render(
    thing: Thing,
    format: str,
    title: str = "",
    settings: Settings | None = None,
    width_cm: float | None = None,
) -> bytes:
    """Return a plot, a strip or a table as a file, in one of its `formats`.

    The `title` and the `settings`, by label, make its caption. A CSV file has a column for each
    setting instead. A figure is 8 cm wide, or 16.5 cm if it is a grid that needs the room, unless
    `width_cm` says otherwise.

    >>> render(pd.DataFrame({"psnr": [25.5]}), "csv", settings={"Seed": 0}).decode("utf-8-sig")
    'psnr,Seed\\r\\n25.5,0\\r\\n'
    """
    check_choice("format", format, formats(thing))
    if not isinstance(settings, Mapping | None):
        raise DeblurError('Give the settings as a dictionary by label, as in {"SNR (dB)": 30}.')
    if width_cm is not None:
        check_number("width in centimetres", width_cm, LEAST_CM, MOST_CM)
    if isinstance(thing, go.Figure) and format == "csv":
        thing = plotted.numbers(thing)
    elif isinstance(thing, go.Figure) and plotted.is_strip(thing):
        thing = plotted.strip(thing)
    if isinstance(thing, pd.DataFrame):
        thing = Table(thing)
    told = caption(title, settings)
    if isinstance(thing, Table):
        if format == "csv":
            return tables.as_csv(thing, settings or {})
        return WRITERS[format](tables.typeset(thing), told).encode()
    # Matplotlib takes most of a second to load, so that waits for the first figure.
    from . import paper, plots, strips

    with paper.press():
        draw = strips.draw if isinstance(thing, Strip) else plots.draw
        return draw(thing, told, width_cm).encode(format)


def save(
    path: str | os.PathLike[str],
    thing: Thing,
    title: str = "",
    settings: Settings | None = None,
    width_cm: float | None = None,
) -> None:
    """Write what `render` gives to a file, in the format that its name ends with."""
    path = Path(path)
    write_whole(path, render(thing, path.suffix[1:].lower(), title, settings, width_cm))
