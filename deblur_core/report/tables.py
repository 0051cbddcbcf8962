"""A table as CSV, Markdown or HTML. In each, a cell's text stays text."""

import csv
import html
import io
import math
import re
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import pandas as pd

from ..errors import DeblurError
from .things import Table
from .words import Settings, one_line, spelt

MISSING = "–"


@dataclass(frozen=True)
class Cell:
    """A cell's plain text."""

    text: str
    is_bold: bool = False


@dataclass(frozen=True)
class Typeset:
    """A table whose numbers have become text. A column of numbers is set to the right."""

    headings: list[str]
    numeric: list[bool]
    rows: list[list[Cell]]


def typeset(table: Table) -> Typeset:
    """Return the table's cells as they are to be read."""
    frame, spread, bold = table.frame, _spread(table), set(table.bold)
    columns, numeric = [], []
    for heading, values in frame.items():
        how = table.formats.get(heading) or ("%.2f" if str(heading).endswith("psnr") else "")
        cells = []
        for row, value in enumerate(values):
            text = _written(value, how)
            if heading in spread and not _is_missing(wider := spread[heading].iloc[row]):
                text += f" ± {_written(wider, how)}"
            cells.append(Cell(text, (row, heading) in bold))
        columns.append(cells)
        numeric.append(all(_is_number(one) or _is_missing(one) for one in values))
    headings = [spelt(heading) for heading in frame.columns]
    return Typeset(headings, numeric, [list(row) for row in zip(*columns, strict=True)])


def as_csv(table: Table, settings: Settings) -> bytes:
    """Return the unrounded numbers, and then a column for each setting that is not one already."""
    frame = table.frame
    columns = [(name, list(values)) for name, values in frame.items()]
    columns += [(f"{name} ±", list(values)) for name, values in _spread(table).items()]
    columns += [
        (name, [value if _is_number(value) else spelt(value)] * len(frame))
        for name, value in settings.items()
        if name not in frame
    ]
    buffer = io.StringIO()
    rows = zip(*([name, *values] for name, values in columns), strict=True)
    csv.writer(buffer).writerows(map(_inert, row) for row in rows)
    # The mark at the start tells Excel that this is UTF-8.
    return buffer.getvalue().encode("utf-8-sig")


def as_markdown(table: Typeset, caption: str) -> str:
    """Return a pipe table, with its caption as Pandoc takes one."""

    def escaped(text: str) -> str:
        return re.sub(r"([][\\`*_{}<>|&~$^@#]|:(?=\S)|(?<=www)\.)", r"\\\1", text, flags=re.I)

    rows = [list(map(escaped, table.headings)), ["--:" if n else ":--" for n in table.numeric]]
    rows += [
        [f"**{escaped(cell.text)}**" if cell.is_bold else escaped(cell.text) for cell in row]
        for row in table.rows
    ]
    lines = [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join(lines + ["", f"Table: {escaped(caption)}"] * bool(caption)) + "\n"


def as_html(table: Typeset, caption: str) -> str:
    """Return a `<table>` element, to go into a page."""

    def row(tag: str, cells: list[Cell]) -> str:
        parts = []
        for cell, is_numeric in zip(cells, table.numeric, strict=True):
            text = f"<b>{html.escape(cell.text)}</b>" if cell.is_bold else html.escape(cell.text)
            side = "right" if is_numeric else "left"
            parts.append(f'<{tag} style="text-align:{side}">{text}</{tag}>')
        return f"<tr>{''.join(parts)}</tr>\n"

    told = f"<caption>{html.escape(caption)}</caption>\n" if caption else ""
    head = row("th", [Cell(heading) for heading in table.headings])
    body = "".join(row("td", cells) for cells in table.rows)
    return f"<table>\n{told}<thead>{head}</thead>\n<tbody>\n{body}</tbody>\n</table>\n"


def _spread(table: Table) -> pd.DataFrame:
    if table.spread is not None and len(table.spread) != len(table.frame):
        raise DeblurError("The spread needs a row for each row of the table.")
    return pd.DataFrame() if table.spread is None else table.spread


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _is_missing(value: object) -> bool:
    return pd.api.types.is_scalar(value) and bool(pd.isna(value))


def _written(value: Any, how: str) -> str:
    if _is_missing(value):
        return MISSING
    if not _is_number(value):
        return spelt(value)
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    text = (how or ("%d" if isinstance(value, Integral) else "%.4g")) % value
    return re.sub(r"(?<=\d)e\+?(-?)0*(?=\d)", r"e\1", one_line(text).replace("e+00", ""))


def _inert(value: object) -> object:
    """Return a value that no spreadsheet runs as a formula."""
    if _is_missing(value):
        return ""
    if _is_number(value):
        return value
    text = spelt(value)
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text
