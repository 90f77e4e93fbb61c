"""Numbers and labels for a fleet's vehicles."""

from bisect import bisect_left
from collections import Counter
from itertools import accumulate

from acofast.model.day import Day


class Roster:
    """Vehicles are numbered from 1 through the types in order.

    An unnamed vehicle's label is its number. A named one is "Van" if it is the only one of that
    name, else "Van 1", "Van 2". Where that could repeat a label, it is "Van #7", by number.
    """

    def __init__(self, instance: Day) -> None:
        self._names = [kind.name for kind in instance.fleet]
        self._counts = instance.vehicle_counts
        self._last = list(accumulate(self._counts))
        self.size = self._last[-1]
        self._totals: Counter[str] = Counter()
        self._namesakes_before = []
        for name, count in zip(self._names, self._counts, strict=True):
            self._namesakes_before.append(self._totals[name])
            self._totals[name] += count
        self._by_number = any(self._could_repeat(name) for name in self._totals)

    def type_of(self, number: int) -> int | None:
        """An index into the fleet. With one type, any number above 0 is a vehicle of it."""
        if number >= 1 and len(self._counts) == 1:
            return 0
        return bisect_left(self._last, number) if 1 <= number <= self.size else None

    def label(self, number: int) -> str:
        kind = self.type_of(number)
        if kind is None or not (name := self._names[kind]):
            return str(number)
        if self._by_number:
            return f"{name} #{number}"
        place = number - self._offset(kind)
        return name if self._totals[name] == place == 1 else f"{name} {place}"

    def number_of(self, label: str) -> int | None:
        """The vehicle with this label, if there is one."""
        tail = label.rpartition(" ")[2].removeprefix("#")
        place = int(tail) if tail.isdecimal() and len(tail) < 19 else 1
        offsets = [self._offset(k) for k, name in enumerate(self._names) if label.startswith(name)]
        for number in (place, *(offset + step for offset in offsets for step in (place, 1))):
            if self.type_of(number) is not None and self.label(number) == label:
                return number
        return None

    def numbers_of_type(self, kind: int) -> range:
        return range(self._last[kind] - self._counts[kind] + 1, self._last[kind] + 1)

    def ranges_for(self, text: str) -> list[range]:
        """The vehicles that a `fixed_vehicle` allows: one by label, those of a name, or all.

        They come in runs of numbers, which stay small however large the fleet is.
        """
        if not text:
            return [range(1, self.size + 1)]
        if (number := self.number_of(text)) is not None and number <= self.size:
            return [range(number, number + 1)]
        return [self.numbers_of_type(k) for k, name in enumerate(self._names) if name == text]

    def _offset(self, kind: int) -> int:
        """A vehicle's number, less its place among those of its name."""
        return self._last[kind] - self._counts[kind] - self._namesakes_before[kind]

    def _could_repeat(self, name: str) -> bool:
        stem, _, tail = name.rpartition(" ")
        return self._totals[name] == 1 and tail.isdecimal() and stem in self._totals
