"""An order whose place is unknown stays in the day, unserved, with its cause in every output."""

import json
from pathlib import Path

import acofast
import openpyxl
import pytest
from acofast import Instance, Shipment, VehicleType
from acofast.formats import instance_json
from acofast.report import terminal

FIXTURES = Path(__file__).parents[1] / "fixtures"
WHY = "it may be in Upton or in Downham"
DEPOT = (52.6, -1.1)
DAY = Instance(
    name="unlocated",
    coords=[DEPOT, (52.61, -1.1), DEPOT, (52.62, -1.12), DEPOT, (52.63, -1.1)],
    geographic=True,
    ids=["Yard", "Inn", "Lost", "Mill", "Lab", "Shop"],
    demand=[0, 1, 1, 0, 0, 1],
    unlocated=["", "", WHY, "", "there is no such street.", ""],
    # The stand-in is too far from the mill for this ride, which proves nothing.
    shipments=[Shipment(3, 4, load=1, max_ride=0.5)],
    fleet=[VehicleType(name="Van", count=2, capacity=9)],
)


def solved(day=DAY, **options):
    return acofast.solve(day, generations=20, threads=1, **options)


@pytest.mark.parametrize(
    "options", [{}, {"margin": 1}, {"balance": "stops"}, {"initial": [[1, 2, 3, 4, 5]]}]
)
def test_it_is_never_served_and_nor_is_the_rest_of_its_shipment(options):
    plan = acofast.check(DAY, solved(**options).plan)
    shipment = "The place of the shipment's delivery (customer Lab) is unknown: there is no such"
    assert not plan.violations
    assert [(order.id, order.kind, order.reason) for order in plan.unserved] == [
        ("Lost", "impossible", f"Its place is unknown: {WHY}."),
        ("Mill", "impossible", f"{shipment} street."),
        ("Lab", "impossible", f"{shipment} street."),
    ]


def test_a_plain_day_leaves_it_out_however_many_orders_share_its_stand_in():
    places = [(0, 0)] * 21 + [(5, 5)] * 20
    day = Instance(coords=places, demand=1, capacity=10, unlocated=["", WHY] + [""] * 39)
    assert [order.node for order in solved(day).plan.unserved] == [1]


def test_a_day_of_nothing_else_has_no_routes():
    plan = solved(Instance(coords=[(0, 0)] * 3, unlocated=WHY)).plan
    assert (plan.routes, len(plan.unserved)) == ((), 2)


def test_check_refuses_a_plan_that_serves_it():
    (violation,) = acofast.check(DAY, [[1, 2, 5]]).violations
    assert violation.endswith("may not serve customer Lost, whose place is unknown.")


def test_every_output_gives_the_cause_and_none_draws_it(tmp_path):
    result = solved()
    texts = {"terminal": "".join(terminal.left_out(result.plan, in_full=False))}
    for suffix in "json", "csv", "html", "geojson":
        result.save(path := tmp_path / f"plan.{suffix}")
        texts[suffix] = path.read_text(encoding="utf-8")
    result.save(path := tmp_path / "plan.xlsx")
    texts["xlsx"] = str(list(openpyxl.load_workbook(path).worksheets[-1].values))
    assert [form for form, text in texts.items() if WHY not in text] == []
    features = json.loads(texts["geojson"])["features"]
    assert [f["properties"]["id"] for f in features if not f["geometry"]] == ["Lost", "Lab"]
    assert texts["html"].count('class="missed" data-node') == 1


@pytest.mark.parametrize("suffix", [".json", ".csv"])
def test_it_survives_a_stored_instance(tmp_path, suffix):
    from acofast.cli import app
    from typer.testing import CliRunner

    copy = tmp_path / f"copy{suffix}"
    stored = str(FIXTURES / "instance-format-3.json")
    assert CliRunner().invoke(app, ["convert", stored, str(copy)]).exit_code == 0
    fleet = {"fleet": tmp_path / "copy-fleet.csv"} if suffix == ".csv" else {}
    assert acofast.read(copy, **fleet).unlocated == DAY.unlocated


def test_only_such_a_day_is_stored_in_format_3():
    assert json.loads(instance_json.dump(DAY))["format"] == 3
    assert json.loads(instance_json.dump(DAY.replace(unlocated="", strict=False)))["format"] == 2


@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
def test_format_3_is_still_read(suffix):
    assert acofast.read(FIXTURES / "instance-format-3.json") == DAY
    assert acofast.check(DAY, FIXTURES / f"plan-format-3{suffix}") == acofast.check(DAY, [[1, 5]])
