"""Jupyter notebooks, in version 4.5 of their format."""

import json
from collections.abc import Iterable
from typing import Literal, NamedTuple


class Cell(NamedTuple):
    """A cell's kind and text. A user's words belong in code, as a string, and never in Markdown."""

    kind: Literal["markdown", "code"]
    source: str


def notebook(cells: Iterable[Cell]) -> bytes:
    """Return a notebook that has not been run."""
    unrun: dict[str, object] = {"execution_count": None, "outputs": []}
    written = [
        {"cell_type": kind, "id": f"cell-{number}", "metadata": {}}
        | (unrun if kind == "code" else {})
        | {"source": source.strip().splitlines(keepends=True)}
        for number, (kind, source) in enumerate(cells, start=1)
    ]
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    whole = {"cells": written, "metadata": {"kernelspec": kernel}, "nbformat": 4}
    # Laid out as Jupyter saves it.
    text = json.dumps(whole | {"nbformat_minor": 5}, indent=1, ensure_ascii=False, sort_keys=True)
    return f"{text}\n".encode()
