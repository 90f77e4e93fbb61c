"""What the title of a worksheet says: what it holds, and for which day."""

import datetime as dt
import re
from collections.abc import Sequence

from acofast.model.clock import MONTHS
from acofast.sheets.values import weekdays, words
from acofast.sheets.values.moments import dates_in

# How well a title suits the orders. A tab to look things up in, such as Customers, may hold them.
ORDERS_TAB, LOOKUP_TAB, ANY_TAB, OTHER_TAB = 2, 1, 0, -2
_SUITS = {"orders": ORDERS_TAB, "lookup": LOOKUP_TAB}
_SUITS |= dict.fromkeys(("fleet", "distances", "durations", "depots"), OTHER_TAB)


def suits(title: str) -> int:
    """Delivery times may be the orders, but Times alone is a matrix."""
    scores = [score for name, score in _SUITS.items() if words.mentions(title, f"{name}_tab")]
    return max([0, *scores]) + min([0, *scores])


def other_words(title: str, name: str) -> set[str]:
    """The words of a title that are not in the word list `name`."""
    return set(words.split(re.sub(r"(?i)(?<=pick)[- ](?=up)", "", title))) - words.named(name)


def names_day(title: str, day: dt.date, orders: Sequence[str]) -> bool | None:
    """Whether a title such as 02.03.2027, 2 Mar or Tuesday is this day. None if it is no day."""
    text = words.fold(re.sub(r"(20\d\d)(\d\d)(\d\d)", r"\1-\2-\3", title.replace("_", " ")))
    month = f"({'|'.join(MONTHS).lower()})[a-z]*"
    for short, whole in (
        (r"\b(\d\d?)([./-])(\d\d?)\.?$", rf"\1\2\3\g<2>{day.year}"),
        (rf"\b(\d\d?)(?:st|nd|rd|th|\.)?[ -]?{month}$", rf"\1 \2 {day.year}"),
        (rf"\b{month} ?(\d\d?)(?:st|nd|rd|th)?$", rf"\2 \1 {day.year}"),
    ):
        text = text if dates_in(text) else re.sub(short, whole, text)
    if dates := dates_in(text):
        return any(date.day(order) == day for date in dates for order in orders)
    days, rest = weekdays.named_in(title)
    is_day = days and not other_words(rest, "orders_tab") - words.named("pickups_tab")
    return day.weekday() in days if is_day else None
