"""Opening a project: from a file, an example, a template, a generator or a recovery copy."""

from datetime import datetime, timedelta
from pathlib import Path

from msgspec.structs import replace

from core.io.archive_guard import check_file_size
from core.io.files import is_foreign_table, read_project
from core.io.monitor import Monitor
from core.language import date_text, tr, tr_as
from core.model import InputError, Project, ShopProblem
from core.risk.outlook import with_usual_variation
from gui.background import run_with_progress
from gui.file_dialogs import SPREADSHEET_SUFFIXES, choose_file_to_read, choose_files_to_read, remember_folder
from gui.messages import choose, show_error
from gui.project.exchange import import_files
from gui.project.origin import Origin, origin_of
from gui.project.recent import forget_file, remember_file
from gui.project.recovery import RecoveryCopy, abandoned_copies
from gui.project.saving import may_close
from gui.window.project_window import ProjectWindow
from resources.catalog import TEMPLATES, Entry


def open_at_start(window: ProjectWindow, path: Path | None) -> None:
    if not offer_recovery(window) and path is not None:
        open_path(window, path)


def choose_and_open(window: ProjectWindow) -> None:
    if path := choose_file_to_read(
        window, tr_as("verb", "Open"), tr("Projects and spreadsheets"), (".json", *SPREADSHEET_SUFFIXES)
    ):
        open_path(window, path)


def choose_and_import(window: ProjectWindow) -> None:
    open_paths(
        window,
        choose_files_to_read(
            window, tr("Import one or more spreadsheets"), tr("Spreadsheets"), SPREADSHEET_SUFFIXES
        ),
    )


def open_paths(window: ProjectWindow, paths: list[Path]) -> None:
    """Several files are the tables of one shop."""
    if len(paths) > 1:
        import_files(window, paths)
    elif paths:
        open_path(window, paths[0])


def open_path(window: ProjectWindow, path: Path) -> None:
    """A planner's own spreadsheet is imported, and is never a file that Save writes to."""
    try:
        if path.is_dir() or (path.is_file() and is_foreign_table(path)):
            remember_folder(path)
            import_files(window, [path])
            return
        read = _read(window, path)
    except InputError as error:
        if not path.exists():
            forget_file(path)
            window.start_page.refresh()
        show_error(window, tr("'{file}' cannot be opened.", file=path.name), error)
        return
    if read is None or not may_close(window):
        return
    if read[1].has_changed():  # Saving the open project has just written this very file.
        open_path(window, path)
        return
    remember_file(path)
    remember_folder(path)
    window.open_project(*read)


def reload(window: ProjectWindow) -> None:
    if origin := window.session.origin:
        open_path(window, origin.path)


def open_entry(window: ProjectWindow, entry: Entry) -> None:
    """An example or a template. It has no file until it is saved."""
    if not may_close(window):
        return
    project = read_project(entry.path)
    if isinstance(project.problem, ShopProblem) and not project.problem.jobs:  # So that dates can be typed.
        next_hour = datetime.now().replace(minute=0, second=0, microsecond=0) + timedelta(hours=1)
        project = Project(with_usual_variation(replace(project.problem, start=next_hour)))
    elif entry in TEMPLATES and isinstance(project.problem, ShopProblem) and (start := project.problem.start):
        weeks = (datetime.now() - start).days // 7 + 1  # Its due dates move along, and keep their weekdays.
        project = Project(
            with_usual_variation(replace(project.problem, start=start + timedelta(weeks=weeks)))
        )
    window.open_project(project)


def generate(window: ProjectWindow) -> None:
    from gui.generate import generate_problem

    problem = generate_problem(window)
    if problem is not None and may_close(window):
        window.open_project(Project(problem))


def close_project(window: ProjectWindow) -> None:
    if may_close(window):
        window.close_project()


def offer_recovery(window: ProjectWindow) -> bool:
    """Whether unsaved work from a window that did not close properly was opened."""
    for copy in abandoned_copies():
        moment = f"{date_text(copy.saved_at, '1 Mar 2027')}, {copy.saved_at:%H:%M}"
        lines = [tr("'{project}' has unsaved work from {moment}.", project=copy.label().title, moment=moment)]
        choices = {"recover": tr_as("unsaved work", "Recover"), "discard": tr_as("unsaved work", "Discard")}
        later = tr_as("button: decide another time", "Later")
        answer = choose(window, tr("Linewright did not close properly."), lines, choices, cancel=later)
        if answer == "recover" and _recover(window, copy):
            return True
        if answer == "discard":
            copy.discard()
        copy.release()
    return False


def _recover(window: ProjectWindow, copy: RecoveryCopy) -> bool:
    try:
        read = _read(window, copy.path)
    except InputError as error:
        show_error(window, tr("The work cannot be recovered."), error)
        return False
    if read is not None:
        window.open_project(read[0], copy.label().origin, copy)
        window.document.undo_stack.resetClean()
    return read is not None


def _read(window: ProjectWindow, path: Path) -> tuple[Project, Origin] | None:
    def read(monitor: Monitor) -> tuple[Project, Origin]:
        check_file_size(path)
        origin = origin_of(path)  # First, so that a change during the reading counts as a change.
        return read_project(path, monitor=monitor), origin

    return run_with_progress(window, tr("Opening {file}…", file=path.name), read)
