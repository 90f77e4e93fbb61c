"""Exports as they come: lines, units, two ends, depots elsewhere, tabs, hours and skills."""

import random
from math import inf

import acofast
import pytest
from acofast import Break, Shipment
from sheet_samples import load, planned, refusal, said, warned, workbook, write

DEPOT = "52.5, 13.4"


def export(folder, headings, *rows, **options):
    """Each row begins with its id, whose last digit gives its place."""
    lines = (f"{n},52.5{n[-1]},13.4,{rest}" for n, _, rest in (r.partition(",") for r in rows))
    text = "\n".join([f"Order No,Lat,Lon,{headings}", *lines]) + "\n"
    return load(folder, text, **{"depot": DEPOT, "service": 5} | options)


def refused(*arguments, **options):
    with pytest.raises(acofast.InputError) as error:
        export(*arguments, **options)
    return str(error.value)


@pytest.mark.parametrize(
    ("headings", "rows", "right"),
    [
        ("Weight", ["A1,2.5", "A2,1", "A1,3"], [5.5, 1]),
        ("SKU,Weight,UoM", ["A1,tea,500,g", "A1,mug,1,kg", "A2,tea,0.002,t"], [1.5, 2]),
        ("Qty,Unit weight (lb)", ["A1,2,5", "A1,1,4", "A2,3,1"], [14 * 0.45359237, 3 * 0.45359237]),
        ("Qty,Weight each,Weight unit", ["A1,2,500,G", "A2,3,1,KG"], [1, 3]),
        ("Weight,Price,Unit", ["A1,500,9.50,g", "A2,2,8.00,kg"], [0.5, 2]),
        ("Cases,kg per case", ["A1,2,5", "A2,3,1"], [10, 3]),
        ("Menge,Stückgewicht", ["A1,2,5", "A2,3,1"], [10, 3]),
        ("Quantité,Poids unitaire (kg)", ["A1,2,5", "A2,3,1"], [10, 3]),
        ("Qty,Unit weight,Total weight", ["A1,2,5,11", "A1,1,1,2", "A2,3,1,4"], [13, 4]),
    ],
)
def test_lines_are_added_up(tmp_path, headings, rows, right):
    day = export(tmp_path, headings, *rows, capacity={"weight (kg)": 99})
    assert day.ids == ("depot", "A1", "A2")
    amounts = day.demand[1:, 0] * (99 / day.fleet[0].capacity[0])
    assert amounts.tolist() == pytest.approx(right)
    assert not warned(day)


@pytest.mark.parametrize("number", ["SOP No", "Belegnr.", "Document Number", "Nº Albarán"])
def test_lines_under_any_heading_for_their_number(tmp_path, number):
    rows = "A,Inn,52.5,13.4,tea,2\nA,Inn,52.5,13.4,mug,3\nB,Inn,52.5,13.4,tea,4\n"
    day = load(tmp_path, f"{number},Name,Lat,Lon,Stock Code,Gross kg\n{rows}", depot=DEPOT)
    assert (day.ids[1:], day.demand[1:, 0].tolist()) == (("A", "B"), [5, 4])


def test_two_orders_of_one_customer_stay_two(tmp_path):
    day = load(tmp_path, "Customer,Lat,Lon,Qty\nInn,52.5,13.4,2\nInn,52.5,13.4,3\n", depot=DEPOT)
    assert day.demand[1:, 0].tolist() == [2, 3]


@pytest.mark.parametrize(
    ("headings", "cells", "name", "right"),
    [
        ("Est. Duration (hrs)", "1.5", "service", 90),
        ("Appointment Start,Appointment End", "8:00,9:00", "due", 540),
        ("Orario di consegna", "08:30-12:30", "due", 750),
        ("Slot,release", "6-9,5:00", "due", 540),
        ("Gewicht,GewE", "0.02,TO", "demand", 0.02),
    ],
)
def test_a_heading_with_a_qualifier(tmp_path, headings, cells, name, right):
    day = export(tmp_path, headings, f"A1,{cells}", capacity=inf)
    assert (getattr(day, name)[1:].ravel().tolist(), warned(day)) == ([right], [])


def test_the_quantity_may_be_named(tmp_path):
    columns = {"piece_count": "Sacks", "unit_weight": "Each"}
    assert export(tmp_path, "Sacks,Each", "A1,3,7", columns=columns).demand[1, 0] == 21


