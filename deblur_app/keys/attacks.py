"""Private key: breaking both kinds of lock, live."""

import secrets

import numpy as np
import streamlit as st

import deblur_core as dc
from deblur_core import attacks
from deblur_core.arrays.images import Array, quantise
from deblur_core.metrics import psnr

from ..lab.experiment import LabExperiment
from ..serving import jobs
from ..visit import state
from ..widgets import inputs, pictures
from ..widgets.sliders import sliders
from ..widgets.text import decibels
from ..widgets.viewer import Layout, Panel, viewer
from .current import known_image, locked
from .experiment import attempt, kernel_panel


def _box(on: LabExperiment) -> list[Panel]:
    with st.container(width=420):
        sliders("guess")
    box = dc.kernels.box(state.settings()["guess"])
    st.caption(
        "A kernel of random positive values blurs much as a plain box does. So a box of the right "
        "size partly opens a lock made from a seed. Slide until the picture is clearest."
    )
    return [attempt(on, box, "A plain box")[0]]


def _pair(on: LabExperiment) -> list[Panel]:
    def stolen(_progress: jobs.Progress) -> Array:
        known = known_image(state.settings()["image"], on.original)
        seen = dc.Experiment(known, on.kernel, sigma=on.sigma).degraded
        return attacks.kernel_from_pair(known, seen, max(on.kernel.shape[:2]) | 1)

    kernel = jobs.compute("stolen", on.key, "Solving for the key", stolen)
    st.caption(
        "The attacker has another picture twice: as it was, and locked with your key. That pair "
        "gives linear equations for the kernel. Their solution opens your picture too."
    )
    return [attempt(on, kernel, "Key from a known pair")[0], kernel_panel("The key found", kernel)]


def _blind(on: LabExperiment) -> list[Panel]:
    kernel = jobs.compute(
        "blind",
        on.key,
        "Estimating the key",
        lambda progress: dc.estimate_kernel(on.degraded, progress=progress).kernel,
    )
    st.caption(
        "The attacker has nothing but the locked image, and treats it as Fix my photo would. "
        "This works best on a thin kernel, such as Motion, and with little noise."
    )
    return [attempt(on, kernel, "Key estimated blind")[0], kernel_panel("The key found", kernel)]


def _phase(on: LabExperiment) -> None:
    def run(_progress: jobs.Progress) -> list[tuple[str, Array, str]]:
        key, known = secrets.token_bytes(16), known_image(state.settings()["image"], on.original)
        mine, theirs = (
            quantise(dc.lock(image, key)) / np.float32(255) for image in (on.original, known)
        )
        opened = {
            "Right key": dc.unlock(mine, key),
            "Wrong key": dc.unlock(mine, b"guess"),
            "Key from a known pair": attacks.unlock_from_pair(mine, known, theirs),
        }
        leak = pictures.spectrum(0.5 + (np.atleast_3d(mine)[..., 0] - 0.5) / attacks.GAIN)
        found = [
            ("Locked", mine, "random phase"),
            ("Its spectrum", leak, "the original's, unhidden"),
        ]
        return found + [
            (title, image, decibels(psnr(on.original, image))) for title, image in opened.items()
        ]

    shown = jobs.compute("phase attack", on.key[0], "Locking and attacking", run)
    st.caption(
        "The lock used by “Lock a photo”, with a fresh random key. Guessing now gets nowhere. "
        "But the picture's spectrum still shows, and anyone who has one picture both locked and "
        "unlocked can work out the key."
    )
    scales = {"Its spectrum": pictures.IMAGE_SCALE}
    viewer(
        "phase",
        [
            Panel(title, (title, on.key[0]), image, note, scale=scales.get(title))
            for title, image, note in shown
        ],
        Layout(columns=5),
    )


def attack() -> None:
    """Try an attack on the image that the experiment has locked."""
    place = st.container(key="pictures-first")
    with place, st.container():
        with st.container(horizontal=True, vertical_alignment="bottom"):
            kind = inputs.buttons("attack", wrap=True)
            if kind != "phase":
                inputs.select("secret", width=220)
        on = locked()
        if kind == "phase":
            _phase(on)
            return
        broken = {"box": _box, "pair": _pair, "blind": _blind}[kind](on)
    shown = [Panel("Locked", on.key, on.degraded, decibels(on.psnr))]
    shown += [attempt(on, on.kernel, "Right key")[0], *broken]
    with place:
        viewer("attack", shown, Layout(wipe=(1, 2), tall=48, pin=2))
