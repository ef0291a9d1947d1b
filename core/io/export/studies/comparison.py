"""The report of a comparison."""

import math

from core.io.export.studies.report import Chart, Column, Report, Series, Table, unfinished
from core.studies.comparison import Comparison


def comparison_report(comparison: Comparison) -> Report:
    cases = comparison.cases
    convergence = _convergence(comparison)
    every_row = range(len(convergence.rows))
    series = [Series(method, 0, column, every_row) for column, method in enumerate(comparison.curves, 1)]
    up = "Mean value of the goal" if len(cases) == 1 else "Mean gap (%)"
    return Report(
        f"Methods compared on {cases[0] if len(cases) == 1 else f'{len(cases):,} problems'}",
        [*unfinished(comparison), *_findings(comparison)],
        [_ranking(comparison), _wins(comparison), _runs(comparison), convergence],
        [Chart("Convergence", convergence, "Seconds", up, series, "curves")],
    )


def _findings(comparison: Comparison) -> list[str]:
    standings, findings = comparison.standings, []
    if len(standings) > 1 and (first := standings[0]).plans:
        level = [
            s.method for s in standings if (s.plans, s.gap, s.wins) == (first.plans, first.gap, first.wins)
        ]
        findings.append(f"{'Equal best' if len(level) > 1 else 'Best'}: {', '.join(level)}.")
    failures = {e.method: e.outcome.result.message for e in comparison.entries if e.outcome.value is None}
    return findings + [f"{method} had runs with no plan. {why}" for method, why in failures.items()]


def _ranking(comparison: Comparison) -> Table:
    columns = [
        *(Column("Method"), Column("Mean value", 2), Column("Best"), Column("Worst")),
        Column("Gap (%)", 2),
        Column("Time (s)", 3),
        *map(Column, ("Wins", "Runs", "Plans", "Proven")),
    ]
    rows = [
        (s.method, s.mean, s.best, s.worst, s.gap, s.seconds, s.wins, s.runs, s.plans, s.proofs)
        for s in comparison.standings
    ]
    better = "Lower" if comparison.sign > 0 else "Higher"
    note = f"{better} values are better. The gap is to the best plan that any run found for the same problem."
    return Table("Ranking", columns, rows, note)


def _wins(comparison: Comparison) -> Table:
    methods = [standing.method for standing in comparison.standings]
    rows = [
        (one, *(None if one == other else comparison.wins[one, other] for other in methods))
        for one in methods
    ]
    note = "How often the row's method beat the column's, with the same problem and seed."
    return Table("Pairwise wins", [Column("Method"), *(Column(m, key=m) for m in methods)], rows, note)


def _runs(comparison: Comparison) -> Table:
    columns = [
        *map(Column, ("Problem", "Method", "Status", "Seed", "Value", "Bound")),
        Column("Gap (%)", 2),
        Column("Time (s)", 3),
        Column("Remark"),
    ]
    rows = []
    for entry in sorted(
        comparison.entries, key=lambda e: (e.case, e.seed, comparison.methods.index(e.method))
    ):
        result = entry.outcome.result
        figures = entry.outcome.value, result.bound, comparison.gap(entry), result.seconds
        rows.append(
            (comparison.cases[entry.case], entry.method, result.status, entry.seed, *figures, result.message)
        )
    return Table("Runs", columns, rows, is_detail=True)


def _convergence(comparison: Comparison) -> Table:
    curves = comparison.curves
    lines = zip(comparison.moments.tolist(), *(curve.tolist() for curve in curves.values()), strict=True)
    rows = [[None if math.isnan(value) else value for value in line] for line in lines] if curves else []
    return Table(
        "Convergence", [Column("Seconds", 4), *(Column(m, key=m) for m in curves)], rows, is_detail=True
    )
