"""Reading a table of numbers as spreadsheets, MATLAB and people write them."""

import csv
import math
import re
import unicodedata
from itertools import takewhile

import charset_normalizer
import numpy as np

from ...arrays.images import Array
from ...errors import DeblurError

NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
NUMERIC_LINE = re.compile(r"""[-+\d\s.,;|eE%"']*""")
# What programs write for a number that is missing. It is a value, and no remark.
NOT_NUMBERS = "nan", "inf", "infinity", "n/a", "na", "null", "none"
# Digits are the same in every legacy code page, and titles are dropped, so two stand for them all.
ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252", "latin_1"]

# A line's number in the file, and its cells.
Row = tuple[int, list[str]]


def read_table(data: bytes) -> Array:
    """Return the numbers as a matrix. Whatever could be read two ways is refused."""
    lines = _lines(_text(data))
    numeric = [line for _, line in lines if NUMERIC_LINE.fullmatch(line) and re.search(r"\d", line)]
    # With a column of text, no line is numbers alone.
    numeric = numeric or [line for _, line in lines if re.search(r"\d", line)]
    if not numeric:
        raise DeblurError("The file holds no table of numbers. Give one row of the kernel a line.")
    delimiter = _delimiter(numeric)
    rows = [(number, _cells(line, delimiter)) for number, line in lines]
    rows = _trim(_without_remarks([(number, cells) for number, cells in rows if any(cells)]))
    _check_separators(rows, delimiter)
    width = len(rows[0][1])
    for number, cells in rows:
        if len(cells) != width:
            raise DeblurError(
                f"Line {number} has {len(cells)} values, but line {rows[0][0]} has {width}. "
                "Give every row the same length, with 0 for an empty cell and no text below."
            )
    table = np.array([[_number(cell, number) for cell in cells] for number, cells in rows])
    counting = np.array_equal(table[0] - table[0, 0], np.arange(width)) and table[0, 0] in (0, 1)
    if (
        counting
        and width > 2
        and len(table) > 1
        and (len(table) == width + 1 or table[1:].max() < 1)
    ):
        raise DeblurError(
            f"Line {rows[0][0]} counts up by one, so it may be column numbers and not part of "
            "the kernel. Delete it if so; otherwise save the kernel as .npy."
        )
    return table


def _text(data: bytes) -> str:
    # A table is mostly punctuation, which must not count as a wrong guess.
    matches = charset_normalizer.from_bytes(data, cp_isolation=ENCODINGS, threshold=math.inf)
    text = str(matches.best()).rstrip("\x1a\0")
    if re.search(r"[\0-\x08]", text):
        raise DeblurError(
            "This file is not a kernel. Give an image, a .npy file or a table of numbers as text."
        )
    text = unicodedata.normalize("NFKC", text)
    return text.translate({0x2212: "-", 0x2013: "-", 0xFEFF: None, 0x200B: None})


def _lines(text: str) -> list[tuple[int, str]]:
    """Return the numbered lines, less comments, code fences and MATLAB's or NumPy's brackets."""
    if re.search(r"^\s*Columns? \d+ (through|and) ", text, re.MULTILINE):
        raise DeblurError(
            "MATLAB has split this table into blocks of columns. Save it with writematrix instead."
        )
    literal = re.search(r"^[\w\s.]*(=\s*[\w.]*\(?)?\[[-+\s[]*[\d.]", text, re.MULTILINE)
    lines = []
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), start=1):
        if line.lstrip().startswith(("#", "%", "```")) and not re.match(r"\s*#[A-Z/0]+[!?A]", line):
            continue
        parts = (
            re.split(r";|\]\s*,?\s*(?=\[)", re.sub(r"^.*?=[^[]*", "", line)) if literal else [line]
        )
        lines += [(number, re.sub(r"[][)]", " ", part) if literal else part) for part in parts]
    return [(number, line) for number, line in lines if line.strip()]


def _delimiter(lines: list[str]) -> str:
    """Return what separates the cells; a space stands for any run of white space."""
    for mark in ";|":
        if any(mark in line.strip().rstrip(";") for line in lines):
            return mark
    text = "\n".join(line.strip() for line in lines)
    if re.search(r"""[\d"%] *\t""", text):
        return "\t"
    if "," not in text or re.search(r"""[\d.%"] +["\d.+-]""", text):
        return " "
    return ","


