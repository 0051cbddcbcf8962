"""Choose the weight: the Picard plot, and the tables that compare choices."""

import numpy as np
import streamlit as st

from deblur_core.methods import SpectralWindow, Tikhonov, TruncatedSVD
from deblur_core.methods.filtering import Filter
from deblur_core.rules.picard import Picard

from .. import jobs, lab, state
from ..experiment import Scene
from ..lab import Trial
from ..settings import RULES
from ..text import show_notes
from ..widgets.chart import Axis, Series, chart
from ..widgets.sliders import sliders
from ..widgets.table import table
from ..widgets.viewer import viewer
from . import panels
from .controls import set_strength
from .weight_curves import NOT_A_FILTER, finding

FAMILIES = {
    "Window Ω": SpectralWindow(),
    "L2 λ": Tikhonov(penalty="l2"),
    "H1 μ": Tikhonov(penalty="h1"),
    "H2 μ": Tikhonov(penalty="h2"),
}


def picard(scene: Scene, trial: Trial) -> None:
    """The Picard plot, and three filters that each keep as much as the current one."""
    method, problem = trial.result.method, scene.problem
    if not isinstance(method, Filter) or getattr(method, "per_axis", False):
        st.info(f"{NOT_A_FILTER} A rank per axis has none along this order.")
        return
    plot = jobs.compute("picard", scene.key, "Sorting the spectrum", lambda _: Picard(problem))
    index, clicks = plot.index, plot.strengths_keeping(method, plot.index)
    kept = max(float(plot.kept(method, np.array([method.strength]))[0]), 1.0)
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
            Axis("Filter factor φ"),
            "All three keep as many components. TSVD cuts by s and the window by frequency, "
            "while Tikhonov fades out.",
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
            current=kept,
            on_click=set_strength,
            height=300 if name == "picard" else 230,
            reading=reading,
        )


def all_rules(scene: Scene, trial: Trial) -> None:
    """Each rule's choice, beside the best possible."""
    method = trial.result.method
    trials = {"Best possible": lab.trial(scene, method, "best", best=True)}
    findings = {RULES[rule]: finding(scene, method, rule) for rule in method.rules}
    for rule, (title, found) in zip(method.rules, findings.items(), strict=True):
        if found.strength is not None:
            trials[title] = lab.trial(
                scene, method.at(rule if rule == "auto" else found.strength), rule
            )
    viewer("rules", [panels.restored(one, title) for title, one in trials.items()], columns=5)
    best = max(one.scores.psnr for one in trials.values())
    rows: list[tuple] = [
        (title, one.result.method.strength, one.scores.psnr, best - one.scores.psnr)
        for title, one in trials.items()
    ]
    rows += [(title, None, None, None) for title in findings if title not in trials]
    dial = method.dials(scene.problem.blur.shape)[0]
    columns = {"Rule": "", f"{dial.label} {dial.symbol}": "%d" if dial.whole else "%.3g"}
    columns |= {"PSNR (dB)": "%.2f", "Short of the best (dB)": "%.2f"}
    table("rules", "Each rule's choice and what it costs", columns, rows)
    st.caption("Only the best possible looks at the original. Half a decibel is hard to see.")
    show_notes(found.note for found in findings.values() if found.note)


def noise_levels(_scene: Scene, _trial: Trial) -> None:
    """The best strengths at two noise levels."""
    sliders("high_snr", "low_snr")
    settings, rows = state.settings(), []
    for level in "high_snr", "low_snr":
        scene = lab.scene(settings | {"noise": "snr", "snr": settings[level]}, level)
        best = [
            lab.trial(scene, method, f"{level} {name}", True) for name, method in FAMILIES.items()
        ]
        rows.append([(float(one.result.method.strength), one.scores.psnr) for one in best])
    columns = {"Method": ""}
    for level in "high", "low":
        columns |= {f"Best at {level} SNR": "%.3g", f"PSNR at {level} SNR (dB)": "%.2f"}
    entries = [
        (name, *high, *low, low[0] / high[0])
        for name, high, low in zip(FAMILIES, *rows, strict=True)
    ]
    table(
        "noise-levels",
        "The best strengths at two noise levels",
        columns | {"Low ÷ high": "%.3g"},
        entries,
    )
    st.caption(
        "More noise calls for a higher weight and a lower cut-off. Twenty decibels is a hundred "
        "times the noise power, and the best weights rise by tens or hundreds of times."
    )
