import threading
import time

import pytest

from deblur_app.serving import background, jobs
from deblur_app.serving.background import Task
from deblur_core import DeblurError


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    monkeypatch.setattr(
        background, "in_background", lambda work, given, report: work(*given, report)
    )


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_task_waits_its_turn_and_the_one_before_stops_when_it_is_dropped():
    def work(end, progress):
        while not end.wait(0.01):
            progress(0.5)
        return "made"

    first = Task("First", work, (threading.Event(),))
    until(lambda task=first: task.step().fraction == 0.5)
    second = Task("Second", work, (end := threading.Event(),))
    until(lambda: "1 job ahead" in second.step().words)
    assert second.peek() is None
    del first
    until(lambda: second.step().words.startswith("Second"))
    end.set()
    assert (second.result(), second.peek(), second.step()) == ("made", "made", None)
    assert jobs.EXPORTS.tickets == []


@pytest.mark.parametrize(
    ("error", "words"), [(DeblurError("No."), "No."), (MemoryError(), "memory")]
)
def test_a_failure_is_told_and_the_work_is_tried_again(error, words):
    def work(errors, _progress):
        if errors:
            raise errors.pop()
        return "made"

    task = Task("Work", work, ([error],))
    with pytest.raises(DeblurError, match=words):
        task.result()
    assert task.result() == "made"