def test_any_split_into_lines_gives_the_same_day(tmp_path):
    rng = random.Random(1)
    for _ in range(20):
        lines = [
            (f"A{rng.randrange(5)}", rng.randrange(1, 9), rng.randrange(1, 900)) for _ in range(12)
        ]
        rows = [
            f"{name},item {n},{count},{grams},g" for n, (name, count, grams) in enumerate(lines)
        ]
        day = export(tmp_path, "Product,Qty,Unit weight,Weight unit", *rows, capacity={"kg": 99})
        for name, load_ in zip(day.ids[1:], day.demand[1:, 0], strict=True):
            assert load_ == pytest.approx(sum(c * g for own, c, g in lines if own == name))


def test_the_lines_of_an_order_keep_all_they_say(tmp_path):
    fleet = [
        {"name": "dry", "capacity": 9, "Fridge": "no"},
        {"name": "cool", "capacity": 9, "Fridge": "yes"},
    ]
    rows = (
        "A1,Tea,1,no,8:00-9:00,Delivery",
        "A1,Milk,2,yes,08:00-09:00,Delivery",
        "A1,Crates,4,no,,Return",
    )
    day = export(tmp_path, "Item,Qty,Chilled,Window,Type", *rows, fleet=fleet)
    assert day.ids[1:] == ("A1", "A1 pickup")
    assert (day.demand[1, 0], day.pickup[2, 0], day.extras["Item"][1]) == (3, 4, "Tea + Milk")
    assert planned(day)["A1"] == "cool"


@pytest.mark.parametrize(
    ("heading", "right", "words"), [("Order weight", 7, "once"), ("Weight", 14, "was added up")]
)
def test_a_load_that_all_lines_repeat_is_queried(tmp_path, heading, right, words):
    day = export(tmp_path, f"SKU,{heading}", "A1,tea,7", "A1,mug,7")
    assert day.demand[1, 0] == right
    assert words in warned(day)[0]


@pytest.mark.parametrize(
    ("headings", "rows", "words"),
    [
        (
            "Qty,Slot",
            ["A1,1,8:00-9:00", "A1,2,8:00-10:00"],
            "row 3 (A1), column Order No: duplicate id: row 2 has it too, with another Slot",
        ),
        ("Qty", ["A1,1", "A1,1"], "the same in all else"),
        ("Qty", ["A1,1", "A1,-2"], "row 3 (A1), column Qty: '-2' is negative"),
        ("Weight,Weight unit", ["A1,1,kg", "A2,1,stone"], "row 3 (A2), column Weight unit"),
        ("Weight,Weight unit", ["A1,1,kg", "A2,1,t", "A3,1,"], "has no unit"),
    ],
)
def test_lines_that_cannot_be_added_are_refused(tmp_path, headings, rows, words):
    assert words in refused(tmp_path, headings, *rows)


def test_one_number_at_two_places_is_refused(tmp_path):
    text = "Order,Type,Lat,Lon,Qty\nA,pickup,52.5,13.4,1\nA,delivery,52.6,13.4,1\n"
    assert '--column "shipment=Order"' in refusal(tmp_path, text, depot=DEPOT)
    assert len(load(tmp_path, text, depot=DEPOT, columns={"shipment": "Order"}).shipments) == 1
    assert "with another Lat" in refusal(tmp_path, text.replace("pickup", "delivery"))


JOBS = """\
Job,Pickup lat,Pickup lon,Pickup window,Pickup service,Pickup phone,\
Dropoff lat,Dropoff lon,Window,Service,Phone,kg
J1,52.51,13.4,8:00-9:00,7,111,52.52,13.41,10:00-12:00,3,222,5
J2,,,,,,52.53,13.42,,3,333,6
J3,52.54,13.43,,2,444,,,9:00-13:00,,,8
"""


