"""Private key: every image against every secret kernel, with the right key and a wrong one."""

import numpy as np
import streamlit as st

from deblur_core.arrays.images import Array, quantise
from deblur_core.keys.classroom import gaussian_other_than, lock_by_blur, recover
from deblur_core.metrics import mse, psnr_from_mse

from .. import samples
from ..lab import current as lab
from ..lab.experiment import working_image
from ..serving import jobs
from ..visit import cache, state
from ..visit.settings import SECRETS
from ..widgets.chart import Axis, Series, chart, heat_map
from ..widgets.table import table
from ..widgets.text import decibels
from ..widgets.viewer import Layout, Panel, viewer
from .current import secret_kernel

SAMPLES = "astronaut", "poster", "ink"
KEYS = "right key", "wrong key"


def _images() -> dict[str, tuple[object, Array]]:
    """Return each image by name, with its cache key: the visitor's own if there is one."""
    settings, source = state.settings(), lab.source()
    if settings["image"] == "upload":
        return {source.name: (source.key, source.image)}
    return {
        name: ((name, source.key[1:]), working_image(samples.load(name), settings))
        for name in SAMPLES
    }


def grid() -> None:
    """Run the grid on request, and show its gallery, charts and table."""
    settings, images = state.settings(), _images()
    secrets = {
        (name, title): secret_kernel(kind, image)
        for name, (_, image) in images.items()
        for kind, title in SECRETS.items()
    }
    noise, weight = settings["key_noise"], settings["key_weight"]
    key = (
        *(source for source, _ in images.values()),
        *map(cache.digest, secrets.values()),
        noise,
        weight,
    )
    st.caption(
        f"{'Your image' if len(images) == 1 else 'Three kinds of image'} × five secret kernels × "
        "the right key and a small Gaussian as the wrong one. "
        f"Noise σ = {noise:g}, weight λ = {weight:g}."
    )
    offer = st.empty()
    if not state.visit().cache.holds("grid", key) and not offer.button(
        "Run the whole grid", type="primary"
    ):
        return
    offer.empty()

    def run(progress: jobs.Progress) -> tuple[list[Array], Array]:
        gallery = []
        errors: list[float] = []
        for (name, _), secret in secrets.items():
            progress(len(errors) / 2 / len(secrets))
            image = images[name][1]
            locked = lock_by_blur(image, secret, noise)
            for tried in secret, gaussian_other_than(secret):
                recovered = recover(locked, tried, weight)
                gallery.append(quantise(recovered))
                errors.append(mse(image, recovered))
        return gallery, np.reshape(errors, (len(images), len(SECRETS), 2))

    gallery, errors = jobs.compute("grid", key, "Running the grid", run)
    scores = np.vectorize(psnr_from_mse)(errors)
    _charts(list(images), errors, scores)
    cases, shown = list(secrets), []
    for first in range(0, len(cases), len(SECRETS)):
        for side, which in enumerate(KEYS):
            for at in range(first, first + len(SECRETS)):
                note = f"{cases[at][0]}, {which}, {decibels(scores.flat[2 * at + side])}"
                shown.append(Panel(cases[at][1], (key, at, side), gallery[2 * at + side], note))
    viewer("gallery", shown, Layout(columns=len(SECRETS)))
    rows = [
        (*case, *score, score[0] - score[1] if score[0] != score[1] else 0, *error)
        for case, score, error in zip(
            cases, scores.reshape(-1, 2), errors.reshape(-1, 2), strict=True
        )
    ]
    columns = {"Image": "", "Secret kernel": ""} | {f"PSNR, {which} (dB)": "%.2f" for which in KEYS}
    columns |= {"Gap (dB)": "%.2f"} | {f"MSE, {which}": "%.4f" for which in KEYS}
    table("key-grid", "Every case of the grid", columns, rows)


def _charts(names: list[str], errors: Array, scores: Array) -> None:
    kernels, across, up = list(SECRETS.values()), Axis("Secret kernel"), Axis("PSNR (dB)")
    # Plotly reads markup in labels, so an uploaded file's name never goes into one.
    names = names if len(names) > 1 else ["Your image"]
    left, middle, right = st.columns(3)
    with left:
        heat_map(
            "key-mse",
            "MSE with the right key",
            errors[..., 0],
            kernels,
            names,
            across,
            Axis("Image"),
        )
        st.caption("MSE with the right key. Lighter is better.")
    with middle:
        bars = [
            Series(name, kernels, row[:, 0], "bars")
            for name, row in zip(names, scores, strict=True)
        ]
        chart("key-psnr", "PSNR with the right key, by kernel", bars, across, up)
        st.caption("PSNR with the right key. Even the owner does not get it all back.")
    with right:
        bars = [
            Series(which.capitalize(), kernels, scores[..., n].mean(axis=0), "bars")
            for n, which in enumerate(KEYS)
        ]
        chart("key-gap", "PSNR with the right and the wrong key", bars, across, up)
        st.caption(
            "Right against wrong, averaged over the images. The gap is all the secrecy there is."
        )
