"""Choose the weight: the Picard plot."""

import numpy as np
import streamlit as st

from deblur_core.methods import SpectralWindow, Tikhonov, TruncatedSVD
from deblur_core.methods.filtering import Filter
from deblur_core.rules.picard import Picard

from ...serving import jobs
from ...visit import state
from ...widgets.chart import Axis, Current, Series, chart
from ..controls import set_strength
from ..current import Trial
from ..experiment import Scene, strength_name
from .curves import NOT_A_FILTER


def picard(scene: Scene, trial: Trial) -> None:
    """The Picard plot, and three filters that each keep as much as the current one."""
    method, problem = trial.result.method, scene.problem
    if not isinstance(method, Filter) or getattr(method, "per_axis", False):
        st.info(f"{NOT_A_FILTER} A rank per axis has none along this order.")
        return
    plot = jobs.compute("picard", scene.key, "Sorting the spectrum", lambda _: Picard(problem))
    index, clicks = plot.index, plot.strengths_keeping(method, plot.index)
    kept = max(float(plot.kept(method, np.array([method.strength]))[0]), 1.0)
    grid = method.dials(problem.blur.shape)[0].grid(200)
    name, counts = strength_name(state.settings()), np.maximum(plot.kept(method, grid), 1)
    current = Current(name, float(method.strength), grid, counts)
    curves = {
        "Singular value s": plot.singular_values,
        "Data |uᵀg|": plot.coefficients,
        "Inverse |uᵀg| / s": plot.coefficients / plot.singular_values,
        "Noise floor σ": np.full(len(index), problem.noise),
    }
    tikhonov = method if isinstance(method, Tikhonov) else Tikhonov()
    factors = {}
    for other in tikhonov, SpectralWindow(), TruncatedSVD():
        strength = other.dials(problem.blur.shape)[0].nearest(
            plot.strengths_keeping(other, np.array([kept]))[0]
        )
        factors[other.title] = plot.mean(other.at(strength).factors(problem))
    plots = {
        "picard": (
            curves,
            Axis("Magnitude", log=True, ends=(1e-5, 1e3)),
            "Once the data reach the noise floor, dividing by s only blows up noise. The line "
            "marks Σφ, how many components the current setting keeps.",
        ),
        "filter-factors": (
            factors,
            Axis("Mean filter factor φ"),
            "All three keep as many components. TSVD cuts by s, and Tikhonov fades out. Each point "
            "is the mean over a band of components. The window keeps or drops each one whole, by "
            "its frequency, so its line is the share of the band that it keeps.",
        ),
    }
    for name, (values, axis, reading) in plots.items():
        chart(
            name,
            f"{axis.title} along the singular values. Click to keep that many.",
            [Series(title, index, y, clicks=clicks) for title, y in values.items()],
            Axis(
                "Component, strongest first",
                log=True,
                ends=(max(1, index[-1] / 1e4), index[-1] * 1.1),
            ),
            axis,
            current=current,
            on_click=set_strength,
            height=300 if name == "picard" else 230,
            reading=reading,
        )
