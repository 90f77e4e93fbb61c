"""Reading VROOM's requests, and its answers as plans."""

import copy
import json
import random

import acofast
import numpy as np
import pytest
from acofast.formats.vroom.parser import parse
from vroom_requests import CASES, damaged, ours, plain_day, rich_day, shuffled_steps


def changed(path, value):
    request = holder = copy.deepcopy(CASES["loads"] | {"shipments": []})
    request["jobs"] = [{"id": 1, "location_index": 1}, {"id": 2, "location_index": 2}]
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    return request


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        (["vehicles"], [], "No vehicle defined"),
        (["jobs", 1, "id"], 1, "Duplicate job id: 1"),
        (["jobs", 1, "id"], "2", 'In jobs[1], id is "2"'),
        (["jobs", 1, "service"], True, "In jobs[1] (id 2), service is true"),
        (["jobs", 1, "priority"], 101, "from 0 to 100"),
        (["jobs", 1, "time_windows"], [], "one or more windows"),
        (["jobs", 1, "time_windows"], [[9, 1]], "[9, 1] of job 2 ends before it begins"),
        (["jobs", 1, "location_index"], 4, "location_index is 4, but the matrix has 4 rows"),
        (["jobs", 1], {"id": 2, "location": [9, 47]}, "jobs[1] (id 2) has no location_index"),
        (["jobs", 1, "service_per_type"], {"": 5}, "each named type"),
        (["shipments"], [{"pickup": {"id": 1}}], "In shipments[0], delivery is missing"),
        (["vehicles", 0, "speed_factor"], 0, "speed_factor is 0"),
        (["vehicles", 0], {"id": 7}, "No start or end specified for vehicle 7"),
        (["vehicles", 0, "breaks"], [{"id": 1}, {"id": 1}], "Duplicate break id: 1"),
        (["vehicles", 0, "steps"], [{"type": "job", "id": 9}], "Invalid job id 9 for vehicle 1"),
        (["vehicles", 0, "steps"], [{"type": "job", "id": 1}] * 2, "Duplicate job id 1 in input"),
        (["matrices", "car", "durations", 2, 1], 1.5, 'matrices["car"].durations[2][1] is 1.5'),
        (["matrices", "car", "durations", 2], [0], "row 2 is [0]"),
    ],
)
def test_an_error_names_its_place(path, value, words):
    answer = ours(changed(path, value))
    assert answer.keys() == {"code", "error"}
    assert answer["code"] == 2
    assert words in answer["error"]


def test_unknown_keys_are_named_once_with_the_nearest_known():
    request = plain_day(3)
    for job in request["jobs"]:
        job["time_window"] = [0, 1]
    (warning,) = parse(request).warnings
    assert '"time_window" in jobs[0] (id 1) and 2 more' in warning
    assert warning.endswith('Did you mean "time_windows"?')


def test_the_older_matrix_and_amount_mean_what_they_did():
    request = plain_day(5)
    older = {"matrix": request["matrices"]["car"]["durations"], "vehicles": request["vehicles"]}
    older["jobs"] = [
        {"amount" if key == "delivery" else key: value for key, value in job.items()}
        for job in request["jobs"]
    ]
    del request["matrices"]["car"]["distances"]
    assert ours(older)["routes"] == ours(request)["routes"]


@pytest.mark.parametrize(
    "vehicle", [{"profile": "bike"}, {"costs": {"per_km": 1}}], ids=["durations", "distances"]
)
def test_a_missing_matrix_is_a_routing_error_without_roads(vehicle):
    answer = ours(changed(["vehicles", 0], {"id": 1, "start_index": 0} | vehicle))
    assert answer["code"] == 3
    assert "--roads" in answer["error"]


def test_a_damaged_request_is_answered_or_refused():
    dice = random.Random(1)
    days = [shuffled_steps(rich_day(seed), seed) for seed in range(30)]
    codes = [ours(damaged(dice.choice(days), dice), plan_mode=True)["code"] for _ in range(600)]
    assert {0, 2} <= set(codes) <= {0, 2, 3}


def stored(folder, name, content):
    path = folder / name
    path.write_text(json.dumps(content))
    return path


def test_a_request_is_read_as_an_instance(tmp_path):
    request = plain_day(3)
    request["jobs"][0]["description"] = "Bakery"
    request["vehicles"][1] |= {"id": 70, "costs": {"fixed": 9, "per_hour": 1800, "per_km": 5}}
    instance = acofast.read(stored(tmp_path, "day.json", request))
    assert (instance.name, instance.ids) == ("day", ("place 0", "1", "2", "3"))
    assert np.array_equal(instance.durations, request["matrices"]["car"]["durations"])
    assert instance.extras["description"] == ("", "Bakery", "", "")
    van = instance.fleet[1]
    assert (van.name, van.fixed_cost, van.driving_cost, van.distance_cost) == ("70", 9, 0.5, 0.005)
    assert "Times are seconds, and distances are metres" in instance.notes[0]


def test_locations_put_a_request_on_the_globe_in_kilometres(tmp_path):
    request = plain_day(2, vehicles=1)
    request["vehicles"][0] |= {"start": [9.5, 47.1], "max_distance": 90_000}
    for job in request["jobs"]:
        job["location"] = [9.5 + job["id"] / 100, 47.2]
    instance = acofast.read(stored(tmp_path, "day.json", request))
    assert instance.geographic
    assert instance.coords[1].tolist() == [47.2, 9.51]
    assert instance.distances[0, 1] == request["matrices"]["car"]["distances"][0][1] / 1000
    assert instance.fleet[0].max_distance == 90


def test_a_faulty_request_is_not_mistaken_for_another_format(tmp_path):
    with pytest.raises(acofast.InputError, match=r"day\.json: No task defined"):
        acofast.read(stored(tmp_path, "day.json", CASES["no_tasks"]))


@pytest.mark.parametrize(
    ("answer", "words"),
    [({"code": 2, "error": "No task"}, "but the error 'No task'"), ({"code": 0}, "not a whole")],
)
def test_an_answer_without_routes_is_no_plan(tmp_path, answer, words):
    instance = acofast.read(stored(tmp_path, "day.json", plain_day(2)))
    with pytest.raises(acofast.InputError, match=words):
        acofast.check(instance, stored(tmp_path, "answer.json", answer))


def test_a_break_with_no_window_keeps_its_place_among_the_others():
    breaks = [{"id": 1, "service": 50}, {"id": 2, "service": 7, "time_windows": [[0, 100]]}]
    steps = ours(changed(["vehicles", 0, "breaks"], breaks))["routes"][0]["steps"]
    taken = [step for step in steps if step["type"] == "break"]
    assert [step["id"] for step in taken] == [2, 1]
    assert taken[1]["arrival"] - taken[0]["arrival"] == 7
