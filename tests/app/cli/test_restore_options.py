import io
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image
from PIL.ExifTags import IFD, Base

import deblur_core as dc
from deblur_app.cli import main
from deblur_core.files import source
from tests.core.files.makers import by_pillow, by_tifffile
from tests.oracles import photograph

KERNEL = dc.kernels.disk(2)
QUICK = "--kernel disk:2 --method tikhonov --weight 0.01"


@pytest.fixture(autouse=True)
def photo(camera, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    dc.save_image("photo.png", photograph(camera[100:148, 200:264], KERNEL, 0.01)[1], bit_depth=16)
    return dc.load_image("photo.png")


def restore(options):
    return CliRunner().invoke(main, ["restore", *options.split()], catch_exceptions=False)


def is_what_was_written(result):
    return np.abs(np.clip(result.image, 0, 1) - dc.load_image("out.png")).max() < 1e-4


@pytest.mark.parametrize(
    ("options", "method"),
    [
        ("", None),
        ("--strength 50", None),
        ("--method Wiener --weight 2e-2", dc.methods.Wiener(0.02)),
        ("--method rl --weight 7", dc.methods.RichardsonLucy(7)),
        ("--method tikhonov --weight discrepancy", dc.methods.Tikhonov("discrepancy")),
        ("--method tv --no-linear-light", dc.methods.TotalVariation()),
        ("--method photographic --linear-light", dc.methods.Photographic(linear_light=True)),
        ("--method photographic --no-linear-light", dc.methods.Photographic(linear_light=False)),
    ],
)
def test_the_options_are_the_cores(photo, options, method):
    assert restore(f"photo.png -o out.png --kernel disk:2 {options}").exit_code == 0
    assert is_what_was_written(dc.restore(photo, KERNEL, method))


@pytest.mark.parametrize(("strength", "factor"), [(0, 10), (75, 10**-0.5), (100, 0.1)])
def test_each_end_of_the_strength_is_a_factor_of_ten(photo, strength, factor):
    automatic = dc.restore(photo, KERNEL, dc.methods.Tikhonov()).method
    restore(f"photo.png -o out.png --kernel disk:2 --method tikhonov --strength {strength}")
    assert is_what_was_written(dc.restore(photo, KERNEL, automatic.at(automatic.weight * factor)))


@pytest.mark.parametrize("method", ["", "--method window", "--method rl"])
def test_a_higher_strength_is_sharper(method):
    for strength in 35, 65:
        restore(f"photo.png -o {strength}.png --kernel disk:2 {method} --strength {strength}")
    weak, strong = (dc.metrics.sharpness(dc.load_image(f"{n}.png")) for n in (35, 65))
    assert weak < strong


def test_every_registered_method_is_offered():
    assert "|".join(dc.methods.REGISTRY) in restore("--help").output


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--strength 101", "0 to 100"),
        ("--strength nan", "0 to 100"),
        ("--strength 20 --weight 1", "one of them"),
        ("--weight -1", "negative"),
        ("--weight 0,01", "point for decimals"),
        ("--weight much", "Give a number"),
        ("--method rl --weight 2.5", "whole number"),
        ("--method inverse --strength 20", "has no --strength"),
        ("--method wiener --linear-light", "photographic"),
        ("--method magic", "tikhonov"),
        ("--format jpg", "for a folder"),
        ("--save-kernel k.jpg", ".npy"),
        ("--save-kernel ./out.png", "same file"),
        (".", "must be a folder"),
    ],
)
def test_options_that_make_no_sense_are_named(options, words):
    result = restore(f"photo.png -o out.png {options}")
    assert result.exit_code == 2
    assert words in result.stderr
    assert not Path("out.png").exists()


def test_a_folder_gives_its_photos_in_the_format_asked_for(photo):
    Path("in/deeper").mkdir(parents=True)
    for name in "a.PNG", "b.v2.tif", ".hidden.png", "deeper/c.png":
        dc.save_image(f"in/{name}", photo)
    Path("in/notes.txt").write_text("not a photo")
    result = restore(f"in photo.png -o out --format JPG --save-kernel kernels {QUICK}")
    assert result.exit_code == 0
    assert "passed over: 1" in result.stderr
    assert sorted(path.name for path in Path("out").iterdir()) == ["a.jpg", "b.v2.jpg", "photo.jpg"]
    assert Image.open("out/a.jpg").format == "JPEG"
    assert np.allclose(dc.load_kernel("kernels/b.v2-kernel.png"), KERNEL, atol=1e-5)


