"""Presets in `bench` and `tune`, and runs that stop at the paper's figure."""

import tomllib

import acofast
import pytest
from acofast import InputError
from acofast.experiments import bench, compare, tune
from acofast.experiments.shared import paper
from acofast.experiments.shared.sources import gather
from acofast.experiments.shared.task import Settings, Task
from experiment_helpers import lines, logged, town, write_log
from output_samples import command

QUICK = {"algorithms": "acosdci", "generations": 3, "jobs": 1, "quiet": True}


@pytest.fixture
def log(tmp_path):
    return tmp_path / "runs.jsonl"


def test_a_run_stops_at_the_paper_s_figure_for_its_own_map(public, log):
    options = ["--algorithms", "acosdci", "--generations", 30, "--jobs", 1, "--out", log]
    assert command("bench", "C101", "RC103", "--stop-at-paper", *options).exit_code == 0
    easy, hard = compare(log, paper=True).rows()
    assert (easy["stopped"], easy["reached"]) == (1, 1)
    assert easy["generations"] < 30
    assert (hard["stopped"], hard["reached"], hard["generations"]) == (0, 0, 30)


def test_a_stopped_run_is_not_clipped_to_the_figure(monkeypatch):
    first = acofast.solve(town(1), algorithm="acosdci", generations=1).plan.distance
    loose = paper.Printed(best_known=2 * first, abf={}, sd={})
    monkeypatch.setattr(paper, "figures_of", lambda _: loose)
    terms = {"objective": "distance", "rounding": "exact", "time_limit": None, "threads": 1}
    settings = Settings(generations=9, stop_at_paper=True, **terms)
    (subject,) = gather([town(1)], None)
    task = Task(subject=subject, algorithm="acosdci", params={}, seed=1, settings=settings)
    line = task.perform(lambda: False)
    assert (line["stopped_by"], line["generations"], line["distance"]) == ("target", 1, first)


def test_other_maps_run_to_the_limit_with_a_warning(log, capsys):
    (run,) = bench([town(1)], out=log, stop_at_paper=True, **QUICK)
    assert (run.stopped, run.generations) == (False, 3)
    assert "no figure for town1" in capsys.readouterr().err
    with pytest.raises(InputError, match="stop_at_paper was True, now not set"):
        bench([town(1)], out=log, **QUICK)


@pytest.mark.parametrize(
    ("clash", "words"),
    [
        ({"target": 5}, "one target"),
        ({"rounding": "dimacs"}, "rounding exact"),
        ({"objective": "vehicles"}, "objective distance"),
    ],
)
def test_the_paper_s_figure_needs_the_paper_s_terms(log, clash, words):
    with pytest.raises(InputError, match=words):
        bench([town(1)], out=log, stop_at_paper=True, **QUICK | clash)


@pytest.mark.parametrize("table", ["instances", "wide", "classes", "algorithms", "tests"])
def test_every_table_says_that_runs_were_stopped(log, table):
    runs = [logged(name, algorithm, 1, 9.0) for name in "ab" for algorithm in "xy"]
    assert "Stopped" not in compare(write_log(log, runs)).render(tables=table)
    runs[0]["stopped_by"] = "target"
    text = compare(write_log(log, runs)).render("markdown", tables=table)
    assert "Stopped at the target: 1 of 4 runs" in text


def test_a_preset_goes_to_the_algorithms_that_have_it_and_names_their_runs(log, capsys):
    tuned = bench([town(1)], out=log, preset="tuned", **QUICK | {"algorithms": "acosdci,hacom"})
    assert "does not apply to hacom" in capsys.readouterr().err
    alone = acofast.solve(town(1), algorithm="acosdci", preset="tuned", generations=3)
    assert (tuned[0].params, tuned[0].distance) == (alone.params, alone.plan.distance)
    plain = bench([town(1)], out=log.with_name("plain.jsonl"), **QUICK)
    names = {row["algorithm"] for row in compare([log, *plain]).rows()}
    assert names == {"acosdci", "acosdci (tuned)", "hacom"}


def test_a_preset_that_no_algorithm_has_is_refused(log):
    with pytest.raises(InputError, match="hacom has no preset tuned"):
        bench([town(1)], out=log, preset="tuned", **QUICK | {"algorithms": "hacom"})


def test_a_file_tuned_from_a_preset_keeps_what_the_tuner_does_not_vary(tmp_path):
    out = tmp_path / "tuned.toml"
    limits = {"trials": 1, "generations": 1, "jobs": 1, "quiet": True}
    tuning = tune([town(1)], algorithm="acosdci", preset="tuned", out=out, **limits)
    stored = tomllib.loads(out.read_text())["params"]
    again = acofast.solve(town(1), algorithm="acosdci", params=stored, generations=1)
    assert again.params == tuning.params


def test_a_log_from_before_a_switch_existed_resumes_as_one_experiment(log):
    bench([town(1)], out=log, **QUICK)
    (line,) = lines(log)
    del line["params"]["early_fitness"]
    write_log(log, [line])
    with pytest.raises(InputError, match="early_fitness was not set, now True"):
        bench([town(1)], out=log, params={"early_fitness": True}, **QUICK)
    bench([town(1)], out=log, runs=2, **QUICK)
    assert [(row["algorithm"], row["runs"]) for row in compare(log).rows()] == [("acosdci", 2)]
