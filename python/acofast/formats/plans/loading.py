"""Reads a plan from a file, whose content tells its form."""

import re
from collections.abc import Mapping
from decimal import Decimal

from acofast.files.bulk import without_collecting
from acofast.files.tables import is_workbook
from acofast.files.text import PathLike, decode, parse_json, read_bytes
from acofast.formats.plans import json_reader, plan_csv, plan_xlsx, sol
from acofast.formats.plans.stored import StoredPlan
from acofast.formats.vroom.request import is_answer
from acofast.model.instance import Instance

_SOL = re.compile(r"(?im)^[ \t]*+(route[ \t]*+#?[ \t]*+\d+[ \t]*+:|cost[ \t:]++\d)")
_COST = re.compile(r"(?im)^[ \t]*+cost[ \t:=]++(\d{1,30}(?:\.\d{1,30})?)[ \t]*+$", re.A)


def read_plan(path: PathLike, instance: Instance) -> Mapping[int, list[int] | list[str]]:
    """Routes by vehicle number, from a .sol, JSON, CSV or xlsx file."""
    return load_plan(path, instance).routes


@without_collecting()
def load_plan(path: PathLike, instance: Instance, *, encoding: str | None = None) -> StoredPlan:
    """The routes, with what the file claims about them."""
    data, source = read_bytes(path), str(path)
    if is_workbook(data):
        if by_driver := plan_xlsx.parse(data, source, instance):
            return by_driver
    else:
        text, _ = decode(data, source, encoding)
        if text.lstrip().startswith(("{", "[")):
            if is_answer(record := parse_json(text, source)):
                from acofast.formats.vroom.reading import plan_record

                record = plan_record(record, source, instance)
            return json_reader.parse(record, source, instance)
        if is_sol(text, source):
            cost = _COST.search(text)
            routes = sol.parse(text, source)
            return StoredPlan(routes=routes, cost=cost and Decimal(cost[1]), source=source)
    return plan_csv.parse(data, source, instance, encoding=encoding)


def is_sol(text: str, source: str) -> bool:
    is_sheet = source.lower().endswith((".csv", ".tsv"))
    return source.lower().endswith(".sol") or (not is_sheet and bool(_SOL.search(text)))
