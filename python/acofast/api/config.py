"""Settings of a search, and options for reading its input, as TOML."""

import json
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

from acofast.api.options import SETTINGS, SolveOptions
from acofast.files.atomic import write_atomic
from acofast.files.text import PathLike, read_text
from acofast.files.versions import require_format
from acofast.model.errors import InputError, unknown
from acofast.search.algorithms import preset_params
from acofast.search.params import Value
from acofast.sheets.options import Options

FORMAT = 1
# Settings that shape a day's plan, and have no place in an experiment.
_FOR_DAYS = ("margin", "depart", "balance", "balance_cost", "balance_fleet", "change_cost")
# The arguments of `read`, and the flags that are spelt otherwise.
_INPUTS = {option.name: option.name for option in fields(Options)}
_INPUTS |= {"column": "columns", "fleet_column": "fleet_columns"}
_TABLES = ("params", "input")
_WANTED = {str: "a name in quotes", float: "a number", int: "a whole number"}


@dataclass(frozen=True, kw_only=True)
class Config:
    """Keyword arguments of `solve`, parameters, and keyword arguments of `read`.

    `origins` says where each parameter was set.
    """

    settings: Mapping[str, Any] = field(default_factory=dict)
    params: Mapping[str, object] = field(default_factory=dict)
    origins: Mapping[str, str] = field(default_factory=dict)
    inputs: Mapping[str, Any] = field(default_factory=dict)

    @property
    def algorithm(self) -> str:
        return str(self.settings.get("algorithm", SolveOptions.algorithm))

    def overridden(self, by: "Config") -> "Config":
        return Config(
            settings={**self.settings, **by.settings},
            params={**self.params, **by.params},
            origins={**self.origins, **by.origins},
            inputs={**self.inputs, **by.inputs},
        )

    def refuse_day_settings(self, command: str) -> None:
        if stated := [name for name in _FOR_DAYS if name in self.settings]:
            raise InputError(f"{command} does not take {', '.join(stated)}, as run does. Drop it.")

    def validate(self) -> None:
        """Refuse a bad setting, or a parameter that the algorithm does not take."""
        SolveOptions(**self.settings)
        defaults = preset_params(self.algorithm, self.settings.get("preset"))
        names = [*defaults.specs(), *SETTINGS, *_INPUTS]
        for name, value in self.params.items():
            try:
                if name in _INPUTS:
                    raise InputError(f"{name} is an input option. Give it by its own flag.")
                if name not in names:
                    raise unknown("parameter", name, names)
                defaults.updated({name: value})
            except InputError as error:
                raise InputError(f"{self.origins[name]}, for {self.algorithm}: {error}") from None


def read_config(path: PathLike) -> Config:
    """Parameters may stand under `[params]` and input options under `[input]`, or on top."""
    try:
        entries = tomllib.loads(read_text(path))
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}. Write lines like: seed = 3") from None
    require_format(entries.pop("format", FORMAT), str(path), newest=FORMAT)
    tables = {name: entries.pop(name) for name in _TABLES if isinstance(entries.get(name), dict)}
    params, inputs = tables.get("params", {}), {}
    for written, value in [*tables.get("input", {}).items(), *_take_inputs(entries)]:
        if (name := _INPUTS.get(written.replace("-", "_"))) is None:
            raise InputError(f"{path}: {unknown('input option', written, _INPUTS)}")
        if name in inputs:
            raise InputError(f"{path} sets {name} twice. Keep one.")
        inputs[name] = value
    for name, value in entries.items():
        if isinstance(value, dict):
            raise InputError(
                f"{path}: unknown table [{name}]. "
                "Put parameters under [params], and input options under [input]."
            )
        if name in params:
            raise InputError(f"{path} sets {name} twice, above and under [params]. Keep one.")
    return replace(to_config(entries | params, str(path)), inputs=inputs)


def _take_inputs(entries: dict[str, Any]) -> list[tuple[str, Any]]:
    return [(key, entries.pop(key)) for key in list(entries) if key.replace("-", "_") in _INPUTS]


def to_config(entries: Mapping[str, object], source: str) -> Config:
    """Sort names into settings and parameters. A value may be given as its text."""
    settings, params = {}, {}
    for written, value in entries.items():
        name = written.replace("-", "_")
        if name in SETTINGS:
            settings[name] = _setting(name, value, source)
        else:
            params[name] = value
    return Config(settings=settings, params=params, origins=dict.fromkeys(params, source))


def _setting(name: str, value: object, source: str) -> object:
    kind = SETTINGS[name]
    try:
        if type(value) in (str, kind) or (kind, type(value)) == (float, int):
            return kind(value)
    except (ValueError, OverflowError):
        pass
    raise InputError(f"{source}: {name} must be {_WANTED[kind]}, not {value!r:.40}.")


def save_inputs(path: Path, inputs: Mapping[str, Any], based_on: Path | None) -> None:
    """Write a config file of input options. Its other settings stay, or are those `based_on`."""
    if path.suffix.lower() != ".toml":
        raise InputError(f"{path}: a reading is saved as TOML. Name it like daily.toml.")
    entries: dict[str, Any] = {}
    for other in filter(None, (based_on, path if path.is_file() else None)):
        read_config(other)
        entries |= tomllib.loads(read_text(other))
    _take_inputs(entries)
    write_atomic(path, _toml({"format": FORMAT, **entries, "input": inputs}))


def dump_config(algorithm: str, params: Mapping[str, Value]) -> str:
    return _toml({"format": FORMAT, "algorithm": algorithm, "params": params})


def _toml(table: Mapping[str, Any], name: str = "") -> str:
    keys = {key: key if re.fullmatch(r"[\w-]+", key, re.A) else _value(key) for key in table}
    inner = [key for key, value in table.items() if isinstance(value, Mapping)]
    lines = [f"{keys[key]} = {_value(value)}\n" for key, value in table.items() if key not in inner]
    lines += [_toml(table[key], f"{name}.{keys[key]}" if name else keys[key]) for key in inner]
    return f"\n[{name}]\n" * bool(name) + "".join(lines)


def _value(value: object) -> str:
    """TOML writes values as JSON does, but for infinity and one control character."""
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, float):
        return str(value)
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
