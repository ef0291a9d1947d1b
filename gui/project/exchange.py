"""Spreadsheets in and out."""

from collections.abc import Callable, Sequence
from pathlib import Path

from msgspec.structs import replace

from core.daily.clock import later_clock
from core.io import files
from core.io.monitor import Monitor
from core.language import marked, tr, tr_as, tr_count
from core.model import InputError, Problem, ShopProblem
from core.risk.outlook import with_usual_variation
from gui.background import run_with_progress
from gui.day.publishing import mark_published
from gui.file_dialogs import (
    SPREADSHEET_SUFFIXES,
    choose_file_to_read,
    choose_file_to_write,
    choose_files_to_read,
)
from gui.messages import choose, show_error
from gui.project.regional_csv import regional_csv_marks
from gui.project.saving import may_close
from gui.window.planning import accepts_stale_plan
from gui.window.project_window import ProjectWindow

PLAN_KINDS = {
    ".xlsx": marked("Excel workbook"),
    ".csv": marked("Schedule as CSV"),
    ".json": marked("Result as JSON"),
}
AS_NEW, IN_PLACE = "new", "in_place"


def import_files(window: ProjectWindow, paths: Sequence[Path]) -> None:
    from gui.importing import import_spreadsheets

    project = import_spreadsheets(window, paths)
    if project is None:
        return
    project = replace(project, problem=with_usual_variation(project.problem))
    answer = _where_to_put(window, project.problem)
    if answer == IN_PLACE:
        window.session.runner.stop_and_wait()
        window.document.change(
            tr("Import"), replace(project, scenarios=window.document.project.scenarios), None
        )
    elif answer == AS_NEW and may_close(window):
        window.open_project(project)
        window.document.undo_stack.resetClean()


def refresh(window: ProjectWindow) -> None:
    """Once the plan is under way, new orders need a now to be planned from: that is starting the day."""
    from gui.day.commands import start_the_day
    from gui.importing import refresh_orders

    paths = choose_files_to_read(
        window, tr("Choose the files with today's orders"), tr("Spreadsheets"), SPREADSHEET_SUFFIXES
    )
    project = window.document.project
    is_under_way = getattr(project.problem, "progress", None) or (
        window.document.result and later_clock(project.problem)
    )
    if paths and is_under_way:
        start_the_day(window, paths)
    elif paths:
        refresh_orders(window, window.document, paths)


def export(window: ProjectWindow) -> None:
    """The plan on screen, with the data that it was made for."""
    from gui.printing import export_options

    document = window.document
    window.finish_typing()
    if not accepts_stale_plan(window, "export"):
        return
    window.session.runner.stop_and_wait()  # Or the plan on screen would soon differ from the file's.
    problem, result = document.planned_problem, document.result
    # Translators: The name that is offered for a file.
    name = tr("{project} plan", project=window.session.title)
    kinds = {suffix: tr(kind) for suffix, kind in PLAN_KINDS.items()}
    path = choose_file_to_write(window, tr("Export the plan"), name, kinds)
    if path is not None and problem is not None and result is not None:
        options = export_options(window.workspace.plan_view)._replace(csv=regional_csv_marks())
        if _write(window, path, lambda monitor: files.export_plan(path, problem, result, monitor, options)):
            mark_published(document)


def save_blank_workbook(window: ProjectWindow) -> None:
    kinds = {".xlsx": tr(PLAN_KINDS[".xlsx"])}
    if path := choose_file_to_write(
        window, tr("Save a workbook to fill in"), tr_as("name of a new file", "My shop"), kinds
    ):
        _write(window, path, lambda monitor: files.write_blank_template(path))


def read_back(window: ProjectWindow) -> None:
    """A schedule whose machines or times were changed in Excel."""
    window.finish_typing()
    if issues := window.document.issues:
        show_error(
            window, tr("To check a schedule, first correct the issues in the data."), InputError(issues)
        )
        return
    path = choose_file_to_read(window, tr("Read back an edited schedule"), tr("Schedules"), tuple(PLAN_KINDS))
    if path is None:
        return
    problem = window.document.problem
    try:
        result = run_with_progress(
            window, tr("Checking {file}…", file=path.name), lambda _: files.read_result(path, problem)
        )
    except InputError as error:
        show_error(window, tr("The schedule in '{file}' cannot be read.", file=path.name), error)
        return
    if result is not None and not result.has_plan:
        show_error(
            window,
            tr("'{file}' holds no schedule.", file=path.name),
            tr("Choose a file that was made with 'Export the plan'."),
        )
    elif result is not None:
        window.document.set_plan(tr("Read back a schedule"), result, problem)
        window.workspace.show_page("chart")
        window.announce(
            tr_count(
                "{count} row was read from {path}",
                "{count} rows were read from {path}",
                len(result.schedule),
                path=path,
            )
        )


def _where_to_put(window: ProjectWindow, problem: Problem) -> str | None:
    if not (window.has_project and isinstance(window.document.problem, ShopProblem)):
        return AS_NEW
    if not isinstance(problem, ShopProblem):
        return AS_NEW
    if not window.document.problem.machines and not window.document.problem.jobs:
        return IN_PLACE
    lines = [
        tr("If you replace the project's data, you can undo that."),
        tr("To keep the machines, routings and history, and read only today's orders, use 'Start the day'."),
    ]
    question = tr("Import as a new project, or into '{project}'?", project=window.session.title)
    choices = {AS_NEW: tr("Open as a new project"), IN_PLACE: tr("Replace this project's data")}
    return choose(window, question, lines, choices)


def _write(window: ProjectWindow, path: Path, work: Callable[[Monitor], None]) -> bool:
    def write(monitor: Monitor) -> Path:
        work(monitor)
        return path

    try:
        if run_with_progress(window, tr("Writing {file}…", file=path.name), write):
            window.announce(tr("Wrote {path}", path=path), path)
            return True
    except InputError as error:
        show_error(window, tr("'{file}' was not written.", file=path.name), error)
    return False
