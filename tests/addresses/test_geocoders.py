"""Addresses at a Nominatim, Photon or Pelias server."""

import socket
import traceback
import types

import pytest
from acofast import InputError
from acofast.addresses import Address, locate, online
from acofast.addresses import server as asking
from geocoders import KINDS, Result, geocoder

UPTON = Result("High Street", "2", "Upton", 50.001, 10.002)
DOWNHAM = Result("High Street", "2", "Downham", 50.001, 10.2)
RESULTS = {
    "2 High St, Upton": [DOWNHAM, UPTON],
    "2 High Street": [UPTON, DOWNHAM],
    "9 High Street, Upton": [UPTON._replace(number="")],
    "2 Low Street, Upton": [UPTON, Result("", "", "Upton", 50.0, 10.0)],
    "4 High Street, Upton": [UPTON._replace(number="4", interpolated=True)],
    "A&B #1?": [],
}
ADDRESSES = [Address(text) for text in RESULTS]


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("ACOFAST_CACHE", str(tmp_path))
    return tmp_path


@pytest.fixture
def sleeps(monkeypatch):
    """The pauses that were asked for, on a clock that stands still."""
    asked = []
    clock = types.SimpleNamespace(sleep=asked.append, monotonic=lambda: 0.0)
    monkeypatch.setattr(asking, "time", clock)
    return asked


@pytest.mark.parametrize("with_path", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_each_quality_at_each_kind_of_server(kind, with_path):
    with geocoder(kind, RESULTS) as server:
        matches = locate(ADDRESSES, source=server.url + KINDS[kind][0] * with_path)
    interpolated = "exact" if kind == "photon" else "interpolated"  # Photon does not tell
    qualities = ["exact", "ambiguous", "street only", "not found", interpolated, "not found"]
    assert [match.quality for match in matches] == qualities
    assert matches[0].point == (50.001, 10.002)
    assert [len(match.candidates) for match in matches] == [0, 2, 0, 2, 0, 0]
    assert [request[KINDS[kind][1]] for request in server.requests] == list(RESULTS)
    assert all(request["agent"].startswith("acofast/") for request in server.requests)


def test_nothing_is_asked_twice_even_after_a_failure():
    with geocoder("nominatim", RESULTS) as server:
        server.faults += None, None, (500, {}, "")
        with pytest.raises(InputError, match="HTTP 500"):
            locate(ADDRESSES, source=server.url)
        matches = locate(ADDRESSES * 2, source=server.url)
    assert len(server.requests) == len(ADDRESSES) + 1
    assert locate(ADDRESSES * 2, source=server.url) == matches


def test_an_old_answer_is_asked_for_again(monkeypatch):
    with geocoder("photon", RESULTS) as server:
        locate(ADDRESSES[:1], source=server.url)
        monkeypatch.setattr(online, "_KEPT_FOR", -1)
        locate(ADDRESSES[:1], source=server.url)
    assert len(server.requests) == 2


@pytest.mark.parametrize(
    ("url", "is_regular", "pause"),
    [
        ("https://nominatim.openstreetmap.org", False, 1),
        ("https://nominatim.openstreetmap.org/search", True, 15),
        ("https://photon.example.org", True, 1),
        ("http://localhost:2322", True, 0),
        ("http://192.168.1.9:4000/v1", False, 0),
    ],
)
def test_the_pause_that_a_server_is_owed(url, is_regular, pause):
    assert asking.Server(url).pause(is_regular=is_regular) == pause


def test_pauses_are_kept_and_lengthened_on_request(sleeps, monkeypatch):
    monkeypatch.setattr(asking.Server, "pause", lambda self, is_regular: 1.0)
    with geocoder("nominatim", RESULTS) as server:
        server.faults += None, (429, {"Retry-After": "7"}, "")
        assert locate(ADDRESSES[:3], source=server.url)[1].quality == "ambiguous"
    assert sleeps == [0, 1, 7, 1]


@pytest.mark.parametrize(
    ("faults", "message"),
    [
        ([(403, {}, "secret")], "refuses access"),
        ([(429, {}, "")] * 3, "too many requests"),
        ([(429, {"Retry-After": "86400"}, "")], "too many requests"),
        ([(200, {}, "<html>secret")], "does not answer as Pelias does"),
        ([(200, {}, '{"features": [{"geometry": null}]}')], "does not answer as Pelias does"),
    ],
)
def test_a_failure_is_worded_without_the_key(sleeps, faults, message):
    with geocoder("pelias", RESULTS) as server:
        server.faults += faults
        url = server.url.replace("//", "//user:secret@") + "/v1?api_key=secret"
        with pytest.raises(InputError, match=message) as refusal:
            locate(ADDRESSES, source=url)
    assert [request["api_key"] for request in server.requests] == ["secret"] * len(faults)
    assert "secret" not in "".join(traceback.format_exception(refusal.value))


def test_the_map_is_credited_and_the_key_is_not_kept(cache, capsys):
    with geocoder("pelias", RESULTS) as server:
        matches = locate(ADDRESSES, source=f"{server.url}?api_key=secret")
    (stored,) = cache.iterdir()
    said = capsys.readouterr().err
    assert "OpenStreetMap contributors" in said
    assert b"secret" not in stored.read_bytes() + f"{matches}{said}".encode()


def test_a_dead_server_and_a_bad_url_are_named():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}"
        with_key = f"{url}?key=secret"
        with pytest.raises(InputError, match=f"{url} does not answer") as refusal:
            locate(ADDRESSES, source=with_key)
    assert "secret" not in "".join(traceback.format_exception(refusal.value))
    with pytest.raises(InputError, match="not a valid URL"):
        locate(ADDRESSES, source="http://127.0.0.1:port")


def test_there_is_no_default_server():
    (match,) = locate(ADDRESSES[:1])
    assert match.quality == "not found"
    assert "--addresses" in match.describe()
