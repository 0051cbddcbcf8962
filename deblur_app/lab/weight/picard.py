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
            "Once the data reach the noise floor, dividing by s only blows up noise. The line "
            "marks Σφ, how many components the current setting keeps.",
        ),
        "filter-factors": (
            dc.plots.filter_factors(factors),
            "All three keep as many components. TSVD cuts by s, and Tikhonov fades out. Each point "
            "is the mean over a band of components. The window keeps or drops each one whole, by "
            "its frequency, so its line is the share of the band that it keeps.",
        ),
    }
    for name, (figure, reading) in plots.items():
        chart(
            name,
            f"{figure.layout.yaxis.title.text} along the singular values. Click to keep that many.",
            figure,
            current=Current(strength_name(state.settings()), float(method.strength), *track),
            on_click=set_strength,
            height=300 if name == "picard" else 230,
            reading=reading,
        )
