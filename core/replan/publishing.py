"""The plan that was last handed out, which replanning disturbs as little as it can."""

from msgspec.structs import replace

from core.evaluate import checked_result
from core.evaluate.settled import Settled
from core.model import Project, Published, ShopProblem, ShopSchedule
from core.replan.progress import CALM_LEVEL, from_plan, now_of


def published(project: Project) -> Project:
    """Records the project's plan as handed out. The plan must have been made for the project's data."""
    problem, result = project.problem, project.result
    if not isinstance(problem, ShopProblem) or result is None or not result.operations:
        return project
    project = replace(project, published=Published(now_of(problem), result.operations))
    if not problem.previous:
        return project
    with_previous = replace(problem, previous=result.operations)
    checked = checked_result(with_previous, result.operations, result.method)
    if _keeps_proofs(problem) and not checked.broken_rules:
        checked = replace(checked, status=result.status, bound=result.bound, seconds=result.seconds)
    return replace(project, problem=with_previous, result=checked)


def _keeps_proofs(problem: ShopProblem) -> bool:
    """Whether the previous plan only broke ties: it froze nothing, and was no part of an earlier goal."""
    goals = problem.objective[:-1] if problem.objective[1:][-1:] == (CALM_LEVEL,) else problem.objective
    is_goal = any("plan_change" in level for level in goals)
    return not is_goal and "frozen" not in Settled(problem).state.values()


def from_published(problem: ShopProblem, plan: ShopSchedule, last: Published | None) -> ShopProblem:
    """Like `from_plan`, but work that was handed out is compared with its place in the published plan."""
    if last is None or not plan:
        return from_plan(problem, plan)
    now, begun = now_of(problem), problem.fact_by_key
    handed_out = {placed.key: placed for placed in last.operations if placed.key not in begun}
    rows = []
    for placed in plan:
        old = handed_out.get(placed.key, placed)
        # A changeover under way is frozen, so it must be the one that is taken to have begun.
        is_changing_over = placed.setup_start < now <= placed.start or old.setup_start < now <= old.start
        rows.append(placed if is_changing_over else old)
    return from_plan(problem, tuple(rows))


def is_handed_out(problem: ShopProblem, plan: ShopSchedule, last: Published | None) -> bool:
    """Whether the published plan has the same machine, start and person for all open work."""
    if last is None:
        return False
    if last.operations is plan:
        return True
    begun, now = problem.fact_by_key, now_of(problem)
    old = {
        (p.key, p.machine, p.start, p.with_) for p in last.operations if p.key not in begun and p.start >= now
    }
    return old == {(p.key, p.machine, p.start, p.with_) for p in plan if p.key not in begun}
