"""`acofast check`."""

from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

import typer

from acofast import checking
from acofast.api import judging
from acofast.api.options import ROUNDINGS
from acofast.cli import options, writing
from acofast.cli.console import BAD_INPUT, INCOMPLETE, say
from acofast.cli.inputs import Reader, Source, with_input_options
from acofast.formats.plans import plan_json
from acofast.formats.plans.loading import load_plan
from acofast.formats.plans.stored import StoredPlan
from acofast.model.errors import InputError, unknown
from acofast.model.instance import Instance
from acofast.model.plan import Plan
from acofast.report import terminal, wording

PlanFile = Annotated[
    Path, typer.Argument(metavar="PLAN", help="A .sol, .json, .csv or .xlsx plan.")
]
Rounding = Annotated[
    str | None,
    typer.Option(
        metavar="RULE", help="exact, dimacs or round. Default: the plan's own, else exact."
    ),
]

# Solvers that need whole numbers multiply their data by a power of ten, and a plan may state
# its cost with that factor or, where the instance has it built in, without.
_SCALES = (1, 10, 100, 1_000, 10_000, 100_000, 0.1, 0.01, 0.001)


@with_input_options
@options.with_settings("day", "margin", "depart")
def check(
    context: typer.Context,
    source: Source,
    path: PlanFile,
    *,
    out: writing.Outputs = None,
    tiles: writing.Tiles = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
    timetable: Annotated[
        bool, typer.Option("--timetable", help="List every stop with its times.")
    ] = False,
    rounding: Rounding = None,
    day: options.Given,
    config: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The TOML file that was given to run.")
    ] = None,
    read: Reader,
) -> None:
    """Judge a plan, list every rule it breaks, and write it out as it stands.

    Exit status: 0 the plan passes, 2 bad input, 3 a broken rule or required orders unserved.
    """
    instance = read(source)
    paths = writing.vetted(out, instance, context.params, read)
    stored = load_plan(path, instance, encoding=read.options.encoding)
    usual = options.configured(config, None).settings
    terms = {name: usual[name] for name in ("rounding", "margin", "depart") if name in usual}
    terms |= stored.terms | day | ({} if rounding is None else {"rounding": rounding})
    if rounding is None and stored.rounding not in (None, *ROUNDINGS):
        raise InputError(f"{path}: {unknown('rounding', stored.rounding, ROUNDINGS)}")
    remarks = writing.warn_of(instance, terms.get("rounding"))
    told, instance = instance.notes, judging.as_it_stood(instance, stored, terms)
    for note in stored.notes:
        say(f"{path}: {note}", err=True)
    for note in (note for note in instance.notes if note not in told):
        say(note, err=True)

    plan = judging.judged(instance, stored, **terms)
    passed = plan.feasible and plan.complete
    stated = _on_stated_cost(instance, stored, plan, terms)
    written = writing.write(paths, instance, plan, None, tiles)
    if as_json:
        cost = None if stored.cost is None else float(stored.cost)
        claims = {"stated_cost": cost, "stated_cost_verdict": stated}
        say(plan_json.dumps(plan_json.to_record(instance, plan, None) | claims))
    elif not quiet:
        paragraphs = terminal.routes(instance, plan, timetables=True) if timetable else []
        paragraphs += terminal.left_out(plan, in_full=timetable or not plan.complete)
        facts = {
            "Stated cost": stated,
            "Rounding": plan.rounding,
            "Wrote": ", ".join(map(str, written)),
            "Verdict": wording.verdict(plan),
        }
        say(writing.summary(instance, plan, remarks, paragraphs, facts))
    elif not passed:
        say("\n".join([*plan.violations, f"{path} {wording.verdict(plan)}."]), err=True)
    raise typer.Exit(BAD_INPUT if len(written) < len(paths) else 0 if passed else INCOMPLETE)


def _on_stated_cost(
    instance: Instance, stored: StoredPlan, plan: Plan, terms: dict[str, Any]
) -> str | None:
    """A file's own figure is no rule of the problem, so a difference is explained, not failed."""
    if stored.cost is None:
        return None
    if agreement := _agreement(instance, stored.cost, plan):
        return f"{stored.cost:f}, which {agreement}"
    for other in ROUNDINGS:
        if other != plan.rounding:
            terms = {**terms, "rounding": other}
            again = checking.check(instance, stored.routes, **terms)
            if agreement := _agreement(instance, stored.cost, again):
                return (
                    f"{stored.cost:f}, which differs here but {agreement} with --rounding {other}"
                )
    difference = wording.amount(abs(plan.cost - float(stored.cost)))
    return (
        f"{stored.cost:f}, which differs by {difference} from the true {wording.amount(plan.cost)}"
    )


def _agreement(instance: Instance, stated: Decimal, plan: Plan) -> str | None:
    last_digit = 10.0 ** int(stated.as_tuple().exponent)
    rates = [max(kind.distance_cost, 1) for kind in instance.fleet]
    leg_rounding = sum((len(route) + 1) * rates[route.vehicle_type] / 2 for route in plan.routes)
    for scale in _SCALES:
        # A solver that scales by 100 or more rounds each leg after scaling.
        slack = last_digit / 2 + (leg_rounding if scale >= 100 else 0) + 1e-9 * scale * plan.cost
        if abs(float(stated) - scale * plan.cost) <= slack:
            return "agrees" if scale == 1 else f"agrees with the cost times {scale:,}"
    return None
