"""Which of an order's own columns say who, where and what number to ring."""

import functools
import re
from collections.abc import Iterator

from acofast.sheets.columns import vocabulary

NAME, ADDRESS, PHONE, NOTE = "name", "address", "phone", "note"
_NAME = re.compile(
    r"((customer|client|company|contact|shipping|recipient) )?name|customer|cliente?|company"
    r"|contact|recipient|consignee|kunde(nname)?|firma|empf.nger|nom(bre|e)?"
    r"|destinat.(ire|rio)|klant(naam)?|naam"
)
_NOT_THE_DOOR = re.compile("mail|invoice|billing|rechnung|factu|fattur")
# Digits in groups. A slash parts two numbers only when a whole one stands before it.
_NUMBER = re.compile(r"\+? ?\(?(?:\d{2,5} ?/ ?)?\d(?:[ ().-]{0,3}\d){3,}", re.A)


@functools.lru_cache(maxsize=1024)
def role_of(heading: str) -> str:
    """Empty for any other column."""
    text = heading.casefold().replace("_", " ")
    if _NAME.fullmatch(text):
        return NAME
    role = vocabulary.role_of(heading)
    return role if role in (ADDRESS, PHONE, NOTE) and not _NOT_THE_DOOR.search(text) else ""


def dialled(text: str) -> Iterator[tuple[str, str]]:
    """A cell in pieces, each with its `tel:` link (RFC 3966) if it is a phone number."""
    done = 0
    for match in _NUMBER.finditer(text):
        number = match[0].strip()
        # "+44 (0)116" is dialled without its 0.
        digits = re.sub(r"\(0\)|[^\d+]" if number[0] == "+" else r"\D", "", number)
        if 6 <= len(digits) <= 17:
            begins = match.end() - len(number)
            yield text[done:begins], ""
            yield number, f"tel:{digits}"
            done = match.end()
    yield text[done:], ""
