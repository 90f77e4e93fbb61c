"""Which nodes are one place, and how far apart places are."""

import numpy as np

from acofast.model.validation import Floats, Wholes

_EARTH_RADIUS_KM = 6371.0088


def by_coordinates(coords: Floats) -> Wholes:
    _, first, which = np.unique(coords @ (1, 1j), return_index=True, return_inverse=True)
    return np.asarray(first[which], dtype=np.int64)


def by_legs(distances: Floats, durations: Floats | None) -> Wholes:
    """Nodes are one place if the legs between them have no length or time, either way."""
    free = distances == 0 if durations is None else (distances == 0) & (durations == 0)
    first = np.asarray((free & free.T).argmax(axis=1), dtype=np.int64)
    while (first[first] != first).any():
        first = first[first]
    return first


def direct_lengths(here: Floats, there: Floats, *, geographic: bool, detour: float) -> Floats:
    """Between rows of coordinates, times `detour`."""
    if geographic:
        return detour * great_circle(here, there)
    across, along = (here - there).T
    return np.asarray(detour * np.sqrt(across * across + along * along))


def great_circle(here: Floats, there: Floats) -> Floats:
    """In km, between latitudes and longitudes on the last axis."""
    (lat, lon), (to_lat, to_lon) = (np.moveaxis(np.radians(end), -1, 0) for end in (here, there))
    across = np.cos(lat) * np.cos(to_lat) * np.sin((to_lon - lon) / 2) ** 2
    haversine = np.minimum(np.sin((to_lat - lat) / 2) ** 2 + across, 1)
    return np.asarray(2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine)))
