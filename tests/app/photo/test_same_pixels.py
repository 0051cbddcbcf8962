"""The page, a batch, the command and `dc.restore` make the same copy of a photo."""

import io
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner
from skimage import data
from streamlit.testing.v1 import AppTest

import deblur_core as dc
from deblur_app import page_script
from deblur_app.cli import main
from deblur_app.photo import batch, blur
from deblur_app.serving import background, decoder, server
from deblur_app.serving.readers import read_own_photo
from deblur_app.visit.state import Visit, acting_for
from deblur_core.files import encode_image
from deblur_core.restoration import one_call
from deblur_core.restoration.verdict import Verdict

KERNEL = dc.kernels.motion(9, 20)
FILE = encode_image(dc.add_noise(dc.blur(data.camera()[90:190, 190:310], KERNEL, "open"), 0.004))


@pytest.fixture(autouse=True)
def in_this_process_with_the_blur_known(monkeypatch):
    """The estimate is not `chosen`, so it still goes through the check for harm."""

    def found(*_, **__):
        return dc.Estimate(KERNEL, "motion", "motion", 0.9, (9, 20), 0.003, linear_light=False)

    for module in blur, one_call:
        monkeypatch.setattr(module, "likeliest_blur", found)
    monkeypatch.setattr(decoder.shared, "read", lambda reader, *given: reader(*given))
    monkeypatch.setattr(background, "in_background", lambda work, given, tell: work(*given, tell))


def by_library(strength):
    image = dc.restore(dc.load_image(FILE), strength=strength).image
    pixels = dc.load_image(encode_image(image))
    assert dc.metrics.mse(pixels, dc.load_image(FILE)) > 1e-4, "The photo was left as it is."
    return pixels


def downloaded(name, uploads, **link):
    app = AppTest.from_file(server.ROUTER, default_timeout=120)
    visit = app.session_state["visit"] = Visit(uploads=uploads)
    app.query_params.update(link)
    assert not app.switch_page(str(page_script("fix"))).run().exception
    return visit.downloads[name].make()


@pytest.mark.parametrize("strength", [50, 70])
def test_the_page(strength):
    uploads = {"photo": read_own_photo("a.png", FILE)}
    copy = downloaded("photo", uploads, photo="upload", format="PNG", strength=str(strength))
    assert np.array_equal(dc.load_image(copy), by_library(strength))


def test_a_doubtful_result_is_saved_only_once_it_is_taken(monkeypatch):
    monkeypatch.setattr(Verdict, "hope", 0.5)
    photo = dc.load_image(FILE)[::-1]
    app = AppTest.from_file(server.ROUTER, default_timeout=120)
    uploads = {"photo": read_own_photo("b.png", encode_image(photo))}
    visit = app.session_state["visit"] = Visit(uploads=uploads)
    app.query_params.update({"photo": "upload", "format": "PNG"})
    assert not app.switch_page(str(page_script("fix"))).run().exception
    assert "left as it is" in app.warning[0].value
    assert "photo" not in visit.downloads
    (take,) = (button for button in app.button if button.label == "Use the best try")
    assert not take.click().run().exception
    chosen = dc.restore(photo, replace(blur.likeliest_blur(), chosen=True)).image
    assert not app.warning
    saved = dc.load_image(visit.downloads["photo"].make())
    assert np.array_equal(saved, dc.load_image(encode_image(chosen)))


def test_a_best_try_that_was_a_runner_up_is_the_one_that_is_taken(monkeypatch):
    right = replace(blur.likeliest_blur(), confidence=0.2, sharp_chance=0.05)
    wrong = replace(right, kernel=dc.kernels.motion(15, 110), confidence=0.4, alternatives=(right,))
    monkeypatch.setattr(blur, "likeliest_blur", lambda *_, **__: wrong)
    monkeypatch.setattr(Verdict, "helps", False)
    photo = dc.load_image(FILE)[:-1]
    app = AppTest.from_file(server.ROUTER, default_timeout=120)
    uploads = {"photo": read_own_photo("c.png", encode_image(photo))}
    visit = app.session_state["visit"] = Visit(uploads=uploads)
    app.query_params.update({"photo": "upload", "format": "PNG"})
    assert not app.switch_page(str(page_script("fix"))).run().exception
    (take,) = (button for button in app.button if button.label == "Use the best try")
    assert not take.click().run().exception
    chosen = dc.restore(photo, replace(right, chosen=True)).image
    saved = dc.load_image(visit.downloads["photo"].make())
    assert np.array_equal(saved, dc.load_image(encode_image(chosen)))


def test_a_batch():
    with acting_for(visit := Visit()):
        batch.start([("a.png", FILE)])
    archive = downloaded("zip", visit.uploads, photo="batch")
    copy = zipfile.ZipFile(io.BytesIO(archive)).read("a-fixed.png")
    assert np.array_equal(dc.load_image(copy), by_library(50))


@pytest.mark.parametrize("strength", [50, 70])
def test_the_command(strength, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.png").write_bytes(FILE)
    assert CliRunner().invoke(main, f"restore a.png -o b.png --strength {strength}").exit_code == 0
    assert np.array_equal(dc.load_image("b.png"), by_library(strength))
