import threading

import pytest

from deblur_app.serving.jobs import Queue, time_left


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


def test_only_a_long_job_says_how_long_is_left():
    assert time_left(2, 0.1) == time_left(30, 0) == ""
    assert time_left(30, 0.1) == " about 4 minutes left"
    assert time_left(60, 0.5) == " about 1 minute left"
    assert time_left(4, 0.2) == " about 15 seconds left"
    assert time_left(20, 0.9) == " nearly done"
