"""A measured TIFF keeps its type, units and pixel size through the command and the page's steps."""

import io

import numpy as np
import pytest
import tifffile
from click.testing import CliRunner
from scipy import ndimage

import deblur_core as dc
from deblur_app.cli import main
from deblur_app.serving.readers import read_own_photo
from deblur_core.files import export_photo, usual_format
from deblur_core.restoration import Restoration

DISK = dc.kernels.disk(2)


@pytest.fixture
def soft(camera):
    image = ndimage.convolve(camera[90:154, 190:270], DISK)
    return image + np.random.default_rng(0).normal(0, 0.004, image.shape)


@pytest.fixture
def restored(tmp_path):
    def run(samples, *flags, name="out.tif", **stated):
        source, target = tmp_path / "in.tif", tmp_path / name
        tifffile.imwrite(source, samples, **stated)
        words = ["restore", str(source), "-o", str(target), "-f", "--kernel", "disk:2", *flags]
        result = CliRunner().invoke(main, words)
        assert result.exit_code == 0, result.output
        return target, result.output

    return run


@pytest.mark.parametrize(
    ("kind", "scale", "pedestal"),
    [("f4", 1800, 100), ("f8", 1e-3, -1e-4), ("i2", 4000, -900), ("u4", 1e5, 1e4), ("u2", 900, 99)],
)
def test_the_type_scale_and_light_are_kept(restored, soft, kind, scale, pedestal):
    samples = (scale * soft + pedestal).astype(kind)
    result = tifffile.imread(restored(samples)[0])
    assert result.dtype == samples.dtype
    assert result.sum(dtype=float) == pytest.approx(samples.sum(dtype=float), rel=0.01)
    assert result.max() > samples.max()
    assert float(result.min()) == pytest.approx(float(samples.min()), abs=0.03 * scale)


def test_an_imagej_pixel_size_is_kept(restored, soft):
    stated = {"imagej": True, "resolution": (1 / 0.325, 1 / 0.65), "metadata": {"unit": "um"}}
    with tifffile.TiffFile(restored(soft.astype("f4"), **stated)[0]) as file:
        assert file.imagej_metadata["unit"] == "um"
        assert file.pages[0].resolution == pytest.approx((1 / 0.325, 1 / 0.65))
        assert file.pages[0].resolutionunit == tifffile.RESUNIT.NONE
    assert "cannot hold the pixel size" in restored(soft.astype("f4"), name="a.png", **stated)[1]


@pytest.mark.parametrize("colour", [False, True])
def test_an_ome_pixel_size_is_kept(restored, soft, colour):
    sizes = {"PhysicalSizeX": 65.0, "PhysicalSizeXUnit": "nm", "PhysicalSizeY": 0.13}
    samples = (np.dstack([soft] * 3) if colour else soft).astype("f4")
    layout = "rgb" if colour else "minisblack"
    target, _ = restored(samples, ome=True, metadata=dict(sizes), photometric=layout)
    with tifffile.TiffFile(target) as file:
        pixels = tifffile.xml2dict(file.ome_metadata)["OME"]["Image"]["Pixels"]
        assert file.asarray().shape == samples.shape
    assert sizes.items() <= pixels.items()
    assert pixels["PhysicalSizeYUnit"] == "µm"


def test_a_damaged_pixel_size_is_no_reason_to_refuse(restored, soft):
    stated = {"description": '<OME><Pixels PhysicalSizeX="wide"></OME>', "metadata": None}
    assert tifffile.imread(restored(soft.astype("f4"), **stated)[0]).shape == soft.shape


def test_a_flag_overrides_the_guess(restored, soft):
    faint = (1000 * soft).astype("u2")
    assert "measured image" in restored(faint)[1]
    assert "measured image" not in restored(faint, "--no-measured")[1]
    assert "compressed" in restored(soft.astype("f4"), "--blocks")[1]


def test_the_page_gives_the_commands_counts(restored, soft):
    counts = (1800 * soft + 100).astype("f4")
    target, _ = restored(counts)
    photo = read_own_photo("in.tif", target.with_name("in.tif").read_bytes())
    blur = dc.Estimate(DISK, "defocus", "defocus", 1, chosen=True)
    frame = Restoration.planned(photo.samples, blur, dc.methods.Learned(), named=False).frame()
    data = export_photo(photo.original, frame, usual_format(photo.original))
    assert tifffile.imread(io.BytesIO(data)) == pytest.approx(tifffile.imread(target), abs=0.1)


def test_the_page_shows_a_faint_image_stretched(soft):
    file = io.BytesIO()
    tifffile.imwrite(file, (1000 * soft + 200).astype("u2"))
    photo = read_own_photo("faint.tif", file.getvalue())
    assert np.ptp(photo.on_screen(np.s_[:, :])) > 0.9 * 65535
    assert photo.samples.max() < 1300
