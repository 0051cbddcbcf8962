import queue
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from deblur_app.serving import precedence
from deblur_app.serving.precedence import Rank, give_way

PATIENCE = 60


class Watched(Rank):
    """A rank that tells when one of its jobs has found that it must pause."""

    def __init__(self, *above):
        super().__init__(*above)
        self.paused = threading.Event()

    def is_outranked(self):
        if outranked := super().is_outranked():
            self.paused.set()
        return outranked


@pytest.fixture
def start(monkeypatch):
    """Start a job on a thread. No limit runs out unless a test lowers it."""
    monkeypatch.setattr(precedence, "MOST_PAUSE", 2 * PATIENCE)
    monkeypatch.setattr(precedence, "LONGEST_TURN", 2 * PATIENCE)
    with ThreadPoolExecutor(4) as threads:
        yield threads.submit


def test_a_rerun_pauses_part_way_for_a_picture(start):
    pictures, order, steps = Rank(), [], queue.Queue()
    reruns, begun = Watched(pictures), threading.Event()

    def rerun():
        with reruns.in_turn():
            begun.set()
            steps.get(timeout=PATIENCE)
            give_way()
            order.append("rerun")

    job = start(rerun)
    assert begun.wait(PATIENCE)
    with pictures.at_once():
        steps.put("go on")
        assert reruns.paused.wait(PATIENCE)
        give_way()
        order.append("picture")
    job.result(PATIENCE)
    assert order == ["picture", "rerun"]


def test_jobs_go_in_order_and_one_that_is_no_longer_wanted_leaves(start):
    rank, order, waiting = Rank(), [], {name: threading.Event() for name in "bc"}

    def job(name, check):
        with rank.in_turn(check):
            order.append(name)

    def give_up():
        raise LookupError

    with rank.in_turn():
        with pytest.raises(LookupError):
            start(job, "never", give_up).result(PATIENCE)
        jobs = []
        for name, event in waiting.items():
            jobs.append(start(job, name, event.set))
            assert event.wait(PATIENCE)
        order.append("a")
    for one in jobs:
        one.result(PATIENCE)
    assert (order, rank.line, rank.running) == (["a", "b", "c"], [], 0)


def test_neither_a_slow_turn_nor_endless_pictures_hold_a_job_for_ever(start, monkeypatch):
    monkeypatch.setattr(precedence, "MOST_PAUSE", 0.01)
    monkeypatch.setattr(precedence, "LONGEST_TURN", 0.01)
    pictures = Rank()
    reruns = Rank(pictures)

    def job():
        with reruns.in_turn():
            give_way()
            return "done"

    with reruns.in_turn(), pictures.at_once():
        assert start(job).result(PATIENCE) == "done"
    assert reruns.line == []
