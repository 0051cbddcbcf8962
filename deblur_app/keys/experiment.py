"""Private key: the experiment with a blur as the secret."""

import streamlit as st

import deblur_core as dc
from deblur_core.images import Array
from deblur_core.keys.classroom import recover
from deblur_core.metrics import psnr

from ..lab import controls
from ..visit import cache, state
from ..widgets import inputs, pictures
from ..widgets.sliders import sliders
from ..widgets.text import decibels, explained
from ..widgets.viewer import Figure, Layout, Panel, viewer
from . import curves
from .current import Locked, locked, wrong_kernel

# The zoom and centre that show the poster's smallest lines.
TINY_TEXT = 3.2, 0.2, 0.88


def attempt(on: Locked, tried: Array, title: str) -> tuple[Panel, float]:
    """Recover with a kernel, and return the picture and its PSNR."""
    weight = state.settings()["key_weight"]
    key = on.key, cache.digest(tried), weight
    image = state.remember(("attempt", title), key, lambda: recover(on.image, tried, weight))
    score = psnr(on.original, image)
    return Panel(title, key, image, decibels(score)), score


def kernel_panel(title: str, kernel: Array) -> Panel:
    """Return a picture of a kernel, in colour if it has colours."""
    size = f"{kernel.shape[1]} × {kernel.shape[0]} px"
    return Panel(title, cache.digest(kernel), lambda: pictures.kernel(kernel), size, blocky=True)


def experiment() -> None:
    """Lock one image with one kernel, and recover it with the right key and a wrong one."""
    settings, (side, main) = state.settings(), st.columns([1, 4], gap="medium")
    with side:
        controls.image()
        if inputs.select("secret") == "key":
            controls.key_image("secret_image")
        inputs.select("wrong")
        seed, error = settings["secret"] == "seed", settings["wrong"] == "perturbed"
        sliders("key_noise", "key_weight", *["secret_seed"] * seed, *["key_error"] * error)
    with main, st.container(key="first-on-phone"), explained():
        on = locked()
        wrong_key = wrong_kernel(on)
        right, good = attempt(on, on.secret, "Right key")
        wrong, bad = attempt(on, wrong_key, "Wrong key")
        shown = [
            Panel("Original", on.key[0], on.original),
            Panel("Locked", on.key[:2], lambda: dc.blur(on.original, on.secret), "before noise"),
            Panel("Locked", on.key, on.image, "with noise"),
            right,
            wrong,
        ]
        figures = [Figure("Right key", decibels(good)), Figure("Wrong key", decibels(bad))]
        figures.append(Figure("Gap", f"{good - bad:.2f} dB" if good != bad else "0 dB"))
        close = settings["tiny_text"] and settings["image"] == "poster"
        viewer(
            "keys",
            shown,
            Layout(columns=5, wipe=(4, 3), look=TINY_TEXT if close else (1, 0.5, 0.5)),
            figures,
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            change = {"tiny_text": False} if close else {"tiny_text": True, "image": "poster"}
            st.button(
                "Show the whole poster" if close else "Zoom on the tiny text",
                on_click=state.change,
                args=(change,),
            )
            st.caption(
                "Noise spoils even the right key's picture: lower σ and λ to see it clear. PSNR "
                "averages over every pixel, so a fair score can hide unreadable text."
            )
        keys, by_error, by_noise = st.columns([2, 5, 5])
        with keys:
            shown = [kernel_panel("Right key", on.secret), kernel_panel("Wrong key", wrong_key)]
            viewer("key kernels", shown, Layout(columns=1, tall=14, plain=True))
        # The curves take a while, and would hold up a slider in mid-drag.
        if not state.visit().dragging:
            with by_error:
                curves.by_error(on)
            with by_noise:
                curves.by_noise(on, wrong_key)
