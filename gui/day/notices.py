"""What the banner says about the daily routine."""

from msgspec.structs import replace

from core.daily.clock import is_behind, likely_now
from core.io.time_words import TimeWords
from core.language import tr
from core.model import ShopProblem
from core.model.time import to_datetime
from core.replan.progress import now_of
from core.replan.publishing import is_handed_out
from gui.document import Document


def new_day_text(document: Document) -> str:
    """Empty unless the clock has gone on to a later day than the plan's now."""
    problem = document.planned_problem
    if not isinstance(problem, ShopProblem) or problem.start is None:
        return ""
    project = replace(document.project, problem=problem)
    then, clock = now_of(problem), likely_now(project)
    if to_datetime(clock, problem.start).date() == to_datetime(then, problem.start).date() or not is_behind(
        project
    ):
        return ""
    since = TimeWords(problem.time_unit, problem.start).moment_text(then)
    return tr("This plan knows only what happened until {moment}.", moment=since)


def floor_has_older_plan(document: Document) -> bool:
    problem, result, published = document.planned_problem, document.result, document.project.published
    if published is None or result is None or not result.operations or not isinstance(problem, ShopProblem):
        return False
    return not is_handed_out(problem, result.operations, published)
