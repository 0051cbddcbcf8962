"""Private key: the experiment with a blur as the secret."""

from dataclasses import replace

import streamlit as st

from deblur_core.arrays.images import Array
from deblur_core.methods import Tikhonov

from ..lab import controls
from ..lab.experiment import LabExperiment
from ..visit import cache, state
from ..visit.settings import DEFAULTS
from ..widgets import inputs, pictures
from ..widgets.sliders import sliders
from ..widgets.stepping import off_slides
from ..widgets.text import decibels, explained
from ..widgets.viewer import Content, Figure, Layout, Panel, live_viewer
from . import curves, upset
from .current import locked, wrong_kernel

# The zoom and centre that show the poster's smallest lines.
TINY_TEXT = 3.2, 0.2, 0.88
# With this much noise, the right key does little better than a wrong one.
NOISY = {"key_noise": 0.03, "key_weight": 0.01}


def attempt(on: LabExperiment, tried: Array, title: str) -> tuple[Panel, float]:
    """Recover with a kernel, and return the picture and its PSNR."""
    method, key = Tikhonov(state.settings()["key_weight"]), (on.key, cache.digest(tried))
    other = state.remember(("tried", title), key, lambda: on.assuming(tried))
    result = state.remember(("attempt", title), (key, method), lambda: other.restore(method))
    assert result.psnr is not None
    return Panel(title, (key, method), result.image, decibels(result.psnr)), result.psnr


def kernel_panel(title: str, kernel: Array) -> Panel:
    """Return a picture of a kernel, in colour if it has colours."""
    size = f"{kernel.shape[1]} × {kernel.shape[0]} px"
    return Panel(title, cache.digest(kernel), lambda: pictures.kernel(kernel), size, blocky=True)


def _is_close() -> bool:
    return state.settings()["tiny_text"] and state.settings()["image"] == "poster"


def _content(_brief: bool) -> Content:
    on = locked()
    wrong_key = wrong_kernel(on)
    right, good = attempt(on, on.kernel, "Right key")
    wrong, bad = attempt(on, wrong_key, "Wrong key")
    shown = [
        Panel("Original", on.key[0], on.original),
        Panel("Locked", on.key[:2], on.blurred, "before noise"),
        Panel("Locked", on.key, on.degraded, "with noise"),
        replace(right, note=""),
        replace(kernel_panel("Kernel", on.kernel), note=""),
        replace(wrong, note=""),
        replace(kernel_panel("Kernel", wrong_key), note=""),
    ]
    figures = [
        Figure(shown[at].title, decibels(score), under=at)
        for at, score in ((2, on.psnr), (3, good), (5, bad))
    ]
    gap = f"{good - bad:.2f} dB" if good != bad else "0 dB"
    figures.append(Figure("Gap", gap, help="The right key's PSNR, less the wrong key's."))
    look = TINY_TEXT if _is_close() else (1, 0.5, 0.5)
    return Content(shown, Layout(columns=7, wipe=(5, 3), look=look, pin=3), figures)


def _presets() -> None:
    settings = state.settings()
    is_noisy = all(settings[name] == value for name, value in NOISY.items())
    close = {"tiny_text": False} if _is_close() else {"tiny_text": True, "image": "poster"}
    noise = {name: DEFAULTS[name] for name in NOISY} if is_noisy else NOISY
    with st.container(horizontal=True, vertical_alignment="center"):
        for label, change in (
            ("Back to little noise" if is_noisy else "Try it with heavy noise", noise),
            ("Show the whole poster" if _is_close() else "Zoom on the tiny text", close),
        ):
            st.button(label, on_click=state.change, args=(change,))
        st.caption(
            "Noise spoils even the right key's picture. PSNR averages over every pixel, so a fair "
            "score can hide unreadable text."
        )


def experiment() -> None:
    """Lock one image with one kernel, and recover it with the right key and a wrong one."""
    settings, on = state.settings(), None
    with st.container(key="keys"), explained():
        live_viewer("keys", _content)
        on = locked()
    side, main = st.columns([1, 3], gap="medium")
    with side:
        seed, error = settings["secret"] == "seed", settings["wrong"] == "perturbed"
        names = "key_weight", "key_noise", *["key_error"] * error
        sliders(*names, *["secret_seed"] * seed, ladders=names)
        with off_slides("keys"):
            if inputs.select("secret") == "key":
                controls.key_image("secret_image")
            inputs.select("wrong")
            controls.image()
    if on is None:
        return
    with main:
        wrong_key = wrong_kernel(on)
        with st.container():
            if attempt(on, wrong_key, "Wrong key")[1] > attempt(on, on.kernel, "Right key")[1]:
                upset.explain(on, wrong_key)
        _presets()
        places = st.columns(3)
        with places[0]:
            curves.by_weight(on, wrong_key)
        # These take a while, and would hold up a slider in mid-drag.
        if not state.visit().dragging:
            with places[1]:
                curves.by_error(on)
            with places[2]:
                curves.by_noise(on, wrong_key)
