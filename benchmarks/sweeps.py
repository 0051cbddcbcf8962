"""A sweep of weights away from the periodic boundary, and a study, beside the plain ways."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import product

import numpy as np
import pylops
from scipy import optimize
from skimage import data

import deblur_core as dc
from deblur_core.arrays.images import Array

from .core import ratio
from .figures import report

WEIGHTS = np.geomspace(1e-4, 1, 30)
# PyLops gets at most this many steps of LSQR. The last figure shows what that costs it in PSNR.
PEER_STEPS = 100


def separately(experiment: dc.Experiment, method: dc.methods.Method) -> list[float | None]:
    """Return each weight's PSNR, from a restoration of its own."""
    return [experiment.restore(method.at(weight)).psnr for weight in WEIGHTS]


def sweeps() -> None:
    """Report 30 separate restorations against one sweep, at 256 × 256."""
    image = data.camera()[::2, ::2] / np.float32(255)
    kernels = {"streak": dc.kernels.motion(15, 30), "Gaussian": dc.kernels.gaussian(2)}
    for name, boundary, penalty in product(kernels, ("open", "reflect"), ("l2", "h1")):
        experiment = dc.Experiment(image, kernels[name], snr_db=30, boundary=boundary)
        method, case = dc.methods.Tikhonov(penalty=penalty), f"{name}, {boundary}, {penalty}"
        apart, swept = (
            partial(separately, experiment, method),
            partial(experiment.sweep, method, WEIGHTS),
        )
        report(f"{case}: separate / every curve", ratio(apart, swept, 1), "≥ 4")
        report(f"{case}: worst gap in dB", np.abs(swept().psnr - apart()).max(), "≤ 0.05")


def by_pylops(experiment: dc.Experiment, penalty: str) -> float:
    """Return the best PSNR that PyLops's regularised inversion reaches, by a scalar search."""
    shape, kernel = experiment.degraded.shape, experiment.kernel
    blur = pylops.signalprocessing.Convolve2D(shape, kernel, [side // 2 for side in kernel.shape])
    rough = {"l2": pylops.Identity(blur.shape[1]), "h1": pylops.Gradient(shape, kind="forward")}
    rough["h2"] = pylops.Laplacian(shape)

    def error(exponent: float) -> float:
        solve, root = pylops.optimization.leastsquares.regularized_inversion, 10 ** (exponent / 2)
        found = solve(
            blur, experiment.degraded.ravel(), [rough[penalty]], epsRs=[root], iter_lim=PEER_STEPS
        )[0]
        return -dc.metrics.psnr(experiment.original, found.reshape(shape))

    return -optimize.minimize_scalar(error, bounds=(-5, 1), options={"xatol": 0.1}).fun


def study() -> None:
    """Report a study of 3 images × 3 kernels × 3 noise levels × 4 methods, each at its best."""
    pictures = data.camera(), data.astronaut(), data.coffee()
    images: dict[str, Array] = {
        str(n): dc.maps.grey(one)[:384:3, :384:3] for n, one in enumerate(pictures)
    }
    kernels = {"disk": dc.kernels.disk(3), "streak": dc.kernels.motion(11, 30)}
    kernels["Gaussian"] = dc.kernels.gaussian(1.5)
    methods = {one: dc.methods.Tikhonov("best", one) for one in ("l2", "h1", "h2")}
    plan = partial(dc.Study, images, kernels, snr_db=[20, 30, 40])
    four = plan(methods={**methods, "window": dc.methods.SpectralWindow("best")})
    with ThreadPoolExecutor(1) as one_worker:
        alone = partial(four.table, one_worker, False)
        report("Study: one worker / all cores", ratio(alone, partial(four.table, None, False), 3))
    # PyLops has no window and no periodic blur, so both run the other three with a zero boundary.
    three = plan(methods=methods, boundary="zero")
    scores = {}

    def peer() -> None:
        experiments = (case.experiment() for case in three.cases())
        scores["peer"] = [by_pylops(one, penalty) for one in experiments for penalty in methods]

    def ours() -> None:
        scores["ours"] = three.table(progress=False).psnr

    report("Study: PyLops / ours", ratio(peer, ours, 1, warm=False))
    report(
        "Study: our mean PSNR less PyLops's",
        float(np.subtract(scores["ours"], scores["peer"]).mean()),
    )


if __name__ == "__main__":
    sweeps()
    study()
