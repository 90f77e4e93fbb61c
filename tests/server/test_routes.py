"""What the service answers, and what it refuses."""

import json
import random
import shutil

import acofast
import jsonschema
import pytest
from acofast.formats import instance_json
from acofast.formats.plans import json_reader
from openapi_spec_validator import validate
from routing_servers import like_osrm, stand_in
from service import JSON, received, serving
from vroom_requests import CASES, comparable, damaged, ours, plain_day, rich_day


@pytest.fixture(scope="module")
def service():
    limits = ["--max-body", 1, "--max-tasks", 100, "--max-vehicles", 20, "--max-seconds", 20]
    with serving("--workers", 1, *limits) as running:
        yield running


@pytest.fixture(scope="module")
def day():
    return json.loads(instance_json.dump(acofast.generate(12)))


def test_a_request_gets_the_commands_answer(service):
    reply = service.ask(plain_day(20))
    assert reply.status == 200
    assert comparable(reply.json) == comparable(ours(plain_day(20)))
    assert not any(name.lower().startswith("access-control") for name in reply.headers)


def test_health_is_an_empty_200(service):
    reply = service.get("health")
    assert (reply.status, reply.body) == (200, b"")


@pytest.mark.parametrize("truth", [True, "true"])
def test_options_choose_plan_mode(service, truth):
    reply = service.ask(CASES["plan_violations"] | {"options": {"c": truth, "t": "2", "l": None}})
    assert {"cause": "delay", "duration": 3000} in reply.json["summary"]["violations"]


LOCATED = {"vehicles": [{"id": 1, "start": [9.5, 47.1]}], "jobs": [{"id": 1, "location": [9, 47]}]}
REFUSED = {
    "not JSON": (b'{"vehicles": [', 400, 2, "line 1, column 15"),
    "empty": (b"", 400, 2, "not valid JSON"),
    "not UTF-8": (b'{"a": "\xff"}', 400, 2, "not UTF-8"),
    "a list": ([], 400, 2, "not a JSON object"),
    "no vehicles": ({"jobs": []}, 400, 2, "vehicles is missing"),
    "deep": (b"[" * 100_000, 400, 2, "nested more than 32"),
    "open text": (b'"\\' * 400_000, 400, 2, "not valid JSON"),
    "large": (b" " * 3_000_000, 413, 4, "1048576 bytes"),
    "tasks": ({"jobs": [{}], "shipments": [{}] * 50}, 413, 4, "Too many locations (101)"),
    "vehicles": ({"vehicles": [{}] * 21}, 413, 4, "Too many vehicles (21)"),
    "seconds": (plain_day(2) | {"options": {"l": 21}}, 413, 4, "maximum is set to 20"),
    "option": (plain_day(2) | {"options": {"x": "all"}}, 400, 2, 'options.x is "all"'),
    "no roads": (LOCATED, 500, 3, "--roads"),
    "geometry": (plain_day(2) | {"options": {"g": True}}, 500, 3, "Geometry needs roads"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_has_vroom_expresss_status_and_code(service, name):
    body, status, code, words = REFUSED[name]
    reply = service.ask(body)
    assert (reply.status, reply.json["code"]) == (status, code)
    assert words in reply.json["error"]


def test_brackets_in_text_are_no_nesting(service):
    request = plain_day(1)
    request["jobs"][0]["description"] = text = '\\"[' * 50 + "é\N{DELIVERY TRUCK}"
    assert service.ask(request).json["routes"][0]["steps"][1]["description"] == text


def test_a_large_body_is_refused_unsent_or_without_a_stated_length(service):
    assert service.ask(None, headers=JSON | {"Content-Length": str(10**12)}).status == 413
    connection = service.send(None, "health", method="GET")
    connection.getresponse().read()
    connection.request("POST", "/", (b" " * 2**16 for _ in range(20)), JSON)
    assert received(connection).status == 413


def test_what_any_web_page_could_post_is_refused(service):
    assert service.ask(plain_day(2), headers={"Content-Type": "text/plain"}).status == 400


def test_a_wrong_path_or_method_says_where_to_go(service):
    for reply, status in (service.get(""), 405), (service.ask({}, "vroom"), 404):
        assert reply.status == status
        assert "/docs" in reply.json["error"]


def test_an_instance_is_solved_as_by_solve(service, day):
    options = {"generations": 5, "seed": 3, "threads": 1, "objective": "vehicles"}
    plan = service.ask({"instance": day, "options": options}, "solve").json
    instance = acofast.generate(12)
    assert plan["cost"] == acofast.solve(instance, **options).plan.cost
    routes = [[stop["id"] for stop in route["stops"]] for route in plan["routes"]]
    assert acofast.check(instance, routes).feasible
    for start in plan, routes:
        again = service.ask({"instance": day, "options": options | {"initial": start}}, "solve")
        assert again.json["cost"] <= plan["cost"] + 1e-9


def test_balance_may_draw_on_the_whole_fleet(service, day):
    options = {"generations": 100, "balance": "stops", "balance_cost": 1e3, "balance_fleet": "all"}
    plan = service.ask({"instance": day, "options": options}, "solve").json
    assert len(plan["routes"]) > plan["balance"]["vehicles_before"]
    described = service.get("openapi.json").json["components"]["schemas"]["solve"]["properties"]
    assert described["options"]["properties"]["balance_fleet"] == {"type": ["string"]}


@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        ({"time_limit": 21}, 413, "Too many seconds"),
        ({"time_limt": 1}, 400, "Did you mean 'time_limit'?"),
        ({"seed": "1"}, 400, "Give a JSON integer"),
        ({"objective": "fun"}, 400, "unknown objective"),
    ],
)
def test_bad_options_are_refused(service, day, options, status, words):
    reply = service.ask({"instance": day, "options": options}, "solve")
    assert reply.status == status
    assert words in reply.json["error"]


