"""Caches, queues, memory and text."""

import csv
import io
import threading
import weakref
from types import SimpleNamespace

import numpy as np
import pytest

from deblur_app.serving import forgetting
from deblur_app.serving.jobs import Queue, time_left
from deblur_app.visit import state
from deblur_app.visit.cache import Cache, digest, shared
from deblur_app.widgets.table import highest_first
from deblur_app.widgets.text import file_stem, to_csv


def test_one_changed_pixel_changes_the_key():
    image = np.zeros((1000, 1000, 3), np.float32)
    before = digest(image)
    image[501, 333, 1] = 1e-6
    assert digest(image) != before != digest(np.zeros((3000, 1000), np.float32))


def test_a_cache_keeps_the_latest_of_each_slot_within_its_bytes():
    cache, made = Cache(2500), []

    def get(slot, key):
        return cache.get(slot, key, lambda: made.append((slot, key)) or [np.zeros(1000, np.uint8)])

    for slot, key in ("a", 1), ("a", 1), ("a", 2), ("b", 1), ("a", 2), ("c", 1):
        get(slot, key)
    assert made == [("a", 1), ("a", 2), ("b", 1), ("c", 1)]
    assert list(cache.slots) == ["a", "c"]


def test_a_queue_makes_the_second_job_wait_and_lets_it_give_up():
    queue, told, order = Queue(1), threading.Event(), []

    def give_up(_ahead):
        raise KeyboardInterrupt

    def second():
        with queue.turn(lambda _ahead: told.set()):
            order.append("second")

    thread = threading.Thread(target=second)
    with queue.turn(give_up):
        with pytest.raises(KeyboardInterrupt), queue.turn(give_up):
            order.append("never")
        thread.start()
        assert told.wait(30)
        order.append("first")
    thread.join()
    assert (order, queue.tickets) == (["first", "second"], [])


def test_no_csv_cell_is_a_formula():
    cells = ["=1+1.png", " @x", "-2", -2.5, 'a,"b"\n', "![x](y) <b>.png"]
    (row,) = csv.reader(io.StringIO(to_csv(cells, []).decode("utf-8-sig")))
    assert row == ["'=1+1.png", "' @x", "'-2", "-2.5", 'a,"b"\n', "![x](y) <b>.png"]


def test_a_download_name_is_harmless():
    names = "../../a b.png", "=1+1.png", "Été.JPG", ".png"
    assert [file_stem(name) for name in names] == ["a_b", "1_1", "Été", "image"]


def test_a_departed_visitor_is_forgotten_even_if_streamlit_holds_the_session(monkeypatch):
    monkeypatch.setattr(state, "visits", weakref.WeakValueDictionary())
    here, gone, closed = state.Visit("here"), state.Visit("gone"), []
    photos = {}
    for visit in here, gone:
        state.visits[visit.token] = visit
        photo = visit.uploads["image"] = np.zeros(9)
        visit.finished["export"] = "key", visit.cache.get("scene", "key", photo.view)
        photos[visit.session] = weakref.ref(photo)
    del photo
    shared.get("sample", 1, list)

    def wait(seconds, active):
        runtime = SimpleNamespace(
            is_active_session=active.__contains__, close_session=closed.append
        )
        for _ in range(seconds // forgetting.TIDY_SECONDS):
            wait.away = forgetting.forget_departed(runtime, wait.away)

    wait.away = {}
    wait(forgetting.RECONNECT_SECONDS, ["here"])
    assert closed == [] and photos["gone"]() is not None
    wait(forgetting.TIDY_SECONDS, ["here"])
    assert closed == ["gone"] and photos["gone"]() is None and gone.token not in state.visits
    assert photos["here"]() is not None and shared.holds("sample", 1)
    wait(2 * forgetting.RECONNECT_SECONDS, [])
    assert photos["here"]() is None and not shared.holds("sample", 1)


def test_only_a_long_job_says_how_long_is_left():
    told = [time_left(*at) for at in ((5, 0.1), (30, 0), (30, 0.1), (60, 0.5), (60, 0.9))]
    assert told == ["", "", " about 4 minutes left", " about 1 minute left", " nearly done"]


def test_a_table_sorts_highest_first_with_gaps_last():
    rows = [("a", None), ("b", 2), ("c", np.inf), ("d", -3)]
    assert [name for name, _ in highest_first(rows, 1)] == ["c", "b", "d", "a"]
