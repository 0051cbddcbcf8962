import io
import threading
import time
import zipfile
from types import SimpleNamespace

import numpy as np
import pytest
from PIL import Image
from PIL.ExifTags import IFD
from skimage import data
from streamlit.testing.v1 import AppTest

import deblur_core as dc
from deblur_app import page_script
from deblur_app.photo import album, batch, copying
from deblur_app.photo.copying import Outcome
from deblur_app.serving import background, decoder, server
from deblur_app.serving.readers import read_own_photo
from deblur_app.visit import links, state
from deblur_core.restoration import RestoredStack
from tests.core.files.makers import by_pillow
from tests.core.files.test_same_photo import camera_exif

PHOTO = by_pillow(data.coffee()[100:140, 200:244], "PNG", exif=camera_exif())
SOFT = {"fix": "gaussian", "softness": 1, "fix_method": "wiener"}


def test_every_copy_in_the_zip_has_a_plain_name_of_its_own():
    names = "../../a.png", "A.jpg", "a.png", "a_2.png", "bad\nname.png"
    outcomes = [Outcome("Fine.", (), bytes([n + 1]), "PNG") for n in range(4)] + [Outcome("Bad.")]
    files = [SimpleNamespace(name=n, outcome=one) for n, one in zip(names, outcomes, strict=True)]
    archive = zipfile.ZipFile(io.BytesIO(batch.zipped(batch.Batch(files))))
    *copies, verdicts = archive.namelist()
    assert [archive.read(name) for name in copies] == [b"\1", b"\2", b"\3", b"\4"]
    assert len({name.lower() for name in copies}) == 4
    assert not any("/" in name for name in copies)
    assert archive.read(verdicts).decode().splitlines()[-1] == "bad name.png: Bad."


@pytest.fixture
def in_this_process(monkeypatch):
    """Every photo is found to be sharp, once the event that is returned has been set."""

    def sharp(stack, **_):
        may_go_on.wait()
        return RestoredStack((stack.planes[0].samples,), (np.ones((1, 1)),), ("Sharp.",))

    def read(reader, name, content):
        if name == "hangs.png":
            raise dc.DeblurError(decoder.FAILED)
        return reader(name, content)

    may_go_on = threading.Event()
    monkeypatch.setattr(copying, "restore_stack", sharp)
    monkeypatch.setattr(decoder.shared, "read", read)
    monkeypatch.setattr(background, "in_background", lambda work, given, tell: work(*given, tell))
    yield may_go_on
    may_go_on.set()


def started(*names):
    with state.acting_for(visit := state.Visit()):
        batch.start([(name, PHOTO) for name in names])
    return visit


@pytest.fixture
def page(in_this_process):
    in_this_process.set()
    app = AppTest.from_file(server.ROUTER, default_timeout=120)
    app.session_state["visit"] = started("a.png", "b.png", "hangs.png")
    app.query_params.update(v="2", photo="batch")
    return app.switch_page(str(page_script("fix"))).run()


def change(app, run=True, **changes):
    with state.acting_for(app.session_state["visit"]):
        state.change(changes)
    assert not (run and app.run().exception)
    return app.session_state["visit"]


def press(app, label, which=0):
    assert not [one for one in app.button if one.label == label][which].click().run().exception


def address(app):
    return links.to_link(app.session_state["visit"].settings)


def back_to(app, link):
    """Arrive at an earlier address, as a step through the history does."""
    app.session_state["visit"].page = None
    app.query_params = dict(link)
    assert not app.run().exception
    return app.session_state["visit"]


def drop(app, name):
    app.session_state["pending"] = "photo", read_own_photo, name, PHOTO + name.encode(), album.add
    assert not app.run().exception


def entries(app):
    archive = zipfile.ZipFile(io.BytesIO(change(app, photo="batch").downloads["zip"].make()))
    return {name: archive.read(name) for name in archive.namelist()}


def test_a_batch_goes_on_with_no_page_and_a_file_can_be_taken_out_meanwhile(in_this_process):
    visit = started("a.png", "b.png", "c.png")
    with state.acting_for(visit):
        batch.work.remove(visit.uploads["batch"].files[1].number)
    assert visit.uploads["batch"].step()
    in_this_process.set()
    deadline = time.monotonic() + 60
    while visit.uploads["batch"].step():
        assert time.monotonic() < deadline
        time.sleep(0.01)
    names = zipfile.ZipFile(io.BytesIO(batch.zipped(visit.uploads["batch"]))).namelist()
    assert names == ["a-fixed.png", "c-fixed.png", "verdicts.txt"]


