"""A table that can be sorted and saved."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from deblur_core import report

from . import saving
from .component import component

_mount = component("table")


def table(
    name: str, alt: str, columns: Mapping[str, str], rows: Sequence[Sequence[object]]
) -> None:
    """Draw the rows. `columns` maps each heading to a number format, or to "" for text."""
    frame = pd.DataFrame(list(rows), columns=list(columns), dtype=object)
    # The browser sorts with no rerun, by choosing one of these.
    orders = {
        f"{at} {way}": order([row[at] for row in rows], way == "descending")
        for at in range(len(columns))
        for way in ("descending", "ascending")
    }

    def as_shown(asked: saving.Asked) -> report.Table:
        places = orders.get(str(asked.get("order")))
        return report.Table(frame.iloc[places] if places else frame, columns)

    cells = report.typeset(report.Table(frame, columns))
    shown: dict[str, Any] = {
        "alt": alt,
        "headings": cells.headings,
        "numeric": cells.numeric,
        "orders": orders,
    }
    shown["rows"] = [[cell.text for cell in row] for row in cells.rows]
    shown["saving"] = saving.offer(name, alt, as_shown, saving.TABLE)
    _mount(key=f"table.{name}", data=shown)


def order(values: Sequence[Any], descending: bool) -> list[int]:
    """Return the places of the values when sorted, with empty cells last either way."""
    empty = [at for at, value in enumerate(values) if pd.isna(value)]
    filled = [at for at, value in enumerate(values) if not pd.isna(value)]
    filled.sort(key=lambda at: (isinstance(values[at], str), values[at]), reverse=descending)
    return filled + empty
