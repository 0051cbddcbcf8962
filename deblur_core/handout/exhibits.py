"""Figures and tables that belong together, and the ZIP that holds them."""

import base64
import html
import io
import re
import zipfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import report
from ..arrays.images import as_image, quantise
from ..arrays.running import Progress, silent, stages
from ..arrays.scale import as_samples
from ..errors import DeblurError
from ..restoration import Result

Settings = Mapping[str, Any]

PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>{title}</title>
<style>
body {{ max-width: 60rem; margin: 2rem auto; padding: 0 1rem; font: 16px/1.4 sans-serif; }}
section {{ margin: 2.5rem 0; overflow-x: auto; break-inside: avoid; }}
img {{ max-width: 100%; }}
img.plot {{ width: 32rem; }}
table {{ border-collapse: collapse; font-variant-numeric: tabular-nums; }}
caption {{ padding-bottom: 0.5rem; text-align: left; }}
th, td {{ padding: 0.2rem 0.7rem; border-bottom: 1px solid #ccc; }}
</style>
<h1>{title}</h1>
{body}
</html>
"""


def picture(label: str, shown: ArrayLike | Result, note: str = "") -> report.Picture:
    """Return a labelled picture in the 8 bits that are shown. A result's note gains its PSNR."""
    if isinstance(shown, Result):
        score = "" if shown.psnr is None else f"{shown.psnr:.2f} dB"
        shown, note = shown.image, ", ".join(filter(None, (note, score)))
    return report.Picture(label, quantise(as_image(as_samples(shown, "picture"))), note)


def shaded(
    label: str,
    values: ArrayLike,
    low: float,
    high: float,
    note: str = "",
    is_spectrum: bool = False,
) -> report.Picture:
    """Return a map in greys, from black at `low` to white at `high`, with its colour bar."""
    greys = np.clip((np.asarray(values, np.float32) - low) / (high - low), 0, 1)
    bar = report.ColourBar(("#000000", "#ffffff"), f"{low:g}", f"{high:g}")
    return report.Picture(label, quantise(greys), note, bar, is_spectrum=is_spectrum)


@dataclass(frozen=True, eq=False)
class Exhibit:
    """A plot, strip or table, with the `name` of its files and the makings of its caption."""

    name: str
    title: str
    thing: Any
    settings: Settings

    @property
    def caption(self) -> str:
        """The title and the settings, as plain text."""
        return report.caption(self.title, self.settings)

    def render(self, kind: str) -> bytes:
        """Return it as a file of this kind, such as "png" or "tex"."""
        return report.render(self.thing, kind, self.title, self.settings)

    def files(self) -> dict[str, bytes]:
        """Return its files by their paths in a ZIP."""
        if isinstance(self.thing, report.Table):
            return {
                f"tables/{self.name}.{kind}": self.render(kind) for kind in ("csv", "md", "tex")
            }
        # A strip's pixels gain nothing from a vector format, and would be stored again in each.
        kinds = ["png"] if isinstance(self.thing, report.Strip) else report.formats(self.thing)
        return {f"figures/{self.name}.{kind}": self.render(kind) for kind in kinds}

    def as_html(self, source: str) -> str:
        """Return a table, or else the picture at `source`. Either carries its own caption."""
        if isinstance(self.thing, report.Table):
            return self.render("html").decode()
        kind = "strip" if isinstance(self.thing, report.Strip) else "plot"
        return f'<img class="{kind}" src="{source}" alt="{html.escape(self.caption)}">'

    def _repr_html_(self) -> str:
        png = b"" if isinstance(self.thing, report.Table) else self.render("png")
        return self.as_html(f"data:image/png;base64,{base64.b64encode(png).decode()}")


@dataclass(eq=False)
class Handout:
    """Figures and tables under a `title`. Each caption states the `settings` as they then are.

    `notes` are sentences for the top of its page. In a notebook it shows all that it holds.

    >>> handout = Handout("Scores", {"Seed": 0})
    >>> handout.table("scores", "PSNR", pd.DataFrame({"dB": [25.0]})).caption
    'PSNR. Seed: 0.'
    """

    title: str
    settings: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    exhibits: dict[str, Exhibit] = field(default_factory=dict)

    def add(self, name: str, title: str, thing: Any, settings: Settings | None = None) -> Exhibit:
        """Add whatever `dc.report` renders, in place of any of that `name`, and return it.

        `settings` add to the handout's own, or replace some, for this caption alone.
        """
        if not re.fullmatch(r"[\w-]+", name):
            raise DeblurError(f"{name!r:.60} cannot name a file. Use letters, digits and hyphens.")
        thing = report.Table(thing) if isinstance(thing, pd.DataFrame) else thing
        self.exhibits[name] = Exhibit(name, title, thing, self.settings | dict(settings or {}))
        return self.exhibits[name]

    def table(
        self, name: str, title: str, frame: pd.DataFrame, formats: Mapping[str, str] | None = None
    ) -> Exhibit:
        """Add a table. Numbers have two decimals, unless `formats` gives their heading another."""
        usual = dict.fromkeys(frame.select_dtypes("number"), "%.2f")
        return self.add(name, title, report.Table(frame, usual | dict(formats or {})))

    def strip(
        self,
        name: str,
        title: str,
        pictures: Iterable[report.Picture],
        columns: int | None = None,
        settings: Settings | None = None,
    ) -> Exhibit:
        """Add pictures side by side, in rows of `columns`."""
        return self.add(name, title, report.Strip(list(pictures), columns), settings)

    def show(self, *exhibits: Exhibit) -> "Handout":
        """Return a handout of only these, so that one cell of a notebook can show them all."""
        return replace(self, exhibits={one.name: one for one in exhibits})

    def zipped(self, more: Mapping[str, bytes] | None = None, progress: Progress = silent) -> bytes:
        """Return a ZIP of the figures and tables, `index.html` to show them, and `more` files."""
        buffer = io.BytesIO()
        body = [f"<p>{html.escape(note)}</p>" for note in self.notes]
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for exhibit, _ in stages(progress, self.exhibits.values()):
                files = exhibit.files()
                for path, content in files.items():
                    is_packed = path.endswith((".png", ".pdf"))
                    archive.writestr(path, content, zipfile.ZIP_STORED if is_packed else None)
                links = (f'<a href="{path}">{path.rpartition(".")[2]}</a>' for path in files)
                shown = exhibit.as_html(f"figures/{exhibit.name}.png")
                body.append(f"<section>{shown}<p>{' · '.join(links)}</p></section>")
            page = PAGE.format(title=html.escape(self.title), body="\n".join(body))
            for path, content in {"index.html": page.encode(), **(more or {})}.items():
                archive.writestr(path, content)
        return buffer.getvalue()

    def save(self, path: str | PathLike[str]) -> None:
        """Write `zipped` to a file."""
        Path(path).write_bytes(self.zipped())

    def _repr_html_(self) -> str:
        return "".join(f"<div>{one._repr_html_()}</div>" for one in self.exhibits.values())
