"""The L-curve, which Explore and Choose the weight both show."""

import pandas as pd

import deblur_core as dc
from deblur_core.methods import Method

from ..visit import state
from ..widgets.chart import Current, chart
from . import current
from .controls import set_strength
from .current import Trial
from .experiment import LabExperiment, strength_name
from .script import Script

SIDES = "residual", "size"


def is_ready(experiment: LabExperiment, method: Method) -> bool:
    """Return whether the curve can be drawn with no wait."""
    is_kept = state.visit().cache.holds(("sweep", SIDES), (experiment.key, method.at(1)))
    return is_kept or experiment.sweep_cost(method) == "instant"


def fit(experiment: LabExperiment, method: Method) -> pd.DataFrame:
    """Return the residual and the size at each strength."""
    return current.sweep(experiment, method, SIDES)


def draw(experiment: LabExperiment, trial: Trial, height: int = 300, reading: str = "") -> None:
    """Draw the curve with its corner and the current setting. A click moves the slider there."""
    table, strength = fit(experiment, trial.result.method), float(trial.result.method.strength)
    track = table[["strength", *SIDES]].to_numpy().T
    chart(
        "l-curve",
        "The L-curve: the solution's size against its residual. Click a point to use its strength.",
        dc.plots.l_curve(table, through=strength),
        current=Current(strength_name(state.settings()), strength, *track),
        on_click=set_strength,
        height=height,
        reading=reading,
    )


def write(script: Script) -> None:
    """Add the curve of a script's `result`."""
    script.add(f"table = experiment.sweep(result.method, columns={list(SIDES)})")
    script.plot("l-curve", "dc.plots.l_curve(table, through=result.method.strength)")
