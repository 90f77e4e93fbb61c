import csv
import dataclasses
import io
import json
import pickle
import sys
from pathlib import Path
from xml.etree import ElementTree

import acofast
import pytest
from acofast import InputError
from acofast.api.saving import SUFFIXES
from acofast.formats.plans.loading import load_plan
from acofast.report.drawing import plane
from output_samples import FORMULA, SCRIPT, mixed_day, odd_results, result_of

FIXTURES = Path(__file__).parents[1] / "fixtures"
DAY = mixed_day()


def saved(result, path):
    result.save(path)
    return path.read_text(encoding="utf-8-sig")


def strict(text):
    return json.loads(text, parse_constant=lambda token: pytest.fail(f"{token} is not JSON"))


@pytest.fixture
def sheet(tmp_path):
    return list(csv.DictReader(io.StringIO(saved(DAY, tmp_path / "plan.csv"))))


def resaved(rows, folder, *, delimiter=",", encoding="utf-8"):
    path = folder / "edited.csv"
    with path.open("w", newline="", encoding=encoding) as file:
        writer = csv.DictWriter(file, rows[0], delimiter=delimiter)
        writer.writeheader()
        writer.writerows(rows)
    return path


@pytest.mark.parametrize("suffix", [".sol", ".json", ".csv", ".xlsx"])
def test_a_saved_plan_reads_back_the_same(tmp_path, suffix):
    for result in [DAY, *odd_results().values()]:
        result.save(tmp_path / f"plan{suffix}")
        assert acofast.check(result.instance, tmp_path / f"plan{suffix}") == result.plan


@pytest.mark.parametrize("name", ["plan-format-1.json", "plan-format-1.csv"])
def test_format_1_is_still_read(name):
    assert acofast.check(DAY.instance, FIXTURES / name) == DAY.plan


def test_json_keeps_every_field_of_format_1(tmp_path):
    record = strict(saved(DAY, tmp_path / "plan.json"))
    promised = json.loads((FIXTURES / "plan-format-1.json").read_text())
    for fields in (lambda r: r, lambda r: r["routes"][0], lambda r: r["routes"][0]["stops"][0]):
        assert fields(promised).keys() <= fields(record).keys()
    assert (record["distance"], record["cost"], record["complete"]) == (32, 129, False)
    van, bike = record["routes"]
    assert (bike["vehicle"], bike["start_depot"], bike["end_depot"]) == ("@Bike", "South", None)
    second = van["stops"][1]
    assert (second["arrival"], second["start"], second["departure"]) == (560, 600, 610)
    assert (second["id"], second["start_text"], second["wait"]) == (SCRIPT, "10:00", 40)
    assert [(o["id"], o["required"]) for o in record["unserved"]] == [
        ("Anvil", True),
        ("Kiosk", False),
    ]
    assert [point["restarted"] for point in record["history"]] == [False, True, False]


def test_the_sheet_is_a_timetable(sheet):
    names = ("vehicle", "stop", "arrival", "wait", "start", "departure", "load_left_volume")
    assert [tuple(row[name] for name in names) for row in sheet[:4]] == [
        ("Van 1", "start", "", "", "", "09:05", "0.3"),
        ("Van 1", "1", "09:10", "0", "09:10", "09:15", "0.2"),
        ("Van 1", "2", "09:20", "40", "10:00", "10:10", "0"),
        ("Van 1", "end", "10:20", "", "", "", "0"),
    ]
    assert [row["status"] for row in sheet[4:]] == ["depot", "served", "unserved", "dropped"]
    assert "99" in sheet[6]["reason"]
    assert sheet[2]["status (order)"] == "Café\nupstairs"


def test_no_cell_is_a_formula(sheet):
    assert not [cell for row in sheet for cell in row.values() if cell.startswith(tuple("=+-@"))]
    assert sheet[5]["id"] == f"'{FORMULA}"


@pytest.mark.parametrize(("delimiter", "encoding"), [(";", "cp1252"), ("\t", "utf-16")])
def test_a_spreadsheet_may_save_the_sheet_its_own_way(sheet, tmp_path, delimiter, encoding):
    sheet[1]["id"] = "7"
    sheet[2]["vehicle"] = "van 1"
    sheet[5]["id"] = FORMULA
    path = resaved(sheet, tmp_path, delimiter=delimiter, encoding=encoding)
    assert acofast.check(DAY.instance, path) == DAY.plan


def test_the_order_of_rows_rules_and_stale_numbers_are_pointed_out(sheet, tmp_path):
    sheet.insert(3, sheet.pop(1))
    stored = load_plan(resaved(sheet, tmp_path), DAY.instance)
    assert stored.routes[1] == [SCRIPT, "007"]
    assert "order of the rows" in stored.notes[0]
    assert "late" in acofast.check(DAY.instance, stored.routes).violations[0]


def test_rows_can_be_deleted_and_given_a_vehicle(sheet, tmp_path):
    sheet[7]["vehicle"] = "Van 2"
    del sheet[2]
    plan = acofast.check(DAY.instance, resaved(sheet, tmp_path))
    assert {route.vehicle: list(route) for route in plan.routes} == {
        "Van 1": [2],
        "Van 2": [6],
        "@Bike": [4],
    }
    assert [order.id for order in plan.unserved] == [SCRIPT, "Anvil"]


