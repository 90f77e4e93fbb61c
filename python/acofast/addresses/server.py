"""Asks the Nominatim, Photon or Pelias server that the user names, within its usage policy."""

import ipaddress
import time
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from geopy import exc, geocoders
from geopy.adapters import AdapterHTTPError, RequestsAdapter

from acofast._core import __version__
from acofast.addresses.replies import KINDS, Found, Kind
from acofast.model.errors import InputError
from acofast.roads.sources import shown

# Its policy allows one request a second, and four a minute to those who use it regularly.
_OPENSTREETMAP = "nominatim.openstreetmap.org"
_PAUSE, _REGULAR_PAUSE = 1.0, 15.0
_TIMEOUT = 20
_TRIES, _LONGEST_WAIT = 3, 60
# A pasted URL may hold a search of its own.
_OWN_PARAMETERS = frozenset({"q", "text", "format", "limit", "addressdetails"})


class Server:
    """`name` has no password or key. Messages never quote geopy's errors, which have both."""

    def __init__(self, url: str) -> None:
        self.name = shown(url)
        try:
            parts = urlsplit(url)
            self._host = parts.hostname if parts.port != 0 else None
        except ValueError:
            self._host = None
        if not self._host:
            raise InputError("--addresses is not a valid URL. Give one like http://localhost:8080.")
        path = parts.path.rstrip("/").removesuffix(".php")
        path += "/search" * path.endswith("/v1")
        # Unless the path or the host tells the kind of server, each is tried in turn.
        by_path = [kind for kind in reversed(KINDS) if path.endswith(kind.path)][:1]
        by_host = [kind for kind in KINDS if kind.name.lower() in self._host]
        self._kinds = by_host[:1] or by_path or list(KINDS)
        self._scheme = parts.scheme
        self._domain = parts.netloc + path.removesuffix(self._kinds[0].path)
        self._query = [pair for pair in parse_qsl(parts.query) if pair[0] not in _OWN_PARAMETERS]
        self._geocoders = {kind.name: self._geocoder(kind) for kind in self._kinds}
        self._last_answer = -float("inf")

    @property
    def identity(self) -> str:
        """Tells its answers from those of other servers, or of other settings such as a country."""
        return f"{self.name}?{urlencode([p for p in self._query if 'key' not in p[0].lower()])}"

    def pause(self, *, is_regular: bool) -> float:
        """The seconds between requests. A server on the user's own network needs none."""
        if self._host == _OPENSTREETMAP and is_regular:
            return _REGULAR_PAUSE
        try:
            is_own = ipaddress.ip_address(self._host or "").is_private
        except ValueError:
            is_own = "." not in (self._host or "")
        return 0.0 if is_own else _PAUSE

    def search(self, text: str, pause: float) -> list[Found]:
        for kind in self._kinds:
            try:
                found = [kind.read(result) for result in self._ask(kind, text, pause)]
            except exc.GeopyError as error:
                if failure := self._failure(error):
                    raise InputError(f"the geocoder at {self.name} {failure}") from None
            except (AttributeError, LookupError, TypeError, ValueError):
                pass  # the reply is not of this kind
            else:
                self._kinds = [kind]
                return found
        names = " or ".join(kind.name for kind in self._kinds)
        raise InputError(f"{self.name} does not answer as {names} does. Check the URL.")

    def _ask(self, kind: Kind, text: str, pause: float) -> list[Any]:
        tries, wait = 0, pause
        while True:
            time.sleep(max(self._last_answer + wait - time.monotonic(), 0))
            try:
                geocode = self._geocoders[kind.name].geocode
                return geocode(text, exactly_one=False, **kind.options) or []
            except exc.GeocoderRateLimited as error:
                tries += 1
                wait = max(pause, 5 * tries if error.retry_after is None else error.retry_after)
                if tries == _TRIES or wait > _LONGEST_WAIT:
                    raise
            finally:
                self._last_answer = time.monotonic()

    def _geocoder(self, kind: Kind) -> Any:
        query = urlencode(self._query)

        class WithQuery(RequestsAdapter):  # type: ignore[misc]
            def get_json(self, url: str, **options: Any) -> Any:
                return super().get_json(f"{url}&{query}" if query else url, **options)

        return getattr(geocoders, kind.name)(
            domain=self._domain,
            scheme=self._scheme,
            timeout=_TIMEOUT,
            user_agent=f"acofast/{__version__} (vehicle route planner)",
            adapter_factory=lambda **settings: WithQuery(**settings, max_retries=0),
        )

    def _failure(self, error: Exception) -> str:
        """In words. Empty if the server is merely of another kind."""
        cause = error.__cause__
        status = cause.status_code if isinstance(cause, AdapterHTTPError) else None
        kept = "The answers so far are kept."
        if status == 404 or isinstance(error, exc.GeocoderParseError):
            return ""
        if status in (401, 403):
            return f"refuses access (HTTP {status}). Check its key and its usage policy."
        if status in (402, 429):
            return f"has had too many requests. Try later, or name an extract. {kept}"
        if status:
            return f"answers with HTTP {status}. Check the URL, or try later. {kept}"
        return f"does not answer. Check the URL, and that the server is running. {kept}"
