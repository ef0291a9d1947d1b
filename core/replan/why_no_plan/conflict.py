"""Finds a few limits that cannot all hold."""

from collections.abc import Sequence

from msgspec import Struct

from core.model import ShopProblem
from core.replan.why_no_plan.feasibility import any_plan
from core.replan.why_no_plan.hard_limits import HardLimit, limits_of, without
from core.replan.why_no_plan.limit_words import reason_text
from core.solvers.bounds.shortfalls import shortfalls
from core.solvers.settings import Stop


class Conflict(Struct, frozen=True):
    """It is proven that no plan keeps all of `limits`, even with every other limit lifted."""

    limits: tuple[HardLimit, ...]
    reasons: tuple[str, ...]  # The limits, in words.
    is_minimal: bool  # Whether a plan was found without each one of them.


def find_conflict(problem: ShopProblem, time_limit: float = 10, stop: Stop | None = None) -> Conflict | None:
    """A set of limits that is proven to leave the problem with no plan, or None if none is proven."""
    every = limits_of(problem)
    statuses: dict[frozenset[HardLimit], str] = {}

    def status_with(kept: Sequence[HardLimit]) -> str:
        key = frozenset(kept)
        if key not in statuses and not (stop and stop.is_set()):
            statuses[key] = any_plan(without(problem, set(every) - key), time_limit, stop).status
        return statuses.get(key, "unknown")

    def needed(given: list[HardLimit], doubtful: list[HardLimit], is_news: bool) -> list[HardLimit]:
        """Junker's QuickXplain: those of `doubtful` that conflict together with `given`."""
        if is_news and status_with(given) == "infeasible":
            return []
        if len(doubtful) == 1:
            return doubtful
        first, second = doubtful[: len(doubtful) // 2], doubtful[len(doubtful) // 2 :]
        of_second = needed(given + first, second, True)
        return needed(given + of_second, first, bool(of_second)) + of_second

    if short := shortfalls(problem):
        members, reasons = [HardLimit("material", short[0].material)], [str(short[0])]
    elif every and status_with(every) == "infeasible" and (members := needed([], every, True)):
        # Lifting a cleaning shortens a changeover, which can leave a gap on a machine that may not idle.
        members = every if status_with(members) in ("optimal", "feasible") else members
        reasons = [reason_text(problem, limit) for limit in members]
    else:
        return None
    spared = (status_with([each for each in members if each != one]) for one in members)
    return Conflict(tuple(members), tuple(reasons), all(each in ("optimal", "feasible") for each in spared))