def test_an_empty_folder_fails_alone():
    Path("empty").mkdir()
    result = restore(f"empty photo.png -o out {QUICK}")
    assert result.exit_code == 1
    assert "empty: This folder holds no photos" in result.stderr
    assert Path("out/photo.png").exists()


@pytest.mark.parametrize(
    ("given", "saved"), [("k.csv", "k.csv"), ("k.npy", "k.npy"), ("", "out-kernel.png")]
)
def test_the_kernel_is_saved(given, saved):
    command = f"photo.png -o out.png --save-kernel {given} {QUICK}"
    assert restore(command).exit_code == 0
    assert np.allclose(dc.load_kernel(saved), KERNEL, atol=1e-5)
    Path("out.png").unlink()
    assert "--overwrite" in restore(command).stderr
    assert restore(f"{command} -f").exit_code == 0


def test_a_photo_is_never_replaced_by_a_kernel(photo):
    dc.save_image("first.png", photo)
    result = restore(f"--save-kernel first.png photo.png -o out -f {QUICK}")
    assert "not a saved kernel" in result.stderr
    assert dc.load_image("first.png").shape == photo.shape


def test_a_corrected_kernel_is_said(photo):
    Path("k.tif").write_bytes(by_tifffile(np.pad(KERNEL, 6) * 9000 + 100))
    result = restore("photo.png -o out.png --kernel k.tif --method wiener")
    assert "k.tif: The kernel sits on a flat offset" in result.stderr


def located(pixels, kind):
    exif = Image.Exif()
    exif.update({Base.Model: "One", IFD.GPSInfo: {1: "N", 2: (51.0, 30.0, 0.0)}})
    return by_pillow(pixels, kind, exif=exif, dpi=(300, 300))


@pytest.mark.parametrize("keep", ["", "--keep-location"])
def test_the_copy_is_the_same_photo(photo, keep):
    pixels = np.dstack([photo, photo[::-1]]) * 255
    Path("in.png").write_bytes(located(pixels.astype(np.uint8), "PNG"))
    result = restore(f"in.png -o out.png {QUICK} {keep}")
    copy = Image.open("out.png")
    assert np.array_equal(copy.getchannel("A"), pixels[..., 1].astype(np.uint8))
    assert (copy.getexif()[Base.Model], round(copy.info["dpi"][0])) == ("One", 300)
    assert (IFD.GPSInfo in copy.getexif()) == bool(keep)
    assert ("location is left out" in result.stderr) != bool(keep)


def test_a_jpeg_that_is_left_as_it_is_loses_nothing(camera):
    data = located((camera[::8, ::8] * 255).astype(np.uint8), "JPEG")
    Path("in.jpg").write_bytes(data)
    assert "left as it is" in restore("in.jpg -o out.jpg").stderr
    assert np.array_equal(Image.open("out.jpg"), Image.open(io.BytesIO(data)))
    assert Path("out.jpg").read_bytes().endswith(data[data.index(b"\xff\xda") :])


def test_a_locked_image_carries_nothing(photo):
    Path("in.jpg").write_bytes(located((photo * 255).astype(np.uint8), "JPEG"))
    CliRunner().invoke(main, ["lock", "in.jpg"], input="key\n")
    assert Image.open("in-locked.png").info == {"deblur-lab-lock": "1"}


def test_a_photo_that_is_too_large_can_be_reduced(photo, monkeypatch):
    monkeypatch.setattr(source, "MOST_MEGAPIXELS", photo.size / 2e6)
    assert "--reduce" in restore(f"photo.png -o out.png {QUICK}").stderr
    assert "reduced 2 times" in restore(f"photo.png -o out.png {QUICK} --reduce").stderr
    assert Image.open("out.png").size == (photo.shape[1] // 2, photo.shape[0] // 2)
    CliRunner().invoke(main, ["lock", "photo.png", "--reduce"], input="key\n")
    assert Image.open("photo-locked.png").size == Image.open("out.png").size
