"""The lab installs and runs where ONNX Runtime does not, and says once what is missing."""

import re
import sys

import numpy as np
import pytest
from click.testing import CliRunner
from packaging.requirements import Requirement
from skimage import data
from streamlit.testing.v1 import AppTest

import deblur_core as dc
from deblur_app import SITE, page_script
from deblur_app.cli import main
from deblur_app.serving import server
from deblur_app.serving.readers import Photo
from deblur_app.visit.state import Visit
from deblur_app.widgets.text import plain
from deblur_core.photos.networks import runtime, unrolled

PHOTO = data.camera()[100:140, 200:244]
BY_HAND = {"photo": "upload", "fix": "gaussian", "softness": "1"}


@pytest.fixture
def missing(monkeypatch):
    def forget():
        for loader in runtime._library, runtime.session, unrolled._stages:
            loader.cache_clear()

    forget()
    monkeypatch.setitem(sys.modules, "onnxruntime", None)
    yield
    forget()


@pytest.mark.parametrize(
    ("system", "machine", "kernel", "python", "has_wheel"),
    [
        ("darwin", "x86_64", "Darwin Kernel Version 24.6.0: Mon", "3.14", False),
        ("darwin", "arm64", "Darwin Kernel Version 22.6.0: Mon", "3.14", False),
        ("darwin", "arm64", "Darwin Kernel Version 21.6.0: Mon", "3.12", False),
        ("darwin", "x86_64", "Darwin Kernel Version 22.6.0: Mon", "3.13", True),
        ("darwin", "arm64", "Darwin Kernel Version 23.1.0: Mon", "3.14", True),
        ("linux", "x86_64", "#1 SMP PREEMPT_DYNAMIC Debian 6.1.0-13", "3.14", True),
        ("win32", "AMD64", "10.0.22631", "3.14", True),
    ],
)
def test_it_is_asked_for_only_where_it_has_a_wheel(system, machine, kernel, python, has_wheel):
    line = re.search("^onnxruntime.*", (SITE / "requirements.txt").read_text(), re.MULTILINE)[0]
    names = "sys_platform", "platform_machine", "platform_version", "python_version"
    computer = dict(zip(names, (system, machine, kernel, python), strict=True))
    assert Requirement(line).marker.evaluate(computer) == has_wheel


def test_the_default_method_is_the_best_that_needs_no_network(missing):
    result = dc.restore(PHOTO, dc.kernels.disk(1))
    assert isinstance(result.method, dc.methods.Photographic) and np.isfinite(result.image).all()
    with pytest.raises(dc.DeblurError, match="pip install onnxruntime"):
        dc.restore(PHOTO, dc.kernels.disk(1), dc.methods.Learned())


def test_a_plain_defocus_is_still_found_and_a_sharp_photo_is_left(missing):
    scene = data.camera()[60:320, 120:380] / 255
    photo = dc.add_noise(dc.blur(scene, dc.kernels.disk(4), "open"), 0.003)
    result = dc.restore(photo)
    assert result.notes.count(runtime.MISSING) == 1
    assert dc.metrics.psnr(scene[4:-4, 4:-4], result.image) > 3 + dc.metrics.psnr(
        scene[4:-4, 4:-4], photo
    )
    assert np.array_equal(dc.restore(scene).image, scene)


def test_the_command_says_it_once(missing, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "a.png", "b.png":
        dc.save_image(name, PHOTO)
    for options, status, times in ("", 0, 1), ("--method wiener", 0, 0), ("--method learned", 2, 1):
        result = CliRunner().invoke(main, f"restore a.png b.png -o out -f --kernel box:2 {options}")
        assert (result.exit_code, result.stderr.count(runtime.MISSING)) == (status, times)


@pytest.mark.parametrize(
    ("page", "link", "download"),
    [
        ("fix", BY_HAND, "photo"),
        ("fix", BY_HAND | {"fix_method": "learned"}, None),
        ("explore", {"image": "upload", "method": "learned", "length": "3"}, None),
        ("compare", {"image": "upload", "contestants": "h1,learned", "length": "3"}, None),
        ("present", {"lesson": "learned"}, None),
        pytest.param("workshop", {"workshop": "learned"}, None, marks=pytest.mark.slow),
    ],
)
def test_a_page_says_it_once(missing, page, link, download):
    app = AppTest.from_file(server.ROUTER, default_timeout=120)
    files = dict.fromkeys(("photo", "image"), Photo("a.png", "1", PHOTO))
    visit = app.session_state["visit"] = Visit(uploads=files)
    app.query_params.update(link)
    app.switch_page(str(page_script(page))).run()
    assert not app.exception
    assert [one.value for one in (*app.info, *app.error)].count(plain(runtime.MISSING)) == 1
    if download:
        assert dc.metrics.mse(PHOTO, dc.load_image(visit.downloads[download].make())) > 0


def test_the_map_and_a_point_are_refused_with_the_remedy(missing):
    photo = data.camera()[:96, 200:296]
    for call in lambda: dc.blur_map(photo), lambda: dc.estimate_kernel(photo, at=(9, 9)):
        with pytest.raises(dc.DeblurError, match="pip install onnxruntime"):
            call()
