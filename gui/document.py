"""The open project. Widgets show it and send it changes; they hold no scheduling state."""

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from core.model import Issue, Problem, Project, Result, UnreadCell, find_issues


class Document(QObject):
    problem_changed = Signal()  # Also for unread cells.
    result_changed = Signal()  # Also for each live plan during a solve.
    scenarios_changed = Signal()
    selection_changed = Signal()

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.project = project
        # The problem that `result` was checked against: draw the plan with this one.
        self.planned_problem: Problem | None = project.problem if project.result else None
        self.selected: tuple[str, str | None] | None = None  # An order, and maybe one of its operations.
        self.is_solving = False
        self._issues: list[Issue] | None = None

    @property
    def problem(self) -> Problem:
        return self.project.problem

    @property
    def result(self) -> Result | None:
        return self.project.result

    @property
    def is_stale(self) -> bool:
        """Whether the data has changed since the plan was checked."""
        return self.result is not None and self.planned_problem is not self.problem

    @property
    def issues(self) -> list[Issue]:
        if self._issues is None:
            self._issues = find_issues(self.problem)
        return self._issues

    def edit(self, label: str, problem: Problem, unread_cells: tuple[UnreadCell, ...] | None = None) -> None:
        """One undo step that changes the data. The plan stays, and becomes stale."""
        cells = self.project.unread_cells if unread_cells is None else unread_cells
        self.change(label, replace(self.project, problem=problem, unread_cells=cells), self.planned_problem)

    def set_plan(self, label: str, result: Result, problem: Problem | None = None) -> None:
        """One undo step that sets a checked plan, and with it any change to the data, such as a pin."""
        problem = problem or self.problem
        self.change(label, replace(self.project, problem=problem, result=result), problem)

    def change(self, label: str, project: Project, planned_problem: Problem | None) -> None:
        self.undo_stack.push(_Swap(self, label, project, planned_problem))

    def select(self, job: str | None, operation: str | None = None) -> None:
        selected = None if job is None else (job, operation)
        if selected != self.selected:
            self.selected = selected
            self.selection_changed.emit()

    def show(self, project: Project, planned_problem: Problem | None) -> None:
        """Swap the snapshot with no undo step."""
        before, planned_before = self.project, self.planned_problem
        self.project, self.planned_problem = project, planned_problem
        if project.problem is not before.problem or project.unread_cells is not before.unread_cells:
            self._issues = None
            self.problem_changed.emit()
        if project.result is not before.result or planned_problem is not planned_before:
            self.result_changed.emit()
        if project.scenarios is not before.scenarios:
            self.scenarios_changed.emit()


class _Swap(QUndoCommand):
    def __init__(self, document: Document, label: str, project: Project, planned: Problem | None) -> None:
        super().__init__(label)
        self._document = document
        self._before = (document.project, document.planned_problem)
        self._after = (project, planned)

    def redo(self) -> None:
        self._document.show(*self._after)

    def undo(self) -> None:
        self._document.show(*self._before)
