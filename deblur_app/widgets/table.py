"""A sortable table that downloads as CSV."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from .chart import csv_button

# In pixels: low enough for Compare's scores to share a projector's screen with its pictures.
ROW_HEIGHT = 27


def table(
    name: str, alt: str, columns: Mapping[str, str], rows: Sequence[Sequence[object]]
) -> None:
    """Draw the rows. `columns` maps each heading to a number format, or to "" for text."""
    above, below = st.container(), st.container(horizontal=True)
    # The grid's own headings sort for a mouse only.
    heading = below.selectbox(
        "Sort by",
        [head for head, how in columns.items() if how],
        index=None,
        key=f"sort.{name}",
        placeholder="Sort by…",
        label_visibility="collapsed",
        filter_mode=None,
        width=230,
    )
    if heading:
        rows = highest_first(rows, list(columns).index(heading))
    formats = {
        head: st.column_config.NumberColumn(format=how) for head, how in columns.items() if how
    }
    data = {head: [row[index] for row in rows] for index, head in enumerate(columns)}
    above.dataframe(
        data,
        hide_index=True,
        column_config=formats,
        height="content",
        row_height=ROW_HEIGHT,
        placeholder="–",
        alt=alt,
    )
    with below:
        csv_button(name, list(columns), rows)


def highest_first(rows: Sequence[Sequence[Any]], column: int) -> list[Sequence[Any]]:
    """Return the rows by falling value in a column, with empty cells last."""
    return sorted(rows, key=lambda row: math.inf if row[column] is None else -row[column])
