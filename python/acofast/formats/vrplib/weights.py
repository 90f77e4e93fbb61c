"""A VRPLIB file's coordinates and distances."""

from typing import Any

import numpy as np

from acofast.formats.numerals import read_limits
from acofast.formats.vrplib.fields import Fields
from acofast.formats.vrplib.metrics import METRICS, degrees, measure
from acofast.formats.vrplib.nodes import Nodes
from acofast.model.instance import Floats
from acofast.model.limits import require_size

_SECTION, _TYPE, _FORMAT = "EDGE_WEIGHT_SECTION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"
_STRAIGHT = ("EUC_2D", "EXACT_2D")
# Whether the values fill the lower triangle row by row, and whether the diagonal is among them.
# In a symmetric matrix, one triangle's columns are the other's rows.
_TRIANGLES = {
    "LOWER_ROW": (True, False),
    "UPPER_COL": (True, False),
    "UPPER_ROW": (False, False),
    "LOWER_COL": (False, False),
    "LOWER_DIAG_ROW": (True, True),
    "UPPER_DIAG_COL": (True, True),
    "UPPER_DIAG_ROW": (False, True),
    "LOWER_DIAG_COL": (False, True),
}


def read_travel(fields: Fields, nodes: Nodes) -> dict[str, Any]:
    """The arguments of `Instance` that say where the nodes are."""
    kind = weight_type(fields)
    coords, names = nodes.places("NODE_COORD_SECTION", 3 if "3D" in kind else 2)
    distances = _read_distances(fields, nodes, coords)
    geographic = False
    if coords is None or "3D" in kind:
        coords, labels = nodes.places("DISPLAY_DATA_SECTION", 2)
        names = names or labels
    elif kind == "GEO":
        coords = degrees(coords)
        geographic = bool((abs(coords) <= (90, 180)).all())
    extras = {"name": names} if names else {}
    return {"coords": coords, "distances": distances, "geographic": geographic, "extras": extras}


def weight_type(fields: Fields) -> str:
    return fields.word(_TYPE) or ("EXPLICIT" if _SECTION in fields.sections else "EUC_2D")


def _read_distances(fields: Fields, nodes: Nodes, coords: Floats | None) -> Floats | None:
    """The matrix, or None where the coordinates say it all."""
    listed, kind = _SECTION in fields.sections, weight_type(fields)
    if kind not in (kinds := ("EXPLICIT", *_STRAIGHT, *METRICS)):
        raise fields.error(
            _TYPE,
            f"{_TYPE} {kind[:40]} is not supported: acofast knows {', '.join(kinds)}. "
            f"Write EXPLICIT, and list the distances in an {_SECTION}.",
        )
    if listed and kind != "EXPLICIT":
        raise fields.error(_TYPE, f"{kind} contradicts {_SECTION}. Write EXPLICIT, or remove it.")
    if not listed and (kind == "EXPLICIT" or "NODE_COORD_SECTION" not in fields.sections):
        needed = _SECTION if kind == "EXPLICIT" else "NODE_COORD_SECTION"
        raise fields.error(_TYPE, f"{kind} needs {needed}, which is missing. Add it.")
    if kind in _STRAIGHT:
        return None
    require_size(len(nodes.numbers) - nodes.depots, by_matrix=True)
    if coords is not None and kind in METRICS:
        return measure(coords, kind, fields.count("SCALE") or 1)
    matrix = read_limits(_listed(fields, len(nodes.numbers)))
    return matrix[np.ix_(nodes.order, nodes.order)] if nodes.moved else matrix


def _listed(fields: Fields, size: int) -> Floats:
    layout, values = fields.word(_FORMAT) or "FULL_MATRIX", fields.stream(_SECTION)
    if layout != "FULL_MATRIX" and layout not in _TRIANGLES:
        raise fields.error(
            _FORMAT,
            f"{_FORMAT} {layout[:40]} is not supported. "
            f"Use one of FULL_MATRIX, {', '.join(_TRIANGLES)}.",
        )
    filled = np.ones((size, size), dtype=bool)
    if layout in _TRIANGLES:
        lower, diagonal = _TRIANGLES[layout]
        filled = np.tri(size, k=diagonal - 1, dtype=bool)
        filled = filled if lower else filled.T
    if len(values) != (needed := int(filled.sum())):
        raise fields.error(
            _SECTION,
            f"{_SECTION} has {len(values):,} numbers, but {layout} with DIMENSION {size:,} needs "
            f"{needed:,}. Correct DIMENSION, {_FORMAT} or the numbers.",
        )
    matrix = np.zeros((size, size))
    matrix.T[filled] = values
    matrix[filled] = values
    return matrix
