"""The worked study of Tikhonov's penalties."""

import numpy as np
import pandas as pd

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.arrays.running import Progress
from deblur_core.handout import Handout, picture


def penalties(
    handout: Handout,
    image: Array,
    *,
    levels: tuple[float, ...] = (40, 20),
    progress: Progress | None = None,
) -> None:
    """Penalties: the inverse, a window, L2, H1 and H2

    The grey `image` is blurred in three ways, with noise at each SNR in `levels`. Each method runs
    at the strength that comes closest to the original.
    """
    # Every method, under each blur.
    grey = dc.maps.grey(image)
    kernels = {
        "Gaussian σ 2 px": dc.kernels.gaussian(2),
        "Motion 15 px at 30°": dc.kernels.motion(15, 30),
        "Defocus radius 5 px": dc.kernels.disk(5),
    }
    methods = {"Inverse": dc.methods.Inverse(), "Window": dc.methods.SpectralWindow("best")}
    methods |= {name.upper(): dc.methods.Tikhonov("best", name) for name in ("l2", "h1", "h2")}
    handout.settings |= {"SNR (dB)": list(levels), "Strength": "best", "Boundary": "periodic"}
    results, strips = {}, []
    for number, (blur, kernel) in enumerate(kernels.items(), start=1):
        shown = []
        for snr in levels:
            experiment = dc.Experiment(grey, kernel, snr_db=snr)
            row = {name: experiment.restore(one, progress) for name, one in methods.items()}
            shown += [picture(f"SNR {snr:g} dB", experiment.degraded, f"{experiment.psnr:.2f} dB")]
            shown += map(picture, row, row.values())
            results[blur, snr] = row
        strips.append(handout.strip(f"methods-{number}", blur, shown, 1 + len(methods)))
    handout.show(*strips)

    # Ringing, seen close up about the strongest edge among mid-tones. Clipping would hide it.
    side = max(min(grey.shape) // 5, 1)
    midtones = dc.blur(grey * (1 - grey), dc.kernels.box(side), "reflect")
    edges = dc.maps.sobel(experiment.blurred) * midtones**4
    edge = np.unravel_index(edges.argmax(), grey.shape)
    top, left = np.clip(np.subtract(edge, side // 2), 0, np.subtract(grey.shape, side))
    part, shown = np.s_[top : top + side, left : left + side], []
    for blur in kernels:
        row = results[blur, levels[0]]
        shown += [picture("Original", grey[part])]
        shown += [picture(name, row[name].image[part], blur.split()[0]) for name in list(row)[1:]]
    these = {"SNR (dB)": levels[0], "Blurs": list(kernels)}
    handout.strip("ringing", f"Close-ups of {side} px", shown, len(methods), these)

    # The best cut-off and weights at each noise level.
    headings = {"Window": "Window Ω", "L2": "L2 λ", "H1": "H1 μ", "H2": "H2 μ"}
    rows = [(*case, *(row[n].method.strength for n in headings)) for case, row in results.items()]
    best = pd.DataFrame(rows, columns=["Blur", "SNR (dB)", *headings.values()])
    handout.table("best", "The best strengths", best, dict.fromkeys(best.columns[1:], "%.3g"))

    # The PSNR at those strengths.
    psnr = [(*case, *(one.psnr for one in row.values())) for case, row in results.items()]
    scores = pd.DataFrame(psnr, columns=["Blur", "SNR (dB)", *methods])
    handout.table("psnr", "PSNR (dB)", scores, {"SNR (dB)": "%g"})

    # The two parts of the error, against H1's weight.
    experiment = dc.Experiment(grey, dc.kernels.disk(5), snr_db=30)
    plot = dc.plots.bias_variance(experiment.sweep(methods["H1"], progress=progress))
    these = {"SNR (dB)": 30, "Strength": "swept", "Blur": "defocus radius 5 px"}
    handout.add("bias-variance", "Bias, variance and total error of H1", plot, these)
