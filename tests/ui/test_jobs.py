import threading

import pytest

from tmda.errors import InputError
from tmda.host.solve_limits import HostLimits, host_limits
from tmda.ui.server.jobs import JobQueue

PATIENCE = 60


def until_stopped(cancel):
    return cancel.wait(PATIENCE)


def always():
    return True


def test_jobs_beyond_the_pool_wait_in_order_and_move_up():
    pool = JobQueue(1)
    third_started = threading.Event()
    first, second = pool.submit(until_stopped, always), pool.submit(until_stopped, always)
    third = pool.submit(lambda cancel: third_started.set(), always)
    assert [pool.place_in_line(job) for job in (first, second, third)] == [0, 1, 2]

    second.stop()
    assert second.future.cancelled()
    assert pool.place_in_line(third) == 1
    assert not third_started.is_set()

    first.stop()
    assert third_started.wait(PATIENCE)


def test_a_job_is_stopped_once_its_visitor_has_left():
    pool, started, left = JobQueue(1, grace_seconds=0.05), threading.Event(), threading.Event()

    def work(cancel):
        started.set()
        return until_stopped(cancel)

    job = pool.submit(work, lambda: not left.is_set())
    assert started.wait(PATIENCE)
    assert not job.cancel.wait(0.4)
    left.set()
    assert job.future.result(PATIENCE) is True


def test_a_failed_job_frees_its_place():
    pool = JobQueue(1)
    failed, after = pool.submit(lambda cancel: 1 / 0, always), pool.submit(lambda _: 7, always)
    assert after.future.result(PATIENCE) == 7
    assert isinstance(failed.future.exception(), ZeroDivisionError)


def test_the_host_sets_the_limits(monkeypatch):
    monkeypatch.setenv("TMDA_SOLVES", "3")
    monkeypatch.setenv("TMDA_TIME_LIMIT", "45")
    monkeypatch.setenv("TMDA_MEMORY_LIMIT", "800")
    assert host_limits() == HostLimits(solves=3, seconds=45, megabytes=800)


@pytest.mark.parametrize("text", ["0", "-1", "ten", "1.5"])
def test_a_mistyped_limit_is_named(monkeypatch, text):
    monkeypatch.setenv("TMDA_TIME_LIMIT", text)
    with pytest.raises(InputError, match="TMDA_TIME_LIMIT"):
        host_limits()
