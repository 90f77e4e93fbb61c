"""An option stands in a record, a signature and a table of flags, and the three agree."""

import dataclasses
import inspect

import acofast
from acofast.api.options import SETTINGS, SolveOptions
from acofast.cli import inputs, news, options
from acofast.sheets.options import Options


def keywords(function):
    parameters = inspect.signature(function).parameters.values()
    return {each.name: each.default for each in parameters if each.kind is each.KEYWORD_ONLY}


def test_the_keywords_of_solve_are_its_record_and_what_no_setting_can_hold():
    others = dict.fromkeys(("params", "initial", "callback", "scheduler", "actuals", *news.FLAGS))
    assert keywords(acofast.solve) == dataclasses.asdict(SolveOptions()) | others


def test_the_keywords_of_read_are_its_record():
    assert keywords(acofast.read) == dataclasses.asdict(Options())


def test_every_option_has_a_flag():
    assert [*options.SEARCH, *options.DAY] == list(SETTINGS)
    assert {*inputs._OPTIONS, "profiles", "settled"} == keywords(acofast.read).keys()
