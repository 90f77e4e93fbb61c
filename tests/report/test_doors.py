"""Several orders at one door are one stop for the driver."""

import acofast
import openpyxl
from acofast import Instance, VehicleType
from acofast.report import doors, wording
from output_samples import result_of

DAY = Instance(
    coords=[(0, 0), (3, 4), (3, 4), (3, 4), (6, 8), (3, 4)],
    ids=["Yard", "A1", "A2", "B", "C", "A3"],
    demand=[0, 1, 2, 3, 4, 5],
    fleet=[VehicleType(name="Van", count=1, reloads=1)],
    extras={"Address": ["", "1 Mill Lane", "1 MILL LANE", "3 Mill Lane", "9 Quay", "1 Mill Lane"]},
)
RESULT = result_of(DAY, [[1, 2, 3, 4, 5]])


def test_a_stop_is_a_run_of_orders_with_one_place_and_address():
    (route,) = RESULT.plan.routes
    assert doors.stop_numbers(DAY, route) == [1, 1, 2, 3, 4]
    assert doors.stop_numbers(DAY.replace(extras={}), route) == [1, 1, 1, 2, 3]
    assert wording.route_size(DAY, route)[0] == "5 orders at 4 stops"


def test_a_reload_parts_two_orders_at_one_door():
    (route,) = acofast.check(DAY, [[1, 0, 2]]).routes
    assert doors.stop_numbers(DAY, route) == [1, 2]


def test_the_sheet_gives_the_door_once_and_lists_each_order(show):
    page = show(RESULT)
    assert page.locator("#sheet-0 .at-stop .number").all_inner_texts() == ["1", "", "2", "3", "4"]
    first, second, *_ = page.locator("#sheet-0 .at-stop").all_inner_texts()
    assert all(text in first for text in ("A1", "1 Mill Lane", "Deliver 1"))
    assert all(text in second for text in ("A2", "Deliver 2"))
    assert "MILL LANE" not in second
    assert page.locator("#sheet-0 .inset text").all_text_contents() == ["4", "3", "2", "1"]
    page.fill("#routes input", "A2")
    assert page.inner_text("#found") == "A2: Van, stop 1"


def test_the_workbook_repeats_the_number_and_is_read_back(tmp_path):
    RESULT.save(path := tmp_path / "plan.xlsx")
    rows = openpyxl.load_workbook(path)["Van"].values
    stops = [row[:2] for row in rows if isinstance(row[0], int)]
    assert stops == [(1, "A1"), (1, "A2"), (2, "B"), (3, "C"), (4, "A3")]
    assert acofast.check(DAY, path) == RESULT.plan
