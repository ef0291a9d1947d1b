"""From files to a new project, or to the open project's new orders."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from msgspec.structs import replace
from PySide6.QtWidgets import QDialog, QWidget

from core.io.files import is_foreign_table
from core.io.importing.interpret import saved_recipe
from core.io.importing.recipe import Recipe
from core.io.importing.recipe_file import from_json, to_json
from core.io.importing.refresh import Refresh, order_list, read_refresh
from core.io.monitor import Monitor
from core.language import tr, tr_count
from core.model import InputError, Project, ShopProblem
from core.model.features import PIECES_PER_HOUR
from gui.background import run_with_progress
from gui.document import Document
from gui.importing.attempt import Attempt, first_attempt
from gui.importing.import_dialog import ImportDialog
from gui.importing.refresh_dialog import BACK, RefreshDialog
from gui.messages import show_error

T = TypeVar("T")


def import_spreadsheets(parent: QWidget, paths: Sequence[Path]) -> Project | None:
    """None if the planner gives up, or has been told why the files cannot be read."""
    attempt = _load(parent, paths, lambda monitor: first_attempt(paths, None, monitor))
    attempt = attempt and _confirm(parent, attempt)
    if attempt is None or attempt.problem is None:
        return None
    has_rates = any(table.has("rate") for part in attempt.reading.parts for table in part.tables)
    return Project(
        attempt.problem,
        recipe=to_json(saved_recipe(attempt.reading, attempt.problem)),
        shown_rules=(PIECES_PER_HOUR.topic.key,) if has_rates and PIECES_PER_HOUR.topic else (),
    )


def read_orders(parent: QWidget, project: Project, paths: Sequence[Path]) -> Refresh | None:
    """Today's list, read as the project's recipe says. The planner is asked only what that leaves open."""
    return _read_orders(parent, project, paths)[0]


def refresh_orders(parent: QWidget, document: Document, paths: Sequence[Path]) -> None:
    """One undo step. Files that raise no question go straight to the list of changes."""
    refresh, attempt = _read_orders(parent, document.project, paths)
    while refresh is not None:
        dialog = RefreshDialog(parent, _title(paths), refresh, can_go_back=attempt is not None)
        outcome = dialog.exec()
        dialog.deleteLater()
        if outcome == QDialog.DialogCode.Accepted:
            project = replace(document.project, problem=dialog.applied(), recipe=refresh.recipe)
            document.change(tr("Refresh orders"), project, document.planned_problem)
        attempt = _confirm(parent, attempt) if outcome == BACK and attempt else None
        refresh = _compared(parent, attempt)


def _read_orders(
    parent: QWidget, project: Project, paths: Sequence[Path]
) -> tuple[Refresh | None, Attempt | None]:
    base, recipe = project.problem, from_json(project.recipe)
    assert isinstance(base, ShopProblem)
    if len(paths) == 1 and not is_foreign_table(paths[0]):
        return _load(
            parent, paths, lambda monitor: read_refresh(base, project.recipe, paths, None, monitor)
        ), None
    attempt = _load(parent, paths, lambda monitor: first_attempt(paths, base, monitor, recipe))
    if attempt and (attempt.problem is None or attempt.reading.needs_start):
        attempt = _confirm(parent, attempt)
    return _compared(parent, attempt), attempt


def _compared(parent: QWidget, attempt: Attempt | None) -> Refresh | None:
    if attempt is None or attempt.base is None or attempt.problem is None:
        return None
    base, read, recipe = attempt.base, attempt.problem, attempt.recipe or Recipe()
    return run_with_progress(
        parent,
        tr("Comparing the orders…"),
        lambda _: Refresh(base, order_list(attempt.reading, read, recipe)),
    )


def _title(paths: Sequence[Path]) -> str:
    return paths[0].name if len(paths) == 1 else tr_count("{count} file", "{count} files", len(paths))


def _load(parent: QWidget, paths: Sequence[Path], read: Callable[[Monitor], T]) -> T | None:
    try:
        return run_with_progress(parent, tr("Reading {files}…", files=_title(paths)), read)
    except InputError as error:
        show_error(parent, tr("'{file}' cannot be read.", file=_title(paths)), error)
        return None


def _confirm(parent: QWidget, attempt: Attempt) -> Attempt | None:
    if not attempt.reading.parts and attempt.reading.findings.issues and not attempt.questions():
        show_error(
            parent,
            tr("'{file}' cannot be read.", file=attempt.files.title),
            InputError(attempt.reading.findings.issues),
        )
        return None
    dialog = ImportDialog(parent, attempt)
    is_accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return dialog.attempt if is_accepted else None
