"""Private key: how the recovery depends on the weight, on the key's error and on the noise."""

import numpy as np
import pandas as pd

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.arrays.running import stages
from deblur_core.methods import Tikhonov
from deblur_core.plots import Axis

from ..lab.experiment import LabExperiment
from ..serving import jobs
from ..visit import cache, state
from ..widgets.chart import Current, chart

# The least value, the greatest and the number of points of each curve.
WEIGHTS, ERRORS, LEVELS = (1e-6, 1, 49), (0.01, 10, 10), (0, 0.1, 6)
KEY_ERROR = Axis("Error in the key, relative to its norm", log=True)


def scores_by_weight(on: LabExperiment, wrong_key: Array) -> pd.DataFrame:
    """Return each `key`'s PSNR at each weight."""

    def run() -> pd.DataFrame:
        keys = {"Right key": on, "Wrong key": on.assuming(wrong_key)}
        return pd.concat(
            one.sweep(Tikhonov(), np.geomspace(*WEIGHTS), ["psnr"]).assign(key=name)
            for name, one in keys.items()
        )

    return state.remember("key weights", (on.key, cache.digest(wrong_key)), run)


def by_weight(on: LabExperiment, wrong_key: Array) -> None:
    """Draw PSNR against the weight, for both keys."""
    chart(
        "key-weight",
        "PSNR against the weight, for the right and the wrong key",
        dc.plots.lines(scores_by_weight(on, wrong_key), "strength", "psnr", by="key"),
        current=Current("key_weight", state.settings()["key_weight"]),
        on_click=lambda weight: state.change({"key_weight": float(f"{weight:.3g}")}),
        height=270,
        reading="The right key does best at a weight that suits the noise.",
    )


def by_error(on: LabExperiment) -> None:
    """Draw PSNR as the right key is perturbed more and more."""
    settings = state.settings()
    method, is_perturbed = Tikhonov(settings["key_weight"]), settings["wrong"] == "perturbed"

    def run(progress: jobs.Progress) -> pd.DataFrame:
        rows = [
            (error, on.assuming(dc.attacks.perturb(on.kernel, error)).restore(method).psnr)
            for error, _ in stages(progress, np.geomspace(*ERRORS))
        ]
        return pd.DataFrame(rows, columns=["error", "psnr"])

    table = jobs.compute("key errors", (on.key, method), "Perturbing the key", run)
    chart(
        "key-error",
        "PSNR against the size of the key's error",
        dc.plots.lines(table, "error", "psnr", across=KEY_ERROR),
        current=Current("key_error", settings["key_error"]) if is_perturbed else None,
        on_click=lambda error: state.change({"wrong": "perturbed", "key_error": round(error, 3)}),
        height=270,
        reading="A good lock stays shut for a key that is nearly right. This one opens.",
    )


def by_noise(on: LabExperiment, wrong_key: Array) -> None:
    """Draw PSNR against the noise, for both keys."""
    settings = state.settings()
    method, keys = (
        Tikhonov(settings["key_weight"]),
        {"Right key": on.kernel, "Wrong key": wrong_key},
    )

    def run(progress: jobs.Progress) -> pd.DataFrame:
        rows = []
        for level, _ in stages(progress, np.linspace(*LEVELS)):
            noisy = dc.Experiment(on.original, on.kernel, sigma=level)
            rows += [
                (level, name, noisy.assuming(keys[name]).restore(method).psnr) for name in keys
            ]
        return pd.DataFrame(rows, columns=["sigma", "key", "psnr"])

    key = on.key[:2], cache.digest(wrong_key), method
    table = jobs.compute("key noise", key, "Varying the noise", run)
    chart(
        "key-noise",
        "PSNR against the noise, for the right and the wrong key",
        dc.plots.lines(table, "sigma", "psnr", by="key"),
        current=Current("key_noise", settings["key_noise"]),
        on_click=lambda level: state.change({"key_noise": round(level, 3)}),
        height=270,
        reading="More noise spoils the owner's picture too, so it is no protection.",
    )
