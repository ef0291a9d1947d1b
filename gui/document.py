"""The open project. Widgets show it and send it changes; they hold no scheduling state."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from core.editing.cell_issues import unread_issues
from core.io.stored_plan import rechecked
from core.language import tr_as
from core.model import Issue, Problem, Project, Result, StepKey, UnreadCell, find_issues
from gui.notation import system_notation

if TYPE_CHECKING:
    from core.what_if.comparing import Comparison

Snapshot = tuple[Project, Problem | None]  # With the problem that its plan was checked against.

UNDO_STEPS = 200


class Document(QObject):
    problem_changed = Signal()  # Also for unread cells.
    result_changed = Signal()  # Also for each live plan during a solve.
    scenarios_changed = Signal()
    published_changed = Signal()
    selection_changed = Signal()
    solving_changed = Signal()
    plan_overruled = Signal()  # A plan was set by hand during a solve, whose plans are no longer wanted.

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self, undoLimit=UNDO_STEPS)
        self.project = project
        self._issues: list[Issue] | None = None
        # The problem that `result` was checked against: draw the plan with this one.
        is_checked = project.result is not None and not find_issues(project.problem)
        self.planned_problem: Problem | None = project.problem if is_checked else None
        self.selected: tuple[str, str | None] | None = None  # An order, and maybe one of its operations.
        self.selected_lot: int | None = None
        self.is_solving = False
        self.is_amending = False  # While a plan takes the place of one from the same change.
        self.is_comparing = False  # The running solve also plans without a change.
        self._comparison: Comparison | None = None
        # Live plans lie over the snapshot that undo knows, so that no other step records one.
        self._settled: Snapshot = (project, self.planned_problem)
        self._live: tuple[Result, Problem] | None = None

    @property
    def problem(self) -> Problem:
        return self.project.problem

    @property
    def result(self) -> Result | None:
        """None also for a saved plan that cannot be checked until the data's issues are mended."""
        return None if self.planned_problem is None else self.project.result

    @property
    def comparison(self) -> "Comparison | None":
        """With the plan on screen as its changed side, if that was made after an event."""
        known, result = self._comparison, self.result
        return known if known and result and known.changed.result.schedule is result.schedule else None

    @property
    def is_stale(self) -> bool:
        """Whether the data has changed since the plan was checked."""
        return self.result is not None and self.planned_problem is not self.problem

    @property
    def is_modified(self) -> bool:
        return not self.undo_stack.isClean() or self.has_live_plan

    @property
    def has_live_plan(self) -> bool:
        return self._live is not None

    @property
    def project_to_save(self) -> Project:
        """A proof or a bound holds only for the data that it was found for."""
        result = self.project.result
        if result is None or not self.is_stale:
            return self.project
        unproven = replace(result, status="feasible", bound=None) if result.has_plan else None
        return replace(self.project, result=unproven)

    @property
    def issues(self) -> list[Issue]:
        if self._issues is None:
            self._issues = issues_of(self.project)
        return self._issues

    def adopt_issues(self, project: Project, issues: list[Issue]) -> bool:
        """Takes issues that were found in the background, unless the data has changed since."""
        is_current = has_same_data(project, self.project)
        if is_current and self._issues is None:
            self._issues = issues
        return is_current

    def edit(self, label: str, problem: Problem, unread_cells: tuple[UnreadCell, ...] | None = None) -> None:
        """One undo step that changes the data. The plan stays, and becomes stale."""
        cells = self.project.unread_cells if unread_cells is None else unread_cells
        self.edit_project(label, replace(self.project, problem=problem, unread_cells=cells))

    def edit_project(self, label: str, project: Project) -> None:
        """As `edit`, where what the project remembers changes along with the data."""
        problem, planned = project.problem, self.planned_problem
        if project.result is not None and planned is None and not find_issues(problem):
            project, planned = replace(project, result=rechecked(problem, project.result)), problem
        self.change(label, project, planned)

    def set_plan(
        self,
        label: str,
        result: Result,
        problem: Problem | None = None,
        moved_by_hand: tuple[StepKey, ...] | None = None,
    ) -> None:
        """One undo step that sets a checked plan, and with it any change to the data, such as a pin."""
        problem = problem or self.problem
        self.change(label, replace(self.project, problem=problem, result=result), problem, moved_by_hand)

    def steps_done(self) -> Iterator[tuple[Project, Project, tuple[StepKey, ...] | None]]:
        """Oldest first: the project before and after, and for a change by hand, what the planner moved."""
        for step in map(self.undo_stack.command, range(self.undo_stack.index())):
            if isinstance(step, _Swap):
                yield step.before[0], step.after[0], step.moved_by_hand

    def continue_from(self, earlier: "Document") -> None:
        """Takes over the state and the undo history of a document that was worded in another language.

        The steps lose their names, and the plan's message and broken rules are worded again.
        """
        old, planned = earlier.project.result, earlier.planned_problem
        new = rechecked(planned, old) if planned and old and (old.broken_rules or old.message) else old

        def reworded(snapshot: Snapshot) -> Snapshot:
            project, problem = snapshot
            is_affected = new is not old and project.result is old
            return (replace(project, result=new), problem) if is_affected else snapshot

        stack, steps = self.undo_stack, earlier.undo_stack
        stack.resetClean()
        for index in range(steps.count() + 1):
            if index == steps.cleanIndex():
                stack.setClean()
            if index < steps.count() and isinstance(step := steps.command(index), _Swap):
                copy = _Swap(self, "", reworded(step.before), reworded(step.after))
                copy.moved_by_hand = step.moved_by_hand
                stack.push(copy)
        stack.setIndex(steps.index())
        self.show(*reworded(earlier._settled))
        self._comparison = earlier._comparison

    def amend_plan(self, result: Result) -> None:
        """A better checked plan for the same data, within the last undo step."""
        step, snapshot = self.undo_stack.command(self.undo_stack.index() - 1), self._settled
        snapshot = (replace(snapshot[0], result=result), snapshot[1])
        if isinstance(step, _Swap):
            step.after = snapshot
        if self.undo_stack.isClean():  # It was saved in between.
            self.undo_stack.resetClean()
        self.is_amending = True
        self.show(*snapshot)
        self.is_amending = False

    def change(
        self,
        label: str,
        project: Project,
        planned_problem: Problem | None,
        moved_by_hand: tuple[StepKey, ...] | None = None,
    ) -> None:
        if self._live is not None and project.result is self._live[0]:
            project, planned_problem = replace(project, result=self._settled[0].result), self._settled[1]
        elif self.is_solving and project.result is not self.project.result:
            self._live = None
            self.plan_overruled.emit()
        step = _Swap(self, label, self._settled, (project, planned_problem))
        step.moved_by_hand = moved_by_hand
        self.undo_stack.push(step)

    def begin_solve(self, is_comparing: bool = False) -> None:
        self.is_solving, self.is_comparing = True, is_comparing
        self.solving_changed.emit()

    def show_live(self, result: Result, problem: Problem) -> None:
        """The newest plan of a running solve, which was started on `problem`."""
        self._live = (result, problem)
        self.show(*self._settled)

    def end_solve(
        self, result: Result | None, problem: Problem, comparison: "Comparison | None" = None
    ) -> None:
        """One undo step for the whole solve. With no result, the plan from before it stays."""
        self.is_solving, self.is_comparing, self._live = False, False, None
        self._comparison = comparison
        if result is None:
            self.show(*self._settled)
        else:
            self.change(
                tr_as("name of a change that can be undone", "Planning"),
                replace(self._settled[0], result=result),
                problem,
            )
        self.solving_changed.emit()

    def select(self, job: str | None, operation: str | None = None, lot: int | None = None) -> None:
        selected = None if job is None else (job, operation)
        if (selected, lot) != (self.selected, self.selected_lot):
            self.selected, self.selected_lot = selected, lot
            self.selection_changed.emit()

    def show(self, project: Project, planned_problem: Problem | None) -> None:
        """Swap the snapshot with no undo step."""
        self._settled = (project, planned_problem)
        if self._live is not None:
            project, planned_problem = replace(project, result=self._live[0]), self._live[1]
        before, planned_before = self.project, self.planned_problem
        self.project, self.planned_problem = project, planned_problem
        if not has_same_data(project, before):
            self._issues = None
            self.problem_changed.emit()
        if project.result is not before.result or planned_problem is not planned_before:
            self.result_changed.emit()
        if project.scenarios is not before.scenarios:
            self.scenarios_changed.emit()
        if project.published is not before.published:
            self.published_changed.emit()


def issues_of(project: Project) -> list[Issue]:
    return unread_issues(project, system_notation()) + find_issues(project.problem)


def has_same_data(one: Project, other: Project) -> bool:
    is_same = one.problem is other.problem and one.unread_cells is other.unread_cells
    return is_same and one.shown_rules == other.shown_rules


class _Swap(QUndoCommand):
    def __init__(self, document: Document, label: str, before: Snapshot, after: Snapshot) -> None:
        super().__init__(label)
        self._document, self.before, self.after = document, before, after
        self.moved_by_hand: tuple[StepKey, ...] | None = None

    def redo(self) -> None:
        self._document.show(*self.after)

    def undo(self) -> None:
        self._document.show(*self.before)
