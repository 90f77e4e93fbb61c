import io
import json
import math

import numpy as np
import pandas as pd
import pytest
from sheet_samples import load, refusal, said, warned, write

# The depot is not the first row, so every form has to be rearranged.
ORDERS = "id,demand\na,1\ndepot,\n007,2\n"
BY_ROW = [[0, 1.5, 2], [3, 0, 4], [math.inf, 6, 0]]
BY_NODE = [[0, 3, 4], [1.5, 0, 2], [6, math.inf, 0]]
HEADED = ",007,depot,gone,a\ndepot,4,0,9,3\na,2,1.5,9,\ngone,9,9,0,9\n007,0,6,9,inf\n"


def npy(values):
    file = io.BytesIO()
    np.save(file, values)
    return file.getvalue()


FORMS = {
    "headed": HEADED,
    "semicolons and a title": "Roads\n\n" + HEADED.replace(",", ";").replace(".", ","),
    "utf-16": HEADED.replace(",", "\t").encode("utf-16"),
    "capitals": HEADED.upper(),
    "no corner": "a,depot,007\na,0,1.5,2\ndepot,3,0,4\n007,null,6,0\n",
    "bare": "0,1.5,2\n3,0,4\ninf,6,0\n",
    "spaces": "0 1.5 2\n3 0 4\ninf 6 0\n",
    "legs": "from,to,value\na,depot,1.5\na,007,2\ndepot,a,3\ndepot,007,4\n007,a,inf\n007,depot,6\n",
    "npy": npy(np.array(BY_ROW, dtype=np.float32)),
    "json": json.dumps(BY_ROW).replace("Infinity", "null"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_matrix(tmp_path, form):
    instance = load(tmp_path, ORDERS, distances=write(tmp_path, FORMS[form], "roads"))
    assert instance.distances.tolist() == BY_NODE


def test_arrays_and_frames(tmp_path):
    ids = ["a", "depot", "007"]
    frame = pd.DataFrame(BY_ROW, index=ids, columns=ids).iloc[::-1, [1, 2, 0]]
    for matrix in (BY_ROW, np.array(BY_ROW), frame):
        instance = load(tmp_path, ORDERS, durations=matrix)
        assert instance.durations.tolist() == instance.distances.tolist() == BY_NODE


def test_ids_that_are_numbers_are_still_matched(tmp_path):
    matrix = write(tmp_path, "0,1,0\n1,0,5\n0,7,0\n", "roads.csv")
    assert load(tmp_path, "id,due\n0,\n1,\n", distances=matrix).distances.tolist() == [
        [0, 7],
        [5, 0],
    ]


PLACES = "id,lat,lon,ready\ndepot,52.5,13.4,8:00\na,52.52,13.4,\n"
OSRM = {
    "code": "Ok",
    "distances": [[0, 2500], [None, 0]],
    "durations": [[0, 300], [None, 0]],
    "sources": [{"location": [13.4, 52.5]}, {"location": [13.4, 52.52]}],
}


@pytest.mark.parametrize("option", ["distances", "durations"])
def test_osrm_gives_kilometres_and_minutes(tmp_path, option):
    instance = load(tmp_path, PLACES, **{option: write(tmp_path, json.dumps(OSRM), "osrm.json")})
    assert instance.distances.tolist() == [[0, 2.5], [math.inf, 0]]
    assert instance.durations.tolist() == [[0, 5], [math.inf, 0]]
    assert "estimates" not in said(instance)
    assert [warning[:28] for warning in warned(instance)] == ["Warning: there is no demand "]


def test_matrices_that_do_not_fit_the_places_draw_a_warning(tmp_path):
    assert "rows' order" in said(
        load(tmp_path, PLACES, distances=OSRM | {"sources": OSRM["sources"][::-1]})
    )
    assert "metres" in said(load(tmp_path, PLACES, distances=[[0, 2500], [2500, 0]]))
    assert "seconds?" in said(load(tmp_path, PLACES, durations=[[0, 300], [300, 0]]))


def test_places_that_are_nowhere_are_not_compared(tmp_path):
    response = OSRM | {"sources": [{"location": [math.inf, -1e308]}] * 2}
    assert "rows' order" not in said(load(tmp_path, PLACES, distances=response))


def test_the_corner_names_the_unit(tmp_path):
    matrix = write(tmp_path, "seconds,depot,a\ndepot,0,300\na,90,0\n", "times.csv")
    assert load(tmp_path, PLACES, durations=matrix).durations.tolist() == [[0, 5], [1.5, 0]]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (HEADED.replace("007", "7"), "no row for 007"),
        (HEADED.replace("gone", "a"), "several columns for a"),
        (HEADED.replace("1.5", "-1"), "row 3 (a), column depot: '-1'"),
        (HEADED.replace("1.5", "NaN"), "row 3 (a), column depot: 'NaN'"),
        (HEADED.replace("1.5", ""), "inf where there is no road"),
        (HEADED.replace("1.5", "1,5,1"), "row 3 (a): has"),
        ("0,1\n1,0\n", "2 x 2, not 3 x 3"),
        ("from,to,km\na,depot,1\n", "lacks legs such as a to 007"),
        (npy(np.zeros((3, 4))), "3 x 4, not 3 x 3"),
        (npy(np.full((3, 3), np.nan)), "is nan"),
        (npy(np.full((3, 3), None)), "plain numbers"),
        (npy(np.zeros((3, 3)))[:-8], "cut short"),
        ('{"code": "TooBig", "message": "Too many."}', "error from OSRM"),
        ('{"code": "Ok", "durations": [[0]]}', "annotations=distance"),
    ],
)
def test_a_bad_matrix_is_refused(tmp_path, content, words):
    assert words in refusal(tmp_path, ORDERS, distances=write(tmp_path, content, "roads"))


def test_faults_in_rows_and_matrix_come_together(tmp_path):
    message = refusal(tmp_path, ORDERS.replace("a,1", "a,-1"), distances=[[0]])
    assert "negative" in message
    assert "wrong shape" in message


def test_an_option_that_would_do_nothing_is_refused(tmp_path):
    assert "--detour" in refusal(tmp_path, ORDERS, distances=BY_ROW, detour=1.3)
    assert "--speed" in refusal(tmp_path, ORDERS, durations=BY_ROW, speed=30)
