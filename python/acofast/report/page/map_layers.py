"""Lines as SVG paths, the streets beneath the routes, and the map's credit."""

import re

import numpy as np

from acofast.report.lines import Lines
from acofast.report.page.markup import Html, tag
from acofast.report.tiles import Tiles
from acofast.roads import CREDIT

_LONG_STEP = 20
_SPARE = re.compile(r"(?<!\d)0(?=\.)| (?=-)")


def path_data(lines: Lines, digits: int = 2) -> str:
    """Short steps are relative, which halves a street's text. Browsers add long ones up badly."""
    points = lines.points.round(digits)
    steps = np.diff(points, axis=0, prepend=0).round(digits)
    short = (np.abs(steps) < _LONG_STEP).all(axis=1) & ~lines.firsts
    letters = np.where(lines.firsts, "M", np.where(short, "l", "L"))
    letters[1:][(letters[1:] == letters[:-1]) & ~lines.firsts[1:]] = " "
    pairs = (np.where(short[:, None], steps, points) + 0.0).tolist()
    text = "".join(f"{a}{x:.6g} {y:.6g}" for a, (x, y) in zip(letters.tolist(), pairs, strict=True))
    return _SPARE.sub("", text)


def streets(kinds: dict[str, Lines], digits: int = 2) -> Html | None:
    """The larger lie on top."""
    paths = [
        tag("path", d=path_data(lines, digits), class_=kind)
        for kind, lines in reversed(kinds.items())
        if len(lines)
    ]
    return tag("g", paths, class_="streets") if paths else None


def credit(tiles: Tiles | None) -> Html:
    link = tag("a", CREDIT, href="https://www.openstreetmap.org/copyright", rel="noreferrer")
    return tag("small", f"Base map: {tiles.host}. " if tiles else None, link, class_="credit")