def test_a_reply_is_replanned_after_a_breakdown(service):
    vans = [acofast.VehicleType(name="Van", count=2, capacity=10)]
    day = acofast.Instance(coords=[(0, 0), (10, 0), (20, 0)], demand=[0, 1, 1], fleet=vans)
    body = {"instance": json.loads(instance_json.dump(day))}
    morning = service.ask(body | {"options": {"generations": 5}}, "solve").json
    options = {"generations": 5, "initial": morning, "now": 5, "broken": ["Van 1"]}
    plan = service.ask(body | {"options": options}, "solve").json
    broken, rescuer = ([stop["id"] for stop in route["stops"]] for route in plan["routes"])
    assert broken == ["Van 1 (broken down at 5, 0)"]
    assert sorted(rescuer) == ["1", "1 (fetch from Van 1)", "2", "2 (fetch from Van 1)"]
    assert acofast.check(day, json_reader.parse(plan, "reply", day)).complete
    reply = service.ask(body | {"options": options | {"broken": ["Van 9"]}}, "solve")
    assert (reply.status, "Van 9" in reply.json["error"]) == (400, True)


def test_a_request_can_name_no_file(service, day, tmp_path):
    instance, plan = tmp_path / "day.json", tmp_path / "plan.sol"
    instance.write_text(json.dumps(day))
    plan.write_text("Route #1: 1\n")
    for body in (
        {"instance": str(instance)},
        {"instance": day, "options": {"initial": str(plan)}},
        {"instance": day, "options": {"roads": str(instance)}},
        {"instance": day | {"distances": str(instance)}},
    ):
        assert service.ask(body, "solve").status == 400
    assert service.ask(LOCATED | {"options": {"i": str(instance), "o": str(plan)}}).status == 500
    assert plan.read_text() == "Route #1: 1\n"


def test_no_damaged_body_is_an_internal_error(service, day):
    dice = random.Random(3)
    options = {"generations": 1, "params": {"ants": 9}, "initial": [[1, "2"]], "margin": 0}
    codes = set()
    for seed in range(100):
        request = rich_day(seed) | {"options": {"x": 0, "c": seed % 2}}
        text = bytearray(json.dumps(request).encode())
        text[dice.randrange(len(text))] = dice.randrange(256)
        own = {"instance": day, "options": options | {"time_limit": 0.01}}
        for body, path in (
            (bytes(text), ""),
            (damaged(request, dice), ""),
            (damaged(own, dice), "solve"),
        ):
            codes.add(code := service.ask(body, path).json.get("code", 0))
            assert code != 1, body
    assert {0, 2} <= codes


def test_the_description_is_valid_and_true(service):
    document = service.get("openapi.json").json
    validate(document)
    for path in "/", "/solve":
        operation = document["paths"][path]["post"]
        takes = operation["requestBody"]["content"]["application/json"]
        gives = operation["responses"]["200"]["content"]["application/json"]
        jsonschema.validate(takes["example"], document | takes["schema"])
        reply = service.ask(takes["example"], path[1:])
        assert reply.status == 200
        jsonschema.validate(reply.json, document | gives["schema"])
    jsonschema.validate(rich_day(5), document | {"$ref": "#/components/schemas/request"})


def test_the_page_works_offline(service):
    playwright = pytest.importorskip("playwright.sync_api")
    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    if (browser := next(found, None)) is None:
        pytest.skip("needs Chromium")
    elsewhere = []
    with playwright.sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=browser).new_page()
        page.route(
            lambda url: not url.startswith(service.url),
            lambda route: (elsewhere.append(route.request.url), route.abort()),
        )
        page.goto(service.url + "docs")
        for label in "Answer a VROOM request", "Try it out", "Execute":
            page.get_by_text(label).click()
        assert '"cost": 1800' in page.locator(".live-responses-table").inner_text()
    assert elsewhere == []


def test_both_routes_use_the_services_roads_and_no_others():
    places = [{"id": "d", "lat": 47.0, "lon": 9.0}, {"id": "c", "lat": 47.01, "lon": 9.0}]
    with stand_in(like_osrm) as (url, _), stand_in(like_osrm) as (other, asked_of_other):
        own = {"format": 1, "depots": places[:1], "customers": places[1:], "roads": {"": other}}
        with serving("--workers", 1, "--roads", url) as service:
            answer = service.ask(LOCATED | {"options": {"g": True, "a": other}}).json
            plan = service.ask({"instance": own, "options": {"generations": 1}}, "solve").json
    assert answer["summary"]["distance"] == 60_000
    assert answer["routes"][0]["geometry"]
    assert plan["distance"] == pytest.approx(2)
    assert asked_of_other == []
