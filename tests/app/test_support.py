"""Caches, queues and text."""

import csv
import io
import threading

import numpy as np
import pytest

from deblur_app.cache import Cache, digest
from deblur_app.jobs import Queue
from deblur_app.text import file_stem, to_csv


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
