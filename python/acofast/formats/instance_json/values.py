"""From sound JSON values to the model's, by the kind of their field."""

import math
from dataclasses import dataclass
from typing import Any, TypeVar

from acofast.model.errors import InputError, unknown
from acofast.model.fields import Field, Kind
from acofast.model.fleet import Break
from acofast.model.record import Record

R = TypeVar("R", bound=Record)


@dataclass(frozen=True)
class Decoder:
    ids: list[str]
    customers: dict[str, int]
    depots: int
    loads: int

    def column(self, field: Field, nodes: list[dict[str, Any]]) -> Any:
        """The argument of `Instance` for a field of the orders."""
        given = [node.get(field.name) for node in nodes]
        match field.kind:
            case Kind.LOAD:
                named = zip(given, self.ids, strict=True)
                return [self._load(field, load, f" of {name:.40}") for load, name in named]
            case Kind.WINDOWS:
                return [_windows(pairs or []) for pairs in given]
            case Kind.SPANS_BY_TYPE:
                keys = dict.fromkeys(key for spans in given for key in spans or ())
                return {key: [float((s or {}).get(key, math.nan)) for s in given] for key in keys}
            case Kind.NAMES | Kind.TEXT:
                return [field.default if entry is None else entry for entry in given]
        if field.name == "place" and None in given:
            name = self.ids[given.index(None)]
            raise InputError(f"{name!r:.40} has no place. Give one to every node, or to none.")
        # Only a depot opens at 0 unless it says otherwise: a customer is ready at any time.
        blank = -math.inf if field.name == "ready" else field.default
        blanks = [field.default] * self.depots + [blank] * (len(nodes) - self.depots)
        return [
            b if value is None else float(value) for value, b in zip(given, blanks, strict=True)
        ]

    def records(self, sort: type[R], items: list[dict[str, Any]], place: str) -> list[R]:
        made = []
        for n, item in enumerate(items):
            try:
                made.append(sort(**self._arguments(sort, item)))
            except InputError as error:
                raise InputError(f"{place}[{n}]: {error}") from None
        return made

    def _arguments(self, sort: type[Record], item: dict[str, Any]) -> dict[str, Any]:
        for name in sort.REQUIRED:
            if name not in item:
                raise InputError(f"{name} is missing. Give {' and '.join(sort.REQUIRED)}.")
        return {name: self._value(sort.FIELDS[name], value) for name, value in item.items()}

    def _value(self, field: Field, value: Any) -> Any:
        match field.kind:
            case Kind.LOAD:
                return self._load(field, value)
            case Kind.WINDOWS:
                return _windows(value)
            case Kind.CUSTOMER:
                return self.customers.get(str(value), str(value))
            case Kind.DEPOT:
                free = field.name == "start" and value == "anywhere"
                return (
                    value if free and value not in self.ids[: self.depots] else self._depot(value)
                )
            case Kind.DEPOTS:
                return [self._depot(name) for name in value]
            case Kind.BREAKS:
                return self.records(Break, value, field.name)
            case _:
                return value

    def _load(self, field: Field, value: Any, whose: str = "") -> list[float]:
        given = [None] * self.loads if value is None else value if type(value) is list else [value]
        if len(given) != self.loads:
            raise InputError(
                f"the {field.name}{whose} needs {self.loads} numbers, one for each load, "
                f"not {len(given)}."
            )
        blank = math.inf if field.default is None else field.default
        return [blank if amount is None else float(amount) for amount in given]

    def _depot(self, name: str | int) -> int:
        try:
            return self.ids.index(str(name), 0, self.depots)
        except ValueError:
            raise unknown("depot", name, self.ids[: self.depots]) from None


def _windows(pairs: list[list[float | None]]) -> tuple[tuple[float, float], ...]:
    return tuple(
        (-math.inf if opens is None else opens, math.inf if closes is None else closes)
        for opens, closes in pairs
    )
