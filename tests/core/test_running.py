import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from deblur_core.arrays.running import CORES, has_spare_cores, in_threads, one_blas_thread, together


def blas_threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


def test_blas_gets_its_threads_back_when_the_last_one_leaves():
    if not blas_threads():
        pytest.skip("This BLAS cannot be limited.")
    with threadpool_limits(2, "blas"):
        with pytest.raises(KeyError), one_blas_thread:
            with one_blas_thread:
                pass
            assert blas_threads() == {1}
            raise KeyError
        assert blas_threads() == {2}


@pytest.mark.skipif(CORES == 1, reason="One core has no helpers.")
def test_work_that_busy_helpers_never_reached_is_not_kept():
    started, done = threading.Barrier(CORES), threading.Event()

    def busy():
        started.wait(30)
        done.wait(30)

    def nested():
        started.wait(30)
        planes = [np.ones(3), np.ones(3)]
        last = weakref.ref(planes[1])
        totals = in_threads(np.sum, planes)
        del planes
        kept = last()
        done.set()
        return totals, kept

    assert together(nested, *[busy] * (CORES - 1))[0] == ([3, 3], None)


def test_blas_gets_its_threads_back_when_the_first_to_enter_is_not_the_last_to_leave():
    if not blas_threads():
        pytest.skip("This BLAS cannot be limited.")
    inside, may_leave = threading.Event(), threading.Event()

    def later():
        with one_blas_thread:
            inside.set()
            may_leave.wait(60)

    before, other = max(blas_threads()), threading.Thread(target=later)
    try:
        # As the environment would set it: no thread of ours has a hold on the limit.
        with ThreadPoolExecutor(1) as passing:
            passing.submit(threadpool_limits, 2, "blas").result()
        with one_blas_thread:
            other.start()
            inside.wait(60)
        still_limited = blas_threads()
        may_leave.set()
        other.join()
        assert (still_limited, blas_threads()) == ({1}, {2})
    finally:
        with ThreadPoolExecutor(1) as passing:
            passing.submit(threadpool_limits, before, "blas").result()


@pytest.mark.skipif(CORES == 1, reason="One core has no helpers.")
def test_no_core_is_spare_while_every_thread_has_work():
    everyone = threading.Barrier(CORES)

    def look(_item):
        everyone.wait(60)
        seen = has_spare_cores()
        everyone.wait(60)
        return seen

    assert not any(in_threads(look, range(CORES)))
    assert has_spare_cores()
