"""The queue, and solves that end early. A solve here would take far longer than any wait."""

import json
import signal

import acofast
import psutil
import pytest
from acofast.formats import instance_json
from service import received, serving, until
from vroom_requests import assert_adds_up, plain_day

INSTANCE = json.loads(instance_json.dump(acofast.generate(50)))
ENDLESS = {"instance": INSTANCE, "options": {"time_limit": 290}}


@pytest.fixture(scope="module")
def service():
    with serving("--workers", 1, "--queue", 1) as running:
        yield running


def test_a_full_queue_is_503_and_hanging_up_frees_the_worker(service):
    workers = service.workers()
    first = service.send(ENDLESS, "solve")
    service.await_solving()
    assert service.ask({"jobs": [{}] * 1001}).status == 413
    second = service.send(ENDLESS, "solve")
    busy = until(lambda: (reply := service.ask({})).status == 503 and reply)
    assert int(busy.headers["Retry-After"]) > 0
    assert service.get("health").status == 200
    second.close()
    first.close()
    until(lambda: service.ask(plain_day(3)).status == 200)
    assert service.workers() == workers


def test_a_worker_that_dies_costs_one_request(service):
    connection = service.send(ENDLESS, "solve")
    service.await_solving().kill()
    reply = received(connection)
    assert (reply.status, reply.json["code"]) == (500, 1)
    assert service.ask(plain_day(3)).status == 200


def test_no_solve_outlasts_the_limit_and_no_worker_the_service():
    with serving("--workers", 1, "--max-seconds", 0.2) as service:
        reply = service.ask({"instance": INSTANCE, "options": {"generations": 10**12}}, "solve")
        assert reply.json["complete"]
        workers = service.workers()
    until(lambda: not any(map(is_working, workers)))


def is_working(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_sigterm_answers_running_and_waiting_requests():
    with serving("--workers", 1, "--queue", 1) as service:
        running = service.send(ENDLESS, "solve")
        service.await_solving()
        waiting = service.send(plain_day(300) | {"options": {"l": 290}})
        until(lambda: service.ask({}).status == 503)
        workers = service.workers()
        # As from a service manager, which signals every process.
        for process in service.process, *workers:
            process.send_signal(signal.SIGTERM)
        plan, answer = received(running).json, received(waiting).json
        assert (plan["complete"], plan["stopped_by"]) == (True, "callback")
        assert_adds_up(answer)
        assert service.process.wait(60) == 0
        assert not any(map(is_working, workers))


def test_a_worker_that_ignores_a_stop_is_replaced(service):
    connection = service.send(ENDLESS, "solve")
    (stuck := service.await_solving()).suspend()
    connection.close()
    until(lambda: not is_working(stuck))
    assert service.ask(plain_day(3)).status == 200