def test_a_batch_is_read_by_the_decoder_that_has_a_time_limit(page):
    assert f"hangs.png: It was not used. {decoder.FAILED}" in entries(page)["verdicts.txt"].decode()


def test_the_zip_holds_each_photo_as_the_page_showed_it(page):
    before = entries(page)
    press(page, "Look closer")
    corrections = {"fix": "gaussian", "softness": 1, "strength": 70, "fix_method": "wiener"}
    corrections |= {"box": ((0, 0), (6000, 9999)), "format": "TIFF", "keep_location": True}
    shown = change(page, **corrections).downloads["photo"].make()
    after = entries(page)
    assert after["a-fixed.tif"] == shown and "a-fixed.png" not in after
    assert not np.array_equal(dc.load_image(shown), dc.load_image(before["a-fixed.png"]))
    assert Image.open(io.BytesIO(shown)).getexif().get_ifd(IFD.GPSInfo)
    assert "a.png: With your corrections. The location is kept" in after["verdicts.txt"].decode()

    press(page, "Look closer", 1)
    assert entries(page) == after and after["b-fixed.png"] == before["b-fixed.png"]

    press(page, "Look closer")
    assert page.session_state["visit"].downloads["photo"].make() == shown
    press(page, "Reset")
    change(page, format="PNG", keep_location=False)
    assert entries(page) == before


def test_a_photo_that_is_dropped_in_later_is_no_correction_of_the_batch(page):
    before = entries(page)
    press(page, "Look closer")
    drop(page, "a.png")
    change(page, **SOFT)
    assert entries(page) == before


def test_a_correction_stays_when_back_leads_through_older_steps_to_the_list(page):
    the_list = address(page)
    press(page, "Look closer")
    opened = address(page)
    shown = change(page, **SOFT).downloads["photo"].make()
    assert back_to(page, opened).settings["softness"] == 0
    back_to(page, the_list)
    assert entries(page)["a-fixed.png"] == shown


@pytest.mark.parametrize(("tool", "name"), [("paint", "dabs"), ("outline", "things")])
def test_a_stroke_is_kept_though_the_page_never_showed_its_result(page, tool, name):
    def marked(*dabs):
        return {name: (dabs,) if name == "things" else dabs}

    the_list, dabs = address(page), [(x, 5000, 2500, 1) for x in (2000, 4000, 6000)]
    press(page, "Look closer")
    unerased = change(page, **SOFT, **marked(*dabs)).downloads["photo"].make()
    change(page, tool=tool)
    change(page, run=False, **marked(*dabs, (2000, 5000, 2500, 0)))
    back_to(page, the_list)
    saved = entries(page)["a-fixed.png"]
    press(page, "Look closer")
    assert page.session_state["visit"].downloads["photo"].make() == saved != unerased


@pytest.mark.parametrize("in_a_batch", [True, False])
def test_back_leads_to_each_photo_with_its_own_settings(page, in_a_batch):
    def opened(which, name):
        if in_a_batch:
            entries(page)
            press(page, "Look closer", which)
        else:
            drop(page, name)

    before = entries(page)
    opened(0, "a.png")
    shown = change(page, **SOFT, strength=90, box=((0, 0), (6000, 9999))).downloads["photo"].make()
    first = address(page)
    opened(1, "b.png")
    second = address(page)
    saved = back_to(page, first).downloads["photo"]
    assert (saved.name, saved.make()) == ("a-fixed.png", shown)
    visit = back_to(page, second)
    assert visit.uploads["photo"].name == "b.png"
    assert (visit.settings["strength"], visit.settings["box"]) == (50, ())
    assert entries(page)["b-fixed.png"] == before["b-fixed.png"]


def test_a_photo_that_is_no_longer_held_is_asked_for_and_lends_no_settings(page, monkeypatch):
    monkeypatch.setattr(album, "EARLIER_BYTES", 0)
    drop(page, "a.png")
    change(page, **SOFT)
    first = address(page)
    drop(page, "b.png")
    second = address(page)
    assert "photo" not in back_to(page, first).downloads
    assert any("Drop yours in again" in one.value for one in page.caption)
    assert back_to(page, second).uploads["photo"].name == "b.png"
