"""Work on threads."""

from concurrent.futures import ThreadPoolExecutor

from threadpoolctl import threadpool_info

from zicore._workers import one_blas_thread


def blas_threads():
    return [pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"]


def limited():
    with one_blas_thread():
        return set(blas_threads())


def test_any_thread_can_hold_linear_algebra_to_one_and_give_it_back():
    assert limited() == {1}
    before = blas_threads()
    with ThreadPoolExecutor(1) as first, ThreadPoolExecutor(1) as second:
        for pool in (first, second, first):
            assert pool.submit(limited).result() == {1}
        hold = one_blas_thread()
        first.submit(hold.__enter__).result()
        second.submit(hold.__exit__, None, None, None).result()
    assert blas_threads() == before