def test_a_row_with_two_ends_is_a_shipment(tmp_path):
    day = load(tmp_path, JOBS, depot=DEPOT)
    assert day.ids == ("depot", "J1 pickup", "J1", "J2", "J3")
    assert day.coords[1:, 0].tolist() == [52.51, 52.52, 52.53, 52.54]
    assert day.shipments == (Shipment(1, 2, 5, id="J1"),)
    assert (day.demand[3, 0], day.pickup[4, 0], day.due[4]) == (6, 8, 780)
    assert (day.due[1:3].tolist(), day.service[1:3].tolist()) == ([540, 720], [7, 3])
    assert (day.extras["Pickup phone"][1:3], day.extras["Phone"][1:3]) == (("111", ""), ("", "222"))
    assert len(planned(day)) == 4
    assert not warned(day)


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("from_lat,from_lon,to_lat,to_lon", "52.51,13.4,52.52,13.41"),
        (
            "Origin Latitude,Origin Longitude,Destination Latitude,Destination Longitude",
            "52.51,13.4,52.52,13.41",
        ),
        ("Pickup coordinates,Delivery coordinates", '"52.51, 13.4","52.52, 13.41"'),
        ("Abholung Lat,Abholung Lon,Lieferung Lat,Lieferung Lon", "52.51,13.4,52.52,13.41"),
    ],
)
def test_the_headings_of_two_ends(tmp_path, headings, cells):
    day = load(tmp_path, f"{headings},qty\n{cells},2\n", depot=DEPOT)
    assert day.coords[1:].tolist() == [[52.51, 13.4], [52.52, 13.41]]
    assert len(day.shipments) == 1


def test_a_bad_cell_of_a_pickup_is_named_by_its_own_heading(tmp_path):
    problem = refusal(tmp_path, JOBS.replace("52.51", "n/a"), depot=DEPOT)
    assert "row 2 (J1 pickup), column Pickup lat" in problem


@pytest.mark.parametrize("days", [("20270301", "20270302"), ("46447", "46448")])
def test_days_that_are_plain_numbers(tmp_path, days):
    day = export(tmp_path, "Delivery date", f"A1,{days[0]}", f"A2,{days[1]}", date="2027-03-02")
    assert day.ids[1:] == ("A2",)


def test_goods_are_ready_at_the_pickup(tmp_path):
    text = "PU Lat,PU Lon,Ready at,DO Lat,DO Lon,Deliver by\n52.51,13.4,9:00,52.52,13.4,11:00\n"
    day = load(tmp_path, text, depot=DEPOT)
    assert (day.ready[1:].tolist(), day.due[1:].tolist()) == ([540, -inf], [inf, 660])


@pytest.mark.parametrize(
    ("headings", "first", "second"),
    [
        ('"Lon, Lat"', '"13.41, 52.51"', '"13.42, 52.52"'),
        ("geometry", "POINT (13.41 52.51)", "POINT(13.42 52.52)"),
        ("location_x,location_y", "13.41,52.51", "13.42,52.52"),
        ("Ship-to Lat,Ship-to Long", "52.51,13.41", "52.52,13.42"),
    ],
)
def test_other_headings_of_coordinates(tmp_path, headings, first, second):
    day = load(tmp_path, f"id,{headings}\ndepot,{first}\na,{second}\n")
    assert day.geographic
    assert day.coords.tolist() == [[52.51, 13.41], [52.52, 13.42]]


VISITS = "id,lat,lon,service\nA,52.51,13.4,\nB,52.52,13.4,9\n"


def test_a_first_row_is_never_the_depot_in_silence(tmp_path):
    (warning,) = warned(load(tmp_path, VISITS, capacity=None))
    assert "A (row 2)" in warning
    assert '--depot "A"' in warning
    for depot, ids in (("A", "AB"), ("B", "BA"), ((52.5, 13.4), ["depot", "A", "B"])):
        assert list(load(tmp_path, VISITS, depot=depot).ids) == list(ids)


@pytest.mark.parametrize(
    ("depot", "words"),
    [("152.5, 13.4", "not on the globe"), ("Mill Lane 4", "--addresses"), (5, "cannot be 5")],
)
def test_a_bad_depot_is_refused(tmp_path, depot, words):
    assert words in refusal(tmp_path, VISITS, depot=depot)


def test_a_sheets_own_depot_stays(tmp_path):
    day = load(tmp_path, VISITS.replace("A,", "depot,"), depot=DEPOT, capacity=None)
    assert day.coords[0, 0] == 52.51
    assert "--depot is not used" in warned(day)[0]


