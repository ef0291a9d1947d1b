"""The sheet Summary."""

import textwrap
from collections.abc import Sequence
from typing import Any

from core.io.export.plan_view import Section
from core.io.plan_words import figures, headline, left_out_of_workbook, status_text
from core.io.workbook.sheet import Form, Label
from core.io.workbook.text_cells import name_cell
from core.model import Project, Result

_MOST_RULES_LISTED = 200
_WIDTHS = (34, 15, 17, 19, 16)


def summary_form(project: Project, result: Result, sections: Sequence[Section]) -> Form:
    problem = project.problem
    is_valid = result.has_plan and not result.broken_rules
    rows: list[Sequence[Any]] = [
        [Label(name_cell(problem.name or "Production plan"), "title")],
        [Label(status_text(result), "name" if is_valid else "alarm")],
    ]
    notes = [result.message, *result.broken_rules[:_MOST_RULES_LISTED], left_out_of_workbook(project)]
    if (unlisted := len(result.broken_rules) - _MOST_RULES_LISTED) > 0:
        notes.insert(-1, f"… and {unlisted:,} more.")
    rows += [[line] for note in notes for line in textwrap.wrap(note, sum(_WIDTHS), subsequent_indent="    ")]
    if result.has_plan and result.measures:
        rows.append([])
        for label, text in [*headline(problem, result), ("Method", result.method or "by hand")]:
            lines = textwrap.wrap(text, sum(_WIDTHS[1:]))
            rows += [[None if i else Label(label, "name"), line] for i, line in enumerate(lines)]
        measures = [[figure.label, figure.value, f" {figure.unit}"] for figure in figures(problem, result)]
        for section in (Section(["Measure", "Value", "Unit"], measures), *sections):
            rows += [[], [*map(Label, section.headers)], *section.rows]
    return Form("Summary", rows, len(rows), _WIDTHS, is_input=False)
