"""A worked study's own code, as the cells of a notebook."""

import inspect
import textwrap
from collections.abc import Callable
from itertools import groupby
from typing import Any

from ..handout import Cell

LIBRARIES = {"np.": "import numpy as np", "pd.": "import pandas as pd"}


def cells(
    study: Callable[..., None], inputs: str, told: dict[str, Any] | None = None, **settings: Any
) -> list[Cell]:
    """Return a notebook's cells. `inputs` is the code that gives the study its images.

    `told` is what the captions say of those images.
    `settings` replace the defaults of its keyword arguments.
    """
    title, *_ = (summary := inspect.getdoc(study) or "").partition(":")
    body = textwrap.dedent(inspect.getsource(study).split('"""', 2)[2]).strip()
    imports = [line for name, line in LIBRARIES.items() if name in body]
    imports += ["", "import deblur_core as dc", "from deblur_core.handout import picture, shaded"]
    if "shaded(" not in body:
        imports[-1] = imports[-1].removesuffix(", shaded")
    keywords = (study.__kwdefaults__ or {}) | settings
    start = [f"{name} = {value!r}".replace("'", '"') for name, value in keywords.items()]
    found = [
        Cell("markdown", f"# {summary}"),
        Cell("code", "\n".join(imports)),
        Cell("code", inputs),
        Cell("code", "\n".join([*start, f'handout = dc.Handout("{title}", {told or {}!r})'])),
    ]
    for is_text, lines in groupby(body.splitlines(), lambda line: line.startswith("# ")):
        text = "\n".join(line.removeprefix("# ") for line in lines)
        found.append(Cell("markdown" if is_text else "code", text))
    saving = Cell("code", f'handout.save("{study.__name__}-figures.zip")')
    return [*found, Cell("markdown", "Every figure and table, as files for a report."), saving]