def test_service_is_a_default(tmp_path):
    assert load(tmp_path, VISITS, depot=DEPOT, service=4).service.tolist() == [0, 4, 9]
    bare = VISITS.replace(",9", ",")
    assert "no service times" in said(load(tmp_path, bare))
    assert "no service times" not in said(load(tmp_path, bare, service=0))
    assert "no service times" not in said(load(tmp_path, "x,y\n0,0\n1,1\n"))
    assert "--service must be" in refusal(tmp_path, bare, service=-1)
    with pytest.raises(acofast.InputError, match="--service is for order sheets"):
        acofast.read("example", service=5)


@pytest.mark.parametrize(
    "start",
    [
        {"Start lat": 52.4, "Start lon": 13.3},
        {"Home latitude": 52.4, "Home longitude": 13.3},
        {"lat": 52.4, "lon": 13.3},
        {"Start": "52.4, 13.3"},
        {"Depot coordinates": "52.4, 13.3"},
    ],
)
def test_vehicles_that_start_at_one_place_share_a_depot(tmp_path, start):
    day = load(tmp_path, VISITS, fleet=[{"name": "a", **start}, {"name": "b", **start}])
    assert (day.depots, day.coords[0].tolist(), day.ids[1:]) == (1, [52.4, 13.3], ("A", "B"))
    assert not warned(day)


def test_a_start_may_be_the_depot_and_an_end_a_home(tmp_path):
    fleet = [
        {"name": "a", "Start lat": 52.5, "Start lon": 13.4, "End lat": 52.4, "End lon": 13.3},
        {"name": "b"},
    ]
    day = load(tmp_path, VISITS, fleet=fleet, depot=DEPOT)
    assert day.ids[:2] == ("depot", "a end")
    assert [(kind.start, kind.end) for kind in day.fleet] == [(0, 1), (0, 0)]
    assert "row 2 (b)" in refusal(tmp_path, VISITS, fleet=fleet)
    assert "no pair of coordinates" in refusal(tmp_path, VISITS, fleet=[{"Start lat": 52.5}])
    with pytest.raises(acofast.InputError, match="only the vehicles of an order sheet"):
        acofast.read("example", fleet=[{"capacity": 9, "Start lat": 52.5, "Start lon": 13.4}])


CUSTOMERS = "Customer No,Name,Lat,Lon\n1,Inn,52.51,13.4\n2,Shop,52.52,13.4\n3,Bar,52.53,13.4"
ORDERS = "Order,Customer No,Weight (kg)\nS1,002,5\nS2,1,6\nS3,1,7"


def tabs(folder, options=None, **sheets):
    given = {"depot": DEPOT, "service": 5, "capacity": 99} | (options or {})
    return acofast.read(workbook(folder, **sheets), **given)


def test_orders_are_joined_to_their_customers(tmp_path):
    for sheets in (
        {"Customers": CUSTOMERS, "Orders": ORDERS},
        {"Sheet1": CUSTOMERS, "Sheet2": ORDERS},
    ):
        day = tabs(tmp_path, **sheets)
        assert (day.ids[1:], day.extras["Name"][1:]) == (("S1", "S2", "S3"), ("Shop", "Inn", "Inn"))
        assert not warned(day)
    with pytest.raises(acofast.InputError, match=r"row 5, column Customer No: '9' is not in"):
        tabs(tmp_path, Customers=CUSTOMERS, Orders=ORDERS + "\nS4,9,1")
    with pytest.raises(acofast.InputError, match="'1' is in rows 2, 5 of Customers"):
        tabs(tmp_path, Customers=CUSTOMERS + "\n1,Mill,52.6,13.4", Orders=ORDERS)


def test_a_key_needs_no_common_heading(tmp_path):
    customers = "Code,Lat,Lon\nBEL,52.51,13.4\nCAF,52.52,13.4"
    day = tabs(tmp_path, Master=customers, Export="Doc,Sold to,Gross kg\nD1,CAF,5\nD2,CAF,6")
    assert (day.coords[1:, 0].tolist(), day.demand[1:, 0].tolist()) == ([52.52] * 2, [5, 6])


def test_the_sites_that_vehicles_start_at_are_depots(tmp_path):
    day = tabs(
        tmp_path,
        {"depot": None, "capacity": None},
        Drops="id,lat,lon\nA,52.51,13.4",
        Sites="Site,Lat,Lon,Opens\nNorth,52.6,13.4,6:00\nOffice,52.4,13.4,9:00",
        Trucks="Truck,Home site\nT1,North",
    )
    assert day.ids == ("North", "A")


