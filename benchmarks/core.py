"""The cost of methods and sweeps at 512 × 512 colour."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import fft
from skimage import data, restoration
from skimage.metrics import peak_signal_noise_ratio

import deblur_core as dc
from deblur_core.arrays.images import to_planes

from .figures import report

Job = Callable[[], object]


def ratio(first: Job, second: Job, rounds: int, repeats: int = 1, warm: bool = True) -> float:
    """Return the median of one job's time over another's, taking them in turn.

    With `warm`, a first round is not counted.
    """
    ratios = []
    for _ in range(rounds + warm):
        start = time.perf_counter()
        first()
        middle = time.perf_counter()
        for _ in range(repeats):
            second()
        ratios.append((middle - start) * repeats / (time.perf_counter() - middle))
    return float(np.median(ratios[warm:]))


def main() -> None:
    image, kernel = data.astronaut() / np.float32(255), dc.kernels.motion(21, 30)
    clean = dc.blur(image, kernel)
    noisy = dc.add_noise(clean, 0.01)
    planes, restore = to_planes(noisy), partial(dc.restore, noisy, kernel, boundary="periodic")

    def peer(function: Callable, *arguments: object) -> Job:
        return lambda: np.dstack([function(noisy[..., c], kernel, *arguments) for c in range(3)])

    tikhonov = partial(restore, dc.methods.Tikhonov(0.01, "h2"))
    report(
        "scikit-image's Wiener / Tikhonov",
        ratio(peer(restoration.wiener, 0.01), tikhonov, 21),
        "≥ 2.5",
    )
    lucy = partial(restore, dc.methods.RichardsonLucy(30))
    report(
        "scikit-image's Richardson–Lucy / ours",
        ratio(peer(restoration.richardson_lucy, 30), lucy, 5),
    )

    def pair() -> object:
        return fft.irfft2(fft.rfft2(planes))

    for boundary in "periodic", "reflect", "zero", "open":
        observed = dc.add_noise(
            dc.blur(image, kernel, "reflect" if boundary == "open" else boundary), 0.01
        )
        for method in dc.methods.TotalVariation(), dc.methods.PeronaMalik():
            job = partial(dc.restore, observed, kernel, method, boundary)
            report(f"{method.title}, {boundary}, in FFT pairs", ratio(job, pair, 3, 20), "≤ 400")

    weights = np.geomspace(1e-6, 100, 100)

    experiment = dc.Experiment(image, kernel, sigma=0.01)

    def whole_sweep() -> object:
        # `assuming` gives the same data with none of its transforms kept.
        return experiment.assuming().sweep(dc.methods.Tikhonov(penalty="h2"), weights)

    def loop() -> object:
        return [
            peak_signal_noise_ratio(image, peer(restoration.wiener, w)(), data_range=1)
            for w in weights
        ]

    report("100 weights: scikit-image's loop / our sweep", ratio(loop, whole_sweep, 3, 5), "≥ 60")


if __name__ == "__main__":
    main()
