"""Files of many planes, and measurements, come through the page as they do through the command."""

import io
import zipfile

import numpy as np
import pytest
import tifffile
from click.testing import CliRunner
from skimage import data
from streamlit.testing.v1 import AppTest

import deblur_core as dc
from deblur_app import page_script
from deblur_app.cli import main
from deblur_app.photo import album, batch, blur, download
from deblur_app.serving import background, decoder, server
from deblur_app.serving.readers import read_kernel_file, read_own_photo
from deblur_app.visit import state
from deblur_core.arrays.images import quantise
from deblur_core.restoration import one_call, stacks
from tests.app.photo.test_batch import change, press
from tests.core.files.makers import by_tifffile

SCENE = data.camera()[100:164, 200:272]
KERNELS = dc.kernels.motion(7, 0), dc.kernels.motion(7, 90)
PAGES = np.stack([quantise(dc.blur(SCENE, kernel, "reflect")) for kernel in KERNELS])
SCAN = by_tifffile(PAGES, photometric="minisblack", metadata=None)
GAUSSIAN = {"fix": "gaussian", "softness": 2}


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    monkeypatch.setattr(decoder.shared, "read", lambda reader, *given: reader(*given))
    monkeypatch.setattr(background, "in_background", lambda work, given, tell: work(*given, tell))

    def found(samples, **_):
        """Each page's own blur, and none in anything else."""
        for page, kernel in zip(PAGES, KERNELS, strict=True):
            if np.array_equal(samples, page):
                return dc.Estimate(kernel, "motion", "motion", 0.9, (7, 0), 0.003)
        return dc.Estimate.nothing("sharp", "it looks sharp", 0.9)

    for module in dc, stacks:
        monkeypatch.setattr(module, "estimate_kernel", found)
    for module in blur, one_call:
        monkeypatch.setattr(module, "likeliest_blur", found)


def page_of(visit, **link):
    app = AppTest.from_file(server.ROUTER, default_timeout=240)
    app.session_state["visit"] = visit
    app.query_params.update(v="2", **link)
    return app.switch_page(str(page_script("fix"))).run()


def dropped(name, content, app=None):
    app = app or page_of(state.Visit())
    app.session_state["pending"] = "photo", read_own_photo, name, content, album.add
    assert not app.run().exception
    return app


def saved(app):
    return app.session_state["visit"].downloads["photo"]


def by_command(path, folder, *options):
    (folder / "out").mkdir()
    ran = CliRunner().invoke(main, ["restore", str(path), "-o", f"{folder}/out/", *options])
    assert ran.exit_code == 0, ran.output
    (copy,) = (folder / "out").iterdir()
    return copy


def test_each_page_of_a_scan_gets_its_own_blur_and_is_saved_as_it_is_shown():
    def shown():
        _, (_, after) = app.session_state["visit"].finished["whole"]
        return after

    app = dropped("scan.tiff", SCAN)
    first, task = shown(), app.session_state["visit"].finished["planes"]
    press(app, "Next")
    assert app.session_state["visit"].finished["planes"] is task
    pages = tifffile.imread(io.BytesIO(saved(app).make()), key=slice(None))
    assert saved(app).name == "scan-fixed.tiff" and np.array_equal(pages, [first, shown()])
    for before, after in zip(PAGES, pages, strict=True):
        assert dc.metrics.psnr(SCENE, after) > dc.metrics.psnr(SCENE, before) + 3


def test_a_format_that_cannot_hold_the_planes_is_refused_and_not_carried_over():
    app = dropped("scan.tif", SCAN)
    assert "photo" not in change(app, format="JPEG").downloads
    assert "Save it as TIFF" in app.error[0].value
    counts = by_tifffile(SCENE.astype(np.uint32) * 1000)
    for name, content in ("scan.tif", SCAN), ("counts.tif", counts):
        change(app, format="JPEG")
        assert dropped(name, content, app).session_state["visit"].settings["format"] == "TIFF"


def test_a_batch_holds_every_plane_unaided_and_as_corrected():
    def in_the_zip():
        archive = zipfile.ZipFile(io.BytesIO(change(app, photo="batch").downloads["zip"].make()))
        return tifffile.imread(io.BytesIO(archive.read("scan-fixed.tif")), key=slice(None))

    def on_the_page():
        return tifffile.imread(io.BytesIO(saved(app).make()), key=slice(None))

    with state.acting_for(visit := state.Visit()):
        batch.start([("scan.tif", SCAN), ("cut.tif", SCAN[:300])])
    app = page_of(visit, photo="batch")
    unaided = in_the_zip()
    press(app, "Look closer")
    assert np.array_equal(on_the_page(), unaided)
    change(app, softness=1)
    corrected = on_the_page()
    assert np.array_equal(in_the_zip(), corrected) and (corrected != unaided).any(axis=(1, 2)).all()


@pytest.mark.parametrize(
    ("name", "kind", "taken", "expected"),
    [
        ("cells.ome.tif", "TIFF", (), "cells-fixed.ome.tif"),
        ("cells.ome.tif", "PNG", (), "cells-fixed.png"),
        ("IMG_1.HEIC", "JPEG", ["IMG_1-fixed.jpg"], "IMG_1-heic-fixed.jpg"),
        ("a.b/../c", "PNG", ["a_b-fixed.png"], "a_b-2-fixed.png"),
    ],
)
def test_a_copys_name(name, kind, taken, expected):
    assert download.name_for(name, kind, taken) == expected


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "kernel"),
    [
        *((f"{stem}.tif", None) for stem in ("stack", "stack_one_directory", "two_bands")),
        *((f"{stem}.tif", None) for stem in ("two_bands_as_rgb", "bright_beads", "both_signs")),
        *((f"{stem}.tif", None) for stem in ("with_nan", "inverted_lut", "green_lut")),
        *((f"{stem}.tif", None) for stem in ("packed_12_bits", "fine_pixels", "cells.ome")),
        ("cells.ome.tif", "kernel_finer.tif"),
        ("cells.ome.tif", "kernel_stack.tif"),
        ("gamma_one.png", None),
        ("captioned.jpg", None),
    ],
)
def test_the_page_saves_the_file_that_the_command_does(public_data, tmp_path, name, kernel):
    path = public_data / "trouble" / name
    app = dropped(name, path.read_bytes())
    if kernel:
        kernel = path.with_name(kernel)
        app.session_state["visit"].uploads["kernel"] = read_kernel_file("", kernel.read_bytes())
        app.session_state["folded.hand"] = True
        change(app, fix="upload")
        assert any("resampled" in one.value or "in focus" in one.value for one in app.info)
    else:
        change(app, **GAUSSIAN)
    expected = by_command(path, tmp_path, "--kernel", str(kernel or "gaussian:2"))
    assert saved(app).name == name.replace(".", "-fixed.", 1)
    files = io.BytesIO(saved(app).make()), expected
    if path.suffix != ".tif":
        assert files[0].getvalue() == expected.read_bytes()
        return
    with tifffile.TiffFile(files[0]) as ours, tifffile.TiffFile(files[1]) as theirs:
        assert ours.series[0].axes == theirs.series[0].axes
        assert ours.pages[0].resolution == theirs.pages[0].resolution
        assert ours.pages[0].photometric == theirs.pages[0].photometric
        np.testing.assert_array_equal(ours.asarray(), theirs.asarray(), strict=True)
