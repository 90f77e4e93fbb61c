"""The tables that `compare` makes of a grid of runs."""

import itertools
from collections.abc import Callable

from acofast.experiments.comparing import footnotes
from acofast.experiments.comparing.forms import Entry, Table
from acofast.experiments.comparing.grid import Grid, Row, mean
from acofast.experiments.shared import paper
from acofast.experiments.shared.paper import Maps
from acofast.experiments.shared.statistics import SIGNIFICANT, friedman, holm, ranks, wilcoxon

Figures = dict[str, Entry]
Numbers = dict[str, float | None]


def by_instance(grid: Grid, maps: Maps) -> Table:
    rows: list[Figures] = []
    for row in grid.rows:
        for algorithm in (name for name in grid.algorithms if name in row.cells):
            cell = row.cells[algorithm]
            figures: Figures = {"instance": row.name, "algorithm": algorithm}
            figures |= {"runs": len(cell.runs), **_results(row, algorithm)}
            figures |= {"incomplete": cell.incomplete, "failed": cell.failed}
            if grid.stopped:
                figures |= {"stopped": cell.stopped, "generations": cell.generations}
            if maps:
                figures |= _beside_paper(row, algorithm, maps)
            rows.append(figures)
    notes = footnotes.legend(grid) + footnotes.paper_note(maps)
    return Table(title="Per instance", rows=rows, notes=notes)


def _results(row: Row, algorithm: str) -> Numbers:
    cell = row.cells[algorithm]
    costs = {"abf": cell.abf, "sd": cell.sd, "best": row.best(algorithm)}
    return costs | {"vehicles": cell.vehicles, "gap": row.gap(algorithm), "seconds": cell.seconds}


def _beside_paper(row: Row, algorithm: str, maps: Maps) -> Numbers:
    entry, cell = maps.get(row.known_as or ""), row.cells[algorithm]
    if entry is None:
        return dict.fromkeys(["paper_abf", "paper_sd", "best_known", "reached"])
    return {
        "paper_abf": entry.abf.get(cell.algorithm),
        "paper_sd": entry.sd.get(cell.algorithm),
        "best_known": entry.best_known,
        "reached": sum(entry.reached_by(run.distance) for run in cell.complete),
    }


def wide(grid: Grid, maps: Maps) -> Table:
    """The layout of the paper's Table 2. Beside the paper, its ABF takes the place of our SD."""
    rows: list[Figures] = []
    bold = set()
    for index, row in enumerate(grid.rows):
        entry = maps.get(row.known_as or "")
        figures: Figures = {"instance": row.name}
        if maps:
            figures["best_known"] = entry.best_known if entry else None
        for algorithm in grid.algorithms:
            cell = row.cells.get(algorithm)
            if grid.fewest_first:
                figures[f"{algorithm} vehicles"] = cell.vehicles if cell else None
            figures[f"{algorithm} ABF"] = cell.abf if cell else None
            if maps:
                printed = entry.abf.get(cell.algorithm) if entry and cell else None
                figures[f"{algorithm} paper"] = printed
            else:
                figures[f"{algorithm} SD"] = cell.sd if cell else None
        rows.append(figures)
        bold |= {(index, f"{algorithm} ABF") for algorithm in row.leaders()}
    notes = [footnotes.scope(grid), *footnotes.omissions(grid), *footnotes.paper_note(maps)]
    return Table(title="Mean result by algorithm", rows=rows, notes=notes, bold=frozenset(bold))


def by_class(grid: Grid, maps: Maps) -> Table:
    groups = {row.group: [r for r in grid.common if r.group == row.group] for row in grid.common}
    if len(groups) != 1 and grid.common:
        groups["all"] = grid.common
    rows = [
        {"class": group, "algorithm": algorithm, **_means(members, algorithm, maps)}
        for group, members in groups.items()
        for algorithm in grid.contenders
    ]
    return Table(title="Means per class", rows=rows, notes=footnotes.left_out(grid))


def _means(rows: list[Row], algorithm: str, maps: Maps) -> Figures:
    each = [_results(row, algorithm) for row in rows]
    means = {name: mean(own[name] for own in each) for name in each[0]}
    if maps:
        each = [_beside_paper(row, algorithm, maps) for row in rows]
        means |= {name: mean(own[name] for own in each) for name in ("paper_abf", "best_known")}
    return {"instances": len(rows), **means}


