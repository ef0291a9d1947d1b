"""Why there is no plan: a few limits that cannot all hold, and the nearest plan that bends them."""

from collections.abc import Sequence

from msgspec import Struct
from msgspec.structs import replace

from core.model import Result, ShopProblem, validate
from core.replan.bending import bend
from core.replan.feasibility import is_feasible
from core.replan.limits import Limit, limit_text, limits_of, without
from core.solvers.settings import Settings, Stop
from core.solvers.solve import solve

MOST_CONFLICTS = 20


class Conflict(Struct, frozen=True):
    """It is proven that no plan keeps all of `limits`, even with every other limit lifted."""

    limits: tuple[Limit, ...]
    reasons: tuple[str, ...]  # The limits, in words.
    is_minimal: bool  # Whether a plan was found without each one of them.


class Diagnosis(Struct, frozen=True):
    """`problem` is the original with `changes` made, and `result` a checked plan for it, if one was found."""

    conflicts: tuple[Conflict, ...]
    changes: tuple[str, ...]
    problem: ShopProblem
    result: Result


def why_no_plan(problem: ShopProblem, time_limit: float = 10, stop: Stop | None = None) -> Diagnosis:
    """The time limit holds for each of the several solves. With no conflict proven, `conflicts` is empty."""
    validate(problem)
    conflicts: list[Conflict] = []
    lifted: list[Limit] = []
    while len(conflicts) < MOST_CONFLICTS and (
        conflict := find_conflict(without(problem, lifted), time_limit, stop)
    ):
        conflicts.append(conflict)
        easiest = [limit for limit in conflict.limits if limit.kind == conflict.limits[0].kind]
        lifted += easiest if easiest[0].kind == "deadline" else easiest[:1]
    settings = Settings(time_limit=time_limit)
    bent, changes, plan = bend(problem, lifted, settings, stop)
    result = solve(bent, replace(settings, start_from=plan or None), stop=stop)
    return Diagnosis(tuple(conflicts), changes, bent, result)


def find_conflict(problem: ShopProblem, time_limit: float = 10, stop: Stop | None = None) -> Conflict | None:
    """None unless the problem is proven to have no plan."""
    every = limits_of(problem)
    answers: dict[frozenset[Limit], bool | None] = {}

    def has_plan_with(kept: Sequence[Limit]) -> bool | None:
        key = frozenset(kept)
        if key not in answers and not (stop and stop.is_set()):
            answers[key] = is_feasible(without(problem, set(every) - key), time_limit, stop)
        return answers.get(key)

    def needed(given: list[Limit], doubtful: list[Limit], is_news: bool) -> list[Limit]:
        """Junker's QuickXplain: those of `doubtful` that conflict together with `given`."""
        if is_news and has_plan_with(given) is False:
            return []
        if len(doubtful) == 1:
            return doubtful
        first, second = doubtful[: len(doubtful) // 2], doubtful[len(doubtful) // 2 :]
        of_second = needed(given + first, second, True)
        return needed(given + of_second, first, bool(of_second)) + of_second

    if not every or has_plan_with(every) is not False:
        return None
    members = needed([], every, False)
    is_minimal = all(has_plan_with([each for each in members if each != spared]) for spared in members)
    return Conflict(tuple(members), tuple(limit_text(problem, limit) for limit in members), is_minimal)
