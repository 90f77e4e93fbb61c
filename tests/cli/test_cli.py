import contextlib
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import acofast
import pytest
from acofast.api import saving
from acofast.cli.console import say
from acofast.report import search_wording
from acofast.search.algorithms import ALGORITHMS
from output_samples import ORDERS, QUICK, command, result_of

CONFIG = Path(__file__).parents[1] / "fixtures" / "config-format-1.toml"
SHEET = ("orders.csv", "--capacity", 6, "--vehicles", 2)
ROOMY = ("orders.csv", "--capacity", 10)


@pytest.fixture(autouse=True)
def _orders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("orders.csv").write_text(ORDERS, encoding="utf-8")


def program(*arguments):
    return [sys.executable, "-m", "acofast", *map(str, arguments)]


def test_version_and_help():
    assert command("--version").stdout == f"acofast {acofast.__version__}\n"
    assert all(name in command("--help").stdout for name in ("run", "check", "convert", "data"))
    assert command("run", "--help").exit_code == 0
    assert command("rnu").exit_code == 2


def test_a_sheet_gets_a_timetable_and_a_summary():
    ran = command("run", *SHEET, *QUICK, "--out", "plan.csv", "--out", "plan.html")
    assert (ran.exit_code, ran.stderr) == (0, "")
    for text in (
        "load left",
        "Mill Lane, back door",
        "The depot is",
        "3 of 3 served",
        "Distance   30.00",
        "algorithm acosdci, objective distance, rounding exact, seed 1",
        "plan.csv, plan.html",
    ):
        assert text in ran.stdout
    assert command("check", *SHEET, "plan.csv").exit_code == 0
    assert "load left" not in command("run", *SHEET, *QUICK, "--no-timetable").stdout


def test_quiet_silences_the_summary_but_not_json():
    assert command("run", *SHEET, *QUICK, "--quiet").output == ""
    ran = command("run", *SHEET, *QUICK, "--quiet", "--json", "--out", "plan.json")
    assert ran.stdout == Path("plan.json").read_text()
    assert json.loads(ran.stdout)["distance"] == 30


def test_unserved_orders_exit_3_with_reasons_and_a_plan():
    ran = command("run", "orders.csv", "--capacity", 3, *QUICK, "--out", "plan.sol")
    assert ran.exit_code == 3
    assert "Café: Impossible" in ran.stdout
    assert Path("plan.sol").read_text().startswith("Route #1")


def test_flags_override_set_which_overrides_the_config():
    changes = ("--set", "beta=5", "--set", "generations=1", "--set", "seed=6", "--seed", 0)
    record = json.loads(command("run", *SHEET, "--config", CONFIG, *changes, "--json").stdout)
    assert (record["algorithm"], record["seed"], record["generations"]) == ("acosdci", 0, 1)
    assert (record["params"]["alpha"], record["params"]["beta"]) == (2, 5)


@pytest.mark.parametrize("algorithm", ["focused", "hacots"])
def test_params_lists_what_a_config_takes(algorithm):
    listing = command("params", algorithm).stdout
    defaults = ALGORITHMS[algorithm].defaults
    assert all(spec.meaning in listing for spec in defaults.specs().values())
    Path("c.toml").write_text(command("params", algorithm, "--toml").stdout)
    ran = command("run", *SHEET, "--config", "c.toml", "--generations", 1, "--json")
    record = json.loads(ran.stdout)
    assert (record["algorithm"], record["params"]) == (algorithm, defaults.as_dict())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("alhpa = 2", "Did you mean 'alpha'?"),
        ("time_limt = 2", "Did you mean 'time_limit'?"),
        ("[params]\nalpha = -1", "alpha must be a number from"),
        ("seed = 1.5", "seed must be a whole number"),
        ("format = 2", "newer"),
        ("[parms]\nalpha = 1", "[params]"),
        ("alpha = 1\n[params]\nalpha = 2", "twice"),
        ("alpha: 2", "line 1"),
    ],
)
def test_a_bad_config_is_named(content, message):
    Path("c.toml").write_text(content)
    ran = command("run", *SHEET, *QUICK, "--config", "c.toml")
    assert (ran.exit_code, ran.stdout) == (2, "")
    assert ran.stderr.startswith("Error: c.toml")
    assert message in ran.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--out", "missing/plan.sol"), "no folder"),
        (("--out", "plan.xls"), "must end in"),
        (("--out", "./orders.csv"), "overwrite the instance"),
        (("--initial", "old.csv", "--out", "old.csv"), "overwrite the file given to --initial"),
        (("--initial", "absent.sol"), "no such file"),
        (("--set", "alpha"), "NAME=VALUE"),
        (("--algorithm", "acosdic"), "Did you mean 'acosd"),
    ],
)
def test_bad_input_is_reported_before_the_search(monkeypatch, arguments, message):
    monkeypatch.setattr("acofast.cli.run.solve", lambda *_, **__: pytest.fail("it searched"))
    Path("old.csv").write_text("vehicle,id\n1,Bakery\n")
    ran = command("run", *SHEET, *QUICK, "--quiet", *arguments)
    assert (ran.exit_code, ran.stdout) == (2, "")
    assert message in ran.stderr
    assert sorted(os.listdir()) == ["old.csv", "orders.csv"]


