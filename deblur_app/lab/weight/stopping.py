"""Choose the weight: semi-convergence, where the number of steps does what a weight does."""

import pandas as pd
import streamlit as st

import deblur_core as dc

from ...serving import jobs
from ...visit import state
from ...widgets.chart import Current, chart
from .. import current
from ..current import Trial
from ..experiment import LabExperiment, method_for

# The methods whose strength is a count of steps. The first stands in for any other.
STOPPED = "cgls", "landweber", "rl"
# The plot runs to this many times the automatic count, so that the error is seen to rise again.
BEYOND = 10
COLUMNS = "residual", "psnr"


def shown() -> str:
    """Return the name of the method that is plotted."""
    name = state.settings()["method"]
    return name if name in STOPPED else STOPPED[0]


def last_step(experiment: LabExperiment, method: dc.methods.Method) -> int:
    """Return how many steps are plotted."""
    usual = current.finding(experiment, method, "auto").strength or 1
    return int(method.dial(experiment.shape).nearest(BEYOND * usual))


def steps(experiment: LabExperiment, method: dc.methods.Method, last: int) -> pd.DataFrame:
    """Return the residual and the PSNR after each step."""

    def run(progress: jobs.Progress) -> pd.DataFrame:
        return experiment.sweep(method, range(1, last + 1), COLUMNS, progress)

    return jobs.compute("steps", (experiment.key, method.at(1), last), "Taking the steps", run)


def semi_convergence(experiment: LabExperiment, trial: Trial) -> None:
    """The error and the residual, step by step."""
    name = shown()
    method, setting = method_for(state.settings(), name), f"{name}.iterations"
    is_current = name == state.settings()["method"]
    with st.container(horizontal=True, vertical_alignment="center"):
        if not is_current:
            st.caption("The method in use is not one that stops early, so this plot is of CGLS.")
            st.button("Restore by CGLS", on_click=state.change, args=({"method": name},))
    table = steps(experiment, method, last_step(experiment, method))
    chart(
        "semi-convergence",
        "The error and the residual after each step. Click a point to stop there.",
        dc.plots.semi_convergence(table, experiment.sigma),
        current=Current(setting, float(trial.result.method.strength)) if is_current else None,
        on_click=lambda step: state.change({"method": name, setting: round(step)}),
        height=440,
        reading="The first steps bring in the image, and later ones the noise. The residual cannot "
        "tell them apart, and goes on falling. Only the error shows the turn, and it needs the "
        "original. The discrepancy principle stops where the residual reaches the noise.",
    )
