"""The sheet Schedule alone, as a CSV file."""

import csv
import io
from pathlib import Path

from core.io.export.mix_view import MixView
from core.io.export.options import CsvMarks
from core.io.export.shop_view import ShopView
from core.io.export.views import plain_schedule
from core.io.monitor import Monitor, part_of
from core.io.plan_words import status_text
from core.io.safe_write import replacing
from core.io.workbook.plan_csv import csv_text
from core.language import ENGLISH, in_language, tr
from core.model import InputError, Issue, MixProblem, Problem, Result, find_issues

_ROWS_PER_REPORT = 2_000


def write_plan_csv(path: Path, problem: Problem, result: Result, monitor: Monitor, marks: CsvMarks) -> None:
    """The result must have been checked. If it breaks rules, a last column lists them in the first row."""
    if not result.has_plan:
        raise InputError(Issue(str(path), tr("There is no plan to write."), tr("Make a plan first.")))
    text = _csv_text(problem, result, monitor, marks)
    with replacing(path) as stream:
        stream.write(text.encode("utf-8-sig"))  # Without the mark, Excel assumes a code page.
    monitor(1)


@in_language(ENGLISH)
def _csv_text(problem: Problem, result: Result, monitor: Monitor, marks: CsvMarks) -> str:
    if find_issues(problem):
        sheet = plain_schedule(problem, result)
    elif isinstance(problem, MixProblem):
        sheet = MixView(problem, result).schedule()
    else:
        sheet = ShopView(problem, result, part_of(monitor, 0, 0.5)).schedule_for_programs()
    text = io.StringIO()
    writer = csv.writer(text, delimiter=marks.separator)
    writer.writerow(
        [csv_text(h.text) for h in sheet.headers] + (["Broken rules"] if result.broken_rules else [])
    )
    for index, row in enumerate(sheet.rows):
        if index % _ROWS_PER_REPORT == 0:
            monitor(0.5 + 0.5 * index / sheet.size)
        writer.writerow([*(csv_text(cell, marks.decimal) for cell in row), *_warning(result, index)])
    return text.getvalue()


def _warning(result: Result, index: int) -> list[str]:
    if not result.broken_rules:
        return []
    return [" ".join([status_text(result), *result.broken_rules[:20]])[:30_000] if index == 0 else ""]
