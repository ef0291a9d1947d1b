"""The computer's clock, and whether a plan has fallen behind it."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from core.model import Problem, Project, ShopProblem
from core.model.calendar import working_stretches
from core.model.limits import MAX_CALENDAR_SECONDS
from core.model.time import SECONDS_PER, WEEK, from_datetime
from core.replan.progress import now_of

GRACE = SECONDS_PER["h"]
SHELF_LIFE = 4 * WEEK  # So long after its last work or due date, a project counts as out of use.


def wall_clock() -> datetime:
    return datetime.now().replace(second=0, microsecond=0)


def later_clock(problem: Problem) -> int | None:
    """The computer's time in seconds from the problem's start. None unless it is after the problem's now."""
    if not isinstance(problem, ShopProblem) or problem.start is None:
        return None
    clock = from_datetime(wall_clock(), problem.start)
    return clock if now_of(problem) < clock < MAX_CALENDAR_SECONDS else None


def clock_in(project: Project) -> int | None:
    """As `later_clock`, but None for an old project, such as an example, whose plan ended weeks ago."""
    problem, clock = project.problem, later_clock(project.problem)
    if clock is None or not isinstance(problem, ShopProblem):
        return None
    ends = (placed.end for placed in project.result.operations) if project.result else ()
    last = max([now_of(problem), *ends, *(job.due or 0 for job in problem.jobs)])
    return clock if clock <= last + SHELF_LIFE else None


def written_at(paths: Sequence[Path], problem: ShopProblem, now: int) -> int | None:
    """When the last of the files was saved, if that was after the problem's now and before `now`."""
    if problem.start is None or not paths:
        return None
    with suppress(OSError, ValueError):
        saved = datetime.fromtimestamp(max(path.stat().st_mtime for path in paths))
        moment = from_datetime(saved, problem.start)
        return moment if now_of(problem) < moment < now and saved <= wall_clock() else None
    return None


def likely_now(project: Project) -> int:
    assert isinstance(project.problem, ShopProblem)
    return clock_in(project) or now_of(project.problem)


def is_behind(project: Project) -> bool:
    """Whether planning now could put work into working time that has passed. The data must have no issues."""
    problem, clock = project.problem, clock_in(project)
    if clock is None or not isinstance(problem, ShopProblem):
        return False
    now = now_of(problem)
    stretches = (
        each for machine in problem.machines for each in working_stretches(problem, machine, clock - GRACE)
    )
    return any(end > now for _, end in stretches)
