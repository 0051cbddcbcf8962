"""Choose the weight: the Picard plot."""

import deblur_core as dc

from ...visit import state
from ...widgets.chart import Current, chart
from .. import current
from ..controls import set_strength
from ..current import Trial
from ..experiment import LabExperiment, strength_name


def picard(experiment: LabExperiment, trial: Trial) -> None:
    """The Picard plot, and three filters that each keep as much as the current one."""
    method = trial.result.method
    table, factors = current.picard(experiment), experiment.filter_factors(method)
    track = factors.sort_values("strength")[["strength", "index"]].to_numpy().T
    spectrum = dc.plots.picard(table, experiment.assumed_sigma)
    plots = {
        "picard": (
            spectrum.update_traces(customdata=factors["strength"].tolist()),
            "The blur shrinks each component of the image by its singular value s. Where the "
            "data sink to the noise floor, only noise is left, and dividing by s magnifies it. "
            "The upright line marks how many components the current strength keeps, Σφ.",
        ),
        "filter-factors": (
            dc.plots.filter_factors(factors),
            "A filter factor of 1 keeps a component, and 0 drops it. All three methods keep the "
            "same amount here. TSVD stops dead, and Tikhonov fades out. The window chooses by "
            "frequency, not by s. Each point is the mean of several components.",
        ),
    }
    for name, (figure, reading) in plots.items():
        chart(
            name,
            f"{figure.layout.yaxis.title.text} along the singular values. Click to keep that many.",
            figure,
            current=Current(strength_name(state.settings()), float(method.strength), *track),
            on_click=set_strength,
            height=360 if name == "picard" else 280,
            reading=reading,
        )
