"""What can be saved, besides a Plotly figure."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd
from numpy.typing import ArrayLike

from ..restoration import Result

# One column of a two-column page, and both of them, on A4 or US Letter.
COLUMN_CM = 8.0
PAGE_CM = 16.5


@dataclass(frozen=True)
class ColourBar:
    """The colours of a picture that stands for numbers, and what the bar's two ends mean."""

    colours: Sequence[str]
    low: str
    high: str


@dataclass(frozen=True)
class Outline:
    """A "box" or an "ellipse" between two corners, or a "line": x, y, x, y… as fractions."""

    shape: str
    at: Sequence[float]
    label: str = ""


@dataclass(frozen=True, eq=False)
class Picture:
    """An image under its `label` and a `note`.

    A spectrum, with zero frequency central, gets an axis in cycles a pixel. A picture that is no
    view of the scene, such as a kernel, can do without the strip's close-up.
    """

    label: str
    image: ArrayLike
    note: str = ""
    bar: ColourBar | None = None
    outlines: Sequence[Outline] = ()
    is_spectrum: bool = False
    has_close_up: bool = True


@dataclass(frozen=True, eq=False)
class Strip:
    """Pictures, or images and results by label, in one row or in a grid of so many `columns`.

    `close_up` is a part to show enlarged under each: left, top, right and bottom, as fractions.
    """

    pictures: Sequence[Picture] | Mapping[str, ArrayLike | Result]
    columns: int | None = None
    close_up: Sequence[float] | None = None


@dataclass(frozen=True, eq=False)
class Table:
    """A DataFrame's columns, without its index, and how to set them.

    `formats` gives a heading's number format, such as "%.2f". `bold` lists cells by their row's
    position and their heading. `spread` has the same rows, and is written after a ±.
    """

    frame: pd.DataFrame
    formats: Mapping[str, str] = field(default_factory=dict)
    bold: Collection[tuple[int, str]] = ()
    spread: pd.DataFrame | None = None
