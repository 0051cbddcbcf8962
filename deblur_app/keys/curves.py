"""Private key: how the recovery depends on the key's error and on the noise."""

from functools import partial

import numpy as np

from deblur_core.arrays.images import Array
from deblur_core.keys import classroom

from ..serving import jobs
from ..visit import cache, state
from ..widgets.chart import Axis, Current, Series, chart
from .current import Locked

WEIGHTS = np.geomspace(1e-6, 1, 49)


def scores_by_weight(on: Locked, wrong_key: Array) -> list[Array]:
    """Return the right key's PSNR at each of `WEIGHTS`, and the wrong key's."""
    return state.remember(
        "key weights",
        (on.key, cache.digest(wrong_key)),
        lambda: [
            classroom.psnr_by_weight(on.original, on.image, tried, WEIGHTS)
            for tried in (on.secret, wrong_key)
        ],
    )


def by_weight(on: Locked, wrong_key: Array) -> None:
    """Draw PSNR against the weight, for both keys."""
    right, wrong = scores_by_weight(on, wrong_key)
    chart(
        "key-weight",
        "PSNR against the weight, for the right and the wrong key",
        [
            Series("Right key", WEIGHTS, right, clicks=WEIGHTS),
            Series("Wrong key", WEIGHTS, wrong, clicks=WEIGHTS),
        ],
        Axis("Weight λ", log=True),
        Axis("PSNR (dB)"),
        current=Current("key_weight", state.settings()["key_weight"]),
        on_click=lambda weight: state.change({"key_weight": float(f"{weight:.3g}")}),
        height=270,
        reading="The right key pays only at a weight that suits the noise.",
    )


def by_error(on: Locked) -> None:
    """Draw PSNR as the right key is perturbed more and more."""
    settings = state.settings()
    noise, weight = settings["key_noise"], settings["key_weight"]
    errors, is_perturbed = np.geomspace(0.01, 10, 10), settings["wrong"] == "perturbed"
    run = partial(classroom.psnr_by_key_error, on.original, on.secret, noise, weight, errors)
    scores = jobs.compute("key errors", (on.key, weight), "Perturbing the key", run)
    chart(
        "key-error",
        "PSNR against the size of the key's error",
        [Series("Perturbed key", errors, scores, clicks=errors)],
        Axis("Error in the key, relative to its norm", log=True),
        Axis("PSNR (dB)"),
        current=Current("key_error", settings["key_error"]) if is_perturbed else None,
        on_click=lambda error: state.change({"wrong": "perturbed", "key_error": round(error, 3)}),
        height=270,
        reading="A real key fails at the least error. This one forgives a large one.",
    )


def by_noise(on: Locked, wrong_key: Array) -> None:
    """Draw PSNR against the noise, for both keys."""
    settings = state.settings()
    weight, levels = settings["key_weight"], np.linspace(0, 0.1, 6)
    run = partial(classroom.psnr_by_noise, on.original, on.secret, wrong_key, weight, levels)
    key = on.key[:2], cache.digest(wrong_key), weight
    right, wrong = jobs.compute("key noise", key, "Varying the noise", run)
    chart(
        "key-noise",
        "PSNR against the noise, for the right and the wrong key",
        [
            Series("Right key", levels, right, clicks=levels),
            Series("Wrong key", levels, wrong, clicks=levels),
        ],
        Axis("Noise σ"),
        Axis("PSNR (dB)"),
        current=Current("key_noise", settings["key_noise"]),
        on_click=lambda level: state.change({"key_noise": round(level, 3)}),
        height=270,
        reading="Noise harms the owner too, so it buys no safety.",
    )
