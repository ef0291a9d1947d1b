"""From a file to a new shop, or to the open shop's new orders."""

from pathlib import Path

from PySide6.QtWidgets import QDialog, QWidget

from core.io.files import is_foreign_table, read_project
from core.io.importing.options import ImportOptions
from core.io.importing.refresh import every_field
from core.io.monitor import Monitor
from core.model import InputError, Issue, ShopProblem
from gui.background import run_with_progress
from gui.document import Document
from gui.importing.attempt import Attempt, first_attempt
from gui.importing.import_dialog import ImportDialog
from gui.importing.refresh_dialog import BACK, RefreshDialog
from gui.messages import show_error


def import_spreadsheet(parent: QWidget, path: Path) -> ShopProblem | None:
    """None if the planner gives up, or has been told why the file cannot be read."""
    attempt = _load(parent, path, None)
    attempt = attempt and _confirm(parent, attempt)
    return attempt.problem if attempt else None


def refresh_orders(parent: QWidget, document: Document, path: Path) -> None:
    """One undo step. A file that raises no question goes straight to the list of changes."""
    base = document.problem
    assert isinstance(base, ShopProblem)
    if not is_foreign_table(path):
        if read := _load_own(parent, path, base):
            _offer(document, RefreshDialog(parent, path, base, read, every_field(read)))
        return
    attempt = _load(parent, path, base)
    if attempt and (attempt.problem is None or attempt.reading.needs_start):
        attempt = _confirm(parent, attempt)
    while attempt and (read := attempt.problem):
        dialog = RefreshDialog(parent, path, base, read, attempt.reading.order_fields, attempt.remarks())
        if _offer(document, dialog) != BACK:
            return
        attempt = _confirm(parent, attempt)


def _load(parent: QWidget, path: Path, base: ShopProblem | None) -> Attempt | None:
    try:
        return run_with_progress(
            parent, f"Reading {path.name}…", lambda monitor: first_attempt(path, base, monitor)
        )
    except InputError as error:
        show_error(parent, f"'{path.name}' cannot be read.", error)
        return None


def _load_own(parent: QWidget, path: Path, base: ShopProblem) -> ShopProblem | None:
    def read(monitor: Monitor) -> ShopProblem:
        problem = read_project(path, ImportOptions(start=base.start), monitor).problem
        if not isinstance(problem, ShopProblem):
            raise InputError(Issue("", "It holds a product mix, which has no orders.", "Pick an order list."))
        return problem

    try:
        return run_with_progress(parent, f"Reading {path.name}…", read)
    except InputError as error:
        show_error(parent, f"'{path.name}' cannot be read.", error)
        return None


def _confirm(parent: QWidget, attempt: Attempt) -> Attempt | None:
    if not attempt.reading.parts and attempt.reading.findings.issues and not attempt.questions():
        show_error(
            parent,
            f"'{attempt.source.path.name}' cannot be read.",
            InputError(attempt.reading.findings.issues),
        )
        return None
    dialog = ImportDialog(parent, attempt)
    is_accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return dialog.attempt if is_accepted else None


def _offer(document: Document, dialog: RefreshDialog) -> int:
    outcome = dialog.exec()
    if outcome == QDialog.DialogCode.Accepted:
        document.edit("Refresh orders", dialog.refreshed.problem)
    dialog.deleteLater()
    return outcome
