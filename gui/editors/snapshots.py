"""Between the document and the edits of `core.editing`."""

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from core.editing.dependents import sentence
from core.editing.edits import Change
from core.editing.sheet import Sheet
from core.editing.snapshot import Snapshot
from core.editing.table import AnyTable
from core.language import marked, tr
from core.model.time import number_text
from gui.document import Document
from gui.editors.type_ahead import keys_held
from gui.messages import choose
from gui.notation import system_notation


def snapshot_of(document: Document) -> Snapshot:
    if document.is_solving:  # The plan is the solver's until it is done.
        return Snapshot(replace(document.project, result=None))
    return Snapshot(document.project, document.planned_problem)


def sheet_of(document: Document, table: AnyTable) -> Sheet:
    return Sheet(snapshot_of(document), table, system_notation())


def edit_label(table: AnyTable) -> str:
    # Translators: The name of a step that can be undone. {table} is a table's title, such as Orders.
    return tr("Edit '{table}'", table=table.shown_title)


def commit(document: Document, label: str, snapshot: Snapshot) -> None:
    """One undo step, or none if nothing has changed."""
    (project, planned), before = snapshot, snapshot_of(document)
    if project.result is not before.project.result or planned is not before.planned_problem:
        document.change(label, project, planned)
    elif project.problem is not before.problem or project != before.project:
        document.edit_project(label, replace(project, result=document.project.result))


def as_meant(change: Change, window: QWidget) -> Snapshot | None:
    """Asks whether a quantity that was raised past finished work is more to make. None is Cancel."""
    if change.as_typed is None:
        return change.snapshot
    added = change.snapshot.shop.jobs[len(change.as_typed.shop.jobs) :]
    orders = (
        tr("{order} (quantity {quantity})", order=job.id, quantity=number_text(job.quantity)) for job in added
    )
    lines = [
        tr("The finished work made only the old quantity. The rest can be planned as more work."),
        *sentence(marked("These orders would be added: {names}."), orders),
    ]
    answers = {"add": tr("Add the rest"), "correct": tr("Only correct the number")}
    with keys_held(window):
        answer = choose(window, tr("Is there more to make?"), lines, answers)
    return {"add": change.snapshot, "correct": change.as_typed}.get(answer or "")