def test_lines_lead_to_orders_customers_and_products(tmp_path):
    day = tabs(
        tmp_path,
        {"capacity": {"weight": 99}},
        Orders="Order No,Customer No\nS1,2\nS2,1\nS3,1",
        Lines="Order No,SKU,Qty\nS1,tea,2\nS1,mug,1\nS2,tea,4",
        Products="SKU,Weight (kg)\ntea,0.5\nmug,3",
        Customers=CUSTOMERS,
    )
    assert (day.ids[1:], day.demand[1:, 0].tolist()) == (("S1", "S2"), [4, 2])
    assert day.coords[1:, 0].tolist() == [52.52, 52.51]
    assert "row 4 of Orders: not planned" in warned(day)[0]


def test_deliveries_and_collections_are_one_day(tmp_path):
    deliveries = "No,Lat,Lon,Weight (kg)\n1,52.51,13.4,5\n2,52.52,13.4,6"
    collections = "No,Longitude,Latitude,Weight kg\n1,13.4,52.53,7"
    day = tabs(tmp_path, Deliveries=deliveries, **{"Pick-ups": collections})
    assert day.ids[1:] == ("1", "2", "1 pickup")
    assert (day.demand[1:, 0].tolist(), day.pickup[1:, 0].tolist()) == ([5, 6, 0], [0, 0, 7])
    assert day.coords[3].tolist() == [52.53, 13.4]
    with pytest.raises(acofast.InputError, match=r"row 2 of Collections \(1 pickup\)"):
        tabs(tmp_path, Collections=collections.replace(",7", ",lots"), Deliveries=deliveries)


@pytest.mark.parametrize(
    "titles",
    [
        ("2027-03-01", "2027-03-02"),
        ("Mon", "Tue"),
        ("Montag", "Dienstag"),
        ("1 Mar", "2 Mar"),
        ("01.03.", "02.03."),
        ("Orders 20270301", "Orders 20270302"),
    ],
)
def test_the_date_chooses_its_tab(tmp_path, titles):
    sheets = {title: f"id,lat,lon,qty\n{title},52.51,13.4,1" for title in titles}
    day = tabs(tmp_path, {"date": "2027-03-02"}, **sheets)
    assert (day.ids[1], warned(day)) == (titles[1], [])
    assert "--sheet" in warned(tabs(tmp_path, **sheets))[0]
    with pytest.raises(acofast.InputError, match="no worksheet for 2027-03-03"):
        tabs(tmp_path, {"date": "2027-03-03"}, **sheets)


def test_a_tab_shaped_like_the_one_read_draws_a_warning(tmp_path):
    orders = "id,lat,lon,qty\nA,52.51,13.4,1"
    assert (
        "not 'Late extras'" in warned(tabs(tmp_path, Orders=orders, **{"Late extras": orders}))[0]
    )
    assert not warned(tabs(tmp_path, Orders=orders, Notes="Ring first"))


def test_a_row_that_the_tab_of_depots_lists_is_no_order(tmp_path):
    orders = "id,lat,lon,qty\nMain,52.4,13.4,\nA,52.51,13.4,1"
    day = tabs(tmp_path, {"depot": None}, Orders=orders, Depots="Depot,Lat,Lon\nMain,52.4,13.4")
    assert (day.ids, warned(day)) == (("Main", "A"), [])


def test_depots_whose_ids_are_also_those_of_orders(tmp_path):
    day = tabs(
        tmp_path,
        {"depot": None, "capacity": None},
        Orders="id,lat,lon\n1,52.51,13.4\n2,52.52,13.4",
        Depots="ID,Lat,Lon,Opening hours\n1,52.4,13.4,6:00-18:00\n2,52.6,13.4,7:00-15:00",
        Vehicles="name,depot\nvan,2",
    )
    assert (day.ids, day.fleet[0].start) == (("depot 1", "depot 2", "1", "2"), 1)
    assert day.due[:2].tolist() == [1080, 900]


MONDAY = {"date": "2027-03-01", "capacity": None}


