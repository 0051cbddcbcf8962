"""Private key: the experiment with a blur as the secret."""

from dataclasses import dataclass

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import deblur_core as dc
from deblur_core.images import Array
from deblur_core.keys import attacks, classroom
from deblur_core.keys.classroom import KEY_SIZE, lock_by_blur, recover
from deblur_core.metrics import psnr

from .. import cache, jobs, lab, pictures, state
from ..text import decibels, explained
from ..widgets import inputs
from ..widgets.chart import Axis, Series, chart
from ..widgets.sliders import sliders
from ..widgets.viewer import Figure, Panel, viewer
from . import controls

# The zoom and centre that show the poster's smallest lines.
TINY_TEXT = 3.2, 0.2, 0.88


@dataclass(frozen=True, eq=False)
class Locked:
    """An image, the secret kernel, and the locked image. `key` stands for all three in caches."""

    key: tuple
    original: Array
    secret: Array
    image: Array


def secret_kernel(kind: str, image: Array) -> Array:
    """Return the secret kernel of one kind."""
    settings = state.settings()
    if kind == "seed":
        return dc.kernels.from_seed(settings["secret_seed"], KEY_SIZE)
    if kind == "key":
        return lab.suited(lab.key_kernel(settings["secret_image"], KEY_SIZE), image)
    return classroom.fixed_kernels()[kind]


def locked() -> Locked:
    """Return the lab's image, locked as the settings say."""
    settings, source = state.settings(), lab.source()
    secret, noise = secret_kernel(settings["secret"], source.image), settings["key_noise"]
    key = source.key, cache.digest(secret), noise
    return state.remember(
        "locked",
        key,
        lambda: Locked(key, source.image, secret, lock_by_blur(source.image, secret, noise)),
    )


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


def _wrong_kernel(on: Locked) -> Array:
    settings = state.settings()
    if settings["wrong"] == "seed":
        return dc.kernels.from_seed(settings["secret_seed"] + 1, KEY_SIZE)
    if settings["wrong"] == "key":
        other = "poster" if settings["secret_image"] == "astronaut" else "astronaut"
        return lab.suited(lab.key_kernel(other, KEY_SIZE), on.original)
    if settings["wrong"] == "perturbed":
        return attacks.perturb(on.secret, settings["key_error"])
    return classroom.wrong_gaussian()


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
        wrong_key = _wrong_kernel(on)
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
            figures,
            columns=5,
            wipe=(4, 3),
            look=TINY_TEXT if close else (1, 0.5, 0.5),
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            change = {"tiny_text": False} if close else {"tiny_text": True, "image": "poster"}
            st.button(
                "Zoom out" if close else "Zoom on the tiny text",
                on_click=state.change,
                args=(change,),
            )
            st.caption("PSNR averages over every pixel, so a fair score can hide unreadable text.")
        keys, by_error, by_noise = st.columns([2, 5, 5])
        with keys:
            shown = [kernel_panel("Right key", on.secret), kernel_panel("Wrong key", wrong_key)]
            viewer("key kernels", shown, columns=1, tall=14, plain=True)
        # The curves take a while, and would hold up a slider in mid-drag.
        if not state.visit().dragging:
            _curves(on, wrong_key, by_error, by_noise)


def _curves(
    on: Locked, wrong_key: Array, by_error: DeltaGenerator, by_noise: DeltaGenerator
) -> None:
    settings = state.settings()
    weight, errors, levels = (
        settings["key_weight"],
        np.geomspace(0.01, 10, 10),
        np.linspace(0, 0.1, 6),
    )

    def over_errors(progress: jobs.Progress) -> list[float]:
        scores = []
        for index, error in enumerate(errors):
            progress(index / len(errors))
            scores.append(
                psnr(on.original, recover(on.image, attacks.perturb(on.secret, error), weight))
            )
        return scores

    def over_noise(progress: jobs.Progress) -> Array:
        scores = []
        for index, level in enumerate(levels):
            progress(index / len(levels))
            image = lock_by_blur(on.original, on.secret, level)
            scores.append(
                [psnr(on.original, recover(image, key, weight)) for key in (on.secret, wrong_key)]
            )
        return np.transpose(scores)

    with by_error:
        scores = jobs.compute("key errors", (on.key, weight), "Perturbing the key", over_errors)
        chart(
            "key-error",
            "PSNR against the size of the key's error",
            [Series("Perturbed key", errors, scores, clicks=errors)],
            Axis("Error in the key, relative to its norm", log=True),
            Axis("PSNR (dB)"),
            current=settings["key_error"] if settings["wrong"] == "perturbed" else None,
            on_click=lambda error: state.change(
                {"wrong": "perturbed", "key_error": round(error, 3)}
            ),
            height=270,
            reading="A real key fails at the least error. This one forgives a large one.",
        )
    with by_noise:
        key = on.key[:2], cache.digest(wrong_key), weight
        right, wrong = jobs.compute("key noise", key, "Varying the noise", over_noise)
        chart(
            "key-noise",
            "PSNR against the noise, for the right and the wrong key",
            [
                Series("Right key", levels, right, clicks=levels),
                Series("Wrong key", levels, wrong, clicks=levels),
            ],
            Axis("Noise σ"),
            Axis("PSNR (dB)"),
            current=settings["key_noise"],
            on_click=lambda level: state.change({"key_noise": round(level, 3)}),
            height=270,
            reading="Noise harms the owner too, so it buys no safety.",
        )