def by_algorithm(grid: Grid, maps: Maps) -> Table:
    places = ranks(grid.scores()).mean(axis=0).tolist() if grid.common else []
    mean_ranks = dict(zip(grid.contenders, places, strict=False))
    rows: list[Figures] = []
    for algorithm in grid.algorithms:
        cells = [row.cells[algorithm] for row in grid.rows if algorithm in row.cells]
        figures: Figures = {
            "algorithm": algorithm,
            "runs": sum(len(cell.runs) for cell in cells),
            "incomplete": sum(cell.incomplete for cell in cells),
            "failed": sum(cell.failed for cell in cells),
            "mean_rank": mean_ranks.get(algorithm),
            "leads": sum(algorithm in row.leaders() for row in grid.common),
        }
        if grid.stopped:
            figures["stopped"] = sum(cell.stopped for cell in cells)
        rows.append(figures | (_reached(grid, algorithm, maps) if maps else {}))
    notes = ["Rank 1 is best. Leads: instances on which its mean is the best, ties included."]
    if maps:
        notes.append(
            f"Reached: maps on which it is at most the paper's best known + {paper.TOLERANCE}, in "
            "some run, in every run, on average, and on average according to the paper."
        )
    return Table(title="Per algorithm", rows=rows, notes=notes + footnotes.stopping(grid))


def _reached(grid: Grid, algorithm: str, maps: Maps) -> Figures:
    pairs = [
        (row.cells[algorithm], maps[row.known_as])
        for row in grid.rows
        if row.known_as in maps and algorithm in row.cells
    ]
    hits = [[r.complete and e.reached_by(r.distance) for r in cell.runs] for cell, e in pairs]
    claims = [e.reached_by(e.abf[cell.algorithm]) for cell, e in pairs if cell.algorithm in e.abf]
    return {
        "maps": len(pairs),
        "reached_once": sum(map(any, hits)),
        "reached_always": sum(map(all, hits)),
        "reached_mean": sum(cell.abf is not None and e.reached_by(cell.abf) for cell, e in pairs),
        "reached_paper": sum(claims) if claims else None,
    }


def tests(grid: Grid, _: Maps) -> Table:
    title, names = "Wilcoxon signed-rank tests, Holm-corrected", grid.contenders
    by_seed = len(grid.common) == 1
    scores = grid.scores_by_seed(grid.common[0]) if by_seed else grid.scores()
    if len(names) < 2 or len(scores) < 2:
        reason = "two algorithms with complete runs on two instances, or on two seeds of one"
        notes = [f"None: they need {reason}.", *footnotes.left_out(grid)]
        return Table(title="Tests", rows=[], notes=notes)
    columns = itertools.combinations(range(len(names)), 2)
    pairs = {(a, b): wilcoxon(scores[:, a], scores[:, b]) for a, b in columns}
    rows: list[Figures] = []
    for ((a, b), test), p in zip(pairs.items(), holm([d.p for d in pairs.values()]), strict=True):
        figures: Figures = {"first": names[a], "second": names[b]}
        figures |= {"wins": test.wins, "ties": test.ties, "losses": test.losses}
        better = names[a if test.first_leads else b] if p < SIGNIFICANT else "not shown"
        rows.append(figures | {"p": test.p, "p_holm": p, "better": better})
    blocks = f"{len(scores)} " + (f"seeds of {grid.common[0].name}" if by_seed else "instances")
    overall = "Friedman's test needs three algorithms."
    if len(names) > 2:
        found = friedman(scores)
        overall = (
            f"Friedman: chi-square {found.statistic:.2f}, df {len(names) - 1}, "
            f"p = {found.p:.3g} ({'exact' if found.exact else 'approximate'})."
        )
    notes = [
        overall,
        f"Paired over {blocks}; two-sided; wins are the first's; better: at p < {SIGNIFICANT}.",
    ]
    return Table(title=title, rows=rows, notes=notes + footnotes.left_out(grid))


TABLES: dict[str, Callable[[Grid, Maps], Table]] = {
    "instances": by_instance,
    "wide": wide,
    "classes": by_class,
    "algorithms": by_algorithm,
    "tests": tests,
}
