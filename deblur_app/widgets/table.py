"""A sortable table that downloads as CSV."""

from collections.abc import Mapping, Sequence

import streamlit as st

from .chart import csv_button


def table(
    name: str, alt: str, columns: Mapping[str, str], rows: Sequence[Sequence[object]]
) -> None:
    """Draw the rows. `columns` maps each heading to a number format, or to "" for text."""
    formats = {
        head: st.column_config.NumberColumn(format=how) for head, how in columns.items() if how
    }
    data = {head: [row[index] for row in rows] for index, head in enumerate(columns)}
    st.dataframe(
        data, hide_index=True, column_config=formats, height="content", placeholder="–", alt=alt
    )
    csv_button(name, list(columns), rows)
