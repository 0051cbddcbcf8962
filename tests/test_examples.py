"""The worked studies' notebooks are up to date, and make all their figures at a small size."""

import nbformat
import numpy as np
import pytest
from scipy import ndimage

import deblur_core as dc
from deblur_app import samples
from deblur_app.study.recipes import EXHIBITS
from examples.make_notebooks import HERE, INPUTS, notebook

MADE = {
    "keys": "inputs grid-1 grid-2 grid-3 mean-psnr mse psnr-1 psnr-2 psnr-3",
    "truncation": "naive ranks weights laplacians sharpness",
    "by_eye": "photo result scores",
    "penalties": "methods-1 methods-2 methods-3 ringing best psnr bias-variance",
    "solvers": "solvers convergence l-curve rules maps rounds change comparison scores",
}


@pytest.mark.parametrize("name", INPUTS)
def test_a_notebook_is_what_its_function_gives(name):
    stored = (HERE / f"{name}.ipynb").read_text(encoding="utf-8")
    assert stored == notebook(name).decode(), "Run: python -m examples.make_notebooks"


@pytest.mark.parametrize("name", INPUTS)
@pytest.mark.slow
def test_a_notebook_makes_every_figure_and_table(name, tmp_path, monkeypatch):
    load, found = samples.load, {}
    part = np.s_[110:230, 90:390] if name == "by_eye" else np.s_[60:316:4, 120:400:4]
    monkeypatch.setattr(samples, "load", lambda one: load(one)[... if one == "key" else part])
    monkeypatch.chdir(tmp_path)
    read = nbformat.read(HERE / f"{name}.ipynb", 4)
    nbformat.validate(read)
    for cell in read.cells:
        if cell.cell_type == "code":
            exec(cell.source, found)
    exhibits = found["handout"].exhibits
    assert list(exhibits) == MADE[name].split()
    assert len(exhibits) == EXHIBITS[name] + 6 * (name == "keys")
    assert (tmp_path / f"{name}-figures.zip").stat().st_size > 10_000


def test_the_penalties_best_weights_rise_and_its_cut_off_falls_with_the_noise(camera):
    handout = dc.Handout("")
    dc.worked.penalties(handout, camera[::4, ::4])
    best = handout.exhibits["best"].thing.frame.set_index(["SNR (dB)", "Blur"])
    ratios = best.loc[20] / best.loc[40]
    assert (ratios["Window Ω"] < 1).all() and (ratios.drop(columns="Window Ω") > 5).all(axis=None)


def test_the_plate_has_the_blur_that_by_eye_starts_from():
    photo, sharp = (dc.maps.grey(samples.load(name)) for name in ("plate-blurred", "plate"))
    blur, start = samples.PLATE_BLUR, dc.worked.by_eye.__kwdefaults__
    assert [start[name] for name in ("length", "angle", "softness")] == list(blur.values())
    streak = ndimage.convolve(
        sharp[130:220, 90:200], dc.kernels.motion(blur["length"], blur["angle"])
    )
    left = ndimage.gaussian_filter(streak, blur["sigma"]) - photo[130:220, 90:200]
    assert left[20:-20, 20:-20].std() < 0.005
