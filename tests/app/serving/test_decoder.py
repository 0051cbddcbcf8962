import contextlib
import os
import sys

import psutil
import pytest
from skimage import data
from streamlit.testing.v1 import AppTest

from deblur_app.serving import decoder, server
from deblur_app.serving.readers import Photo
from deblur_app.serving.worker import in_background
from deblur_app.visit.state import Visit
from deblur_core import DeblurError
from tests.app.serving import misbehaving

pytestmark = pytest.mark.slow


@pytest.fixture
def reading():
    with contextlib.closing(decoder.Decoder()) as one:
        yield one


def test_files_share_a_process_that_is_not_the_servers_and_leaves_no_core_dump(reading):
    first, second = (reading.read(misbehaving.read, "good", file) for file in (b"1", b"2"))
    assert first[0] == second[0] != os.getpid()
    assert (first[1], second[1]) == (b"1", b"2")
    if hasattr(psutil, "RLIMIT_CORE"):
        assert psutil.Process(first[0]).rlimit(psutil.RLIMIT_CORE) == (0, 0)


@pytest.mark.parametrize(
    ("fault", "error", "words"),
    [
        ("abort", DeblurError, "crashed"),
        ("hang", DeblurError, "never finished"),
        ("refuse", DeblurError, "not a picture"),
        ("exhaust", MemoryError, "not enough memory"),
        ("killed", MemoryError, "not enough memory"),
    ],
)
def test_a_fault_costs_one_message_and_the_process(reading, monkeypatch, fault, error, words):
    before, _ = reading.read(misbehaving.read, "good", b"")
    with monkeypatch.context() as patch, pytest.raises(error, match=words):
        if fault == "hang":
            patch.setattr(decoder, "MOST_SECONDS", 0.1)
        reading.read(misbehaving.read, fault, b"")
    assert not psutil.pid_exists(before)
    assert reading.read(misbehaving.read, "good", b"next")[1] == b"next"


def test_an_idle_process_ends_and_one_that_died_is_replaced(reading, monkeypatch):
    reading.read(misbehaving.read, "good", b"")
    reading.worker.process.kill()
    reading.worker.process.wait()
    monkeypatch.setattr(decoder, "IDLE_SECONDS", 0)
    pid, _ = reading.read(misbehaving.read, "good", b"")
    reading.retirement.join()
    assert not psutil.pid_exists(pid)


def test_a_crash_is_explained_on_the_page_and_the_image_and_settings_stay():
    app, photo = AppTest.from_file(server.ROUTER, default_timeout=120), data.camera()[:64, :64]
    visit = app.session_state["visit"] = Visit(uploads={"image": Photo("mine.png", "1", photo)})
    app.session_state["pending"] = "image", misbehaving.read, "abort", b"", {"snr": 10}
    app.query_params.update(image="upload", snr="33")
    app.run()
    assert "abort was not used" in app.error[0].value and "crashed" in app.error[0].value
    assert not app.exception and "pending" not in app.session_state
    assert (visit.uploads["image"].name, visit.settings["snr"]) == ("mine.png", 33)


def test_a_background_job_reports_can_be_cancelled_and_explains_its_crash():
    def cancel(_fraction):
        raise KeyboardInterrupt

    reports, children = [], psutil.Process().children()
    assert in_background(misbehaving.count, (4,), reports.append) == 4
    assert reports == [0, 0.25, 0.5, 0.75]
    with pytest.raises(KeyboardInterrupt):
        in_background(misbehaving.count, (10**9,), cancel)
    with pytest.raises(DeblurError, match="stopped early"):
        in_background(misbehaving.abort, (), reports.append)
    assert set(psutil.Process().children()) <= set(children)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux's lowest priority starves")
def test_a_background_job_that_starves_starts_again_at_the_usual_priority(monkeypatch):
    monkeypatch.setattr("deblur_app.serving.worker.LEAST_SHARE", 0.9)
    monkeypatch.setattr("deblur_app.serving.worker.WATCH_SECONDS", 0.2)
    children = psutil.Process().children()
    assert in_background(misbehaving.starve, (), lambda _: None) == "done"
    assert set(psutil.Process().children()) <= set(children)
