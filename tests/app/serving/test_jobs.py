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
    told = [time_left(*at) for at in ((5, 0.1), (30, 0), (30, 0.1), (60, 0.5), (60, 0.9))]
    assert told == ["", "", " about 4 minutes left", " about 1 minute left", " nearly done"]
