"""The figures and tables of any `Study`."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from .. import report
from ..arrays.running import Progress, silent, stages
from ..experiments import Study
from ..experiments.studies import StudyTable
from ..methods.base import BEST
from .exhibits import Exhibit, Handout, picture
from .summary import HEADINGS, Summary, label

# A grid of pictures takes megabytes, and its runs have to be made again.
MOST_GRIDS = 6
# A grid keeps every pixel, so it has only as many noise levels as come to this.
MOST_GRID_PIXELS = 25e6
# A plot of more rows than this cannot be read on a page.
MOST_PLOTTED_ROWS = 60
NOISES = {"snr_db": "SNR (dB)", "sigma": "Noise σ"}
# How each column of numbers is written in the table of every run.
RUN_FORMATS = {"strength": "%.3g", "psnr": "%.2f", "degraded_psnr": "%.2f", "ssim": "%.3f"}
RUN_FORMATS |= {"mse": "%.3g", "sharpness": "%.3g", "sigma": "%.3g", "seconds": "%.2f"}


def settings_of(study: Study) -> dict[str, Any]:
    """Return a study's settings, for a caption."""
    strengths = {
        name: str(method.strength) for name, method in study.methods.items() if method.dials((1, 1))
    }
    kinds = set(strengths.values())
    told = kinds.pop() if len(kinds) == 1 else [f"{name} {one}" for name, one in strengths.items()]
    return {
        "Images": list(study.images),
        "Kernels": list(study.kernels),
        NOISES[study.noise]: study.levels,
        "Seeds": study.seeds,
        "Boundary": study.boundary,
        **({"Strength": told} if told else {}),
        "Noise level": "known" if study.known_noise else "estimated",
    }


def pictured(table: StudyTable) -> list[tuple[str, str]]:
    """Return each pair of an image and a kernel that has a picture to show."""
    scored = table[(table["error"] == "") & (table["seed"] == table.study.seeds[0])]
    return list(dict.fromkeys(zip(scored["image"], scored["kernel"], strict=True)))


def grid(
    table: StudyTable,
    image: str,
    kernel: str,
    settings: dict[str, Any] | None = None,
    progress: Progress = silent,
) -> Exhibit:
    """Return one image under one kernel at the first seed, with a row for each noise level.

    A row has the degraded image, and then each run that is in the table.
    """
    study, pictures, widest = table.study, [], 1
    runs = table[(table["image"] == image) & (table["kernel"] == kernel)]
    by_level = list(runs[runs["seed"] == study.seeds[0]].groupby(study.noise, sort=False))
    a_row = math.prod(np.shape(study.images[image])[:2]) * (len(study.methods) + 1)
    by_level = by_level[: max(1, int(MOST_GRID_PIXELS // a_row))]
    for (level, part), share in stages(progress, by_level):
        experiments, widest = {}, max(widest, len(part) + 1)
        for run, step in stages(share, part.to_dict("records")):
            assumed, method = run.get("assumed"), study.methods[run["method"]]
            if assumed not in experiments:
                experiments[assumed] = study.experiment(run)
                if len(experiments) == 1:
                    title = f"{HEADINGS[study.noise]} {label(study.noise, level)}"
                    note = f"degraded, {experiments[assumed].psnr:.2f} dB"
                    pictures.append(picture(title, experiments[assumed].degraded, note))
            experiment = experiments[assumed]
            if run["error"]:
                pictures.append(picture(run["method"], 0 * experiment.degraded, "failed"))
                continue
            if method.dials(experiment.shape) and method.strength == BEST:
                # The search for it need not be made again.
                method = method.at(run["strength"])
            pictures.append(picture(run["method"], experiment.restore(method, step), assumed or ""))
    these = {"Images": image, "Kernels": kernel, "Seeds": study.seeds[0]}
    these[NOISES[study.noise]] = [level for level, _ in by_level]
    told = settings_of(study) | (settings or {}) | these
    return Exhibit("pictures", "The restorations", report.Strip(pictures, widest), told)


def of_study(
    table: StudyTable,
    rows: Iterable[str] | None = None,
    columns: str = "method",
    score: str = "psnr",
    settings: dict[str, Any] | None = None,
    progress: Progress = silent,
) -> Handout:
    """Return a study's `Summary` as a table, a heat map and bars, its pictures, and every run.

    `settings` add to those that the captions take from the study.
    """
    summary, study = Summary(table, rows, columns, score), table.study
    handout = Handout("A study of deblurring", settings_of(study) | (settings or {}))
    handout.notes.append(f"{len(table)} of its {len(study)} runs were made.")
    handout.notes += dict.fromkeys(f"A run failed. {why}" for why in table["error"] if why)
    handout.add("table", summary.title, summary.table)
    if len(summary.table.frame) > MOST_PLOTTED_ROWS:
        handout.notes.append(f"A table of more than {MOST_PLOTTED_ROWS} rows is not plotted.")
    elif summary.has_scores:
        handout.add("heat-map", summary.mean_title, summary.heat_map())
        handout.add("bars", summary.title, summary.bars())
    pairs = pictured(table)
    if len(pairs) > MOST_GRIDS:
        handout.notes.append(f"The first {MOST_GRIDS} pairs of an image and a kernel are pictured.")
    for (number, (image, kernel)), share in stages(
        progress, list(enumerate(pairs[:MOST_GRIDS], 1))
    ):
        shown = grid(table, image, kernel, settings, share)
        handout.add(f"pictures-{number}", shown.title, shown.thing, shown.settings)
    handout.add("runs", "Every run", report.Table(pd.DataFrame(table), RUN_FORMATS))
    return handout
