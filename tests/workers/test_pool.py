import os
import time
from contextlib import closing

import pytest
from acofast import InputError
from acofast.workers.local import LocalPool
from acofast.workers.pool import dispatch, open_pool
from acofast.workers.task import Failure
from experiment_helpers import Call


def test_a_pool_runs_any_task_and_outlives_those_that_fail():
    tasks = [Call(abs, -2), Call(os._exit, 7), Call(int, "x"), Call(sorted, [2, 1]), Call(abs, -2)]
    with open_pool(jobs=1, threads=1, scheduler=None, warn=pytest.fail) as pool:
        ended, outcomes = zip(*dispatch(pool, tasks), strict=True)
    assert list(ended) == tasks
    two, died, raised, ordered, again = outcomes
    assert (two, ordered, again) == (2, [1, 2], 2)
    assert isinstance(died, Failure)
    assert "exit status 7" in died.reason
    assert raised.reason.startswith("ValueError: invalid literal")


def test_abandoned_tasks_are_ended_and_never_collected():
    with closing(LocalPool(1)) as pool:
        pool.start(Call(time.sleep, 600))
        pool.start(Call(time.sleep, 600))
        pool.abandon()
        assert [outcome for _, outcome in dispatch(pool, [Call(abs, -2)])] == [2]


def test_workers_are_lent_in_the_order_asked():
    with closing(LocalPool(1)) as pool:
        first, withdrawn, second, third = (pool.borrow() for _ in range(4))
        worker = first.result(60)
        pool.give_back(withdrawn)
        pool.give_back(first)
        assert (second.result(60), third.done()) == (worker, False)


def test_a_worker_given_back_busy_or_dead_is_replaced():
    with closing(LocalPool(1)) as pool:
        worker = (loan := pool.borrow()).result(60)
        overrun = worker.run(Call(time.sleep, 600))
        pool.give_back(loan)
        assert "died" in overrun.result(60).reason
        worker = (loan := pool.borrow()).result(60)
        pool.give_back(loan)
        worker.close()
        assert pool.borrow().result(60).run(Call(abs, -2)).result(60) == 2


def test_a_pool_is_unhealthy_until_a_worker_passes_its_trial(tmp_path):
    with closing(LocalPool(1, Call(os.listdir, tmp_path / "roads"))) as pool:
        pool.open()
        assert not pool.healthy
        (tmp_path / "roads").mkdir()
        pool.borrow().result(60)
        assert pool.healthy


def test_workers_that_cannot_start_end_a_batch(monkeypatch, tmp_path):
    monkeypatch.setattr("sys.executable", str(tmp_path / "missing"))
    with closing(LocalPool(1)) as pool, pytest.raises(InputError, match="cannot start"):
        list(dispatch(pool, [Call(abs, -2)]))
