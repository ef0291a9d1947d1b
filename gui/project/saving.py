"""Saving a project, without losing the planner's work or anyone else's."""

from pathlib import Path

from core.io.files import write_project
from core.io.monitor import Monitor
from core.language import marked, tr
from core.model import InputError
from gui.background import run_with_progress
from gui.file_dialogs import choose_file_to_write
from gui.messages import choose, show_error
from gui.project.origin import Origin, origin_of
from gui.project.recent import remember_file
from gui.window.project_window import ProjectWindow

PROJECT_KINDS = {".json": marked("Linewright project"), ".xlsx": marked("Excel workbook")}


def may_close(window: ProjectWindow) -> bool:
    """Whether the open project may be given up, having been saved if the planner wants that."""
    if not window.has_project:
        return True
    window.finish_typing()
    if not window.document.is_modified:
        return True
    question = tr("Save the changes to '{project}'?", project=window.session.title)
    choices = {"save": tr("Save"), "discard": tr("Don't save")}
    answer = choose(window, question, [tr("If you do not save them, the changes are lost.")], choices)
    if answer == "save":
        window.session.runner.stop_and_wait()
        return save(window)
    return answer == "discard"


def save(window: ProjectWindow) -> bool:
    origin = window.session.origin
    if origin is None or origin.path.suffix.lower() not in PROJECT_KINDS:
        return save_as(window)
    if risk := _risk_in_overwriting(origin):
        choices = {"save_as": tr("Save as…"), "overwrite": tr("Overwrite it")}
        answer = choose(window, risk[0], risk[1:], choices)
        if answer != "overwrite":
            return answer == "save_as" and save_as(window)
    return save_to(window, origin.path)


def save_as(window: ProjectWindow) -> bool:
    kinds = {suffix: tr(kind) for suffix, kind in PROJECT_KINDS.items()}
    path = choose_file_to_write(window, tr("Save as"), window.session.title, kinds)
    return path is not None and save_to(window, path)


def save_to(window: ProjectWindow, path: Path) -> bool:
    window.finish_typing()
    shown, project = window.document.project, window.document.project_to_save

    def write(monitor: Monitor) -> Origin:
        write_project(path, project, monitor)
        return origin_of(path, was_saved_here=True)

    try:
        origin = run_with_progress(
            window,
            tr("Saving {file}…", file=path.name),
            write,
            amid_typing=window.workspace.editors.isVisible(),
        )
    except InputError as error:
        show_error(window, tr("'{file}' was not saved.", file=path.name), error)
        return False
    if origin is not None:
        window.session.mark_saved(origin, shown)
        remember_file(path)
        window.announce(tr("Saved {path}", path=path))
    return origin is not None


def _risk_in_overwriting(origin: Origin) -> list[str]:
    """A heading and its explanation, or nothing."""
    if origin.has_changed():
        return [
            tr("'{file}' has been changed by someone else, or by another program.", file=origin.path.name),
            tr("If you overwrite the file, their changes are lost. Save under another name to keep both."),
        ]
    if origin.path.suffix.lower() == ".xlsx" and not origin.was_saved_here:
        return [
            tr("Saving replaces everything in '{file}'.", file=origin.path.name),
            tr("Any sheets, formulas and formatting that were added to it in Excel are lost."),
        ]
    return []
