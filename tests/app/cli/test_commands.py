import errno
import os
from pathlib import Path

import pytest
from click.testing import CliRunner

import deblur_core as dc
from deblur_app.cli import main
from deblur_core.files import read_picture
from tests.oracles import photograph

KERNEL = dc.kernels.motion(9, 45)


@pytest.fixture
def truth(camera, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    truth, photo = photograph(camera[100:200, 180:280], KERNEL, 0.003)
    dc.save_image("photo.png", photo, bit_depth=16)
    return truth


def call(command, typed=None):
    return CliRunner().invoke(main, command.split(), input=typed, catch_exceptions=False)


@pytest.mark.parametrize("kernel", ["motion:9,45", "kernel.csv"])
def test_restore_with_a_kernel_keeps_the_depth(truth, kernel):
    dc.save_kernel("kernel.csv", KERNEL)
    assert call(f"restore photo.png -o out.tif --kernel {kernel}").exit_code == 0
    picture = read_picture("out.tif")
    assert picture.bits == 16
    assert (
        dc.metrics.psnr(truth, picture.image)
        > dc.metrics.psnr(truth, dc.load_image("photo.png")) + 6
    )


@pytest.mark.slow
def test_one_bad_file_does_not_stop_a_batch(truth):
    Path("bad.jpg").write_bytes(b"%PDF")
    result = call("restore bad.jpg missing.png photo.png -o out")
    assert result.exit_code == 1
    assert "bad.jpg: This is a PDF" in result.stderr
    assert "missing.png: The file cannot be read" in result.stderr
    assert [path.name for path in Path("out").iterdir()] == ["photo.png"]


def test_nothing_is_overwritten_unless_asked(truth):
    before = Path("photo.png").read_bytes()
    assert "--overwrite" in call("restore photo.png -o . --kernel disk:2").stderr
    assert call("lock photo.png -o photo.png", "key\n").exit_code == 1
    assert Path("photo.png").read_bytes() == before
    assert call("restore photo.png -o . --kernel disk:2 --overwrite").exit_code == 0
    assert Path("photo.png").read_bytes() != before


def test_a_disk_that_fills_up_leaves_no_file_and_the_original_as_it_was(truth):
    resource, before = pytest.importorskip("resource"), Path("photo.png").read_bytes()
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        results = [
            call(f"restore photo.png -o {name} -f --kernel disk:2 --method wiener")
            for name in ("out.png", "photo.png")
        ]
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert all(one.exit_code == 1 and "cannot be written" in one.stderr for one in results)
    assert [path.name for path in Path().iterdir()] == ["photo.png"]
    assert Path("photo.png").read_bytes() == before


@pytest.mark.parametrize("step", ["mkdir", "write_bytes"])
@pytest.mark.parametrize(
    ("code", "remedy"), [(errno.EROFS, "that is writable"), (errno.ENOSPC, "Free some room")]
)
def test_a_folder_that_takes_no_file_is_refused_before_the_work(
    truth, monkeypatch, step, code, remedy
):
    # Permissions would not stop a test that is run as root.
    def refuse(*_, **__):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(Path, step, refuse)
    result = call("restore photo.png -o out --kernel disk:2")
    assert result.exit_code == 1 and os.strerror(code) in result.stderr and remedy in result.stderr
    assert "Restoring" not in result.stderr


@pytest.mark.parametrize("kernel", ["motion:a", "disk:-1", "disk:1,5", "blob:3", "absent.csv"])
def test_a_bad_kernel_is_a_usage_error(truth, kernel):
    result = call(f"restore photo.png -o out.png --kernel {kernel}")
    assert result.exit_code == 2
    assert "motion:LENGTH,ANGLE" in result.stderr


@pytest.mark.parametrize("key", ["", "--key-file photo.png"])
def test_lock_and_unlock(truth, key):
    results = [
        call(f"{step} {key}", "sesame\n") for step in ("lock photo.png", "unlock photo-locked.png")
    ]
    assert [result.exit_code for result in results] == [0, 0]
    assert not any("sesame" in result.output for result in results)
    assert dc.metrics.psnr(dc.load_image("photo.png"), dc.load_image("photo-unlocked.png")) > 42
    assert "may be wrong" in call("unlock photo-locked.png -o wrong.png", "sesamf\n").stderr


def test_an_empty_passphrase_is_refused(truth):
    result = call("lock photo.png", "\n")
    assert result.exit_code == 1
    assert "key is empty" in result.stderr
