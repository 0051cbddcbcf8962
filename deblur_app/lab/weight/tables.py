"""Choose the weight: the tables that compare choices."""

import streamlit as st

from deblur_core.methods import SpectralWindow, Tikhonov

from ...visit import state
from ...visit.settings import RULES
from ...widgets.sliders import sliders
from ...widgets.table import table
from ...widgets.text import show_notes
from ...widgets.viewer import Layout, viewer
from .. import current, panels
from ..current import Trial
from ..experiment import LabExperiment

FAMILIES = {
    "Window Ω": SpectralWindow(),
    "L2 λ": Tikhonov(penalty="l2"),
    "H1 μ": Tikhonov(penalty="h1"),
    "H2 μ": Tikhonov(penalty="h2"),
}


def all_rules(experiment: LabExperiment, trial: Trial) -> None:
    """Each rule's choice, beside the best possible."""
    method = trial.result.method
    trials = {}
    if experiment.has_original:
        trials["Best possible"] = current.trial(experiment, method, "best", best=True)
    findings = {RULES[rule]: current.finding(experiment, method, rule) for rule in method.rules}
    for rule, (title, found) in zip(method.rules, findings.items(), strict=True):
        if found.strength is not None:
            trials[title] = current.trial(
                experiment, method.at(rule if rule == "auto" else found.strength), rule
            )
    viewer(
        "rules", [panels.restored(one, title) for title, one in trials.items()], Layout(columns=5)
    )
    dial = method.dials(experiment.shape)[0]
    columns = {"Rule": "", f"{dial.label} {dial.symbol}": "%d" if dial.whole else "%.3g"}
    notes = [found.note for found in findings.values() if found.note]
    if not experiment.has_original:
        chosen = {title: one.result.method.strength for title, one in trials.items()}
        table("rules", "Each rule's choice", columns, [(one, chosen.get(one)) for one in findings])
        show_notes(notes)
        return
    best = max(one.psnr for one in trials.values())
    rows: list[tuple] = [
        (title, one.result.method.strength, one.psnr, best - one.psnr)
        for title, one in trials.items()
    ]
    rows.append(("Doing nothing", None, experiment.psnr, best - experiment.psnr))
    rows += [(title, None, None, None) for title in findings if title not in trials]
    columns |= {"PSNR (dB)": "%.2f", "Short of the best (dB)": "%.2f"}
    table("rules", "Each rule's choice and what it costs", columns, rows)
    st.caption(
        "“Best possible” is found by looking at the original, which the rules never see. "
        "A loss of half a decibel is hard to notice."
    )
    losses = {title: experiment.psnr - one.psnr for title, one in trials.items()}
    worse = [title for title, loss in losses.items() if loss >= current.NOTICEABLE]
    show_notes(notes + [f"{title} is worse than doing nothing here." for title in worse])


def noise_levels(_experiment: LabExperiment, _trial: Trial) -> None:
    """The best strengths at two noise levels."""
    sliders("high_snr", "low_snr")
    settings, rows = state.settings(), []
    for level in "high_snr", "low_snr":
        experiment = current.experiment(settings | {"noise": "snr", "snr": settings[level]}, level)
        best = [
            current.trial(experiment, method, f"{level} {name}", True)
            for name, method in FAMILIES.items()
        ]
        rows.append([(float(one.result.method.strength), one.psnr) for one in best])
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