def test_one_failed_output_costs_no_other(monkeypatch):
    def solve_while_the_folder_goes(*arguments, **options):
        Path("gone").rmdir()
        return acofast.solve(*arguments, **options)

    Path("gone").mkdir()
    monkeypatch.setattr("acofast.cli.run.solve", solve_while_the_folder_goes)
    ran = command("run", *SHEET, *QUICK, "--out", "gone/plan.sol", "--out", "plan.sol")
    assert ran.exit_code == 2
    assert "Wrote      plan.sol" in ran.stdout


def test_ctrl_c_outside_the_search(monkeypatch):
    def interrupted(call):
        return lambda *arguments, **options: (
            signal.raise_signal(signal.SIGINT) or call(*arguments, **options)
        )

    monkeypatch.setattr(saving, "save", interrupted(saving.save))
    assert command("run", *SHEET, *QUICK, "--out", "plan.sol").exit_code == 130
    assert command("check", *SHEET, "plan.sol").exit_code == 0
    monkeypatch.setattr("acofast.cli.inputs.read_with", interrupted(acofast.read))
    ran = command("run", *SHEET, *QUICK)
    assert (ran.exit_code, ran.output) == (130, "Interrupted.\n")


@pytest.mark.parametrize("name", ["plan.sol", "plan.json", "plan.csv", "plan.xlsx"])
def test_replanning_from_a_file(name):
    quick = ("--generations", 1, "--threads", 1, "--json")
    command("run", *SHEET, *quick, "--out", name)
    Path("orders.csv").write_text(ORDERS.replace("Café,0,-5,4,,,5,Quay 2\n", ""))
    ran = command("run", *SHEET, *quick, "--initial", name)
    assert json.loads(ran.stdout)["distance"] == 20
    assert "Left out 1 stop" in ran.stderr


def test_check_lists_every_violation():
    Path("plan.csv").write_text("vehicle,id\n1,Bakery\n1,007\n1,Café\n2,Ghost\n", encoding="utf-8")
    judged = command("check", *SHEET, "plan.csv")
    assert judged.exit_code == 3
    assert all(text in judged.stdout for text in ("late by", "overloaded", "Ghost", "3 violations"))
    record = json.loads(command("check", *SHEET, "plan.csv", "--json").stdout)
    assert (record["passed"], len(record["violations"])) == (False, 3)
    assert command("check", *SHEET, "plan.csv", "--quiet").stdout == ""


def test_check_fails_a_plan_that_misses_an_order():
    Path("plan.sol").write_text("Route #1: 1 2\n")
    judged = command("check", *SHEET, "plan.sol")
    assert judged.exit_code == 3
    assert "Café" in judged.stdout


@pytest.mark.parametrize(
    ("stated", "remark"),
    [
        ("29.32", "29.32, which agrees\n"),
        ("29318", "agrees with the cost times 1,000"),
        ("29.30", "agrees with --rounding dimacs"),
        ("29.0", "agrees with --rounding round"),
        ("40.00", "differs by 10.68"),
    ],
)
def test_check_compares_a_stated_cost(stated, remark):
    Path("plan.sol").write_text(f"Route #1: 1 2 3\nCost {stated}\n")
    judged = command("check", *ROOMY, "plan.sol")
    assert judged.exit_code == 0
    assert remark in judged.stdout


