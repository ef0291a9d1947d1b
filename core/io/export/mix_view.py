"""A product mix's plan as tables."""

from collections import defaultdict

from core.cells.kinds import Cell
from core.cells.mix_columns import MIX_SCHEDULE
from core.cells.notation import Scale
from core.cells.values.quoting import name_cell
from core.evaluate.mix import BUDGETS, TimedRun, lay_out_mix
from core.evaluate.report import tidy
from core.io.export.list_titles import title_text
from core.io.export.options import Colours, ListChoice
from core.io.export.plan_view import Bar, Lane, Section, WorkList
from core.io.palette import BAR_COLOURS, assign_colours
from core.io.workbook.sheet import Header, Sheet
from core.io.workbook.table_sheet import header_of
from core.model import MixProblem, Result
from core.model.time import SECONDS_PER

_TIMES = ("Changeover (h)", "Start (h)", "End (h)")
_EARNINGS = ("Profit (money)", "Satisfaction (points)")
_LATE = Header("Late units", is_figure=True, is_warning=True)
_BUDGET_NAMES = {"labour": "Labour (h)", "material": "Material (units)", "capital": "Capital (money)"}


class MixView:
    lane_noun = "Line"

    def __init__(self, problem: MixProblem, result: Result) -> None:
        """The problem must have no issues."""
        self._problem, self._result = problem, result
        self._runs = lay_out_mix(problem, result.lines)[0]

    def schedule(self) -> Sheet:
        headers = [header_of(column, Scale()) for column in MIX_SCHEDULE.columns]
        headers += [*_figures(*_TIMES), _LATE, *_figures(*_EARNINGS)]
        timed = self._runs[::-1]
        rows = plain_mix_rows(self._result)
        planned = ((plan.line, run.product, run.quantity) for plan in self._result.lines for run in plan.runs)
        for row, run in zip(rows, planned, strict=True):
            if timed and run == (timed[-1].line, timed[-1].product, timed[-1].quantity):
                made = timed.pop()
                row += [*_times(made), *_totals([made], "late_units", "profit", "points")]
            else:  # A run that cannot be made has no times.
                row += [None] * (len(headers) - len(row))
        return Sheet(MIX_SCHEDULE.title, headers, rows, len(rows), is_input=False)

    def outcomes(self) -> list[Sheet]:
        runs = self._runs_by("product")
        headers = [Header("Product", is_text=True), *_figures("Quantity"), _LATE]
        headers += _figures(*_EARNINGS, *_BUDGET_NAMES.values())
        rows: list[list[Cell]] = [
            [name_cell(p.id), *_totals(runs[p.id], "quantity", "late_units", "profit", "points", *BUDGETS)]
            for p in sorted(self._problem.products, key=lambda product: not runs[product.id])
        ]
        return [Sheet("Product totals", headers, rows, len(rows), is_input=False)]

    def lanes(self) -> list[Lane]:
        runs = self._runs_by("line")
        return [Lane(line.id, [*map(_bar, runs[line.id])]) for line in self._problem.lines]

    def colours(self) -> Colours:
        made = {run.product for run in self._runs}
        places = assign_colours(product.id for product in self._problem.products if product.id in made)
        return {(name, "", None): (name, BAR_COLOURS[place]) for name, place in places.items()}

    def work_lists(self, choice: ListChoice) -> list[WorkList]:
        """A mix has no days, people or published plan to choose from."""
        runs = self._runs_by("line")
        times = ("changeover", "start", "end")
        headers = {
            "number": Header(title_text("number")),
            **{key: Header(title_text(key, "h"), is_figure=True) for key in times},
            "product": Header(title_text("product"), is_text=True),
            "quantity": Header(title_text("quantity"), is_figure=True),
            "done": Header(title_text("done")),
        }

        def rows(line: str) -> list[list[Cell]]:
            return [
                [n, *_times(r), name_cell(r.product), r.quantity, None] for n, r in enumerate(runs[line], 1)
            ]

        return [
            WorkList(line.id, "", list(headers), list(headers.values()), rows(line.id))
            for line in self._problem.lines
            if runs[line.id]
        ]

    def sections(self) -> list[Section]:
        budgets: list[list[Cell]] = []
        for name, used in zip(BUDGETS, _totals(self._runs, *BUDGETS), strict=True):
            limit = getattr(self._problem.budget, name)
            share = round(100 * used / limit, 1) if limit else None
            budgets.append([_BUDGET_NAMES[name], used, "no limit" if limit is None else limit, share])
        runs = self._runs_by("line")
        lines: list[list[Cell]] = [
            [name_cell(i.id), *_totals(runs[i.id], "quantity", *BUDGETS)] for i in self._problem.lines
        ]
        return [
            Section(["Budget", "Used", "Limit", "Used (%)"], budgets),
            Section(["Line", "Quantity", *_BUDGET_NAMES.values()], lines),
        ]

    def _runs_by(self, field: str) -> dict[str, list[TimedRun]]:
        groups = defaultdict(list)
        for run in self._runs:
            groups[getattr(run, field)].append(run)
        return groups


def plain_mix_rows(result: Result) -> list[list[Cell]]:
    counts: dict[str, int] = defaultdict(int)
    rows: list[list[Cell]] = []
    for plan in result.lines:
        for run in plan.runs:
            counts[plan.line] += 1
            rows.append([name_cell(plan.line), counts[plan.line], name_cell(run.product), run.quantity])
    return rows


def _figures(*titles: str) -> list[Header]:
    return [Header(title, is_figure=True) for title in titles]


def _times(run: TimedRun) -> list[Cell]:
    return [round(run.start - run.setup_start, 9) or None, tidy(run.start), tidy(run.end)]


def _totals(runs: list[TimedRun], *fields: str) -> list[float]:
    return [tidy(sum(getattr(run, field) for run in runs)) for field in fields]


def _bar(run: TimedRun) -> Bar:
    setup_start, start, end = (round(t * SECONDS_PER["h"]) for t in (run.setup_start, run.start, run.end))
    return Bar(
        setup_start,
        start,
        start,
        end,
        (run.product, "", None),
        run.product,
        f"× {run.quantity:,}",
        run.late_units > 0,
    )
