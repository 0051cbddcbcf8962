import numpy as np
import pytest

import deblur_core as dc
from deblur_app import samples
from deblur_app.lab import script
from deblur_app.lab.experiment import Scene, formula_kernel, method_for, working_image
from deblur_app.visit.settings import DEFAULTS
from deblur_core.arrays.images import quantise
from deblur_core.restoration import solve


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {
            "kernel": "composed",
            "method": "wiener",
            "noise": "sigma",
            "seed": 3,
            "known_noise": True,
        },
        {"kernel": "seed", "method": "tv", "grey": True, "size": "256", "noise_kind": "poisson"},
        {
            "kernel": "key",
            "method": "window",
            "size": "256",
            "boundary": "open",
            "assumed": "reflect",
        },
    ],
    ids=str,
)
@pytest.mark.slow
def test_the_script_reproduces_the_picture(changes, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    settings = DEFAULTS | changes
    image = working_image(samples.load(settings["image"]), settings)
    if script.needs_image_file(settings):
        dc.save_image("original.tiff", image, bit_depth=32)
    if script.needs_kernel_file(settings):
        dc.save_kernel("kernel.npy", kernel := dc.kernels.from_image(samples.load("key"), 21))
    else:
        kernel = formula_kernel(settings)
    shown = solve(Scene.build(image, kernel, settings).problem, method_for(settings))
    exec(script.as_python(settings, shown.method), {})
    assert np.abs(dc.load_image("restored.png") * 255 - quantise(shown.image)).max() < 1.01
