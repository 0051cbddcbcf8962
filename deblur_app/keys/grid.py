"""Private key: every image against every secret kernel, with the right key and a wrong one."""

import pandas as pd
import streamlit as st

import deblur_core as dc
from deblur_core.arrays.images import Array, quantise
from deblur_core.arrays.running import stages

from ..lab import sources
from ..serving import jobs
from ..study import shelf
from ..visit import cache, state
from ..visit.settings import SECRETS
from ..widgets.chart import chart
from ..widgets.table import table
from ..widgets.text import decibels
from ..widgets.viewer import Layout, Panel, viewer
from .current import secret_kernel, wrong_gaussian

SAMPLES = "astronaut", "poster", "ink"
KEYS = "Right key", "Wrong key"


def names() -> list[str]:
    """Return the images' names: the visitor's own, and samples to make them up to three."""
    own = shelf.ticked("image")
    return [*own, *SAMPLES[len(own) :]]


def images() -> dict[str, tuple[object, Array]]:
    """Return each image by name, with its cache key."""
    own = shelf.ticked("image")
    found = {
        name: sources.prepared(f"grid {name}", own.get(name), name, state.settings())
        for name in names()
    }
    return {name: (source.key, source.image) for name, source in found.items()}


def grid() -> None:
    """Run the grid on request, and show its gallery, charts and table."""
    if state.settings()["image"] == "upload":
        # This says so if a link names an upload that is not there.
        sources.sharp()
        shelf.adopt("image", tick=True)
    shelf.read_waiting("image")
    with st.container():
        shelf.refusals("image")
        shelf.box("image", "Images of your own. Samples make them up to three")
    settings, shown = state.settings(), images()
    secrets = {
        (name, title): secret_kernel(kind, image)
        for name, (_, image) in shown.items()
        for kind, title in SECRETS.items()
    }
    noise, weight = settings["key_noise"], settings["key_weight"]
    key = (
        *(source for source, _ in shown.values()),
        *map(cache.digest, secrets.values()),
        noise,
        weight,
    )
    st.caption(
        f"{len(shown)} images × five secret kernels × "
        "the right key and a small Gaussian as the wrong one. "
        f"Noise σ = {noise:g}, weight λ = {weight:g}."
    )
    offer = st.empty()
    if not state.visit().cache.holds("grid", key) and not offer.button(
        "Run the whole grid", type="primary"
    ):
        return
    offer.empty()

    def run(progress: jobs.Progress) -> tuple[list[Array], pd.DataFrame]:
        gallery, rows = [], []
        for ((name, title), secret), _ in stages(progress, secrets.items()):
            locked = dc.Experiment(shown[name][1], secret, sigma=noise)
            for which, tried in zip(KEYS, (secret, wrong_gaussian(secret)), strict=True):
                result = locked.assuming(tried).restore(dc.methods.Tikhonov(weight))
                gallery.append(quantise(result.image))
                rows.append((name, title, which, result.psnr, result.mse))
        return gallery, pd.DataFrame(rows, columns=["image", "kernel", "assumed", "psnr", "mse"])

    gallery, scores = jobs.compute("grid", key, "Running the grid", run)
    _charts(scores)
    panels = [
        Panel(
            row.kernel,
            (key, row.Index),
            gallery[row.Index],
            f"{name}, {which.lower()}, {decibels(row.psnr)}",
        )
        for (name, which), part in scores.groupby(["image", "assumed"], sort=False)
        for row in part.itertuples()
    ]
    viewer("gallery", panels, Layout(columns=len(SECRETS)))
    pairs = (scores[name].to_numpy().reshape(-1, 2) for name in ("psnr", "mse"))
    rows = [
        (*case, right, wrong, right - wrong if right != wrong else 0, *errors)
        for case, (right, wrong), errors in zip(secrets, *pairs, strict=True)
    ]
    columns = {"Image": "", "Secret kernel": ""} | {
        f"PSNR, {one.lower()} (dB)": "%.2f" for one in KEYS
    }
    columns |= {"Gap (dB)": "%.2f"} | {f"MSE, {one.lower()}": "%.4f" for one in KEYS}
    table("key-grid", "Every case of the grid", columns, rows)


def _charts(scores: pd.DataFrame) -> None:
    right = scores[scores["assumed"] == KEYS[0]]
    left, middle, last = st.columns(3)
    with left:
        chart(
            "key-mse", "MSE with the right key", dc.plots.heat_map(right, "kernel", "image", "mse")
        )
        st.caption("MSE with the right key. Lighter is better.")
    with middle:
        chart(
            "key-psnr",
            "PSNR with the right key, by kernel",
            dc.plots.bars(right, "kernel", by="image"),
        )
        st.caption("PSNR with the right key. Even the owner does not get it all back.")
    with last:
        figure = dc.plots.bars(scores, "kernel", by="assumed")
        chart("key-gap", "PSNR with the right and the wrong key", figure)
        st.caption(
            "Right against wrong, averaged over the images. The gap is all the secrecy there is."
        )
