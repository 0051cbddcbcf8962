import io
import zipfile

import numpy as np
import pytest
from PIL import Image
from PIL.ExifTags import IFD
from skimage import data
from streamlit.testing.v1 import AppTest

import deblur_core as dc
from deblur_app import page_script
from deblur_app.photo import batch
from deblur_app.photo.batch import Batch, zipped
from deblur_app.photo.copying import Outcome
from deblur_app.photo.download import settings_for
from deblur_app.serving import decoder, server
from deblur_app.serving.readers import read_own_photo
from deblur_app.visit import state
from tests.core.files.makers import by_pillow
from tests.core.files.test_same_photo import camera_exif


def test_every_copy_in_the_zip_has_a_plain_name_of_its_own():
    names = "../../a.png", "A.jpg", "a.png", "bad\nname.png"
    outcomes = [Outcome("Fine.", (), bytes([n + 1]), "PNG") for n in range(3)] + [Outcome("Bad.")]
    archive = zipfile.ZipFile(io.BytesIO(zipped(Batch([(name, b"") for name in names], outcomes))))
    *copies, verdicts = archive.namelist()
    assert [archive.read(name) for name in copies] == [b"\1", b"\2", b"\3"]
    assert len({name.lower() for name in copies}) == 3
    assert not any("/" in name for name in copies)
    assert archive.read(verdicts).decode().splitlines()[-1] == "bad name.png: Bad."


@pytest.fixture
def page(monkeypatch):
    """A batch of two photos that are both found to be sharp, worked on in this process."""

    def sharp(samples, **_):
        return dc.Result(samples, np.ones((1, 1)), dc.methods.Inverse(), ("Sharp.",))

    def read(reader, name, content):
        if name == "hangs.png":
            raise dc.DeblurError(decoder.FAILED)
        return reader(name, content)

    monkeypatch.setattr(dc, "restore", sharp)
    monkeypatch.setattr(decoder.shared, "read", read)
    monkeypatch.setattr(batch, "in_background", lambda work, given, report: work(*given, report))
    photo = by_pillow(data.coffee()[100:140, 200:244], "PNG", exif=camera_exif())
    files = [(name, photo) for name in ("a.png", "b.png", "hangs.png")]
    app = AppTest.from_file(server.ROUTER, default_timeout=120)
    app.session_state["visit"] = state.Visit(uploads={"batch": Batch(files)})
    app.query_params.update(photo="batch")
    return app.switch_page(str(page_script("fix"))).run()


def change(app, **changes):
    with state.acting_for(app.session_state["visit"]):
        state.change(changes)
    assert not app.run().exception
    return app.session_state["visit"]


def entries(app):
    archive = zipfile.ZipFile(io.BytesIO(change(app, photo="batch").downloads["zip"].make()))
    return {name: archive.read(name) for name in archive.namelist()}


def test_a_batch_is_read_by_the_decoder_that_has_a_time_limit(page):
    assert f"hangs.png: It was not used. {decoder.FAILED}" in entries(page)["verdicts.txt"].decode()


def test_the_zip_holds_each_photo_as_the_page_showed_it(page):
    before = entries(page)
    page.button(key="open.0").click().run()
    corrections = {"fix": "gaussian", "softness": 1, "strength": 70, "fix_method": "wiener"}
    corrections |= {"box": ((0, 0), (6000, 9999)), "format": "TIFF", "keep_location": True}
    shown = change(page, **corrections).downloads["photo"].make()
    after = entries(page)
    assert after["a-fixed.tiff"] == shown and "a-fixed.png" not in after
    assert not np.array_equal(dc.load_image(shown), dc.load_image(before["a-fixed.png"]))
    assert Image.open(io.BytesIO(shown)).getexif().get_ifd(IFD.GPSInfo)
    assert "a.png: With your corrections. The location is kept" in after["verdicts.txt"].decode()

    page.button(key="open.1").click().run()
    assert entries(page) == after and after["b-fixed.png"] == before["b-fixed.png"]

    page.button(key="open.0").click().run()
    assert page.session_state["visit"].downloads["photo"].make() == shown
    next(one for one in page.button if one.label == "Reset").click().run()
    change(page, format="PNG", keep_location=False)
    assert entries(page) == before


def test_a_photo_that_is_dropped_in_later_is_no_correction_of_the_batch(page):
    before = entries(page)
    page.button(key="open.0").click().run()
    name, content = page.session_state["visit"].uploads["batch"].files[0]
    page.session_state["pending"] = "photo", read_own_photo, name, content, settings_for
    page.run()
    change(page, fix="gaussian", softness=1, fix_method="wiener")
    assert entries(page) == before
