"""A table whose figures are buttons."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from .component import component, on_trigger

_mount = component("cells")


class Cell(NamedTuple):
    """A figure as text, whether it can be pressed, and whether it is marked as the best."""

    text: str
    opens: bool
    is_best: bool


def cell_table(
    name: str,
    title: str,
    headings: Sequence[str],
    rows: Sequence[tuple[Sequence[str], Sequence[Cell]]],
    clicked: Callable[[int, int], object],
    reveal: bool = False,
) -> None:
    """Draw rows of labels and cells. `clicked` gets a row's place, and the cell's among its cells.

    With `reveal`, the table comes into sight whenever its labels change.
    """
    key = f"cells.{name}"
    shown = [
        {"labels": labels, "cells": [one._asdict() for one in cells]} for labels, cells in rows
    ]
    _mount(
        key=key,
        data={"title": title, "headings": headings, "rows": shown, "reveal": reveal},
        on_clicked_change=on_trigger(key, "clicked", lambda place: clicked(*place)),
    )
