"""The worked study of a blur used as a key."""

from collections.abc import Mapping

import pandas as pd

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.arrays.running import Progress
from deblur_core.handout import Handout, picture


def keys(
    handout: Handout,
    images: Mapping[str, Array],
    key_image: Array,
    *,
    noise: float = 0.03,
    weight: float = 0.01,
    progress: Progress | None = None,
) -> None:
    """Keys: a blur as a secret

    Each of the `images` is locked with five kernels, one of them made from the `key_image`. L2
    Tikhonov then recovers it, with the right kernel and with a wrong one.
    """
    # The inputs, and the secret kernels.
    kernels = {
        "Gaussian": dc.kernels.gaussian(5, 25),
        "Motion": dc.kernels.motion(31, 60),
        "Box": dc.kernels.box(20),
        "Seed": dc.kernels.from_seed(123, 21),
        "Key image": dc.kernels.from_image(key_image, 21),
    }
    wrong = dc.kernels.gaussian(2, 11)
    handout.settings |= {
        "Images": list(images),
        "Secrets": "Gaussian σ 5 px, motion 31 px at 60°, box 20 px, seed 123 and key image 21 px",
        "Wrong key": "Gaussian σ 2 px",
        "Noise σ": noise,
        "L2 weight": weight,
        "Boundary": "periodic",
    }
    inputs = [picture(name, image) for name, image in images.items()]
    handout.strip("inputs", "The inputs", [*inputs, picture("Key image", key_image)], 4)

    # Each image, locked by each kernel and recovered with each key.
    rows, grids = [], []
    for number, (name, image) in enumerate(images.items(), start=1):
        shown = []
        for title, kernel in kernels.items():
            locked = dc.Experiment(image, kernel, sigma=noise)
            shown.append(picture(title, locked.degraded, f"blurred, {locked.psnr:.2f} dB"))
            for key, assumed in {"Right": kernel, "Wrong": wrong}.items():
                result = locked.assuming(assumed).restore(dc.methods.Tikhonov(weight), progress)
                shown.append(picture(f"{key} key", result))
                rows.append((name, title, key, result.psnr, result.mse))
        by_key = shown[0::3] + shown[1::3] + shown[2::3]
        grids.append(handout.strip(f"grid-{number}", f"Locking {name}", by_key, len(kernels)))
    scores = pd.DataFrame(rows, columns=["image", "kernel", "key", "psnr", "mse"])
    handout.show(*grids)

    # The mean PSNR under each key.
    means = scores.pivot_table("psnr", "kernel", "key", sort=False).rename_axis("Kernel")
    means["Gap"] = means["Right"] - means["Wrong"]
    handout.table("mean-psnr", "Mean PSNR (dB) under each key", means.reset_index())

    # The error with the right key, image by kernel.
    heat_map = dc.plots.heat_map(scores[scores["key"] == "Right"], "kernel", "image", "mse")
    handout.add("mse", "MSE with the right key", heat_map)

    # The PSNR of each image.
    plots = []
    for number, name in enumerate(images, start=1):
        bars = dc.plots.bars(scores[scores["image"] == name], "kernel", by="key")
        plots.append(handout.add(f"psnr-{number}", f"PSNR of {name} under each key", bars))
    handout.show(*plots)
