"""A loopback stand-in for Nominatim, Photon and Pelias, with the replies in their manuals."""

import contextlib
import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit


class Result(NamedTuple):
    """Without a number it is a street, and without a street a town."""

    street: str
    number: str
    town: str
    lat: float
    lon: float
    interpolated: bool = False

    @property
    def label(self):
        return ", ".join(filter(None, self[:3]))


def _present(**parts):
    return {name: value for name, value in parts.items() if value}


def _nominatim(results):
    return [
        {
            "place_id": 1,
            "osm_type": "way" if r.interpolated or not r.number else "node",
            "lat": str(r.lat),
            "lon": str(r.lon),
            "display_name": r.label,
            "class": "place" if r.number or not r.street else "highway",
            "type": "house" if r.number else "residential" if r.street else "town",
            "address": _present(
                house_number=r.number, road=r.street, town=r.town, country="Freedonia"
            ),
        }
        for r in results
    ]


def _features(results, properties):
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [r.lon, r.lat]},
            "properties": _present(country="Freedonia", housenumber=r.number, **properties(r)),
        }
        for r in results
    ]
    return {"type": "FeatureCollection", "features": features}


def _photon(r):
    if r.number:
        return {"osm_key": "building", "street": r.street, "city": r.town}
    if r.street:
        return {"osm_key": "highway", "name": r.street, "city": r.town}
    return {"osm_key": "place", "name": r.town}


def _pelias(r):
    return {
        "layer": "address" if r.number else "street" if r.street else "locality",
        "match_type": "interpolated" if r.interpolated else "exact" if r.number else "fallback",
        "name": f"{r.number} {r.street}".strip() or r.town,
        "street": r.street,
        "locality": r.town,
        "label": r.label,
    }


# Each kind's path, the parameter that holds the address, and its reply.
KINDS = {
    "nominatim": ("/search", "q", _nominatim),
    "photon": ("/api", "q", lambda results: _features(results, _photon)),
    "pelias": ("/v1/search", "text", lambda results: _features(results, _pelias)),
}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, url = self.server, urlsplit(self.path)
        (path, parameter, reply), query = KINDS[server.kind], dict(parse_qsl(url.query))
        status, headers, body = 404, {}, "{}"
        if url.path == path:
            server.requests.append(query | {"agent": self.headers["User-Agent"]})
            status, body = 200, json.dumps(reply(server.results.get(query[parameter], [])))
            if fault := server.faults and server.faults.pop(0):
                status, headers, body = fault
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def geocoder(kind, results):
    """`results` are by address. Its `faults` are given first: a status, headers and a body each."""
    with HTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.kind, server.results, server.requests, server.faults = kind, results, [], []
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
