"""A project as a workbook: the plan for the floor if there is one, and then the problem."""

from pathlib import Path

from core.cells.notation import scale_of
from core.io.export.file_language import english_rows
from core.io.export.gantt import GanttChart
from core.io.export.list_sheets import list_sheets
from core.io.export.options import USUAL_EXPORT, ExportOptions
from core.io.export.risk_sheet import risk_sheet
from core.io.export.summary import plan_warning, summary_form
from core.io.export.views import plain_schedule, view_of
from core.io.monitor import Monitor, part_of
from core.io.workbook.book_writer import writing_workbook
from core.io.workbook.loss_check import require_no_loss
from core.io.workbook.plan_record import plan_record
from core.io.workbook.problem_sheets import problem_sheets
from core.io.workbook.project_record import project_record
from core.io.workbook.sheet import Form, Sheet
from core.io.workbook.sheet_writer import write_form, write_sheet
from core.language import ENGLISH, in_language
from core.model import Project, Result, ShopProblem, find_issues
from core.risk.estimate import outlook_if_any

Part = Sheet | Form | GanttChart


def write_workbook(
    path: Path, project: Project, monitor: Monitor, export: ExportOptions | None = None
) -> None:
    """The result must be a checked one. An `export` hides the problem's sheets, which then do not print."""
    problem, result = project.problem, project.result
    monitor(0.05)
    was_measured = bool(result and result.has_plan and result.measures)  # Only valid data can be.
    is_valid = was_measured or not find_issues(problem)
    if not is_valid:
        require_no_loss(path, project)
    parts = _parts(project, is_valid, export, part_of(monitor, 0.05, 0.1))
    titles = {part.title for part in parts}
    with writing_workbook(path, sum(part.size for part in parts), part_of(monitor, 0.1, 1)) as book:
        for part in parts:
            if isinstance(part, Sheet):
                write_sheet(book, part._replace(rows=english_rows(part.rows)), titles)
            elif isinstance(part, Form):
                write_form(book, part._replace(rows=english_rows(part.rows)))
            else:
                part.write(book)


@in_language(ENGLISH)
def _parts(project: Project, is_valid: bool, export: ExportOptions | None, monitor: Monitor) -> list[Part]:
    inputs = problem_sheets(project)
    if project.result is None:
        return [*inputs, *project_record(project)]
    result = project.result
    used = [part for part in inputs if part.size]  # Empty sheets would only clutter a plan.
    plan = _plan_parts(project, result, is_valid, export, monitor)
    used = [part._replace(is_hidden=True) for part in used] if export and result.has_plan else used
    return [*plan, *used, plan_record(project.problem, result), *project_record(project)]


def _plan_parts(
    project: Project, result: Result, is_valid: bool, export: ExportOptions | None, monitor: Monitor
) -> list[Part]:
    problem, options = project.problem, export or USUAL_EXPORT
    if not result.has_plan:
        return [summary_form(project, result, (), export)]
    if not is_valid:
        return [summary_form(project, result, (), export), plain_schedule(problem, result)]
    view = view_of(problem, result, part_of(monitor, 0, 0.5))
    lanes = view.lanes()
    with in_language(options.list_language):
        lists = list_sheets(view.work_lists(options.lists), plan_warning(result, options.is_stale))
    monitor(0.7)
    outlook = outlook_if_any(problem, result, part_of(monitor, 0.7, 0.9)) if export else None
    chart = GanttChart(lanes, scale_of(problem), view.lane_noun, options.colours or view.colours())
    monitor(1)
    return [
        summary_form(project, result, view.sections(), export, outlook),
        *(
            table._replace(prints_narrow=options.prints_narrow)
            for table in (view.schedule(), *view.outcomes())
        ),
        *([risk_sheet(problem, outlook)] if outlook and isinstance(problem, ShopProblem) else []),
        *([chart] if any(lane.bars for lane in lanes) else []),
        *lists,
    ]