def test_check_takes_the_rounding_of_a_json_plan():
    result_of(acofast.read("orders.csv", capacity=10), [[1, 2, 3]], rounding="round").save(
        "plan.json"
    )
    own, told = (
        json.loads(command("check", *ROOMY, "plan.json", "--json", *flag).stdout)["distance"]
        for flag in ((), ("--rounding", "exact"))
    )
    assert (own, told) == (29, pytest.approx(29.3178, abs=1e-4))


@pytest.mark.parametrize(
    ("name", "rounding"),
    [
        ("mdvrptw-PR11A", "exact"),
        ("pcvrptw-C1_10_1", "dimacs"),
        ("hfvrp-X110-HD", "exact"),
        ("hfvrp-X148-HVRP", "exact"),
    ],
)
def test_published_fleet_plans_pass_at_their_stated_cost(public, name, rounding):
    files = (public / "fleets" / f"{name}{suffix}" for suffix in (".vrp", ".sol"))
    judged = command("check", *files, "--rounding", rounding)
    assert judged.exit_code == 0
    assert "which agrees" in judged.stdout


def test_a_gap_is_given_only_to_a_comparable_record(public):
    instance, routes = acofast.read("C101"), next((public / "solomon").glob("[Cc]101.sol"))

    def remark(plan=routes, **options):
        result = result_of(instance, plan, **options)
        return search_wording.against_record(instance, result.plan, result)

    assert remark(rounding="dimacs").endswith("DIMACS rounding); gap +0.00%")
    assert remark(objective="vehicles").startswith("828.94 with 10 vehicles")
    assert remark().startswith("no comparable record")
    assert "--rounding dimacs (record " in remark()
    assert "--objective vehicles (record " in remark()
    first, *others = map(list, acofast.check(instance, routes).routes)
    assert "do not compare" in remark([first[:1], first[1:], *others], objective="vehicles")
    assert "incomplete" in remark([[1]], rounding="dimacs")


def test_markup_and_control_characters_do_not_act_on_the_terminal(capsys):
    say("[red]Bakery\x1b[2J")
    assert capsys.readouterr().out == "[red]Bakery?[2J\n"


def test_an_ascii_console_and_a_light_start():
    environment = os.environ | {"PYTHONIOENCODING": "ascii", "PYTHONPROFILEIMPORTTIME": "1"}
    ran = subprocess.run(program("run", *SHEET, *QUICK), env=environment, capture_output=True)
    assert ran.returncode == 0
    assert rb"Caf\xe9" in ran.stdout
    imported = {line.rpartition("|")[2].strip() for line in ran.stderr.decode().splitlines()}
    assert "numpy" in imported
    assert not imported & {"rich", "pooch", "scipy", "matplotlib", "acofast.experiments"}


def test_a_closed_pipe_loses_nothing():
    reader, writer = os.pipe()
    os.close(reader)
    arguments = program("run", *SHEET, *QUICK, "--out", "plan.sol")
    ran = subprocess.run(arguments, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (ran.returncode, ran.stderr) == (0, b"")
    assert Path("plan.sol").exists()


@pytest.mark.skipif(os.name != "posix", reason="needs terminals and signals")
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_plan():
    screen, terminal = os.openpty()
    arguments = program("run", "example", "--time-limit", 20, "--threads", 1, "--out", "plan.sol")
    with subprocess.Popen(
        arguments,
        stdout=subprocess.PIPE,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = b""
        with contextlib.suppress(OSError):
            while b"best " not in shown.partition(b"%")[2] and (more := os.read(screen, 1000)):
                shown += more
        process.send_signal(signal.SIGINT)
        summary = process.communicate()[0].decode()
    os.close(screen)
    assert process.returncode == 130
    assert b"%" in shown
    assert "interrupted" in summary
    assert acofast.check(acofast.read("example"), "plan.sol").feasible