@pytest.mark.parametrize(
    ("headings", "cells", "right"),
    [
        ("Opening hours", "Mo-Fr 08:00-12:00; Sa 09:00-10:00; PH off", [(480, 720)]),
        ("Opening hours", '"Mon-Fri 8am-12pm, 2pm-5pm, closed Sat"', [(480, 720), (840, 1020)]),
        ("Hours", "Sat 9-10 / Mon to Thu 8-12", [(480, 720)]),
        ("Öffnungszeiten", '"Mo, Mi und Fr 8-12 Uhr"', [(480, 720)]),
        ("Horaires", "Du lundi au vendredi 8h-12h30", [(480, 750)]),
        ("Opening hours,Window", "Mo-Fr 08:00-12:00,10:00-15:00", [(600, 720)]),
        ("Opening hours,Window", "8:00-12:00,10:00-15:00", [(600, 720)]),
        ("Mon-Fri,Sat", "8-12,9-10", [(480, 720)]),
        ("Mo,Di,Mi", "8:00-12:00,,geschlossen", [(480, 720)]),
        (
            "Mon open,Mon close,Tue open,Tue close,Wed open,Wed close",
            "8:00,12:00,,,9:00,10:00",
            [(480, 720)],
        ),
        ("Mon,Tue", ",", [(-inf, inf)]),
    ],
)
def test_the_days_opening_hours_are_its_windows(tmp_path, headings, cells, right):
    day = export(tmp_path, headings, f"A1,{cells}", **MONDAY)
    assert list(day.windows[1] or [(day.ready[1], day.due[1])]) == right
    assert not warned(day)


@pytest.mark.parametrize(
    ("headings", "closed", "open_"),
    [("Hours", "Tu-Fr 08:00-12:00", "Mo 08:00-12:00"), ("Mon,Tue", ",8-12", "8-12,closed")],
)
def test_an_order_that_is_closed_stays_unserved(tmp_path, headings, closed, open_):
    day = export(tmp_path, headings, f"A1,{closed}", f"A2,{open_}", **MONDAY)
    assert "stay unserved: A1." in warned(day)[0]
    assert (len(day.customers), list(planned(day))) == (2, ["A2"])


def test_hours_that_cannot_be_used_are_refused(tmp_path):
    assert "--date" in refused(tmp_path, "Hours", "A1,Mo-Fr 08:00-12:00")
    assert "is not" in refused(tmp_path, "Hours", "A1,Mo-Fr 8-12 or ring", **MONDAY)
    assert "outside these hours" in refused(
        tmp_path, "Hours,Slot", "A1,Mo 8-12,14:00-15:00", **MONDAY
    )
    assert export(tmp_path, "Day,Hours", "A1,Tuesday,Mo 8-9; Tu 8-10").due[1] == 600


@pytest.mark.parametrize(
    ("needs", "yes", "offers"),
    [
        ("Needs crane", "x", {"Crane": "Y"}),
        ("Hebebühne", "ja", {"Ladebordwand": "ja"}),
        ("Chilled", "TRUE", {"Equipment": "fridge, lift"}),
        ("Skills", "Chilled", {"Refrigerated": 1}),
        ("Pharma", "1", {"Pharma": "yes"}),
        ("Req. Skills", "gas", {"Skills": "gas"}),
    ],
)
def test_what_both_sheets_share_is_a_skill(tmp_path, needs, yes, offers):
    fleet = [{"name": "plain", "fixed_cost": 0}, {"name": "able", "fixed_cost": 50, **offers}]
    day = export(tmp_path, needs, f"A1,{yes}", "A2,", fleet=fleet)
    assert (len(day.skills[1]), len(day.skills[2])) == (1, 0)
    assert planned(day)["A1"] == "able"
    assert not warned(day)


def test_a_break_with_no_date_is_on_the_day_of_its_shift(tmp_path):
    fleet = [
        {
            "shift_start": f"2027-03-0{n} 07:00",
            "shift_end": f"2027-03-0{n} 17:00",
            "breaks": "12:00-13:00 30 min",
        }
        for n in (1, 2)
    ]
    day = load(tmp_path, VISITS, depot=DEPOT, fleet=fleet)
    assert [kind.breaks for kind in day.fleet] == [
        (Break(30, (720, 780)),),
        (Break(30, (2160, 2220)),),
    ]
    path = write(tmp_path, "name,breaks\nvan,when hungry 5 times\n", "fleet.csv")
    assert "is not a break" in refusal(tmp_path, VISITS, fleet=path)
