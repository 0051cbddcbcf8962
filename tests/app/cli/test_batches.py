"""A batch gives each file a copy of its own kind, survives any one file, and can be finished."""

import os
from pathlib import Path

import imagecodecs
import numpy as np
import pytest
import tifffile
from click.testing import CliRunner
from PIL import Image
from scipy import ndimage

import deblur_core as dc
from deblur_app.cli import batch, main
from tests.core.files.makers import PIXELS, by_heif, by_pillow, by_tifffile

QUICK = "--kernel disk:1 --method tikhonov --weight 0.01"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in").mkdir()


def put(**files):
    for name, data in files.items():
        Path("in", name.replace("__", ".")).write_bytes(data)


def restore(options=f"in -o out {QUICK}"):
    return CliRunner().invoke(main, ["restore", *options.split()], catch_exceptions=False)


def copies():
    return sorted(path.name for path in Path("out").iterdir())


def test_each_copy_is_of_its_own_kind_and_has_a_name_of_its_own():
    counts = PIXELS[..., 0].astype(np.uint32) * 1000
    put(IMG__HEIC=by_heif(255 - PIXELS), IMG__JPG=by_pillow(PIXELS, "JPEG"))
    put(IMG__png=by_pillow(PIXELS, "PNG"), web__webp=by_pillow(PIXELS, "WEBP"))
    put(wide__tif=by_tifffile(counts), cells__ome__tif=by_tifffile(counts, ome=True))
    result = restore(f"in -o out {QUICK} --save-kernel kernels")
    assert (result.exit_code, result.stderr.splitlines()[-1]) == (
        0,
        "6 written, 0 skipped, 0 refused.",
    )
    assert copies() == [
        "IMG-heic.jpg",
        "IMG.jpg",
        "IMG.png",
        "cells.ome.tif",
        "web.png",
        "wide.tif",
    ]
    assert len(list(Path("kernels").iterdir())) == 6
    own, other = (dc.load_image(f"out/{name}.jpg") for name in ("IMG", "IMG-heic"))
    assert dc.metrics.psnr(PIXELS, own) > dc.metrics.psnr(PIXELS, other) + 3
    copy = tifffile.imread("out/wide.tif")
    assert (copy.dtype, np.median(copy)) == (np.uint32, pytest.approx(np.median(counts), rel=0.3))


@pytest.mark.parametrize("step", ["export_stack", "dc.save_kernel"])
def test_running_an_interrupted_batch_again_finishes_it(monkeypatch, step):
    put(a__HEIC=by_heif(PIXELS), a__jpg=by_pillow(PIXELS, "JPEG"), b__png=by_pillow(PIXELS, "PNG"))
    put(c__png=b"%PDF")
    owner, name = (dc, "save_kernel") if "." in step else (batch, step)
    calls, real = [], getattr(owner, name)

    def once(*arguments, **options):
        calls.append(name)
        if len(calls) == 2:
            raise KeyboardInterrupt
        return real(*arguments, **options)

    monkeypatch.setattr(owner, name, once)
    command = f"in -o out {QUICK} --save-kernel"
    assert "1 written, 0 skipped, 0 refused." in restore(command).stderr
    first = Path("out/a-heic.jpg").stat().st_mtime_ns
    assert restore(command).stderr.endswith("2 written, 1 skipped, 1 refused.\n")
    assert Path("out/a-heic.jpg").stat().st_mtime_ns == first
    assert len(copies()) == 6
    Path("in/c.png").unlink()
    assert restore(command).exit_code == 0


def test_an_older_file_is_not_taken_for_the_copy():
    put(a__png=by_pillow(PIXELS, "PNG"))
    Path("out").mkdir()
    Path("out/a.png").write_bytes(b"another picture")
    os.utime("out/a.png", (1e9, 1e9))
    for result in restore(), restore(f"in -o in {QUICK}"):
        assert result.stderr.endswith("0 written, 0 skipped, 1 refused.\n")
    assert Path("out/a.png").read_bytes() == b"another picture"


