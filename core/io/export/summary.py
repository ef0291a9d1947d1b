"""The sheet Summary."""

import textwrap
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from msgspec.structs import replace

from core.cells.values.quoting import name_cell
from core.io.export.floor_words import floor_lines
from core.io.export.options import ExportOptions
from core.io.export.plan_view import Section
from core.io.plan_words import Figure, figures, headline, is_time, status_text
from core.io.risk_words import EXPECTED_LATE, expectation_sentence, method_sentence
from core.io.workbook.sheet import Form, Label
from core.language import marked, tr
from core.model import Problem, Project, Result, ShopProblem
from core.model.start_work import TIME_IN_SHOP
from core.risk.outlook import Outlook

_MOST_RULES_LISTED = 200
_STALE = marked("Out of date: the data has changed since planning.")
_WIDTHS = (34, 15, 17, 21, 18)
_GAP_WIDTH = 12


def plan_warning(result: Result, is_stale: bool = False) -> str:
    """A page that leaves the office must say if its plan cannot be trusted."""
    warnings = [status_text(result)] if result.broken_rules else []
    return " ".join([*warnings, tr(_STALE)] if is_stale else warnings)


def summary_form(
    project: Project,
    result: Result,
    sections: Sequence[Section],
    export: ExportOptions | None,
    outlook: Outlook | None = None,
) -> Form:
    """Programs read the first columns, so those keep the shop's unit. A copy in hours is for printing."""
    problem = project.problem
    rows = _rows(problem, result, result, sections, export, outlook)
    in_hours = _in_hours(problem, result)
    if in_hours is None:
        return Form("Summary", rows, len(rows), _WIDTHS, is_input=False)
    copy, first = _rows(problem, result, in_hours, sections, export, outlook), len(_WIDTHS) + 1
    rows = [
        [*left, *[None] * (first - len(left)), *right]
        for left, right in zip_longest(rows, copy, fillvalue=())
    ]
    widths = (*_WIDTHS, _GAP_WIDTH, *_WIDTHS)
    return Form("Summary", rows, len(rows), widths, is_input=False, first_printed_column=first)


def _rows(
    problem: Problem,
    result: Result,
    shown: Result,
    sections: Sequence[Section],
    export: ExportOptions | None,
    outlook: Outlook | None,
) -> list[Sequence[Any]]:
    """The goal and the measures are those of `shown`."""
    is_valid = result.has_plan and not result.broken_rules
    rows: list[Sequence[Any]] = [
        [Label(name_cell(problem.name or "Production plan"), "title")],
        [Label(status_text(result), "name" if is_valid else "alarm")],
        *([[Label(_STALE, "alarm")]] if export and export.is_stale else []),
    ]
    notes = [result.message, *result.broken_rules[:_MOST_RULES_LISTED]]
    if (unlisted := len(result.broken_rules) - _MOST_RULES_LISTED) > 0:
        notes.append(f"… and {unlisted:,} more.")
    rows += [
        [line] for note in notes for line in textwrap.wrap(note, sum(_WIDTHS) - 5, subsequent_indent="    ")
    ]
    if result.has_plan and result.measures:
        rows.append([])
        method = ("Method", result.method or "by hand")
        for label, text in [
            *headline(problem, shown),
            *_as_run(outlook),
            *floor_lines(problem, result),
            method,
        ]:
            lines = textwrap.wrap(text, sum(_WIDTHS[1:]))
            rows += [[None if i else Label(label, "name"), line] for i, line in enumerate(lines)]
        measures: list[list[Any]] = [[each.label, each.value, each.unit] for each in _listed(problem, shown)]
        for section in (Section(["Measure", "Value", "Unit"], measures), *sections):
            rows += [[], _header_row(section), *section.rows]
    if export and result.has_plan:
        rows += [
            [],
            [Label("The shop's data is on hidden sheets: right-click a tab, and choose Unhide.", "remark")],
        ]
    return rows


def _listed(problem: Problem, result: Result) -> list[Figure]:
    """Time in the shop is listed only as a goal, so that programs find the later rows in their places."""
    is_goal = isinstance(problem, ShopProblem) and any(TIME_IN_SHOP in level for level in problem.objective)
    return [each for each in figures(problem, result) if is_goal or each.key != TIME_IN_SHOP]


def _in_hours(problem: Problem, result: Result) -> Result | None:
    """Sums over a real shop's orders run to millions of minutes. Only its figures are changed."""
    if not isinstance(problem, ShopProblem) or problem.start is None or result.time_unit != "min":
        return None
    if not (result.has_plan and result.measures):
        return None
    levels = zip(problem.objective, result.objective, strict=False)
    return replace(
        result,
        time_unit="h",
        objective=tuple(value / 60 if all(map(is_time, level)) else value for level, value in levels),
        measures={key: value / 60 if is_time(key) else value for key, value in result.measures.items()},
    )


def _as_run(outlook: Outlook | None) -> list[tuple[str, str]]:
    if outlook is None or not outlook.has_due_dates:
        return []
    return [(EXPECTED_LATE, f"{expectation_sentence(outlook)} {method_sentence(outlook)}")]


def _header_row(section: Section) -> list[Label]:
    has_numbers = [
        any(isinstance(row[i], int | float) for row in section.rows) for i in range(len(section.headers))
    ]
    return [
        Label(text, "number header" if is_numeric else "header")
        for text, is_numeric in zip(section.headers, has_numbers, strict=True)
    ]
