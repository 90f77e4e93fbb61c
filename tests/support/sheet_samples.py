"""Small made-up sheets, and ways to read and compare them."""

import csv
import re

import acofast
import numpy as np
import openpyxl
import pytest

DAY = """\
id,lat,lon,demand,ready,due,service,address
depot,52.52,13.405,,7:00,18:00,,Yard 1
007,52.531,13.384,2.5,8:30,10:00,10,Café Müller
B2,52.4995,13.44,12,9:00,14:15,7.5,"Quay 2, rear"
C3,52.51,13.35,4,,,5,
"""

PLANE = """\
id,x,y,demand,ready,due,service
depot,0,0,0,0,200,0
a,3,4,1.5,10,50,2
b,-6,8,2,0,90,2
c,5,-12,3,40,120,2
"""


def write(folder, content, name="orders.csv"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def load(folder, content, **options):
    if "fleet" not in options:
        options.setdefault("capacity", 40)
    return acofast.read(write(folder, content), **options)


def refusal(folder, content, **options):
    with pytest.raises(acofast.InputError) as error:
        load(folder, content, **options)
    return str(error.value)


def said(instance):
    return "\n".join(instance.notes)


def warned(instance):
    """Without the warning of no service times, which most small samples draw."""
    warnings = [note for note in instance.notes if note.startswith("Warning")]
    return [warning for warning in warnings if "no service times" not in warning]


def planned(instance):
    """The vehicle of each order that a short search serves, in a plan that the checker passes."""
    plan = acofast.solve(instance, generations=20, threads=1).plan
    assert acofast.check(instance, plan).feasible
    return {instance.ids[stop.node]: route.vehicle for route in plan.routes for stop in route.stops}


def workbook(folder, **tabs):
    """Each tab is given as CSV text, whose figures become numbers."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in tabs.items():
        sheet = book.create_sheet(title)
        for row in csv.reader(text.splitlines()):
            sheet.append([float(c) if re.fullmatch(r"[1-9][\d.]*", c) else c or None for c in row])
    book.save(folder / "day.xlsx")
    return folder / "day.xlsx"


def assert_same(a, b):
    for name in ("coords", "distances", "durations", "demand", "ready", "due", "service", "prize"):
        np.testing.assert_array_equal(getattr(a, name), getattr(b, name), err_msg=name)
    for name in ("ids", "depots", "geographic", "skills", "fleet"):
        assert getattr(a, name) == getattr(b, name), name
    assert (a.speed, a.detour) == pytest.approx((b.speed, b.detour), rel=1e-14)
    assert dict(a.extras) == dict(b.extras)


MIXED_ORDERS = """\
id,type,lat,lon,Weight (kg),volume,ready,due,service,skills,prize,phone
North,depot,52.55,13.4,,,6:00,20:00,,,,
=A1,,52.53,13.38,300,1.5,8:00,12:00,10,"Chilled; lift",,+49 30 0
South,depot,52.45,13.4,,,,,,,,
b,,52.47,13.42,20,0.25,,,5,,40,
"""

MIXED_FLEET = """\
Name,Count,Capacity weight,Max volume,Fixed cost,Cost per km,Start depot,End depot,Shift start,\
Shift end,Max duration,Max distance,Max stops,Skills,Driver
truck,2,1200,9,80,0.9,North,South,7:00,15:30,7:30,120,25,"chilled, Lift",
bike,unlimited,90,,,0.1,south,no return,,,,,,,Pedal Co
"""