def test_a_fault_of_ours_costs_only_its_own_file(monkeypatch):
    put(a__jpg=by_pillow(PIXELS, "JPEG"), b__png=by_pillow(PIXELS, "PNG"))
    real = batch.export_stack
    monkeypatch.setattr(batch, "export_stack", lambda *a, **k: {"PNG": real}[a[2]](*a, **k))
    result = restore()
    assert result.exit_code == 1 and "a.jpg: Deblur Lab failed on this file" in result.stderr
    assert copies() == ["b.png"]


def test_a_format_that_cannot_hold_the_planes_is_refused_before_the_work():
    put(a__tif=by_tifffile(np.array([PIXELS, PIXELS])))
    result = restore(f"in/a.tif -o a.png {QUICK}")
    assert result.exit_code == 1 and "Save it as TIFF" in result.stderr
    assert "Restoring" not in result.stderr and not Path("a.png").exists()


@pytest.mark.parametrize("name", ["beads__tif", "beads__png"])
def test_bright_beads_keep_all_their_light(name):
    scene = np.full((64, 64), 100.0)
    scene[16::28, 20::24] = 8e5
    counts = np.random.default_rng(0).poisson(ndimage.gaussian_filter(scene, 2)).astype(np.uint16)
    put(**{name: by_tifffile(counts) if "tif" in name else imagecodecs.png_encode(counts)})
    assert restore("in -o out --kernel gaussian:2").exit_code == 0
    copy = tifffile.imread("out/beads.tif")
    assert copy.max() > 65535 and copy.sum() == pytest.approx(counts.sum(), rel=0.02)


def test_the_data_round_a_gap_is_restored_as_if_there_were_none(camera):
    whole = (1000 * ndimage.gaussian_filter(camera, 2)[90:154, 190:270]).astype(np.float32)
    whole += np.random.default_rng(0).normal(0, 3, whole.shape).astype(np.float32)
    holed = whole.copy()
    holed[20:26, 30:50] = holed[45, 10] = np.nan
    put(whole__tif=by_tifffile(whole), holed__tif=by_tifffile(holed))
    restore("in -o out --kernel gaussian:2")
    with_gap, without = tifffile.imread("out/holed.tif"), tifffile.imread("out/whole.tif")
    assert np.array_equal(np.isnan(with_gap), np.isnan(holed))
    assert np.nanstd(with_gap - without) < 0.3 * np.std(whole - without)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["pages", "channels"])
def test_a_blur_is_found_for_each_page_and_each_channel(camera, kind):
    scene, angles = camera[60:220, 160:320], (0, 90)
    noise = np.random.default_rng(0).normal(0, 0.004, scene.shape)
    soft = [ndimage.convolve(scene, dc.kernels.motion(9, angle)) + noise for angle in angles]
    soft = (255 * np.clip(soft, 0, 1)).round().astype(np.uint8)
    if kind == "pages":
        put(
            a__tif=by_pillow(
                soft[0], "TIFF", save_all=True, append_images=[Image.fromarray(soft[1])]
            )
        )
    else:
        tifffile.imwrite("in/a.tif", np.array([soft, soft]), imagej=True, metadata={"axes": "ZCYX"})
    result = restore("in -o out --save-kernel")
    assert copies() == ["a-kernel-1.png", "a-kernel-2.png", "a.tif"]
    assert f"{kind[:-1].title()} 2: The photo is" in result.stderr
    planes = [page.asarray() for page in tifffile.TiffFile("out/a.tif").pages]
    assert len(planes) == (2 if kind == "pages" else 4)
    for number, plane in enumerate(planes):
        gain = dc.metrics.psnr(scene, plane / 255) - dc.metrics.psnr(scene, soft[number % 2] / 255)
        assert gain > 3
