"""Tells the form of an instance from its content, and hands it to that form's reader."""

from dataclasses import replace
from importlib import import_module
from pathlib import Path

from acofast.files.tables import is_workbook
from acofast.files.text import decode, parse_json
from acofast.formats import signatures
from acofast.formats.numerals import in_file
from acofast.model.errors import InputError
from acofast.model.instance import Instance
from acofast.sheets.options import Options

# These options change nothing in an instance that is complete.
_FOR_READING = ("encoding", "addresses", "address_book", "settled")


def parse(data: bytes, source: str, options: Options) -> Instance:
    """The instance in the content of the file `source`."""
    if is_workbook(data):
        return _from_sheet(data, source, options)
    text, notes = decode(data, source, options.encoding)
    head = text[: 2**16]
    if signatures.JSON.match(head):
        from acofast.formats import instance_json
        from acofast.formats.vroom.request import is_request

        content = parse_json(text, source)
        if isinstance(content, list):
            instance = from_records(content, source, Path(source).stem, options)
        elif is_request(content):
            from acofast.formats.vroom.reading import from_record

            instance = from_record(content, source, options.roads)
            instance = with_options(instance, replace(options, roads=None))
        else:
            instance = with_options(instance_json.from_record(content, source), options)
    elif form := signatures.benchmark_form(head):
        instance = with_options(_from_benchmark(form, text, source, options), options)
    elif signatures.PLAN.match(head):
        raise InputError(f"{source} is a plan, not an instance. Name the instance first.")
    else:
        return _from_any_text(data, head, source, options)
    return instance.replace(notes=[*notes, *instance.notes]) if notes else instance


def _from_benchmark(form: str, text: str, source: str, options: Options) -> Instance:
    has_fleet = options.capacity is not None or options.fleet is not None
    leave = {"needs_fleet": False} if form == "solomon" and has_fleet else {}
    reader = import_module(f"acofast.formats.{form}")
    try:
        instance: Instance = reader.parse(text, Path(source).stem, **leave)
    except InputError as error:
        raise in_file(source, error) from None
    return instance


def _from_any_text(data: bytes, head: str, source: str, options: Options) -> Instance:
    """The sheet reader tries whatever is left, but its advice only helps with a sheet."""
    from acofast.sheets.assembling import recogniser

    try:
        return _from_sheet(data, source, options)
    except InputError:
        meant = options.columns or options.has_matrix
        if meant or signatures.may_be_a_sheet(head, source, recogniser(options)):
            raise
        raise signatures.unknown_format(source) from None


def _from_sheet(data: bytes, source: str, options: Options) -> Instance:
    from acofast.sheets.assembling import read_file

    return read_file(data, source, options)


def from_records(records: object, source: str, name: str, options: Options) -> Instance:
    from acofast.sheets import table
    from acofast.sheets.assembling import read_orders

    return read_orders(table.from_records(records, source), name, options)


def with_options(instance: Instance, options: Options) -> Instance:
    """The instance with the fleet and travel that `options` give in place of its own."""
    if all(value is None for name, value in vars(options).items() if name not in _FOR_READING):
        return instance
    from acofast.sheets.adjusting import adjusted

    return adjusted(instance, options)