def _cells(line: str, delimiter: str) -> list[str]:
    line = line.rstrip().rstrip(";")
    try:
        cells = (
            line.split() if delimiter == " " else next(csv.reader([line], delimiter=delimiter), [])
        )
    except csv.Error:
        cells = [line]
    cells = [cell.strip().strip("\"'") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_number(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell.replace(",", ".").rstrip("% ")))


def _without_remarks(rows: list[Row]) -> list[Row]:
    """Drop the words that follow full rows of numbers, as in a column of remarks."""
    counts = [len(list(takewhile(_is_number, cells))) for _, cells in rows]
    width = max(counts, default=0)
    if width < 2 or counts.count(width) < 2:
        return rows
    return [
        (number, cells[:width] if count == width and _is_remark(cells[width:]) else cells)
        for (number, cells), count in zip(rows, counts, strict=True)
    ]


def _is_remark(cells: list[str]) -> bool:
    first = next(filter(None, cells), "")
    return first[:1].isalpha() and first.lower() not in NOT_NUMBERS


def _trim(rows: list[Row]) -> list[Row]:
    """Drop title rows, row numbers under an empty corner, and empty columns on the left."""
    width, header = len(rows[-1][1]) if rows else 0, None
    while rows:
        filled = [cell for cell in rows[0][1] if cell]
        share = sum(map(_is_number, filled)) / len(filled)
        # A full row that is mostly numbers is data with a slip in it, and must not vanish.
        if share == 1 or (share >= 0.5 and len(rows[0][1]) == width):
            break
        header = rows.pop(0)[1]
    if not rows:
        raise DeblurError("The file holds no table of numbers. Give one row of the kernel a line.")
    while not any(cells[0] for _, cells in rows):
        rows, header = [(number, cells[1:]) for number, cells in rows], header and header[1:]
    if not rows[0][1][0] and _counts_up(rows[0][1][1:]):
        header = rows.pop(0)[1] if len(rows) > 1 else None
    if header and not header[0] and width > 1 and _counts_up([cells[0] for _, cells in rows]):
        rows = [(number, cells[1:]) for number, cells in rows]
    return rows


def _counts_up(cells: list[str]) -> bool:
    return any(cells == [str(first + n) for n in range(len(cells))] for first in (0, 1))


def _check_separators(rows: list[Row], delimiter: str) -> None:
    """Refuse a comma or point that could be a decimal mark or could be something else."""
    if delimiter == "," and all(len(row) == 2 and "".join(row).isdigit() for _, row in rows):
        pairs = [row for _, row in rows]
        if all(a == "0" for a, _ in pairs) or any(re.match(r"0\d", b) for _, b in pairs):
            raise DeblurError(
                f"Line {rows[0][0]} could be two values or one with a decimal comma. "
                "Write decimals with a point, or separate values with semicolons."
            )
    cells = [(number, cell) for number, row in rows for cell in row if _is_number(cell)]
    if any("," in cell for _, cell in cells) and any("." in cell for _, cell in cells):
        raise DeblurError("The table mixes decimal commas and decimal points. Use one throughout.")
    mark = "[.,]" if delimiter == ";" else ","
    marked = [(number, cell) for number, cell in cells if re.search(mark, cell)]
    grouped = all(re.fullmatch(rf"-?[1-9]\d{{0,2}}{mark}\d{{3}}", cell) for _, cell in marked)
    if marked and grouped and any(cell.strip("-0").isdigit() for _, cell in cells):
        raise DeblurError(
            f"In line {marked[0][0]}, {marked[0][1]} could be a decimal or a number in the "
            "thousands. Save the table without thousands separators."
        )


def _number(cell: str, line: int) -> float:
    if not _is_number(cell):
        found = f"{cell[:20]!r}, which is not a number" if cell else "an empty cell"
        raise DeblurError(
            f"Line {line} has {found}. Put a plain number in every cell, 0 where there is no blur."
        )
    return float(cell.replace(",", ".").rstrip("% ")) / (100 if cell.endswith("%") else 1)
