"""Builds HTML in which text is escaped unless it was built here."""

import functools
import html
from collections.abc import Iterable, Sequence

from acofast.formats.plans.colours import colour


class Html(str):
    """Finished markup."""

    __slots__ = ()


Content = str | Iterable["Content"] | None

_VOID = {"input", "meta"}


def tag(element: str, /, *content: Content, **attributes: object) -> Html:
    """An underscore in an attribute's name is a hyphen, or nothing at the end, as in `class_`."""
    pairs = "".join([_attribute(k, str(v)) for k, v in attributes.items() if v is not None])
    closing = "" if element in _VOID else f"{_joined(content)}</{element}>"
    return Html(f"<{element}{pairs}>{closing}")


def card(title: str, *content: Content, name: str, aside: Content = None) -> Html:
    """A section of the page. `aside` stands beside its title."""
    return tag("section", tag("header", tag("h2", title), aside), content, id=name, class_="card")


def table(header: Sequence[Content], rows: Iterable[Html], *, above: str = "") -> Html:
    running = above and tag("tr", tag("th", above, colspan=len(header)), class_="running")
    head = tag("thead", running, tag("tr", (tag("th", cell) for cell in header)))
    return tag("div", tag("table", head, tag("tbody", rows)), class_="scroll")


def stacked(texts: Iterable[str]) -> list[Html]:
    """Each text on a line of its own."""
    return [tag("div", text) for text in texts]


def legend(**entries: str) -> Html:
    """A swatch of each class, with its meaning."""
    keys = (tag("span", tag("i", class_=name), text) for name, text in entries.items())
    return tag("p", keys, class_="legend")


def marked(index: int) -> dict[str, object]:
    """The attributes of an element that belongs to a route: it takes its colour and is chosen."""
    return {"data_route": index, "style": f"--route:{colour(index)}"}


@functools.lru_cache(maxsize=1024)
def _attribute(name: str, value: str) -> str:
    return f' {name.rstrip("_").replace("_", "-")}="{html.escape(value)}"'


def _joined(content: Content) -> str:
    if not content:
        return ""
    if isinstance(content, Html):
        return content
    if isinstance(content, str):
        return html.escape(content, quote=False)
    return "".join(map(_joined, content))
