"""A study's runs as a table of one score, with chosen rows and columns."""

import math
from collections.abc import Iterable
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from plotly import graph_objects as go

from .. import plots, report
from ..errors import DeblurError, check_choice
from ..experiments import Study
from ..experiments.studies import StudyTable

HEADINGS = {
    "image": "Image",
    "kernel": "Kernel",
    "snr_db": "SNR",
    "sigma": "Noise",
    "assumed": "Assumed kernel",
    "method": "Method",
    "seed": "Seed",
}
# Each score's title and format, and which end of it is the best.
SCORES = {
    "psnr": ("PSNR (dB)", "%.2f", max),
    "ssim": ("SSIM", "%.3f", max),
    "mse": ("MSE", "%.3g", min),
    "strength": ("Strength", "%.3g", None),
}


def factors_of(study: Study) -> dict[str, list[Any]]:
    """Return the values that a study takes, by their column in its table."""
    assumed = {"assumed": list(study.assumed)} if study.assumed else {}
    sides = {"image": list(study.images), "kernel": list(study.kernels), study.noise: study.levels}
    return sides | assumed | {"method": list(study.methods), "seed": study.seeds}


def label(factor: str, value: Any) -> str:
    """Return one of a factor's values as a table shows it."""
    return {"snr_db": "{:g} dB", "sigma": "σ {:g}", "seed": "Seed {}"}.get(factor, "{}").format(
        value
    )


class Summary:
    """A study's `score`, with a row for each mix of the factors in `rows`, by one in `columns`.

    The factors are "image", "kernel", "snr_db" or "sigma", "assumed", "method" and "seed". `rows`
    defaults to all but the seed, and leaves out any that has one value. The rest are `averaged`.
    A cell is empty unless all its runs have a score, so that no two means are over unlike cases.

    `table` is a `dc.report.Table` with each row's best in bold, and the standard deviation over
    seeds. `runs` has the runs behind each cell, by its row's position and its heading.
    """

    def __init__(
        self,
        table: StudyTable,
        rows: Iterable[str] | None = None,
        columns: str = "method",
        score: str = "psnr",
    ) -> None:
        if not isinstance(table, StudyTable):
            raise DeblurError("Give the whole table that dc.study returned, and not a part of it.")
        factors = factors_of(table.study)
        asked = [name for name in factors if name != "seed"] if rows is None else list(rows)
        for name in *asked, columns:
            check_choice("factor", name, factors)
        check_choice("score", score, SCORES)
        others = [name for name in factors if name != columns]
        varying = [name for name in others if len(factors[name]) > 1]
        # A table needs something to name its rows by, even if there is only one.
        self.rows = [name for name in varying if name in asked]
        self.rows = self.rows or [name for name in others if name not in varying][:1]
        self.averaged = [name for name in varying if name not in self.rows]
        self.columns, self.score = columns, score
        self._each = math.prod(len(factors[name]) for name in self.averaged)
        self._mixes = list(product(*(factors[name] for name in self.rows)))
        self.headings = [label(columns, value) for value in factors[columns]]
        places = {mix: at for at, mix in enumerate(self._mixes)}
        self.runs: dict[tuple[int, str], list[dict[str, Any]]] = {}
        for run in table.to_dict("records"):
            place = places[tuple(run[name] for name in self.rows)]
            self.runs.setdefault((place, label(columns, run[columns])), []).append(run)
        self.table = self._tabulated()

    @property
    def mean_title(self) -> str:
        """What the figures are, in words."""
        by = "SNR" if self.columns == "snr_db" else HEADINGS[self.columns].lower()
        over = [
            "noise levels" if name in ("snr_db", "sigma") else f"{HEADINGS[name].lower()}s"
            for name in self.averaged
        ]
        means = f", as a mean over {' and '.join(over)}" * bool(over)
        return f"{SCORES[self.score][0]} by {by}{means}"

    @property
    def title(self) -> str:
        """The same, with what any spread is."""
        spread = " ± the standard deviation" + " over seeds" * (self.averaged != ["seed"])
        return self.mean_title + spread * ("seed" in self.averaged)

    def heat_map(self) -> go.Figure:
        """Return the table in colours."""
        return plots.heat_map(self._scored(), HEADINGS[self.columns], "case", self.score)

    def bars(self) -> go.Figure:
        """Return a group of bars for each row."""
        return plots.bars(self._scored(), "case", self.score, by=HEADINGS[self.columns])

    def _labels(self, place: int) -> list[str]:
        return list(map(label, self.rows, self._mixes[place]))

    def _whole(self) -> dict[tuple[int, str], list[dict[str, Any]]]:
        """Return the cells of which every run has its score, in the table's order."""
        cells = product(range(len(self._mixes)), self.headings)
        return {
            cell: runs
            for cell in cells
            if len(runs := self.runs.get(cell, [])) == self._each
            and not any(math.isnan(run[self.score]) for run in runs)
        }

    @property
    def has_scores(self) -> bool:
        """Whether any cell is filled, and so whether there is anything to plot."""
        return bool(self._whole())

    def _scored(self) -> pd.DataFrame:
        # Only seeds that are averaged have a spread to show.
        names = ["case", HEADINGS[self.columns], self.score, "seed"][
            : 3 + ("seed" in self.averaged)
        ]
        rows = [
            (", ".join(self._labels(place)) or "All", heading, run[self.score], run["seed"])
            for (place, heading), runs in self._whole().items()
            for run in runs
        ]
        return pd.DataFrame([row[: len(names)] for row in rows], columns=names)

    def _tabulated(self) -> report.Table:
        _, number, best = SCORES[self.score]
        means = pd.DataFrame(np.nan, range(len(self._mixes)), self.headings)
        spread = means.copy() if "seed" in self.averaged else None
        for cell, runs in self._whole().items():
            by_seed: dict[int, list[float]] = {}
            for run in runs:
                by_seed.setdefault(run["seed"], []).append(run[self.score])
            scores = np.mean(list(by_seed.values()), axis=1)
            means.at[cell] = scores.mean()
            if spread is not None and np.isfinite(scores).all():
                spread.at[cell] = scores.std(ddof=1)
        bold = [
            (place, heading)
            for place, row in means.iterrows()
            if best and row.count() > 1
            for heading in row.index[row == best(row.dropna())]
        ]
        names = pd.DataFrame(
            map(self._labels, means.index), columns=[HEADINGS[n] for n in self.rows]
        )
        frame = pd.concat([names, means], axis=1)
        return report.Table(frame, dict.fromkeys(self.headings, number), bold, spread)
