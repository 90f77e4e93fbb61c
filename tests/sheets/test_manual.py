"""The samples and headings in docs/orders.md."""

import re
import shlex
from pathlib import Path

import acofast
from acofast.cli import app
from acofast.sheets.columns.vocabulary import ORDERS
from made_up_map import two_towns
from sheet_samples import warned
from typer.testing import CliRunner

PAGE = (Path(__file__).parents[2] / "docs/orders.md").read_text("utf-8")


def blocks(language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", PAGE)


def test_the_samples_run_together(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = re.findall(r"(?s)`(\w+\.\w+)`:\n\n```\w+\n(.*?)```", PAGE)
    assert len(files) == len(blocks("csv") + blocks("toml"))
    for name, text in files:
        Path(name).write_text(text, "utf-8")
    monkeypatch.setenv("ACOFAST_CACHE", str(tmp_path / "cache"))
    two_towns().write(tmp_path / "region.osm")
    for line in "".join(blocks("sh")).replace("\\\n", "").splitlines():
        words = shlex.split(line.replace(".osm.pbf", ".osm"), comments=True)[1:]
        quick = ["--generations", "3", "--threads", "1", "--out", "plan.json"] * (words[0] == "run")
        done = CliRunner().invoke(app, words + quick)
        assert done.exit_code == 0, done.output
        assert "Warning" not in done.output
        if quick:
            assert (
                CliRunner().invoke(app, ["check", words[1], "plan.json", *words[2:]]).exit_code == 0
            )
    for code in blocks("python"):
        exec(code, names := {})
        assert not warned(names["instance"])
    Path("monday.json").write_text(blocks("json")[0], "utf-8")
    assert acofast.read("monday.json").ids == ("yard", "007")


def test_the_other_headings_mean_what_it_says():
    table = PAGE.partition("Some other headings |\n|---|---|---|---|\n")[2].partition("\n\n")[0]
    for row in table.splitlines():
        _, names, *_, others, _ = row.split("|")
        meant = {ORDERS.meanings(name)[0].name for name in re.findall("`([a-z]+)`", names)}
        for heading in others.split(","):
            assert meant & {meaning.name for meaning in ORDERS.meanings(heading.strip())}, heading
