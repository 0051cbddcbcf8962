import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from deblur_core.running import one_blas_thread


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