def test_a_strange_vehicle_is_a_violation_only_in_a_mixed_fleet(tmp_path):
    path = tmp_path / "plan.csv"
    path.write_text("Vehicle,ID\nLorry,North\nLorry,007\nLorry,North\n")
    assert "no vehicle" in acofast.check(DAY.instance, path).violations[0]
    assert "'Lorry' is not in the fleet" in load_plan(path, DAY.instance).notes[0]
    path.write_text("vehicle,id\nLorry,1\n1.0,2.0\n")
    plan = acofast.check(odd_results()["one spot"].instance, path)
    assert {route.number: list(route) for route in plan.routes} == {2: [1], 1: [2]}


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("p.json", '{"format": 4, "routes": []}', "newer"),
        ("p.json", '{"format": true, "routes": []}', "format must be 3"),
        ("p.json", '{"format": 1}', "not a plan"),
        ("p.json", "[[1]]", "not a plan"),
        ("p.json", '{"routes": [', "not valid JSON"),
        ("p.json", '{"routes": [[1]]}', "route 1"),
        ("p.json", '{"routes": [{"stops": [{"name": "a"}]}]}', "null cannot name"),
        ("p.json", '{"routes": [{"stops": []}, {"vehicle": 1, "stops": []}]}', "two routes"),
        ("p.csv", "vehicle,id,format\nVan 1,007,4\n", "newer"),
        ("p.csv", "id,x,y\n007,1,2\n", "no column 'vehicle'"),
        ("p.csv", "vehicle,id,wait\nVan 1,007,0\nVan 1,,0\n", "row 3"),
        ("p.csv", "", "empty"),
        ("p.sol", "Route #1: a", "line 1"),
    ],
)
def test_a_bad_plan_file_is_named(tmp_path, name, content, message):
    (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        acofast.check(DAY.instance, tmp_path / name)


def test_geojson_has_lines_and_points(tmp_path):
    features = strict(saved(DAY, tmp_path / "plan.geojson"))["features"]
    assert [feature["geometry"]["coordinates"] for feature in features[:2]] == [
        [[0, 0], [3, 4], [6, 8], [0, 0]],
        [[0, -20], [0, -32]],
    ]
    points = {feature["properties"]["id"]: feature["properties"] for feature in features[2:]}
    assert points.keys() == set(DAY.instance.ids)
    assert (points["007"]["stop"], points["007"]["phone"]) == (1, "+00 555 0101")
    assert (points["Anvil"]["role"], points["Anvil"]["kind"]) == ("unserved", "impossible")


def test_geojson_puts_longitude_first_and_needs_coordinates(tmp_path):
    odd = odd_results()
    line = strict(saved(odd["date line"], tmp_path / "plan.geojson"))["features"][0]
    assert line["geometry"]["coordinates"][0][0] == [179.9, -17]
    with pytest.raises(InputError, match="needs coordinates"):
        odd["matrix"].save(tmp_path / "plan.geojson")


@pytest.mark.parametrize(
    ("places", "lines"),
    [
        (
            [(10, 179), (14, -177)],
            [
                [[179, 10], [180, 11]],
                [[-180, 11], [-177, 14], [-180, 11]],
                [[180, 11], [179, 10]],
            ],
        ),
        ([(0, 180), (1, -179)], [[-180, 0], [-179, 1], [-180, 0]]),
        ([(0, 179), (1, -180)], [[179, 0], [180, 1], [179, 0]]),
        ([(0, -1), (1, 1)], [[-1, 0], [1, 1], [-1, 0]]),
    ],
)
def test_geojson_cuts_lines_at_the_antimeridian(tmp_path, places, lines):
    result = result_of(acofast.Instance(coords=places, geographic=True), [[1]])
    shape = strict(saved(result, tmp_path / "plan.geojson"))["features"][0]["geometry"]
    assert shape["coordinates"] == lines
    assert shape["type"] == ("MultiLineString" if isinstance(lines[0][0], list) else "LineString")


def test_drawings_keep_distances():
    sketch = plane(acofast.Instance(distances=[[0, 3, 4], [3, 0, 5], [4, 5, 0]]))
    sides = [((sketch[a] - sketch[b]) ** 2).sum() ** 0.5 for a, b in ((0, 1), (0, 2), (1, 2))]
    assert [5 * side / sides[2] for side in sides] == pytest.approx([3, 4, 5])
    assert plane(odd_results()["date line"].instance)[1] == pytest.approx([21.27, 0], abs=0.01)


def test_pictures(tmp_path):
    instance = DAY.instance.replace(name=r"$\broken{ <b>")
    result_of(instance, DAY.plan).save(tmp_path / "plan.PNG")
    assert (tmp_path / "plan.PNG").read_bytes().startswith(b"\x89PNG")
    odd = odd_results()
    for result in (odd["no customers"], odd["matrix"]):
        assert ElementTree.fromstring(saved(result, tmp_path / "plan.svg")).tag.endswith("svg")


def test_a_picture_says_how_to_get_its_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(InputError, match=r"acofast\[plot\]"):
        DAY.save(tmp_path / "plan.png")


def test_an_unknown_suffix_lists_the_known(tmp_path):
    with pytest.raises(InputError, match=" ".join(SUFFIXES)):
        DAY.save(tmp_path / "plan.txt")
    assert not list(tmp_path.iterdir())


def test_a_result_is_immutable_and_picklable():
    copy = pickle.loads(pickle.dumps(DAY))
    assert copy == DAY
    assert hash(copy) == hash(DAY)
    for result in (DAY, copy):
        with pytest.raises(TypeError):
            result.params["ants"] = 5
        with pytest.raises(dataclasses.FrozenInstanceError):
            result.seed = 2
    assert repr(DAY) == (
        "Result(instance='mixed day', distance=32.00, cost=129.00, vehicles=2, unserved=2, "
        "algorithm='focused', objective='distance', rounding='exact', seed=7)"
    )
