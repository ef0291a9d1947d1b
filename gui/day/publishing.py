"""Remembering the plan on screen as the one that the floor has."""

from msgspec.structs import replace

from core.evaluate import checked_result
from core.language import tr
from core.model import Published, ShopProblem
from core.replan.progress import now_of
from core.replan.publishing import from_published, published
from gui.document import Document


def mark_published(document: Document) -> None:
    """One undo step, unless the floor had this very plan already."""
    project, problem, result = document.project, document.planned_problem, document.result
    if not isinstance(problem, ShopProblem) or result is None or not result.operations:
        return
    if project.published is not None and project.published.operations == result.operations:
        return
    if document.is_stale or document.is_solving:
        document.change(
            tr("Hand out"), replace(project, published=Published(now_of(problem), result.operations)), problem
        )
    else:
        project = published(project)
        document.change(tr("Hand out"), project, project.problem)


def calm_against_published(document: Document) -> None:
    """Planning counts changes from the time when a plan is handed out. The data must have no issues."""
    project, problem, result = document.project, document.problem, document.result
    if (
        project.published is None
        or result is None
        or not isinstance(problem, ShopProblem)
        or problem.previous
    ):
        return
    calm = from_published(problem, result.operations, project.published)
    # Translators: A step that can be undone: from now on, planning counts changes from the published plan.
    label = tr("Count changes")
    if document.is_stale:
        document.edit(label, calm)
    else:
        document.set_plan(label, checked_result(calm, result.operations, result.method), calm)
