"""Plots, strips of pictures and tables as files that are fit for print. See `docs/saving.md`."""

from .rendering import formats, render, save
from .tables import typeset
from .things import COLUMN_CM, PAGE_CM, ColourBar, Outline, Picture, Strip, Table
from .words import caption

__all__ = [
    "COLUMN_CM",
    "PAGE_CM",
    "ColourBar",
    "Outline",
    "Picture",
    "Strip",
    "Table",
    "caption",
    "formats",
    "render",
    "save",
    "typeset",
]
